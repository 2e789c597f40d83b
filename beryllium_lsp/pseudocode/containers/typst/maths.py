"""Typst's maths as Unicode."""

from __future__ import annotations

import re
from itertools import pairwise

from beryllium_lsp.pseudocode.containers.latex.symbols import GREEK
from beryllium_lsp.pseudocode.containers.page import choice_of
from beryllium_lsp.pseudocode.text import Text, join

_SPELLINGS = {
    "←": "arrow.l arrow.l.long colon.eq gets",
    "→": "arrow.r arrow",
    "↔": "arrow.l.r",
    "≤": "lt.eq lt.eq.slant",
    "≥": "gt.eq gt.eq.slant",
    "≠": "eq.not",
    "<": "lt",
    ">": "gt",
    "=": "eq",
    "≡": "equiv",
    "∉": "in.not",
    "∪": "union",
    "∩": "inter sect",
    "\\": "without",
    "⊆": "subset subset.eq",
    "∅": "emptyset nothing diameter",
    "∞": "infinity oo",
    "·": "dot dot.c dot.op times",
    "xor": "plus.circle plus.o",
    "…": "dots dots.h dots.c",
    "∑": "sum",
    "∏": "product",
    "∀": "forall",
    "∇": "nabla",
    "⌊": "floor.l",
    "⌋": "floor.r",
    "⌈": "ceil.l",
    "⌉": "ceil.r",
    "⊥": "bot",
    " ": "space quad thin med thick wide",
}
SYMBOLS = {name: symbol for symbol, names in _SPELLINGS.items() for name in names.split()} | GREEK
_WORD = re.compile(r'"[^"]*"|#?[A-Za-z]{2,}(?:\.[a-z]+)*|\\.|&')
_STYLE = re.compile(
    r"#?(?:bold|italic|upright|cal|bb|sans|mono|op|text|lr|arrow|smallcaps|hat|limits)[(\[]([^()\[\]]*)[)\]]"
)
_TEST = re.compile(r'&|"\s*(?:if|with|else|otherwise|for)\b')
_FRACTION = re.compile(r"frac\(((?:[^(),]|\([^()]*\))*),((?:[^(),]|\([^()]*\))*)\)")


def render_maths(text: Text) -> Text:
    for _ in range(3):
        text = _rewrite(_rewrite(text, _STYLE, ""), _FRACTION, "(()/())")
    return _with_choices(text).replace(_WORD, _spell)


def _with_choices(text: Text) -> Text:
    """`cases(a "if" t, b "otherwise")`, which runs to the end of its formula."""
    start, end = text.chars.find("cases("), text.chars.rfind(")")
    if not 0 <= start < end:
        return text
    body = text[start + len("cases(") : end]
    cuts, depth = [-1], 0
    for at, char in enumerate(body.chars):
        depth += (char in "([") - (char in ")]")
        cuts += [at] * (char == "," and not depth)
    rows = [body[a + 1 : b].strip() for a, b in pairwise([*cuts, len(body)]) if body.chars[a + 1 : b].strip()]
    splits = [(row, _TEST.search(row.chars)) for row in rows]
    cases = [
        (row[: test.start()].strip(), row[test.start() :].replace(re.compile('["&]'), "").strip())
        if test
        else (row, Text())
        for row, test in splits
    ]
    return join([text[:start], *choice_of(cases), text[end + 1 :]])


def _spell(match: re.Match[str]) -> str:
    word, before = match[0], match.string[match.start() - 1 : match.start()]
    if word[0] == '"':
        after = match.string[match.end() : match.end() + 1]
        return (
            "{" + word[1:-1] + "}"
            if before == "_"
            else " " * before.isalnum() + word[1:-1] + " " * after.isalnum()
        )
    if word[0] in "\\&":
        return word[1:] if word != "\\ " else " "
    is_call = match.string[match.end() : match.end() + 1] == "(" and word in ("sum", "union", "dot")
    return word if is_call else SYMBOLS.get(word, word.lstrip("#"))


def _rewrite(text: Text, pattern: re.Pattern[str], frame: str) -> Text:
    """Put the groups of each match in a frame: none around one group, a fraction's around two."""
    parts, done = [], 0
    for match in pattern.finditer(text.chars):
        groups = [text[match.start(n) : match.end(n)] for n in range(1, pattern.groups + 1)]
        opening, middle, closing = (
            text.stand_in(chars, match.start()) for chars in (frame[:2], frame[2:5], frame[5:])
        )
        parts += [text[done : match.start()], opening, groups[0], middle, *groups[1:], closing]
        done = match.end()
    return join([*parts, text[done:]])
