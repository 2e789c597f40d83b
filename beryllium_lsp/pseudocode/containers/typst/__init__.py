"""Typst: the packages `lovelace`, `algo` and `algorithmic`."""

from __future__ import annotations

import re
from collections.abc import Sequence

from beryllium_lsp.pseudocode.containers.outline import Block, Kind, Outline, heading_of
from beryllium_lsp.pseudocode.containers.typst.packages import Typesetter
from beryllium_lsp.pseudocode.containers.typst.syntax import Scanner
from beryllium_lsp.pseudocode.limits import MAX_LISTING_CHARACTERS, PastLimit
from beryllium_lsp.pseudocode.text import Text, join_lines

_START = re.compile(
    r"(?:#|(?<![\w-])(?=pseudocode))(?=(?:pseudocode(?:-list)?|algo|algorithm(?:-figure)?)[(\[])"
)
_HEADING = re.compile(r"^(={1,5}) +([^<\n]*[^<\s])|#[\w-]*slide\(\s*title: *[\[\"]([^\]\"\n]+)", re.MULTILINE)
_CAPTION = re.compile(r"caption: *[\[\"]([^\]\"]+)")


def read_typst(lines: Sequence[Text]) -> Outline:
    text = join_lines(lines)
    headings = [
        heading_of(text[slice(*match.span(match.lastindex or 0))], len(match[1] or "======"))
        for match in _HEADING.finditer(text.chars)
    ]
    found = algorithms_in(lines)
    outline = Outline(sorted([*headings, *found], key=lambda block: block.line))
    outline.last_resort = lambda: (
        _typeset(Scanner(text[:MAX_LISTING_CHARACTERS]), False) if text.chars.strip() else None
    )
    return outline


def algorithms_in(lines: Sequence[Text]) -> list[Block]:
    if not any("#" in line.chars or "pseudocode" in line.chars for line in lines):
        return []
    text = join_lines(lines)
    found, at = [], 0
    while start := _START.search(text.chars, at):
        scanner = Scanner(text[start.end() : start.end() + MAX_LISTING_CHARACTERS])
        found.append(block := _typeset(scanner, is_call=True))
        at = start.end() + max(1, scanner.at)
        before = text.chars[max(0, start.start() - 300) : start.start()].rpartition("figure(")
        caption = before[1] and (_CAPTION.search(before[2]) or _CAPTION.search(text.chars, at, at + 300))
        block.caption = block.caption or (re.sub(r"[*_$]", "", caption[1]) if caption else "")
    return found


def _typeset(scanner: Scanner, is_call: bool) -> Block:
    typesetter = Typesetter()
    block = Block(Kind.ALGORITHM, [], scanner.text.position(0)[0], 1)
    try:
        if is_call:
            typesetter.algorithm(scanner.call())
        else:
            typesetter.markup(scanner.markup("").parts)
        if scanner.at >= MAX_LISTING_CHARACTERS:
            raise PastLimit("the pseudo code has too many characters", MAX_LISTING_CHARACTERS, block.line)
        block.lines, block.caption = typesetter.page.lines(), typesetter.caption
    except PastLimit as refusal:
        block.diagnostics = [refusal.diagnostic]
    block.end_line = scanner.text.position(max(0, scanner.at - 1))[0]
    return block
