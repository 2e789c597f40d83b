"""Cut lines into clauses. `_RULES` is the order in which the readings are tried."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import TypeAlias

from beryllium_lsp.pseudocode.limits import MAX_CLAUSES, PastLimit
from beryllium_lsp.pseudocode.syntax.boundaries import header_end, is_remark, statement_end, trim
from beryllium_lsp.pseudocode.syntax.headers import read_header, read_short_procedure
from beryllium_lsp.pseudocode.syntax.keywords import IMPERATIVES, is_variable, leading_keyword
from beryllium_lsp.pseudocode.syntax.line import Line
from beryllium_lsp.pseudocode.syntax.notes import note_start
from beryllium_lsp.pseudocode.syntax.sentence_headers import read_sentence_header
from beryllium_lsp.pseudocode.syntax.signposts import (
    announcement_length,
    is_announcement,
    is_aside,
    is_explanation,
    is_signpost,
)
from beryllium_lsp.pseudocode.syntax.tokens import ASSIGNMENTS, Token, Tokens, find, tokenize, word_at, words
from beryllium_lsp.pseudocode.syntax.tree import ASIDES, OPENERS, Node, Role
from beryllium_lsp.pseudocode.vocabulary import vocabulary
from beryllium_lsp.steps.procedures import Diagnostic

_TESTED = (Role.IF, Role.ELSEIF, Role.WHILE, Role.FOR, Role.SWITCH, Role.CASE)
_FILLERS = vocabulary("; , . : then")
_JUMP_TO_LABEL = re.compile(r"\blabell?ed \W?(\w+)")
_BINDERS = vocabulary("in of = ← from to < <= .. times each every all ()")


@dataclass(slots=True)
class _Cursor:
    """What is left of a line."""

    tokens: Tokens
    line: Line
    heads_block: bool  # the next line is indented further
    may_introduce: bool  # no step stands above it, or step 1 stands below
    follows_note: bool
    starts_branch: bool
    follows_all_steps: bool
    labels: Collection[str]  # the names that steps of the listing jump to
    starts_line: bool = True
    starts_sentence: bool = True
    is_guarded: bool = False

    @property
    def indent(self) -> int:
        """A new sentence is back at the line's own level; any other clause is as deep as its column."""
        first = self.tokens[0]
        column = first.start - (first.start > 0 and first.source.chars[first.start - 1] in "$@")
        return self.line.indent + (0 if self.starts_sentence else column)

    def comment(self, tokens: Tokens) -> Node:
        return Node(Role.COMMENT, self.tokens[0].line, self.line.indent, tokens, comment=words(tokens))


_Reading: TypeAlias = tuple[Node | None, Tokens] | None  # a clause, and the tokens after it


def read_clauses(lines: Sequence[Line], diagnostics: list[Diagnostic]) -> list[Node]:
    nodes: list[Node] = []
    filled = [line for line in lines if line.text]
    following = dict(zip(map(id, filled), filled[1:], strict=False))
    has_steps = False
    labels = {label.lower() for line in filled for label in _JUMP_TO_LABEL.findall(line.text.chars)}
    for line in lines:
        problems: list[Diagnostic] = []
        below = following.get(id(line))
        heads_block = below is not None and below.indent > line.indent
        may_introduce = below is not None and not line.is_item and (not has_steps or below.number == "1")
        above = next((node.role for node in reversed(nodes) if node.role is not Role.BLANK), None)
        cursor = _Cursor(
            tokenize(line.text, problems),
            line,
            heads_block,
            may_introduce,
            follows_note=above is Role.NOTE,
            starts_branch=above in (Role.IF, Role.ELSEIF, Role.ELSE),
            follows_all_steps=has_steps and below is None and above is not Role.NOTE,
            labels=labels,
        )
        found = list(_clauses(cursor))
        found = found or [Node(Role.COMMENT if line.comment else Role.BLANK, line.line, line.indent)]
        code = [node for node in found if node.role not in ASIDES]
        diagnostics += problems if code else ()
        has_steps = has_steps or bool(code)
        for node in found:
            last = node.whole[-1] if node.whole else None
            node.end_line = max(node.line, last.source.position(last.end - 1)[0]) if last else node.line
            node.inline = node is not (code or found)[0]
        if below and heads_block and len(code) > 1 and code[-1].role in OPENERS:
            # The block below is the body of the line's last clause, however far to the right that starts.
            code[-1].indent = min(code[-1].indent, max(line.indent + 1, below.indent - 1))
        (code or found)[0].number = line.number
        commented = next((node for node in found if node.role not in (Role.BEGIN, Role.END)), found[0])
        commented.comment = f"{commented.comment} {line.comment}".strip()
        nodes += found
        if len(nodes) > MAX_CLAUSES:
            raise PastLimit("the pseudo code has too many clauses", MAX_CLAUSES, line.line)
    return nodes


