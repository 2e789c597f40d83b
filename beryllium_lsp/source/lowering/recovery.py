"""Finds the functions that a syntax error hid.

A parser that has lost its way may swallow the whole file after the error. Indentation still shows where each
function starts and ends, so those that are missing are parsed again, each on its own.
"""

from __future__ import annotations

import re
import time
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from typing import NamedTuple

from tree_sitter import Node

from beryllium_lsp.source.dialect import WRAPPER
from beryllium_lsp.source.lowering.comments import comment_line, is_comment
from beryllium_lsp.source.lowering.state import SYNTAX_ERROR, Collected, Lowering
from beryllium_lsp.steps.procedures import Procedure, Step, walk_steps

NOT_A_KEYWORD = rb"(?!(?:if|else|for|foreach|while|switch|catch|return|new|throw|using|lock|function)\b)"
# `TYPE name(` in Java and C#.
METHOD_HEAD = (
    NOT_A_KEYWORD + rb"(?![^\n(]{0,300}\b(?:class|record|struct|new)\b)"
    rb"[\w<@][\w<>\[\]?,.@& ]{0,300}?[\w>\]?] +"
    + NOT_A_KEYWORD + rb"(?P<name>\w++)(?:<[^\n()]{0,100}>)?\s*\((?![^\n]{0,500};\s*$)"
)  # fmt: skip
_CLASS = re.compile(rb"(?:\w+ +){0,5}(?:class|struct|interface|trait|object|record|impl(?:.* for)?) +(\w+)")
_ENDS_FUNCTION = re.compile(rb"\}|end\b")
_GOES_ON = re.compile(rb"[)\]{>]|where\b|throws\b")  # a long head, at its own indentation
_OPENS_BODY = re.compile(rb"[{:]\s*(?://.*|#.*)?$")
_QUOTATION = re.compile("string|comment|content")
_LONG_QUOTE = re.compile(rb"""\w{0,2}(?:\"\"\"|'''|`|@"|#+"|/\*|#=)""")  # any other was left open by mistake
_FUNCTION_SECONDS = 1.0  # so that one on which the parser runs away leaves time for the others
_MAX_HEAD_LINES = 30
_MAX_NESTING = 8  # each level of lost functions parses its text once more


class _Outlined(NamedTuple):
    """A function by its rows, which count from 0."""

    name: str
    scope: str
    first: int
    last: int


def recover_functions(lo: Lowering, root: Node | None) -> None:
    if not lo.dialect.heads:
        return
    found = lo.found
    errors = sorted(line for line, _ in found.losses)
    by_name: dict[str, list[Procedure]] = {}
    for procedure in found.procedures:
        by_name.setdefault(procedure.name, []).append(procedure)
    lines = [row if not is_comment(lo, n) else b"" for n, row in enumerate(lo.source.split(b"\n"))]
    clean = _lines_in([each for each in found.procedures if not _count(errors, each.line, each.end_line)])
    readings: dict[_Outlined, Collected] = {}
    for function in _outline(lo, lines, root):
        if time.thread_time() > found.deadline:
            break
        first, last = function.first + lo.first_line, function.last + lo.first_line
        known = next((each for each in by_name.get(function.name, ()) if _starts_at(each, first)), None)
        if not known and (first in clean or (root is not None and _is_understood(lo, root, function, lines))):
            continue
        if known and not lo.dialect.indents_functions and not _count(errors, first, known.end_line):
            continue
        if known and (known.end_line == last or _count(errors, first, max(last, known.end_line)) == 0):
            if function.scope and known.scope != function.scope and _count(errors, 0, first):
                known.scope = function.scope
        elif reading := _read_alone(lo, function, lines):
            readings[function] = reading
            for procedure in reading.procedures:
                by_name.setdefault(procedure.name, []).insert(0, procedure)
            clean |= set() if reading.losses else _lines_in(reading.procedures)
    for function, reading in readings.items():
        _replace(lo, range(function.first + lo.first_line, function.last + lo.first_line + 1), reading)


