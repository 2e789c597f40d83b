"""Steps and procedures: what every reader produces. Lines are 1-based and inclusive."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields
from enum import IntEnum
from operator import attrgetter
from typing import Literal, NamedTuple

from beryllium_lsp.steps.expressions import ABSENT, Expr, show

# Readers keep blocks within this depth, so that every later pass may recurse. An else-if counts as a level.
MAX_BLOCK_DEPTH = 100


class CallSite(NamedTuple):
    name: str
    receiver: str  # empty for a plain call, "?" for one that has no name
    arity: int


class Kind(IntEnum):
    ASSIGN = 0  # target = value; readers spell out `a += b` and `i++`
    DO = 1  # value, for its effect
    PROSE = 2  # a line that is only words; value is a `Prose`
    IF = 3  # value ? body : tail
    WHILE = 4  # while value: body, then tail, which is the update of a C-style `for`
    REPEAT = 5  # body, again while value; `until t` has `not t`, and the line is that of the test
    FOR = 6  # for target in value: body; a counted loop has a `Range` as value
    RETURN = 7
    THROW = 8
    BREAK = 9  # leaves the nearest loop or switch, or the one with this label
    CONTINUE = 10
    GOTO = 11  # jumps to the LABEL with this label
    LABEL = 12
    SWITCH = 13  # on value; the body holds only CASE steps
    CASE = 14  # value is ABSENT for the default; runs on into the next case when the label is FALLS_THROUGH
    TRY = 15  # body, with one CATCH step per handler in tail; a `finally` block simply follows
    CATCH = 16


FALLS_THROUGH = "falls through"
LOOP_ELSE = "no break"  # the label of an IF with no test, which the breaks of the loop before it skip
PASSES_BREAKS = "passes breaks"  # the label of a match, in which a break leaves the loop around it
LOOPS = frozenset({Kind.WHILE, Kind.REPEAT, Kind.FOR})


@dataclass(slots=True)
class Step:
    kind: Kind
    line: int
    end_line: int  # of the whole statement, its blocks included
    value: Expr = ABSENT
    target: Expr = ABSENT
    body: Sequence[Step] = ()
    tail: Sequence[Step] = ()
    label: str = ""
    text: str = ""  # as written, without comments: a simple statement, or the header of a block
    # Set by `normalise`, which merges steps and turns some calls into operators.
    absorbed: tuple[int, ...] = ()  # the lines of the steps merged into this one
    calls: tuple[CallSite, ...] | None = None  # the calls as they were written


@dataclass(slots=True)
class Procedure:
    name: str  # empty for top-level code and for pseudo code with no header
    line: int
    end_line: int
    body: Sequence[Step]
    parameters: Sequence[str] = ()  # without the receiver
    scope: str = ""  # the enclosing class, receiver type or function, innermost only
    comment_line: int = 0  # where the comment above it starts; 0 when there is none
    optional_parameters: int = 0  # how many parameters have a default
    variadic: bool = False

    def with_body(self, body: Sequence[Step]) -> Procedure:
        """As `dataclasses.replace`, which is several times slower."""
        copy = Procedure(*_procedure_fields(self))
        copy.body = body
        return copy


_procedure_fields = attrgetter(*(field.name for field in fields(Procedure)))


@dataclass(frozen=True, slots=True)
class Diagnostic:
    message: str
    line: int
    column: int = 0  # 0-based, in code points of the original line
    end_column: int = 0
    severity: Literal["error", "warning", "note"] = "warning"


@dataclass(frozen=True, slots=True)
class Import:
    module: str  # as written: "a.b", "./util.js", "lib/heap.h", "crate::heap"
    name: str = ""  # what is taken from it; empty for the module itself, "*" for all that it holds
    alias: str = ""  # the local name, when it differs


@dataclass(frozen=True, slots=True)
class SourceFile:
    language: str
    procedures: Sequence[Procedure]
    imports: Sequence[Import] = ()
    diagnostics: Sequence[Diagnostic] = ()


@dataclass(frozen=True, slots=True)
class Query:
    """Procedures joined by calls, the leading one first. Lines are those of the user's own document."""

    procedures: Sequence[Procedure]
    line: int
    end_line: int
    title: str = ""  # the caption, or else the leading procedure's name
    notes: str = ""  # comments and Input or Output lines
    diagnostics: Sequence[Diagnostic] = ()
    text: str = ""  # as written, so that the words of a misread line still count
    heading: str = ""  # the nearest one above it in its document
    topics: Sequence[str] = ()  # the headings above that, the document's title, and its number or file name
    label: str = ""  # what the document calls it: "Algorithm 2", "A.3"
    page: int | None = None  # in a PDF
    unread_lines: Sequence[int] = ()  # those that became no step, header or comment


def walk_steps(block: Sequence[Step]) -> Iterator[Step]:
    """Every step of a block, each before those nested in it."""
    stack = list(reversed(block))
    while stack:
        step = stack.pop()
        yield step
        if step.tail:
            stack += step.tail[::-1]
        if step.body:
            stack += step.body[::-1]


def outline(block: Sequence[Step], indent: str = "") -> list[str]:
    """One line per step, for tests and debugging."""
    lines = []
    for step in block:
        words = [step.kind.name.lower(), step.label]
        if step.target != ABSENT:
            words += [show(step.target), "=" if step.kind is Kind.ASSIGN else "in"]
        if step.value != ABSENT:
            words.append(show(step.value))
        lines.append(indent + " ".join(filter(None, words[step.kind is Kind.ASSIGN :])))
        lines += outline(step.body, indent + "  ")
        if step.tail:
            lines.append(indent + ("else" if step.kind is Kind.IF else "then"))
            lines += outline(step.tail, indent + "  ")
    return lines
