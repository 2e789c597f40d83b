"""Find the algorithm boxes among the rows of a page, and indent their lines."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from beryllium_lsp.pseudocode.containers.pdf.pages import Rule
from beryllium_lsp.pseudocode.containers.pdf.rows import Row
from beryllium_lsp.pseudocode.containers.signs import CODE, Sign, sign_of_words

_CAPTION = re.compile(r"((?i:algorithm|procedure|listing|figure|fig\.)) ?([A-Z]?[\d.]*\d)\b[:.]? *(.*)")
_KEYWORD = re.compile(r"(?i)(?:end|else|return|until|if|for|while|repeat|input|output|require|ensure)\b|[▷/]")
_ENDS_CLAUSE = re.compile(r"(?:\b(?:do|then|else)|[;.]|\*/)$")
_NARROWEST_BOX = 100  # points


@dataclass(frozen=True, slots=True)
class Box:
    first: int  # the rows that it takes, with its caption
    end: int
    body: range
    label: str
    caption: str


def boxes_of(rows: Sequence[Row], rules: Sequence[Rule]) -> Iterator[Box]:
    wide = [rule for rule in rules if rule.right - rule.left > _NARROWEST_BOX][:200]
    done = at = 0
    while at < len(rows):
        box = _captioned(rows, wide, at, done) or _uncaptioned(rows, at, done)
        if box and any(sign_of_words(rows[n].text) in (*CODE, Sign.ORDER) for n in box.body):
            yield box
            done = at = box.end
        else:
            at += 1


def indented(rows: Sequence[Row]) -> list[tuple[str, bool]]:
    """Each row with its number and four blanks a level, and whether it carries on the row above."""
    right, size = max(row.right for row in rows), rows[0].size
    is_numbered = 3 * sum(bool(row.number) for row in rows) > len(rows)
    wraps, head = [False], rows[0]
    for above, row in pairwise(rows):
        hangs = sign_of_words(head.text) is Sign.NOTE and row.start > head.start + 2 * size and not row.number
        wraps.append(hangs or _wraps(above, row, right, is_numbered))
        head = head if wraps[-1] else row
    stops: list[float] = []
    for start in sorted(
        row.start for row, is_wrap in zip(rows, wraps, strict=True) if row.text and not is_wrap
    ):
        stops += [start] * (not stops or start - stops[-1] > 0.45 * size)
    width = max(len(row.number) + 2 for row in rows) * any(row.number for row in rows)
    depths = [max(0, sum(stop <= row.start + 0.1 for stop in stops) - 1) for row in rows]
    return [
        (
            (row.number and f"{row.number}: ").rjust(width) + "    " * depth + row.text if row.text else "",
            is_wrap,
        )
        for row, depth, is_wrap in zip(rows, depths, wraps, strict=True)
    ]


def _wraps(above: Row, row: Row, right: float, is_numbered: bool) -> bool:
    if row.number or not above.text or sign_of_words(row.text) is Sign.NOTE:
        return False
    if (
        "// " in above.text
        and row.start > above.start
        and not row.is_bold
        and sign_of_words(row.text) is Sign.WORDS
    ):
        return True
    if is_numbered and "←" in above.text and "←" in row.text[:12] and not above.text.endswith(","):
        return False  # the rows of a displayed formula
    if is_numbered and not row.text.startswith(("//", "/*", "▷")):
        return not (_KEYWORD.match(row.text) and row.is_bold and not row.text.startswith(("do", "then")))
    first_word = len(row.text.partition(" ")[0]) * 0.55 * row.size
    is_full = above.right + first_word + row.size > right and above.right - above.start > 15 * row.size
    starts_anew = (_KEYWORD.match(row.text) and row.is_bold) or sign_of_words(row.text) is Sign.ACTION
    return is_full and not starts_anew and not _ENDS_CLAUSE.search(above.text) and "  " not in above.text


def _captioned(rows: Sequence[Row], rules: Sequence[Rule], at: int, done: int) -> Box | None:
    row = rows[at]
    caption = _CAPTION.match(row.text)
    if not caption or row.number:
        return None
    across = sorted(
        (rule for rule in rules if rule.left - 3 <= row.left and row.right <= rule.right + 3),
        key=lambda rule: -rule.height,
    )
    is_ruled = any(0 < rule.height - row.baseline < 2 * row.size for rule in across)
    is_set_off = row.is_bold or is_ruled or re.match(r"\S+ ?\S+:", row.text)
    heads_steps = any(
        each.number == "1" or sign_of_words(each.text) is Sign.NOTE for each in rows[at + 1 : at + 2]
    )
    if not is_set_off and not (heads_steps and caption[3][:1].isupper()):
        return None
    label = f"{caption[1].title()} {caption[2]}"
    below = [rule for rule in across if rule.height < row.baseline]
    is_figure = label.startswith("Fig")
    if is_ruled and below and not is_figure:
        first, second = _until(rows, at + 1, below[0]), _until(rows, at + 1, below[min(1, len(below) - 1)])
        has_head = (
            len(below) > 1 and first - at <= 6 and second > first and not rows[min(at + 1, first - 1)].number
        )
        start, end = (first, second) if has_head else (at + 1, first)
        words = " ".join([caption[3], *(each.text for each in rows[at + 1 : start])])
        return Box(at, end, range(start, end), label, re.sub(r"(?<=[a-z])- ", "", words).strip())
    end = at + 1 if is_figure else _end_of_steps(rows, at + 1, 1)
    if end - at > 2:
        return Box(at, end, range(at + 1, end), label, caption[3])
    start = max(done, _end_of_steps(rows, at - 1, -1) + 1)
    is_code = sum(sign_of_words(each.text) in (Sign.LOOP, Sign.TEST) for each in rows[start:at]) > is_figure
    return Box(start, at + 1, range(start, at), label, caption[3]) if at - start > 1 and is_code else None


def _uncaptioned(rows: Sequence[Row], at: int, done: int) -> Box | None:
    """Numbered lines, or lines under a header. A caption below makes them its own box instead."""
    row = rows[at]
    sign = sign_of_words(row.text)
    is_start = sign is Sign.NOTE or (row.is_bold and sign in (Sign.HEADER, Sign.LOOP))
    is_start = is_start or (sign is Sign.HEADER and at + 1 < len(rows) and rows[at + 1].number == "1")
    if not is_start and not (row.number == "1" and sign is not Sign.WORDS):
        return None
    end = _end_of_steps(rows, at, 1)
    signs = [sign_of_words(each.text) for each in rows[at:end]]
    has_flow = any(
        sign in (Sign.LOOP, Sign.TEST) and each.text[0].islower()
        for sign, each in zip(signs, rows[at:end], strict=True)
    )
    if end - at < 3 or not (has_flow or (sign is Sign.HEADER and Sign.ACTION in signs)):
        return None
    start = max(done, _end_of_steps(rows, at, -1) + 1) if sign is Sign.LOOP else at
    box = Box(start, end, range(start, end), "", "")
    caption = _CAPTION.match(rows[end].text) if end < len(rows) else None
    is_own = caption and 0 < rows[end - 1].baseline - rows[end].baseline < 4 * row.size
    if caption and is_own and _end_of_steps(rows, end + 1, 1) - end <= 2:
        return replace(box, end=end + 1, label=f"{caption[1].title()} {caption[2]}", caption=caption[3])
    return box


def _until(rows: Sequence[Row], at: int, rule: Rule) -> int:
    """The first row from `at` on that is not above the rule."""
    while at < len(rows) and rule.height < rows[at].baseline <= rows[at - 1].baseline + 2 * rows[at].size:
        if not rule.left - 30 < rows[at].left < rule.right:
            break
        at += 1
    return at


def _end_of_steps(rows: Sequence[Row], at: int, direction: int) -> int:
    """With no rules to go by, steps last until a gap, a caption, or rows of sentences."""
    end, start = at, at
    while 0 <= at < len(rows) and at - end in (-2, -1, 0, 1, 2) and not _CAPTION.match(rows[at].text):
        row, sign = rows[at], sign_of_words(rows[at].text)
        drop = (rows[at - direction].baseline - row.baseline) * direction / row.size if at != start else 1
        if not 0 < drop < (3.5 if row.number or (row.is_bold and sign in CODE) else 2.2):
            break
        is_sentence = (
            len(row.text.split()) > 9 and sign in (Sign.WORDS, Sign.TEST, Sign.ORDER) and not row.is_bold
        )
        is_nested = direction > 0 and row.start > rows[start].start + 0.4 * row.size and drop < 1.6
        at += direction
        if row.number or is_nested or (sign is not Sign.WORDS and not is_sentence):
            end = at
    return end