def _lines_in(procedures: Sequence[Procedure]) -> set[int]:
    """Between the first and the last line of each."""
    return {line for each in procedures for line in range(each.line + 1, each.end_line)}


def _is_understood(lo: Lowering, root: Node, function: _Outlined, lines: Sequence[bytes]) -> bool:
    """Whether the parser read these lines as something else, such as a call that takes a closure."""
    start = lo.line_ends[function.first] - 1 - len(lines[function.first].lstrip())
    node = root.descendant_for_byte_range(start, lo.line_ends[function.last] - 2)
    if node is None or node.has_error or _QUOTATION.search(node.type):
        return False
    while not node.has_error and node.parent is not None:
        node = node.parent
    return not node.is_error  # what stands in an error may never have been lowered


def _starts_at(procedure: Procedure, line: int) -> bool:
    """Annotations and decorators may come first."""
    return line - _MAX_HEAD_LINES <= procedure.line <= line <= procedure.end_line


def _count(lines: Sequence[int], first: int, last: int) -> int:
    return bisect_right(lines, last) - bisect_left(lines, first)


def _replace(lo: Lowering, lines: range, reading: Collected) -> None:
    found, own = lo.found, reading.procedures[-1]
    found.procedures[:] = [
        each
        for each in found.procedures
        if each.line not in lines and not (each.name == own.name and _starts_at(each, lines[0]))
    ]
    found.procedures += reading.procedures
    lo.out[:] = _without(lo.out, lines)
    for around in found.procedures:
        if around.line < lines[0] <= around.end_line:
            around.body = _without(around.body, lines)
    # The file is damaged somewhere, even where every function could be read.
    found.losses = {loss for loss in found.losses if loss[0] not in lines} | reading.losses or found.losses


def _without(block: Sequence[Step], lines: range) -> list[Step]:
    return [step for step in block if step.line not in lines]


def _outline(lo: Lowering, lines: Sequence[bytes], root: Node | None) -> list[_Outlined]:
    """The functions in order of their first lines."""
    head = re.compile(lo.dialect.heads, re.MULTILINE)
    functions: list[_Outlined] = []
    around: list[tuple[int, str, int | None]] = []  # indentation, name, and position in `functions`
    previous = 0  # the last row with any code
    is_in_head = False

    def close(last: int) -> None:
        if (position := around.pop()[2]) is not None:
            functions[position] = functions[position]._replace(last=last)

    for row, line in enumerate(lines):
        code = line.lstrip()
        if not code or code.startswith((b"#", b"/*", b"*")):
            continue
        depth, offset = len(line) - len(code), lo.line_ends[row] - 1 - len(code)
        match = head.match(lo.source, offset)
        if _is_quoted(lo, root, offset):
            previous = row
            continue
        if not lo.dialect.indents_functions:
            if match and around:
                close(previous)
        else:
            goes_on = is_in_head and _GOES_ON.match(code)
            while around and depth <= around[-1][0] and not (depth == around[-1][0] and goes_on):
                close(row if depth == around[-1][0] and _ENDS_FUNCTION.match(code) else previous)
        if match and len(around) < _MAX_NESTING:
            name = match["name"].decode(errors="replace")
            functions.append(_Outlined(name, around[-1][1] if around else "", row, row))
            around.append((depth, name, len(functions) - 1))
        elif lo.dialect.indents_functions and (holder := _CLASS.match(code[:300])):
            around.append((depth, holder[1].decode(), None))
            is_in_head = True
        is_in_head = (is_in_head or bool(match)) and not _OPENS_BODY.search(code[-300:])
        previous = row
    while around:
        close(previous)
    return functions


def _is_quoted(lo: Lowering, root: Node | None, offset: int) -> bool:
    """Whether a line starts inside a string or a comment, as far as a damaged tree can be believed."""
    node = root.descendant_for_byte_range(offset, offset + 1) if root else None
    if node is None or node.start_byte >= offset or not _QUOTATION.search(node.type):
        return False
    while node.parent is not None and _QUOTATION.search(node.parent.type):
        node = node.parent
    return bool(_LONG_QUOTE.match(lo.source, node.start_byte))


