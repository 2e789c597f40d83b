"""What stands to the left of the code: line numbers, step numbers, bullets and vertical rules."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from beryllium_lsp.pseudocode.text import Text, join

_NUMBER = re.compile(
    r"""[ ]*(?:
      (?i:step|line)[ ]*-?[ ]*(?P<step>[0-9]+(?:\.[0-9]+)*[a-z]?)[ ]*(?:[:.)-]+(?!=)|(?=[ ]|$))
    | \((?P<round>[0-9]+(?:\.[0-9]+)*|[a-z]|[ivx]+)\)(?=[ ]|$) | \[(?P<square>[0-9]+)\](?=[ ])
    | (?P<plain>[0-9]{1,4}(?:\.[0-9]+)*)(?:[a-z]?[.):](?![0-9=.])|[ ]:(?!=)|(?=[ ]|$))
    | (?P<letter>[A-Z][0-9]{1,2}|[a-zA-Z]|[ivx]{2,5})[.)](?=[ ])
    )""",
    re.VERBOSE,
)
_INNER_NUMBER = re.compile(r"(?i)(?<!step |line |case |abel )(?<!\S)([0-9]{1,3}):(?!\S)")
_RULES = re.compile(r" *(?:[│┃⎢⎥⎜⎸▏¦└⎣├╰┆┊⎿⌞][─ ]*|[|⌊](?: +|$)|\|_+ *)+")
_BULLET = re.compile(r" *[-*+•◦▪‣·] +(?=\S)")
_RULER = re.compile(r" *(?:[-_=─━*~+] ?){4,}$")
_UNFINISHED = re.compile(r" (?:than|to|of|by|is|be|step|least|most|equals?|Section) *$")
_OPERATOR = re.compile(r" *(?:[-+*/^=<>≤≥←]|mod\b)(?![/*])")


class Row(NamedTuple):
    number: str
    is_item: bool
    text: Text  # with blanks in place of its gutter


def split_run_together(page: Sequence[Text]) -> list[Text]:
    """A paste may lose its line breaks; line numbers that count up by one show where they were."""
    marks = [(at, match) for at, text in enumerate(page) for match in _INNER_NUMBER.finditer(text.chars)]
    marks = [(at, match) for at, match in marks if not page[at].chars.lstrip().startswith(("#", "//"))]
    numbers = [int(match[1]) for _, match in marks]
    cuts: dict[int, list[int]] = {}
    for order, (at, match) in enumerate(marks):
        around = [numbers[n] - n for n in range(max(0, order - 2), min(len(marks), order + 3))]
        if around.count(numbers[order] - order) >= 3 and page[at].chars[: match.start()].strip():
            cuts.setdefault(at, []).append(match.start())
    return [text[a:b] for at, text in enumerate(page) for a, b in pairwise([0, *cuts.get(at, ()), len(text)])]


def strip_gutters(page: Sequence[Text]) -> list[Row]:
    page = _unboxed([Text() if _RULER.match(text.chars) else text for text in page])
    matches = [_number(text.chars) for text in page]
    if sum(bool(match and (match["letter"] or "") in ("A", "B")) for match in matches) < 2:
        matches = [
            None if match and re.fullmatch("[A-Z]", match["letter"] or "") else match for match in matches
        ]
    matches = [None if _ends_sentence(page, at, match) else match for at, match in enumerate(matches)]
    filled = sum(bool(text.chars.strip()) for text in page)
    found = [match for match in matches if match]
    if len(found) < 2 and not (found and (filled <= 2 or not found[0]["plain"])):
        matches = [None] * len(page)
    rows = _align([_blank(text, match) for text, match in zip(page, matches, strict=True)], matches)
    bulleted = sum(bool(_BULLET.match(text.chars)) for text in rows) >= min(2 - any(matches), filled)
    bullets = [_BULLET.match(text.chars) if bulleted else None for text in rows]
    rows = [_blank(text, bullet) for text, bullet in zip(rows, bullets, strict=True)]
    rows = [_blank(text, _RULES.match(text.chars)) if _is_ruled(text.chars) else text for text in rows]
    return [
        Row(_label(match), bool(match or bullet), text)
        for match, bullet, text in zip(matches, bullets, rows, strict=True)
    ]


def _unboxed(page: list[Text]) -> list[Text]:
    """Without the sides of a box that is drawn in characters."""
    rows = [text.chars.strip() for text in page if text.chars.strip()]
    boxed = [row for row in rows if len(row) > 2 and row[0] == row[-1] and row[0] in "+|*#│"]
    if len(boxed) < max(3, len(rows) - 1):
        return page
    return [
        _blank(text[: len(text.chars.rstrip()) - 1], re.match(r" *\S", text.chars))
        if text.chars.strip() in boxed
        else text
        for text in page
    ]


def _ends_sentence(page: Sequence[Text], at: int, match: re.Match[str] | None) -> bool:
    """A number that a wrapped sentence left at the start of a row: "is greater than", then "4, stop"."""
    above = page[at - 1].chars if at else ""
    return bool(match and page[at].margin > page[at - 1].margin and _UNFINISHED.search(above))


def _number(chars: str) -> re.Match[str] | None:
    match = _NUMBER.match(chars)
    is_operand = match and match.group()[-1] not in ".:" and _OPERATOR.match(chars, match.end())
    return None if is_operand else match


def _label(match: re.Match[str] | None) -> str:
    return match[match.lastgroup].lower().lstrip("0") or "0" if match and match.lastgroup else ""


def _is_ruled(chars: str) -> bool:
    """Not so `| S | = 0`, whose bars are maths."""
    match = _RULES.match(chars)
    if not match:
        return False
    rest = chars[match.end() :]
    return not ("|" in match.group() and rest.count("|") % 2) and rest.count("⌋") <= rest.count("⌊")


def _blank(text: Text, match: re.Match[str] | None) -> Text:
    return Text(" " * match.end() + text.chars[match.end() :], text.places) if match else text


def _align(rows: list[Text], matches: Sequence[re.Match[str] | None]) -> list[Text]:
    """Take out the shift that wider numbers cause, and indent `2.1` and `(a)` under their step."""
    numbered = [
        (text, match) for text, match in zip(rows, matches, strict=True) if match and text.chars.strip()
    ]
    if not numbered:
        return rows
    if len({_start(match) for _, match in numbered}) > 1:
        return _align_list(rows, matches)
    # Either the code stands in columns whatever the number's width, or each number pushes it along.
    narrowest = min(match.end() for _, match in numbered)
    wide = [text.margin - match.end() for text, match in numbered if match.end() > narrowest]
    narrow = [text.margin - match.end() for text, match in numbered if match.end() == narrowest]
    pushed = bool(wide) and _fits(wide, narrow, 0) >= _fits(wide, narrow, 1)
    flat = len({text.margin - match.end() for text, match in numbered}) == 1
    outer_is_number = _label(numbered[0][1])[-1].isdigit()
    aligned = []
    for text, match in zip(rows, matches, strict=True):
        if match and text.chars.strip():
            text = text[match.end() - narrowest :] if pushed else text
            label = _label(match)
            lettered = outer_is_number and label.isalpha()
            level = label.count(".") + lettered + (lettered and len(label) > 1)
            text = join([text.stand_in("    " * level), text]) if flat and level else text
        aligned.append(text)
    return aligned


def _align_list(rows: list[Text], matches: Sequence[re.Match[str] | None]) -> list[Text]:
    """In a nested list, items whose numbers start in one column are siblings, however wide the numbers."""
    margins: dict[int, int] = {}
    aligned, shift, hanging = [], 0, 0
    for text, match in zip(rows, matches, strict=True):
        if match and text.chars.strip():
            first = margins.setdefault(_start(match), text.margin)
            is_pushed = text.margin - match.end() <= 2 and 0 < text.margin - first <= 2
            shift, hanging = (text.margin - first) * is_pushed, text.margin
        aligned.append(text[shift:] if text.margin >= hanging else text)
    return aligned


def _start(match: re.Match[str]) -> int:
    return len(match.group()) - len(match.group().lstrip())


def _fits(wide: list[int], narrow: list[int], shift: int) -> int:
    return sum(gap + shift in narrow for gap in wide)
