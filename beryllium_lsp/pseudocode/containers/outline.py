"""What every container makes of a document: its blocks in order, without their markup."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import TYPE_CHECKING

from beryllium_lsp.pseudocode.text import Origin, Text
from beryllium_lsp.steps.procedures import Diagnostic

if TYPE_CHECKING:
    from beryllium_lsp.pseudocode.containers.latex.macros import Macro


class Kind(Enum):
    HEADING = auto()
    PROSE = auto()  # a paragraph of sentences
    ITEM = auto()  # the first paragraph of a list's item, with its marker
    LINES = auto()  # running text that is not sentences
    FORMULA = auto()  # displayed maths, still in TeX
    NOTE = auto()  # what the markup says is a note or an example
    CODE = auto()  # preformatted
    TYPESET = auto()  # a list or a table, laid out already
    ALGORITHM = auto()  # what the markup says is one: lines that are laid out already, or else `parts`


@dataclass(slots=True)
class Block:
    kind: Kind
    lines: list[Text]
    line: int
    end_line: int
    margin: int = 0  # a block belongs to the nearest item above it that has a smaller one
    level: int = 0  # of a heading; the smaller, the higher
    label: str = ""  # a heading's number, or "Algorithm 2"
    caption: str = ""  # of a paragraph, the name that it defines
    language: str = ""  # what the markup calls a piece of code
    cites: Sequence[str] = ()
    parts: list[Block] = field(default_factory=list)
    origin: Origin | None = None
    diagnostics: list[Diagnostic] = field(default_factory=list)

    @property
    def words(self) -> str:
        return " ".join(line.chars.strip() for line in self.lines).strip()


@dataclass(slots=True)
class Outline:
    blocks: list[Block]
    topics: list[str] = field(default_factory=list)  # the document's title and number
    is_plain: bool = False  # there was no markup, so the lines stand as the author laid them out
    is_specification: bool = False  # its sample code defines algorithms, where a README's only shows a use
    macros: Mapping[str, Macro] = field(default_factory=dict)
    last_resort: Callable[[], Block | None] | None = None  # the query, should no block be a listing
    diagnostics: list[Diagnostic] = field(default_factory=list)


def block_of(kind: Kind, lines: Sequence[Text]) -> Block:
    filled = [line for line in lines if line.chars.strip()]
    if not filled:
        return Block(kind, [], 1, 1)
    first, last = filled[0].position(filled[0].margin)[0], filled[-1].position(len(filled[-1]))[0]
    margins = (
        len(line.chars[: line.margin].expandtabs(4)) for line in filled[: 1 if kind is Kind.ITEM else None]
    )
    return Block(kind, list(lines), first, max(first, last), min(margins))


def heading_of(title: Text, level: int, label: str = "") -> Block:
    heading = block_of(Kind.HEADING, [title.strip()])
    heading.level, heading.label = level, label
    return heading