def _read_alone(lo: Lowering, function: _Outlined, lines: Sequence[bytes]) -> Collected | None:
    """The procedures in a function's text, itself last."""
    line = function.first + lo.first_line
    classes = [wrapper for wrapper in lo.dialect.wrappers if wrapper[0].startswith("class")]
    readings = []
    for wrapper in [("", ""), *classes]:
        found = _read_rows(lo, function.first, function.last, wrapper).found
        own = next(
            (each for each in found.procedures if each.name == function.name and each.line == line), None
        )
        if own and own.body:
            found.procedures.remove(own)
            found.procedures.append(own)
            readings.append(found)
            if not found.losses:
                break
    best = min(readings, key=lambda found: (-found.procedures[-1].end_line, len(found.losses)), default=None)
    if best is None or (best.losses and best.procedures[-1].end_line < function.last + lo.first_line - 1):
        best = _read_body(lo, function, lines) or best
    if best is not None:
        for procedure in best.procedures:
            procedure.end_line = min(procedure.end_line, function.last + lo.first_line)
            if procedure.scope in ("", WRAPPER):
                procedure.scope = function.scope if procedure is best.procedures[-1] else function.name
        best.procedures[-1].comment_line = comment_line(lo, line)
    return best


def _read_body(lo: Lowering, function: _Outlined, lines: Sequence[bytes]) -> Collected | None:
    """For a function whose head the grammar does not know: its statements alone."""
    head = range(function.first, min(function.last, function.first + _MAX_HEAD_LINES))
    opened = next((row for row in head if _OPENS_BODY.search(lines[row][-300:])), None)
    if opened is None and lo.dialect.line_comment == "//":
        return None
    opened = function.first if opened is None else opened
    last = function.last - bool(_ENDS_FUNCTION.match(lines[function.last].lstrip()))
    if opened >= last:
        return None
    inner = _read_rows(lo, opened + 1, last, lo.dialect.wrappers[0])
    found = inner.found
    steps = next((each.body for each in found.procedures if each.name == WRAPPER), inner.out)
    line, end_line = function.first + lo.first_line, function.last + lo.first_line
    found.procedures = [each for each in found.procedures if each.name != WRAPPER]
    found.procedures.append(Procedure(function.name, line, end_line, steps, variadic=True))
    found.losses.add((line, SYNTAX_ERROR))
    return found if steps else None


def _read_rows(lo: Lowering, first: int, last: int, wrapper: tuple[str, str]) -> Lowering:
    before, after = (part.encode() for part in wrapper)
    text = lo.written[lo.line_ends[first - 1] if first else 0 : lo.line_ends[last] - 1]
    before += b"\n" * bool(before)
    # The wrapper starts on the line above, and ends on the last line where no comment would hide it.
    after = (b"\n" if lo.dialect.line_comment.encode() in text.rpartition(b"\n")[2] else b" ") + after
    first_line = first + lo.first_line - bool(before)
    deadline = min(lo.found.deadline, time.thread_time() + _FUNCTION_SECONDS)
    inner = Lowering(lo.dialect, before + text + after, Collected(deadline), first_line)
    if root := inner.parse():
        inner.file(root)
        inner.note_errors(root)
    end_line = last + lo.first_line
    for block in (inner.out, *(procedure.body for procedure in inner.found.procedures)):
        for step in walk_steps(block):
            step.line = min(max(step.line, first + lo.first_line), end_line)
            step.end_line = min(max(step.end_line, step.line), end_line)
    for procedure in inner.found.procedures:
        procedure.line = min(max(procedure.line, first + lo.first_line), end_line)
        procedure.comment_line = min(procedure.comment_line, procedure.line)
    inner.found.losses = {
        (min(max(line, first + lo.first_line), end_line), cause) for line, cause in inner.found.losses
    }
    return inner
