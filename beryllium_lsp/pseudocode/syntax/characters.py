"""Undo what word processors and PDF viewers do to characters."""

from __future__ import annotations

import re
import unicodedata

from beryllium_lsp.pseudocode.text import Text

_SPELLINGS = {
    "-": "‐‑‒–—―−﹣",
    "'": "‘’‚‛′ʹ´",
    "''": "″",
    '"': "“”„‟",
    "[": "«",
    "]": "»",
    "*": "∗⋆",
    "/": "∕⁄",
    "|": "∣",
    "‖": "∥",
    "\\": "∖⧵",
    "^": "ˆ",
    "": "\u0338\u00ad\u200b\u200c\u200d\u200e\u200f\u2060\u2061\u2063\ufeff\ufe0f",
    " ": "\x0b\x0c\x1c\x1d\x1e\x1f\x85\u2028\u2029\u2062",
    ".": "。",
}
_PLAIN = {odd: plain for plain, spellings in _SPELLINGS.items() for odd in spellings}
# The stroke that TeX prints over a relation, which viewers copy as 6, as a slash or as an accent.
_STRUCK = re.compile(r"(?<= )(?:6[=∈≡]|/ ?∈|∈ ?/)(?= )|\u0338 ?[=∈≡]|[=∈≡]\u0338")
# TeX's floor and ceiling brackets, which viewers copy as letters: `b(l + r)/2c` and `dn/2e`.
_ROUNDING = re.compile(r"(?<![\w.])([bd])((?:[^\W\d]|\([^()]{1,40}\))/\d+)([ce])(?![\w-])")
_ROUNDERS = {"bc": "⌊{}⌋", "de": "⌈{}⌉"}
# A letter with its accents, or any other unusual character.
_UNUSUAL = re.compile(r"\w[\u0300-\u0337\u0339-\u036f]+|[^\t -~]")
_CONTROLS = re.compile(r"\x1b\[[0-9;]*m|[\0-\x08\x0e-\x1b\x7f\ufeff]")
_NEGATED = {"=": "≠", "∈": "∉", "≡": "≢"}


def without_controls(line: Text) -> Text:
    """A byte-order mark, a terminal's colours and stray control characters."""
    return line.replace(_CONTROLS, "")


def clean(line: Text) -> Text:
    line = line.replace(_STRUCK, lambda match: _NEGATED[match[0].strip("6/ \u0338")])
    line = line.replace(_UNUSUAL, lambda match: _plain(match[0]))
    return line.replace(_ROUNDING, _rounded)


def _rounded(match: re.Match[str]) -> str:
    brackets = _ROUNDERS.get(match[1] + match[3])
    return brackets.format(match[2]) if brackets else match[0]


def _plain(chars: str) -> str:
    if chars in _PLAIN:
        return _PLAIN[chars]
    if chars in "…½" or unicodedata.decomposition(chars[0]).startswith(("<super>", "<sub>")):
        return chars
    return unicodedata.normalize("NFKC", chars)


def expand_tabs(line: Text, width: int) -> Text:
    added = 0

    def blanks(match: re.Match[str]) -> str:
        nonlocal added
        count = width - (match.start() + added) % width
        added += count - 1
        return " " * count

    return line.replace(re.compile("\t"), blanks)
