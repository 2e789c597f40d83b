"""reStructuredText: underlined headings, directives and literal blocks."""

from __future__ import annotations

import re
from collections.abc import Sequence

from beryllium_lsp.pseudocode.containers import inline, latex
from beryllium_lsp.pseudocode.containers.directives import directive_blocks
from beryllium_lsp.pseudocode.containers.latex.macros import Macros
from beryllium_lsp.pseudocode.containers.outline import Block, Outline, heading_of
from beryllium_lsp.pseudocode.containers.paragraphs import read_paragraphs
from beryllium_lsp.pseudocode.containers.plain import is_underlined
from beryllium_lsp.pseudocode.text import Text

_DIRECTIVE = re.compile(r"\s*\.\.(?: +([\w:-]+):: *(.*)| .*)?$")
_AUTOMATIC_NUMBER = re.compile(r"(?<!\S)#(?=\. )")
_DEEPEST = 4  # directives within directives


def read_restructured(lines: Sequence[Text]) -> Outline:
    macros = latex.macros_in(lines)
    return Outline(_blocks(lines, macros, 0), macros=macros)


def _blocks(lines: Sequence[Text], macros: Macros, depth: int) -> list[Block]:
    blocks: list[Block] = []
    running: list[Text] = []
    levels: dict[str, int] = {}  # of the characters that underline
    at = 0
    while at < len(lines) and depth <= _DEEPEST:
        line, below = lines[at], lines[at + 1] if at + 1 < len(lines) else Text()
        directive = _DIRECTIVE.match(line.chars)
        if is_underlined(line, below):
            is_overlined = bool(running) and running[-1].chars == below.chars
            style, running = below.chars[0] * (1 + is_overlined), running[: len(running) - is_overlined]
            found, end = (
                [heading_of(_plain(line), levels.setdefault(style, len(levels) + 1))],
                at + 2,
            )
        elif directive or line.chars.rstrip().endswith("::"):
            end = _end_of_body(lines, at)
            name, argument = (directive[1], directive[2]) if directive else ("code", "")
            running += [] if directive else [_plain(line[: line.chars.rindex(":")])]
            body = [line[directive.start(2) :]] if directive and name == "math" and argument else []
            body += lines[at + 1 : end]
            found = (
                directive_blocks(
                    name, argument, body, macros, lambda inner: _blocks(inner, macros, depth + 1)
                )
                if name
                else []
            )
            for block in found if directive and len(found) == 1 else ():
                block.line, block.margin = line.position(0)[0], line.margin
        else:
            running.append(_plain(line))
            at += 1
            continue
        blocks += [*read_paragraphs(running, unwraps=True), *found]
        running, at = [], end
    return blocks + read_paragraphs(running, unwraps=True)


def _plain(line: Text) -> Text:
    return inline.strip_inline(line.replace(_AUTOMATIC_NUMBER, "1"), inline.RESTRUCTURED)


def _end_of_body(lines: Sequence[Text], at: int) -> int:
    end = at + 1
    while end < len(lines) and (not lines[end].chars.strip() or lines[end].margin > lines[at].margin):
        end += 1
    return end
