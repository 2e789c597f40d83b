"""Gather the blocks of a section into runs, each of which may be one listing."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from beryllium_lsp.pseudocode.containers.outline import Block, Kind
from beryllium_lsp.pseudocode.containers.signs import CODE, MARKER, Sign, sign_of

_WHOLE = (Kind.CODE, Kind.TYPESET, Kind.ALGORITHM)
_TALK = (Kind.PROSE, Kind.NOTE)
_LONGEST_INTERRUPTION = 12  # blocks between two numbered steps
_FIGURE = re.compile(r"(?:Figure|Table) [\dA-Z][\d.-]*\b")
_GOES_ON = re.compile(r"[a-z]|(?:Then|Next|Finally)\b")


@dataclass(slots=True)
class Run:
    blocks: list[Block]
    lead_in: Block | None = None  # the paragraph before it
    asides: set[int] = field(default_factory=set)  # the ids of the paragraphs that interrupt it
    whole: Block | None = None  # the marked algorithm that its blocks are parts of


def runs_of(blocks: Sequence[Block]) -> Iterator[Run]:
    lead_in, at = None, 0
    while at < len(blocks):
        if blocks[at].kind in _TALK:
            lead_in = blocks[at] if blocks[at].kind is Kind.PROSE else lead_in
            at += 1
            continue
        run = Run([blocks[at]], lead_in)
        at = at + 1 if blocks[at].kind in _WHOLE else _extend(run, blocks, at)
        lead_in = None
        yield run


def _extend(run: Run, blocks: Sequence[Block], start: int) -> int:
    """Adds what belongs to the block at `start`, and gives the place after it."""
    item: Block | None = None  # the last of the outermost list
    is_interrupted = False
    at = start
    while (
        at < len(blocks)
        and blocks[at].kind is not Kind.ALGORITHM
        and blocks[at].origin is blocks[start].origin
    ):
        block, end = blocks[at], at + 1
        if item and block.margin > item.margin:
            pass
        elif item and (step := _next_step(blocks, at, item)) > at:
            end, is_interrupted = step, True
        elif block.kind is Kind.ITEM:
            if item and _starts_anew(item, block):
                break
            item = block
        elif block.kind in _WHOLE or _FIGURE.match(block.words) or (item and _starts_procedure(block)):
            break
        elif block.kind in _TALK:
            is_last_step = is_interrupted and any(_is_code(later) for later in blocks[at : at + 2])
            if not is_last_step and not _is_aside(blocks, at, run):
                break
            if not is_last_step and block.margin <= blocks[start].margin:
                run.asides.add(id(block))
        run.blocks += blocks[max(at, start + 1) : end]
        at = end
    return max(at, start + 1)


def number_of(item: Block) -> str:
    marker = MARKER.match(item.lines[0].chars)
    return re.sub(r"(?i)step|[ ():]|\.$", "", marker["number"] or "") if marker else ""


def _next_step(blocks: Sequence[Block], at: int, item: Block) -> int:
    """Where the step numbered after `item` stands, if it is near."""
    number = number_of(item)
    for later in range(at, min(at + _LONGEST_INTERRUPTION, len(blocks)) if number.isdigit() else 0):
        block = blocks[later]
        if block.kind is Kind.ITEM and block.margin <= item.margin and (found := number_of(block)):
            return later if found == str(int(number) + 1) else at
    return at


def _starts_anew(item: Block, block: Block) -> bool:
    """A list that counts from one again is another list."""
    return number_of(block) == "1" and number_of(item).isdigit() and int(number_of(item)) > 1


def _starts_procedure(block: Block) -> bool:
    return block.kind is Kind.LINES and sign_of(block.lines[0]) is Sign.HEADER


def _is_code(block: Block) -> bool:
    is_text = block.kind not in (Kind.PROSE, Kind.ALGORITHM)  # an algorithm may have parts for lines
    return block.kind is Kind.FORMULA or (is_text and sign_of(block.lines[0]) in CODE)


def _is_aside(blocks: Sequence[Block], at: int, run: Run) -> bool:
    """Whether the listing goes on after a paragraph."""
    block, above = blocks[at], run.blocks[-1]
    if at + 1 == len(blocks) or blocks[at + 1].kind not in (Kind.LINES, Kind.ITEM):
        return False
    below = blocks[at + 1]
    declares = sign_of(above.lines[0]) is Sign.NOTE
    if block.margin > run.blocks[0].margin and block.margin >= below.margin and above.kind is Kind.LINES:
        return declares or (_is_code(below) and any(_is_code(each) for each in run.blocks[-3:]))
    return (
        len(block.lines) <= 3
        and not _starts_procedure(below)
        and (declares or (_is_code(above) and _is_code(below) and bool(_GOES_ON.match(block.words))))
    )


def goes_on(run: Run, following: Run) -> bool:
    """Whether a sentence that is cut in two joins one piece of preformatted text to the next."""
    between = following.lead_in
    if not between or {run.blocks[-1].kind, following.blocks[0].kind} != {Kind.CODE}:
        return False
    first = next(line for line in following.blocks[0].lines if line.chars.strip())
    is_near = between.line <= run.blocks[-1].end_line + 3 and len(between.words) < 100
    is_alike = run.blocks[-1].language == following.blocks[0].language
    return is_near and is_alike and bool(_GOES_ON.match(between.words)) and sign_of(first) is not Sign.HEADER