def _clauses(cursor: _Cursor) -> Iterator[Node]:
    while cursor.tokens:
        node, rest = next(reading for rule in _RULES if (reading := rule(cursor)))
        if node:
            yield node
        if node and node.role not in ASIDES | {Role.LABEL}:
            cursor.starts_sentence = False
        elif cursor.tokens[0].word == ".":
            cursor.starts_sentence = not cursor.is_guarded
        cursor.tokens, cursor.starts_line = rest, False


def _note(cursor: _Cursor) -> _Reading:
    """`Input: a graph`, `assert n > 0`, `int i`."""
    tokens = cursor.tokens
    may_start = cursor.starts_line or (cursor.starts_sentence and tokens[0].word in ("note", "assert"))
    if cursor.starts_branch and tokens[0].word == "assert" and all(token.kind == "name" for token in tokens):
        return None  # "assert failure" is what the branch does
    is_result = tokens[0].word in ("output", "result") and word_at(tokens, 1) == ":"
    if cursor.follows_all_steps and is_result and find(tokens, ("in", "⊆", "..")) < 0:
        return None  # it returns
    is_listed_error = cursor.follows_note and [token.text for token in tokens[:2]] == ["Error", ":"]
    if may_start and (start := note_start(tokens) or 2 * is_listed_error):
        line = tokens[0].line
        return Node(
            Role.NOTE, line, cursor.line.indent, tokens, tokens[start:], tokens[0].word, words(tokens)
        ), ()
    return None


def _signpost(cursor: _Cursor) -> _Reading:
    """`Steps:`, `[End of loop]`, `...`, "Run these steps:"."""
    tokens = trim(cursor.tokens)
    if cursor.starts_sentence and is_announcement(tokens):
        group = Node(Role.GROUP, tokens[0].line, cursor.indent, tokens, tokens)
        return group if cursor.heads_block else cursor.comment(tokens), ()
    return (cursor.comment(tokens), ()) if cursor.starts_line and is_signpost(tokens) else None


def _header(cursor: _Cursor) -> _Reading:
    """`procedure Sort(A)`, `Algorithm 2: Sorting`, `twice(x): return 2x`, "To sort a list:"."""
    if not cursor.starts_line:
        return None
    place = (cursor.tokens, cursor.line.line, cursor.line.indent)
    return (
        read_header(*place)
        or read_short_procedure(*place)
        or (read_sentence_header(*place) if cursor.may_introduce else None)
    )


def _summary(cursor: _Cursor) -> _Reading:
    """`E1. [Find the remainder.] ...`, "Length check: If ..." and "2. Reflection"."""
    first = cursor.tokens[0]
    colon = find(cursor.tokens[:6], (":",), 2)
    is_title = colon > 0 and all(token.kind == "name" and not token.mark for token in cursor.tokens[:colon])
    is_title = is_title and first.text.istitle() and not leading_keyword(cursor.tokens)
    if (
        cursor.starts_line
        and is_title
        and word_at(cursor.tokens, colon + 1) in ("if", "for", "while", "repeat")
    ):
        return cursor.comment(cursor.tokens[:colon]), cursor.tokens[colon + 1 :]
    is_noun = (
        len(cursor.tokens) <= 2 and cursor.tokens[-1].word.endswith(("ing", "tion")) and first.text.istitle()
    )
    if cursor.starts_line and cursor.line.number and is_noun and first.word not in IMPERATIVES:
        return Node(Role.LABEL, first.line, cursor.indent, cursor.tokens, cursor.tokens, name=first.word), ()
    is_summary = first.text == "[]" and word_at(cursor.tokens, 1) not in ASSIGNMENTS
    if cursor.starts_line and cursor.line.number and is_summary:
        return cursor.comment(first.items), cursor.tokens[1:]
    return None


