"""From glyphs to rows of text, with subscripts and superscripts taken from their places.

Glyphs are taken in the order in which they are drawn, which is that of reading: one column after the other.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from operator import itemgetter

from beryllium_lsp.pseudocode.containers.pdf.pages import Glyph, Page
from beryllium_lsp.pseudocode.containers.pdf.symbols import FLOATING, assembled

# All as shares of the size of the type.
_WORD_GAP = 0.14
_COMMENT_GAP = 1.5
_SCRIPT_SIZE = 0.86
_LINE_DROP = 0.8
_SMALLEST = 6  # points; scripts on type of this size are no smaller
_NUMBER = re.compile(r"\d{1,3}[:.]?|\(\d{1,2}\)")
_SHORT_SCRIPT = re.compile(r"(?<!min)(?<!max)([_^])\{(\w)\}(?!\w)")  # which authors write with no braces
_BOLD = re.compile(r"(?i)bold|cmbx?\d|-medi|sfbx|black|demi|[a-z]TB$")


@dataclass(frozen=True, slots=True)
class Row:
    text: str  # without its number
    number: str
    left: float  # of the number, if it has one
    start: float  # of the text
    right: float
    baseline: float
    size: float
    is_bold: bool  # at its start


def rows_of(page: Page) -> list[Row]:
    lines: list[list[Glyph]] = []
    level: Glyph | None = None  # the first of the largest glyphs of the line
    for glyph in assembled(page.glyphs, page.rules, spell):
        if not lines or _starts_line(glyph, lines[-1], level):
            lines.append([])
            level = None
        lines[-1].append(glyph)
        if glyph.font != FLOATING and (level is None or level.size < _SCRIPT_SIZE * glyph.size):
            level = glyph
    rows: list[Row] = []
    for line in _with_late_numbers(lines):
        above = rows[-1] if rows else None
        is_within = above and above.number and above.start - 1 < line[0].left < above.start + 4 * above.size
        rows.append(_row(line, may_be_numbered=not is_within))
    return rows


def spell(glyphs: Sequence[Glyph], depth: int = 0) -> str:
    size, baseline = _level(glyphs)
    parts: list[str] = []
    right = glyphs[0].left if glyphs else 0.0
    sides = _sides(glyphs, size, baseline) if depth < 3 else [""] * len(glyphs)
    for side, run in groupby(zip(sides, glyphs, strict=True), itemgetter(0)):
        group = [glyph for _, glyph in run]
        if side and parts:
            script = spell(group, depth + 1)
            is_limit = group[0].left < right - 1 and parts[-1].endswith("}") and side == "_"
            text = "'" * len(script) if not script.strip("′") else f"{side}{{{script}}}"
            # TeX draws an upper limit first, and authors write the lower one first.
            parts.insert(len(parts) - (is_limit and parts[-1].startswith("^")), text)
            right = max(right, *(glyph.right for glyph in group))
            continue
        for glyph in group:
            gap = (glyph.left - right) / max(size, 1)
            parts.append("  " * (gap > _COMMENT_GAP) + " " * (gap > _WORD_GAP) + glyph.char)
            right = glyph.right
    return "".join(parts)


def _starts_line(glyph: Glyph, line: Sequence[Glyph], level: Glyph | None) -> bool:
    size = max(glyph.size, level.size if level else 0)
    goes_back = glyph.left < line[-1].left - 3 * size or glyph.left < line[0].left + size < line[-1].left
    if level is None or glyph.font == FLOATING:
        return (goes_back and line[-1].size >= _SCRIPT_SIZE * size) or abs(
            glyph.baseline - line[-1].baseline
        ) > 3 * size
    drop = (level.baseline - glyph.baseline) / size
    is_limit = glyph.size < _SCRIPT_SIZE * size and glyph.left > line[0].left + size and not goes_back
    return abs(drop) > (1.7 if is_limit else _LINE_DROP) or (goes_back and drop > 0.5)


def _with_late_numbers(lines: list[list[Glyph]]) -> list[list[Glyph]]:
    """Some packages draw a line's number after its text."""
    for line in lines:
        count = next((at for at, glyph in enumerate(reversed(line)) if glyph.left >= line[0].left), 0)
        if 0 < count <= 4 and line[-1].char in "0123456789:":
            line[:] = line[-count:] + line[:-count]
    return lines


def _level(glyphs: Sequence[Glyph]) -> tuple[float, float]:
    """The size of the type and the baseline, scripts aside."""
    standing = [glyph for glyph in glyphs if glyph.font != FLOATING] or glyphs
    size = max((glyph.size for glyph in standing), default=1)
    baselines = Counter(glyph.baseline for glyph in standing if glyph.size >= _SCRIPT_SIZE * size)
    if standing and size <= _SMALLEST:
        return size, standing[0].baseline
    return size, baselines.most_common(1)[0][0] if baselines else 0


def _sides(glyphs: Sequence[Glyph], size: float, baseline: float) -> list[str]:
    """For each glyph: above the line, below it, or on it. A script's own scripts go with it."""
    sides: list[str] = []
    script_size = 0.0
    for glyph in glyphs:
        rise = (glyph.baseline - baseline) / max(size, 1)
        is_small = glyph.size < _SCRIPT_SIZE * size or (size <= _SMALLEST and abs(rise) > 0.25)
        if glyph.font != FLOATING and glyph.size < _SCRIPT_SIZE * script_size:
            sides.append(sides[-1])
        else:
            is_script = is_small and glyph.font != FLOATING and abs(rise) >= 0.08
            sides.append(("^" if rise > 0 else "_") if is_script else "")
            script_size = glyph.size * is_script
    return sides


def _row(glyphs: Sequence[Glyph], may_be_numbered: bool) -> Row:
    gaps = (
        at
        for at in range(1, min(len(glyphs), 6))
        if glyphs[at].left - glyphs[at - 1].right > 0.25 * glyphs[at].size
    )
    count = next(gaps, len(glyphs))
    number = "".join(glyph.char for glyph in glyphs[:count])
    count *= bool(_NUMBER.fullmatch(number)) and (may_be_numbered or not number.isdigit())
    text = glyphs[count:] or glyphs
    size, baseline = _level(text)
    return Row(
        _SHORT_SCRIPT.sub(r"\1\2", spell(glyphs[count:])),
        number.strip(":.()") if count else "",
        glyphs[0].left,
        text[0].left,
        max(glyph.right for glyph in glyphs),
        baseline,
        size,
        bool(_BOLD.search(text[0].font)),
    )
