"""MediaWiki: lists nest by the number of their marks, and a leading blank makes a line preformatted."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import groupby

from beryllium_lsp.pseudocode.containers import inline
from beryllium_lsp.pseudocode.containers.outline import Block, Kind, Outline, block_of, heading_of
from beryllium_lsp.pseudocode.containers.paragraphs import read_paragraphs
from beryllium_lsp.pseudocode.text import Text, join, join_lines

_PREFORMATTED = re.compile(
    r"""<(pre|syntaxhighlight|source)\b(?:[^<>]*lang="?([\w+#]+))?[^<>]*>(.*?)(?:</\1>|\Z)""", re.DOTALL
)
_HEADING = re.compile(r"(={1,6})([^=].{0,200}?)=+\s*$")
_MARKS = re.compile(r"[*#:]{1,20} *")


def read_mediawiki(lines: Sequence[Text]) -> Outline:
    text = join_lines(lines)
    blocks, done = [], 0
    for match in _PREFORMATTED.finditer(text.chars):
        code = block_of(Kind.CODE, inline.without_tags(text[slice(*match.span(3))]).split("\n"))
        code.language = (match[2] or "").lower()
        blocks += _running(text[done : match.start()].split("\n")) + [code] * bool(code.lines)
        done = match.end()
    return Outline(blocks + _running(text[done:].split("\n")))


def _running(lines: Sequence[Text]) -> list[Block]:
    blocks = []
    is_indented = [line.chars[:1] == " " and bool(line.chars.strip()) for line in lines]
    # In a page, a preformatted block is indented as a whole. A paste of one has lost its first blank.
    is_page = any(_HEADING.match(line.chars) for line in lines)
    for kind, rows in groupby(
        zip(lines, is_indented, strict=True),
        lambda row: (
            Kind.HEADING if _HEADING.match(row[0].chars) else Kind.CODE if row[1] and is_page else None
        ),
    ):
        group = [line for line, _ in rows]
        if kind is Kind.HEADING:
            headings = ((line, _HEADING.match(line.chars)) for line in group)
            blocks += [
                heading_of(_plain(line[slice(*at.span(2))])[0], len(at[1])) for line, at in headings if at
            ]
        elif kind is Kind.CODE:
            blocks.append(block_of(kind, [text for line in group for text in _plain(line)]))
        else:
            blocks += read_paragraphs(
                [text for line in group for text in _plain(_indented(line))], unwraps=True
            )
    return [block for block in blocks if block.lines]


def _plain(line: Text) -> list[Text]:
    return inline.strip_light_markup(line, inline.MEDIAWIKI)


def _indented(line: Text) -> Text:
    match = _MARKS.match(line.chars)
    if not match:
        return line
    marks = match[0].strip()
    marker = {"*": "- ", "#": "1. ", ":": "    "}[marks[-1]]
    return join([line.stand_in("    " * (len(marks) - 1) + marker), line[match.end() :]])