def _filler(cursor: _Cursor) -> _Reading:
    """Punctuation and `then` between clauses."""
    first = cursor.tokens[0]
    joins = first.word in ("and", "but") and not cursor.starts_line
    is_filler = (first.word in _FILLERS or joins) and first.mark != "@" and not is_variable(cursor.tokens)
    return (None, cursor.tokens[1:]) if is_filler else None


def _aside(cursor: _Cursor) -> _Reading:
    """`(The list is sorted now.)`"""
    return (cursor.comment(cursor.tokens[0].items), ()) if is_aside(trim(cursor.tokens)) else None


def _explanation(cursor: _Cursor) -> _Reading:
    """ "This keeps the list sorted." The first sentence of a numbered step is a step, however it is put."""
    tokens = cursor.tokens
    is_step = cursor.line.is_item or (cursor.starts_branch and tokens[0].text == "The")
    if not cursor.starts_sentence or (cursor.starts_line and is_step and tokens[0].word != "for"):
        return None
    stops = (at for at, token in enumerate(tokens[:-2]) if token.word == "." and tokens[at + 1].spaced)
    end = next((at + 1 for at in stops if tokens[at + 1].text[0].isupper()), len(tokens))
    is_whole = tokens[end - 1].word in (".", ":") or tokens[0].word == "for"
    return (cursor.comment(tokens[:end]), tokens[end:]) if is_whole and is_explanation(tokens[:end]) else None


def _braces(cursor: _Cursor) -> _Reading:
    """`{ a comment }` or `{ a block }`."""
    first, *rest = cursor.tokens
    if first.text != "{}" or first.mark or word_at(rest, 0) in ASSIGNMENTS:
        return None
    if is_remark(first.items):
        return cursor.comment(first.items), rest
    begin = Node(Role.BEGIN, first.line, cursor.indent, [_brace(first, "{")], keyword="begin")
    return begin, [*first.items, _brace(first, "}"), *rest]


def _keyword_clause(cursor: _Cursor) -> _Reading:
    """`if`, `for`, `end` and the like, up to where the body starts."""
    tokens = cursor.tokens
    keyword = leading_keyword(tokens)
    if tokens[0].text == "When" and cursor.starts_line and cursor.line.number and find(tokens, (",",)) > 0:
        keyword = 1, Role.IF, "if", None
    if word_at(tokens, 1) == ":" and tokens[0].word in cursor.labels:
        return None
    if keyword is None or not _is_keyword_here(cursor, *keyword[:3]):
        return None
    count, role, spelling, closes = keyword
    end = count
    if role in _TESTED and spelling != "default":
        end = header_end(tokens, count, role, cursor.heads_block)
    elif role is Role.UNTIL:
        end = statement_end(tokens, count)
    elif role is Role.END and len(tokens) > count and tokens[count].word not in _FILLERS:
        is_name = spelling != "}" and len(tokens) <= count + 2 and leading_keyword(tokens[count:]) is None
        end = len(tokens) if is_name else count
    elif role is Role.REPEAT and find(tokens, ("times",)) > count:
        role, spelling, end = Role.FOR, "for", find(tokens, ("times",)) + 1
    taken = end + (role in OPENERS and word_at(tokens, end) in ("then", "do") and role is not Role.REPEAT)
    taken += _introduction_length(tokens[taken:], role) if role in OPENERS else 0
    whole = trim(tokens[:taken]) or tokens[:taken]
    node = Node(role, tokens[0].line, cursor.indent, whole, trim(tokens[count:end]), spelling, closes=closes)
    return node, tokens[taken:]


