"""Running text as paragraphs and list items. Indentation nests them, in every markup."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby

from beryllium_lsp.pseudocode.containers.outline import Block, Kind, block_of
from beryllium_lsp.pseudocode.containers.signs import CODE, MARKER, Sign, is_prose, sign_of
from beryllium_lsp.pseudocode.text import Text, join_lines

_SHORT_LINE = 50
_LONGEST_LEAD_IN = 12  # lines


def read_paragraphs(lines: Sequence[Text], unwraps: bool) -> list[Block]:
    """With `unwraps`, a line break inside a sentence is a blank, as markup has it."""
    blocks = []
    for is_filled, paragraph in groupby(lines, lambda line: bool(line.chars.strip())):
        for part in _items(list(paragraph)) if is_filled else ():
            blocks += [block_of(Kind.ITEM, part)] if MARKER.match(part[0].chars) else _sentences_apart(part)
    for block in blocks if unwraps else ():
        if block.kind is not Kind.LINES:
            block.lines = _unwrapped(block)
    return blocks


def _items(paragraph: list[Text]) -> Iterator[list[Text]]:
    start, is_list = 0, bool(MARKER.match(paragraph[0].chars))
    for at, line in enumerate(paragraph[1:], 1):
        above = paragraph[at - 1]
        is_wrap = not is_list and len(above) > _SHORT_LINE and above.chars.rstrip()[-1] not in ".:$"
        marker = MARKER.match(line.chars)
        is_operator = marker and not marker["number"] and not is_list and line.margin > above.margin
        if (
            marker
            and not (is_wrap and sign_of(above) is Sign.WORDS)
            and not (is_operator and "=" in above.chars and sign_of(above) is Sign.ACTION)
        ):
            yield paragraph[start:at]
            start, is_list = at, True
    yield paragraph[start:]


def _sentences_apart(lines: list[Text]) -> list[Block]:
    """No blank line need stand between a listing and the sentences before and after it."""
    if is_prose(lines):
        return [block_of(Kind.PROSE, lines)]
    code = [at for at, line in enumerate(lines) if sign_of(line) in CODE or sign_of(line) is Sign.NOTE]
    first, last = (code[0], code[-1] + 1) if code else (0, len(lines))
    first = first if 0 < first <= _LONGEST_LEAD_IN and is_prose(lines[:first]) else 0
    margin = min(line.margin for line in lines)
    is_closing = last < len(lines) and lines[last].margin == margin and lines[last].chars[margin].isupper()
    last = last if is_closing and is_prose(lines[last:]) else len(lines)
    parts = ((Kind.PROSE, lines[:first]), (Kind.LINES, lines[first:last]), (Kind.PROSE, lines[last:]))
    return [block_of(kind, part) for kind, part in parts if part]


def _unwrapped(block: Block) -> list[Text]:
    rows: list[list[Text]] = [[block.lines[0][: len(block.lines[0].chars.rstrip())]]]
    for above, line in zip(block.lines, block.lines[1:], strict=False):
        stops = len(above.chars.strip()) < _SHORT_LINE or above.chars.rstrip().endswith(":")
        is_step = (
            above.chars.endswith("  ")
            or (stops and sign_of(line) in CODE)
            or "//" in above.chars.replace("://", "")
        )
        if block.kind is Kind.ITEM and is_step:
            rows.append([line])
        else:
            rows[-1].append(line.strip())
    return [join_lines(row, " ") if len(row) > 1 else row[0] for row in rows]
