"""Join the rows of a statement or a sentence that was too long for the page."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from beryllium_lsp.pseudocode.limits import MAX_LINE_CHARACTERS
from beryllium_lsp.pseudocode.syntax.line import Line
from beryllium_lsp.pseudocode.vocabulary import vocabulary

_DANGLING = vocabulary("""and or not the an of to with from by into onto that which whose than in for all each
    between its their such be mod xor + - * / = == != < > <= >= ≤ ≥ ≠ ← := <- ∧ ∨ && || · × ∪ ∩ ∈ \\
    += -= *= /= |= &= ^= ⊕ & ^ << >>""")
_LEADING = vocabulary("and or + - * / = ∧ ∨ && || · × ∪ ∩ ← := ⊕ → that which whose of into onto than")
_KEYWORDS = vocabulary("""if else elseif elif for foreach while repeat until do then end endif endfor endwhile
    fi od begin return break continue procedure function algorithm otherwise loop case input output""")
_STATEMENT = re.compile(r"←|:=|<-|^[$\w.\[\], +'-]+=|^[\w.-]+\(.*\);?$|^[$@{}\[]")
_EQUATION = re.compile(r"[^\s=←]{1,40}(?: ?\([^()]*\))? ?(?:←|:?=)(?!=)|[∇∑∏]")
_LEAD_IN = re.compile(r"[A-Z][a-z]+ [^=←]*(?::|\b(?:using|with|by|as|via|to))")
_RECORD = re.compile(r"(?:[\w.]+ *(?:=|←)|return) *[\w.]* ?\{")
_UNCOUNTED = re.compile(r'"[^"]*"|\(\S\)')
_FULL_STOP = re.compile(r"[\w)\]\"]\.$")
_WORD = re.compile(r"[^\W\d_]+")
_TYPED_PAGE = range(60, 81)  # columns
_FULL_ROW = 50  # no page is narrower, so a shorter row ended on purpose
_LONGEST_BRACKET = 16  # rows


@dataclass(frozen=True, slots=True)
class _Seam:
    above: Line
    below: Line
    ahead: Sequence[Line]  # from `below` on
    in_sentences: bool  # the listing ends its steps with full stops
    page_width: int  # of its widest row

    @property
    def deeper(self) -> int:
        return self.below.indent - self.above.indent


_Verdict: TypeAlias = bool | None  # None leaves it to the next rule


def join_wrapped(lines: Sequence[Line]) -> list[Line]:
    stops = sum(bool(_FULL_STOP.search(line.text.chars)) for line in lines)
    in_sentences = stops > 1 - any(line.is_item for line in lines)
    page_width = max((line.width for line in lines), default=0)
    joined: list[Line] = []
    for at, line in enumerate(lines):
        last = joined[-1] if joined else None
        if last and last.text and line.text and len(last.text) + len(line.text) <= MAX_LINE_CHARACTERS:
            seam = _Seam(last, line, lines[at : at + _LONGEST_BRACKET], in_sentences, page_width)
            if next((verdict for rule in _RULES if (verdict := rule(seam)) is not None), False):
                last.extend(line)
                continue
        joined.append(line)
    return joined


def _open_bracket(seam: _Seam) -> _Verdict:
    """One that a later row closes."""
    above = seam.above.text.chars
    brackets = ("([{", ")]}") if _RECORD.match(above) else ("([", ")]")
    depth = _depth(above, *brackets)
    if depth <= 0 or _first_word(seam.below) in _KEYWORDS - {"for", "if", "else", "input", "output"}:
        return None
    for line in seam.ahead:
        is_clause = line is not seam.below and _first_word(line) in ("else", "end", "while", "return")
        if not line.text or "←" in line.text.chars or is_clause:
            break
        if (depth := depth + _depth(line.text.chars, *brackets)) <= 0:
            return True if depth == 0 else None
    return None


def _note_goes_on(seam: _Seam) -> _Verdict:
    """ "Output: (b, y), where", and the rows that hang under it."""
    above = seam.above.text.chars
    is_note = _first_word(seam.above) in ("input", "output") and re.match(r"\w+ ?:", above)
    return bool(is_note and seam.deeper > 0 and above.endswith((" where", " and", " or"))) or None


def _new_item(seam: _Seam) -> _Verdict:
    return False if seam.below.is_item else None


def _cut_word(seam: _Seam) -> _Verdict:
    return seam.above.cuts_word(seam.below) or None


def _mid_sentence(seam: _Seam) -> _Verdict:
    """Where steps are sentences, one runs to its full stop, whatever word the next row starts with."""
    above, below = seam.above.text.chars, seam.below.text.chars
    if not seam.in_sentences or seam.deeper < 0 or above.endswith((".", ":", ".)")):
        return None
    if not above.lstrip("(")[:1].isupper() and not seam.above.is_item:
        return None
    if sum(len(word) > 1 for word in _WORD.findall(above)) < 4 or _EQUATION.match(above):
        return None
    if seam.above.is_item and not seam.deeper:
        is_short = seam.above.width < _FULL_ROW
        return None if is_short and (_STATEMENT.search(below) or below[0].isupper()) else True
    is_plain = not _STATEMENT.search(below) and _first_word(seam.below) not in _KEYWORDS - {"then"}
    is_plain = is_plain and "←" not in above
    return (is_plain and not seam.deeper and below[0].islower() and seam.above.width >= _FULL_ROW) or None


def _full_row(seam: _Seam) -> _Verdict:
    """On a typed page, a row of words is cut where the next word would not fit."""
    above, below = seam.above.text.chars, seam.below.text.chars
    is_full = (
        seam.page_width - 3 < seam.above.width + len(below.split()[0]) and seam.page_width in _TYPED_PAGE
    )
    is_words = (
        above[0].isupper() and len(_WORD.findall(above)) > 6 and not above.endswith((".", ":", ";", ")"))
    )
    is_new = _STATEMENT.search(below) or _first_word(seam.below) in _KEYWORDS or below[0].isupper()
    return (is_full and is_words and not seam.deeper and "←" not in above and not is_new) or None


def _keyword(seam: _Seam) -> _Verdict:
    is_short_end = _first_word(seam.above) in ("end", "return") and len(seam.above.text.chars.split()) <= 2
    return False if _first_word(seam.below) in _KEYWORDS or is_short_end else None


def _open_mark(seam: _Seam) -> _Verdict:
    above, below = seam.above.text.chars, seam.below.text.chars
    return any(above.count(mark) % 2 and below.count(mark) % 2 and below[0] != mark for mark in "$@") or None


def _displayed_formula(seam: _Seam) -> _Verdict:
    """ "Update the weights with", and the formula on a row of its own."""
    above, below = seam.above.text.chars, seam.below.text.chars
    is_led = _LEAD_IN.fullmatch(above) and _first_word(seam.above) not in _KEYWORDS and len(above.split()) > 2
    heads_block = seam.deeper > 0 and above.endswith(":")
    return bool(is_led and _EQUATION.match(below) and not heads_block) or None


def _dangling_word(seam: _Seam) -> _Verdict:
    *others, last = seam.above.text.chars.lower().split()
    may_end = last.isalpha() and last not in ("and", "or", "not", "mod", "xor", "be")
    if last in _DANGLING and not (may_end and _STATEMENT.search(seam.below.text.chars)):
        return bool(others)
    return None


def _leading_word(seam: _Seam) -> _Verdict:
    below = seam.below.text.chars
    first, *others = below.lower().split()
    return not re.match(r"\w+ *(?:←|:=|=)", below) if first in _LEADING and others else None


def _comma(seam: _Seam) -> _Verdict:
    if seam.above.text.chars.endswith(",") and not _opens_block(seam.above):
        return seam.deeper > 0 or bool(seam.above.number)
    return None


def _late_then(seam: _Seam) -> _Verdict:
    above, below = seam.above.text.chars, seam.below.text.chars
    if _first_word(seam.above) in ("if", "while", "for") and re.search(r"\b(?:then|do)$", below):
        return not re.search(r"\b(?:then|do)\b", above) and not _STATEMENT.search(below)
    return None


def _hanging_words(seam: _Seam) -> _Verdict:
    """Words under a long line, which lack its number or are indented."""
    above, below = seam.above.text.chars, seam.below.text.chars
    if _STATEMENT.search(below) or above.endswith((";", ":")) or len(above.split()) < 5:
        return False
    if (seam.deeper > 0 and _opens_block(seam.above)) or (seam.deeper < 0 and below[0].isupper()):
        return False
    return not above.endswith(".") and (bool(seam.above.number) or (seam.deeper > 0 and below[0].islower()))


# The first rule with a verdict decides.
_RULES: Sequence[Callable[[_Seam], _Verdict]] = (
    _open_bracket,
    _new_item,
    _note_goes_on,
    _cut_word,
    _mid_sentence,
    _full_row,
    _keyword,
    _open_mark,
    _displayed_formula,
    _dangling_word,
    _leading_word,
    _comma,
    _late_then,
    _hanging_words,
)


def _first_word(line: Line) -> str:
    chars = line.text.chars
    match = _WORD.match(chars)
    return match.group().lower() if match and chars[match.end() : match.end() + 1] != "_" else ""


def _opens_block(line: Line) -> bool:
    return _first_word(line) in _KEYWORDS or line.text.chars.endswith((":", "{", ")"))


def _depth(chars: str, openers: str, closers: str) -> int:
    counted = _UNCOUNTED.sub("", chars)
    return sum(map(counted.count, openers)) - sum(map(counted.count, closers))