def _guard(cursor: _Cursor) -> _Reading:
    """`x < y: swap them. Go to step 1.` The rest of the line depends on the test."""
    tokens = cursor.tokens
    test = tokens[: max(0, find(tokens[:-1], (":",)))]
    is_formula = find(test, ASSIGNMENTS | {"?"}) < 0 and not any(
        a.kind == b.kind == "name" for a, b in pairwise(test)
    )
    if not (cursor.starts_line and is_formula and find(test, ("<", "<=", ">", ">=", "!=")) > 0):
        return None
    cursor.is_guarded = True
    return Node(Role.IF, test[0].line, cursor.indent, test, test, "if"), tokens[len(test) + 1 :]


def _label(cursor: _Cursor) -> _Reading:
    """`label again:` and `again:`."""
    tokens = cursor.tokens
    first = tokens[0]
    if first.word == "label" and len(tokens) == 3 and tokens[2].word == ":":
        return Node(Role.LABEL, first.line, cursor.indent, tokens, tokens[1:2], name=tokens[1].word), ()
    is_named = word_at(tokens, 1) == ":" and first.kind == "name" and not first.mark
    if is_named and (len(tokens) == 2 or first.word in cursor.labels or leading_keyword(tokens[2:])):
        label = Node(Role.LABEL, first.line, cursor.indent, tokens[:2], tokens[:1], name=first.word)
        return label, tokens[2:]
    return None


def _statement(cursor: _Cursor) -> _Reading:
    """Whatever is left, so that no words are dropped."""
    tokens = cursor.tokens
    end = max(1, statement_end(tokens, 0))
    heads_block = tokens[end - 1].word == ":" and end > 1 and not tokens[end - 1].mark
    role, whole = Role.GROUP if heads_block else Role.STATEMENT, tokens[:end]
    return Node(role, tokens[0].line, cursor.indent, whole, trim(whole) or whole), tokens[end:]


# The first rule that applies takes at least one token.
_RULES: Sequence[Callable[[_Cursor], _Reading]] = (
    _signpost,
    _note,
    _header,
    _summary,
    _filler,
    _aside,
    _explanation,
    _braces,
    _keyword_clause,
    _guard,
    _label,
    _statement,
)


def _introduction_length(tokens: Tokens, role: Role) -> int:
    """The words between a header and its body: ", then run these steps:"."""
    at = 0
    while word_at(tokens, at) in (",", ":", "→", "⇒") or (
        word_at(tokens, at) == "then" and announcement_length(tokens[at + 1 :])
    ):
        at += 1
    if announced := announcement_length(tokens[at:]):
        return at + announced + (word_at(tokens, at + announced) == "do")
    return at + (word_at(tokens, at) == "do" and role is not Role.REPEAT and not is_variable(tokens[at:]))


def _is_keyword_here(cursor: _Cursor, count: int, role: Role, spelling: str) -> bool:
    tokens = cursor.tokens
    following = word_at(tokens, count)
    if role is Role.REPEAT and following and following not in ("{", "{}", ":", "begin", ";", ".", ","):
        if following in ("step", "steps", "from"):
            return False
        counted = find(tokens, ("times",)) > 0
        ended = find(tokens, ("until",)) > 0 and following not in ("this", "the")
        return spelling == "do" or counted or ended or announcement_length(tokens) > 0
    if role is Role.END and spelling in ("end", "done"):
        return len(tokens) <= 3 or following in _FILLERS or leading_keyword(tokens[1:]) is not None
    if role is Role.BEGIN:
        is_sentence = tokens[0].text == "Begin" and tokens[-1].word == "." and len(tokens) > 4
        return following not in ("with", "by", "at", "from") and not is_sentence
    if role is Role.SWITCH:
        return find(tokens, ("and", "with")) < 0
    if spelling == "for" and not cursor.heads_block and (comma := find(tokens, (",",))) > 1:
        is_wordy = all(token.kind == "name" and len(token.text) > 1 for token in tokens[:comma])
        is_bound = find(tokens[:comma], _BINDERS) > 0 or word_at(tokens, comma + 2) in ("=", "←", "in")
        return not is_wordy or is_bound  # "For safety, clear the buffer."
    return spelling != "default" or following in ("", ":")


def _brace(group: Token, brace: str) -> Token:
    start = group.start if brace == "{" else group.end - 1
    return replace(group, kind="symbol", text=brace, word=brace, start=start, end=start + 1, items=())
