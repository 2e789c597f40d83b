"""The blocks of a listing as lines: a step on each, numbered, and nested by indentation alone."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass

from beryllium_lsp.pseudocode.containers import latex
from beryllium_lsp.pseudocode.containers.latex.macros import Macros
from beryllium_lsp.pseudocode.containers.outline import Block, Kind
from beryllium_lsp.pseudocode.containers.signs import CODE, MARKER, Sign, sign_of
from beryllium_lsp.pseudocode.finding.runs import Run, number_of
from beryllium_lsp.pseudocode.text import Text, join, join_lines

_INDENT = 4
_DEEPEST = 40
_OPENS = (Sign.LOOP, Sign.TEST, Sign.HEADER)
# Some slides mark a vector with an arrow before its letter.
_USES_VECTOR_MARKS = re.compile(r"[$(←=+,;|-]\s*→[^\W_]")
_LISTS_TESTS = re.compile(r"(?i)\bthe following (?:\w+ )?(?:(?:are|is) (?:all )?true|holds?)")
_VECTOR_MARK = re.compile(r"→(?=[^\W_])")


@dataclass(slots=True)
class _Row:
    indent: int
    text: Text
    number: str = ""


@dataclass(slots=True)
class _Item:
    margin: int
    row: _Row
    is_numbered: bool
    children: int = 0


def as_written(run: Run) -> list[Text]:
    lines: list[Text] = []
    for above, block in zip([None, *run.blocks], run.blocks, strict=False):
        lines += [Text()] * bool(above and block.line > above.end_line + 1)
        lines += (
            [_comment(line, line.margin) for line in block.lines] if id(block) in run.asides else block.lines
        )
    return lines


def lay_out(run: Run, macros: Macros) -> list[Text]:
    layout = _Layout(macros, run.blocks)
    for at, block in enumerate(run.blocks):
        if block.kind is Kind.ITEM:
            layout.add_item(block, run.blocks[at + 1 : at + 2])
        else:
            layout.add_other(block, id(block) in run.asides)
    width = max((len(row.number) + 2 for row in layout.rows if row.number), default=0)
    return [
        join(
            [row.text.stand_in((row.number and f"{row.number}: ").rjust(width) + " " * row.indent), row.text]
        )
        if row.text
        else row.text
        for row in layout.rows
    ]


class _Layout:
    def __init__(self, macros: Macros, blocks: Sequence[Block]) -> None:
        self.macros = macros
        self.has_vector_marks = any(_USES_VECTOR_MARKS.search(block.words) for block in blocks)
        gaps = (_gap(block) for block in blocks if block.kind is Kind.ITEM)
        self.least_gap = min(gaps, default=0)
        self.rows: list[_Row] = []
        self.items: list[_Item] = []  # those that are open, outermost first
        self.count = 0  # of the outermost items
        self.base = 0  # the indentation of the outermost list
        self.last_line = 0
        self.last_item_line = max((block.line for block in blocks if block.kind is Kind.ITEM), default=0)
        self.listing: _Row | None = None  # the row that bullets were last added to

    def plain(self, text: Text) -> Text:
        return text.replace(_VECTOR_MARK, " ") if self.has_vector_marks else text

    def spelled(self, line: Text) -> Text:
        return latex.spell_maths(self.plain(line), self.macros).strip()

    def add_item(self, block: Block, following: Sequence[Block]) -> None:
        marker, given = MARKER.match(block.lines[0].chars), number_of(block)
        while self.items and self.items[-1].margin >= block.margin:
            if self.items[-1].margin == block.margin and self.items[-1].is_numbered and not given:
                break  # bullets in line with a numbered step are its cases
            self.items.pop()
        del self.items[_DEEPEST:]
        text = self.spelled(block.lines[0][marker.end() if marker else 0 :])
        parent = self.items[-1] if self.items else None
        has_children = any(later.margin > block.margin for later in following)
        if parent and not given and _LISTS_TESTS.search(parent.row.text.chars):
            self.rows.append(_Row(parent.row.indent + _INDENT, join([text.stand_in("- "), text])))
            return
        if parent and not given and not has_children and self.completes(parent, text):
            return
        if parent:
            parent.children += 1
            number = f"{parent.row.number}.{parent.children}"
            nests = parent.margin < block.margin
            indent = parent.row.indent + _INDENT * nests
        else:
            self.count = (
                int(given)
                if given.isdigit() and (int(given) > self.count or not self.count)
                else self.count + 1
            )
            number, indent = str(self.count), self.base
        extra = _gap(block) - self.least_gap
        row = _Row(indent + extra * (extra > 1), text, number)
        self.rows.append(row)
        self.items.append(_Item(block.margin, row, bool(given)))
        self.add_lines([self.plain(line) for line in block.lines[1:]], self.inner_indent(), spells=True)
        self.last_line = block.end_line

    def completes(self, parent: _Item, text: Text) -> bool:
        """Bullets that are no steps list what their parent's sentence speaks of."""
        if parent.children or sign_of(text) in (*CODE, Sign.ORDER) or parent.row is not self.rows[-1]:
            return False
        row = parent.row
        if sign_of(row.text) is Sign.LOOP or row.text.chars.endswith("then") or re.search("[=←]", text.chars):
            return False
        is_whole = row.text.chars.endswith((".", ":")) and "▷" not in row.text.chars
        row.text = join_lines([row.text, text], "  ▷ " if is_whole else ", " if row is self.listing else " ")
        self.listing = row
        return True

    def inner_indent(self) -> int:
        row = self.items[-1].row
        return row.indent + _INDENT * (sign_of(row.text) in _OPENS and not row.text.chars.endswith("."))

    def add_other(self, block: Block, is_aside: bool) -> None:
        is_attached = block.kind is Kind.FORMULA and block.line <= self.last_line + 1
        while self.items and self.items[-1].margin >= block.margin and not is_attached:
            is_inside = block.kind is not Kind.LINES or block.line < self.last_item_line
            if len(self.items) == 1 and self.items[0].is_numbered and is_inside:
                break
            self.items.pop()
        indent = self.inner_indent() if self.items else self.base * (block.kind is Kind.FORMULA)
        if not self.items and self.rows and block.kind is Kind.LINES and block.line > self.last_line + 1:
            self.rows.append(_Row(0, Text()))
        self.last_line = block.end_line
        if block.kind is Kind.FORMULA:
            self.add_lines(latex.spell_display(self.plain(join_lines(block.lines)), self.macros), indent)
        elif block.kind in (Kind.CODE, Kind.TYPESET, Kind.ALGORITHM):
            self.add_lines([latex.render_inline(line) for line in block.lines], indent)
        elif block.kind is Kind.NOTE or is_aside or (block.kind is Kind.PROSE and not self.is_step(block)):
            self.rows.append(_Row(indent, _comment(self.spelled(join_lines(block.lines, " "))[:400], 0)))
        elif self.items and self.listing is self.items[-1].row and block.words[0].islower():
            self.listing.text = join_lines([self.listing.text, self.spelled(block.lines[0])], ", ")
        elif self.items or block.kind is Kind.PROSE:
            self.add_lines([self.plain(line) for line in block.lines], indent, spells=True)
        else:
            self.rows += [
                _Row(len(line.chars[: line.margin].expandtabs(4)), self.spelled(line)) for line in block.lines
            ]
            last = self.rows[-1]
            self.base = last.indent + _INDENT * (sign_of(last.text) in _OPENS)

    def is_step(self, block: Block) -> bool:
        """A paragraph that is indented under an item is part of that step."""
        is_nested = bool(self.items) and block.margin > self.items[-1].margin
        return is_nested or sign_of(block.lines[0]) is not Sign.WORDS

    def add_lines(self, lines: Sequence[Text], indent: int, spells: bool = False) -> None:
        filled = [line for line in lines if line.chars.strip()]
        least = min((line.margin for line in filled), default=0)
        for line in filled:
            text = latex.spell_maths(line, self.macros) if spells else line
            if self.rows and self.rows[-1].number and not self.rows[-1].text:
                self.rows[-1].text = text.strip()
            else:
                self.rows.append(_Row(indent + line.margin - least, text.strip()))


def _gap(item: Block) -> int:
    """The blanks after an item's marker, by which some authors indent."""
    marker = MARKER.match(item.lines[0].chars)
    return item.lines[0][len(marker[0].rstrip()) :].margin if marker else 0


def _comment(line: Text, indent: int) -> Text:
    return join([line.stand_in(" " * indent + "▷ ", line.margin), line.strip()])
