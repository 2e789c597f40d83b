"""Lines about a listing's data: `Input:` and the table under it, assertions and declarations."""

from __future__ import annotations

import re
from collections.abc import Sequence

from beryllium_lsp.pseudocode.limits import MAX_LINE_CHARACTERS
from beryllium_lsp.pseudocode.syntax.keywords import (
    IMPERATIVES,
    NOTE_WORDS,
    TYPE_WORDS,
    is_variable,
    leading_keyword,
)
from beryllium_lsp.pseudocode.syntax.line import Line
from beryllium_lsp.pseudocode.syntax.tokens import ASSIGNMENTS, Tokens, find, word_at
from beryllium_lsp.pseudocode.vocabulary import vocabulary

_DECLARING = TYPE_WORDS - {"double"} | vocabulary("var declare local")  # "Double x" is a step
_NEED_NO_COLON = vocabulary("input inputs require requires given precondition postcondition")
_HEADING = re.compile(r"(?:(\w+) )?(\w+)(?:\(s\))? ?:(?!=)")
_CODE = re.compile(r"←|:=|^(?:if|for|foreach|while|repeat|return|begin|def|function|procedure)\b", re.I)
_FORMULA = re.compile(r"=|^[$@]|^[\w.-]+\(")
_LEVEL = 4


def gather_tables(lines: Sequence[Line]) -> list[Line]:
    """Join the rows of a table of parameters to its heading."""
    gathered: list[Line] = []
    at = 0
    while at < len(lines):
        heading = lines[at]
        rows = _rows(lines, at) if _is_heading(heading.text.chars) else []
        gathered.append(heading)
        for row in rows:
            if len(heading.text) + len(lines[row].text) > MAX_LINE_CHARACTERS:
                break
            heading.extend(lines[row])
            at = row
        at += 1
    return gathered


def _is_heading(chars: str) -> bool:
    match = _HEADING.match(chars.lower())
    return match is not None and all(word in NOTE_WORDS for word in match.groups() if word)


def _rows(lines: Sequence[Line], start: int) -> list[int]:
    heading = lines[start]
    is_bare = heading.text.chars.endswith(":")
    rows: list[int] = []
    for at in range(start + 1, len(lines)):
        line, chars = lines[at], lines[at].text.chars
        if not chars and not line.comment:
            continue
        is_adjacent = at == (rows[-1] if rows else start) + 1
        if not chars or line.number or _is_heading(chars) or (line.is_item and not is_bare):
            break
        is_code = bool(_CODE.search(chars))
        is_words = not is_code and not _FORMULA.search(chars) and chars.split()[0].lower() not in IMPERATIVES
        if is_bare and not rows:
            belongs = not is_code and (line.indent > heading.indent or is_adjacent)
        elif is_bare and line.indent + (lines[rows[0]].is_item and not line.is_item) > lines[rows[0]].indent:
            belongs = is_adjacent or is_words
        elif is_bare:
            is_under = line.indent > heading.indent and line.indent == lines[rows[0]].indent
            belongs = is_under and not is_code and (is_adjacent or is_words)
        elif line.indent > heading.indent + _LEVEL:
            belongs = is_words or (is_adjacent and (not is_code or chars.startswith("for ")))
        else:
            belongs = is_adjacent and is_words and line.indent > heading.indent and "," in chars
        if not belongs:
            break
        rows.append(at)
    return rows


def note_start(tokens: Tokens) -> int:
    """How many tokens introduce the note that this line is; 0 when it is none."""
    first, second = tokens[0], word_at(tokens, 1)
    if first.mark or is_variable(tokens):
        return 0
    at = 1 + (second in NOTE_WORDS or (second == "()" and word_at(tokens[1].items, 0) == "s"))
    is_stop = word_at(tokens, at) == "." and (at + 1 == len(tokens) or tokens[at + 1].spaced)
    is_typed = first.text.islower() and word_at(tokens, at + 2) in ("=", "←") and len(tokens[at + 1].text) > 2
    if first.word in NOTE_WORDS and not is_typed and (word_at(tokens, at) == ":" or is_stop):
        return at + 1
    if first.word in ("assert", "invariant") and second:
        return 1
    if len(tokens) > 2 and tokens[1].kind == tokens[2].kind == "name":
        is_described = first.text != first.word and second in ("a", "an", "two")
        if (first.word == "output" and is_described) or (
            first.word in _NEED_NO_COLON and find(tokens, ("←",)) < 0
        ):
            return 1
    is_class = first.text.istitle() and first.word not in IMPERATIVES and word_at(tokens, 2) == ";"
    is_type = first.word in _DECLARING or (is_class and len(tokens) == 3 and not leading_keyword(tokens))
    is_declared = is_type and len(tokens) > 1 and tokens[1].kind == "name"
    return int(is_declared and find(tokens, ASSIGNMENTS | {"()", "to", "with"}) < 0)
