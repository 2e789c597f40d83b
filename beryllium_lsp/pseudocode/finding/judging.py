"""Whether a run that no markup calls an algorithm is one."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from beryllium_lsp.pseudocode.containers.outline import Block, Kind
from beryllium_lsp.pseudocode.containers.signs import CODE, MARKER, Sign, sign_of
from beryllium_lsp.pseudocode.finding.runs import Run

_NAMES_ALGORITHM = re.compile(
    r"(?i)\b(?:algorithm|pseudo-? ?code|(?:computed|generated|derived) by the following)\b"
)
_DECLARES_TYPE = re.compile(r"\s*(?:struct|enum|union|typedef|interface|message)\b[\w ]*\{")
_ASSIGNS = re.compile(r"←|:=|<-|\\gets|\\leftarrow|(?i:\b(?:let|set|return)\b)")
_SETS_TASK = re.compile(r"(?i)(?:exercise|question|homework|proof|install|change ?log)")
_ENDS_EARLY = re.compile(r", (?:then )?(?:return|throw|set)\b")
_JUMPS = re.compile(r"(?i)\bgo ?(?:back )?to step \W?\d")
_CITES_STEP = re.compile(r"(?i)\bstep \(?\d")
_ANNOUNCES = re.compile(
    r"(?i)\b(?:steps|procedure|(?:computed|calculated|defined|generated|derived|performed) (?:as|by))\b"
)
_ADDRESSES_READER = re.compile(r"(?i)\b(?:your?|click|install|please|https?)\b")
_HAS_MATHS = re.compile(r"[$=←^]|\w_[\w{]|\w\[|\w\(")
_EQUATIONS = {Sign.ACTION, Sign.CONSTANT, Sign.WORDS, Sign.HEADER}
_ASIDES = (Sign.BLANK, Sign.REMARK, Sign.NOTE)


def is_listing(run: Run, heading: str) -> bool:
    lead_in = run.lead_in.words[-600:] if run.lead_in else ""
    is_named = bool(_NAMES_ALGORITHM.search(f"{lead_in} {heading}") or (run.lead_in and run.lead_in.caption))
    is_announced = is_named or bool(_ANNOUNCES.search(lead_in))
    rows = list(_rows(run.blocks))
    steps = [block for block in run.blocks if block.kind is Kind.ITEM]
    if is_named and 2 < len(steps) < len(run.blocks) and is_listing(replace(run, blocks=steps), heading):
        return True  # whatever stands between the steps
    signs = Counter(sign for sign, _ in rows)
    items = [marker for _, chars in rows if (marker := MARKER.match(chars))]
    is_only_equations = signs.keys() <= _EQUATIONS and not any(_ASSIGNS.search(chars) for _, chars in rows)
    if _SETS_TASK.match(heading) and not is_named:
        return False
    if rows and _DECLARES_TYPE.match(rows[0][1]) and not signs[Sign.LOOP]:
        return False
    if signs[Sign.ACTION] > 1 and items and sum(bool(_JUMPS.search(chars)) for _, chars in rows) > 1:
        return True
    if 2 * len(items) > len(rows):
        is_ordered = bool(items[0]["number"])
        is_list = _are_steps(signs, [chars for _, chars in rows], is_ordered, is_named, is_announced)
        return is_list and (is_ordered or not is_only_equations)
    # Displayed formulas with words between them are a derivation, unless something repeats.
    has_maths = (
        any(block.kind is Kind.FORMULA for block in run.blocks) or sum("$" in chars for _, chars in rows) > 1
    )
    if has_maths and not signs[Sign.LOOP] and sum(bool(_ASSIGNS.search(chars)) for _, chars in rows) < 3:
        return (
            signs[Sign.HEADER] > 0
            and sign_of(run.blocks[0].lines[0]) is Sign.HEADER
            and signs[Sign.ACTION] > 0
        )
    return _is_code(signs, is_announced, is_named)


def _rows(blocks: Sequence[Block]) -> Iterator[tuple[Sign, str]]:
    """The lines that could each be a step. Those that carry on a sentence or a note are not."""
    in_note = False
    for block in blocks:
        if block.kind is Kind.FORMULA:
            yield Sign.ACTION if re.search(r"=|←|gets|leftarrow", block.words) else Sign.WORDS, "$"
            continue
        margin = None
        for line in block.lines if block.kind not in (Kind.PROSE, Kind.NOTE) else ():
            sign = sign_of(line)
            is_wrap = margin is not None and line.margin > margin and sign in (Sign.WORDS, Sign.ORDER)
            is_wrap = is_wrap and not MARKER.match(line.chars)
            in_note = sign is Sign.NOTE or (in_note and sign in (Sign.WORDS, Sign.BLANK, Sign.REMARK))
            if sign not in _ASIDES and not is_wrap and not in_note:
                margin = line.margin
                yield sign, line.chars


def _is_code(signs: Counter[Sign], is_announced: bool, is_named: bool) -> bool:
    control, actions = signs[Sign.LOOP] + signs[Sign.TEST], signs[Sign.ACTION]
    code = sum(signs[sign] for sign in CODE)
    if 2 * (code + signs[Sign.ORDER]) < signs.total():
        return False
    if control:
        does = (
            actions
            + signs[Sign.CONSTANT]
            + signs[Sign.HEADER]
            + signs[Sign.ORDER] * (signs[Sign.LOOP] + is_named)
        )
        return does > 0 and (code + signs[Sign.ORDER] >= 3 or code == signs.total())
    if 2 * actions < signs[Sign.CONSTANT]:
        return False
    return actions >= (1 if signs[Sign.HEADER] else 2 if is_announced else 4)


def _are_steps(
    signs: Counter[Sign], rows: list[str], is_ordered: bool, is_named: bool, is_announced: bool
) -> bool:
    steps = sum(signs[sign] for sign in (*CODE, Sign.ORDER))
    computing = signs[Sign.ACTION] + signs[Sign.LOOP] * (1 + (signs[Sign.TEST] > 1)) + signs[Sign.HEADER]
    computing += is_announced and any(_ENDS_EARLY.search(row) for row in rows)
    with_maths = sum(bool(_HAS_MATHS.search(row)) for row in rows)
    if steps < 2 or 4 * sum(bool(_ADDRESSES_READER.search(row)) for row in rows) >= len(rows):
        return False
    if is_named and is_ordered:
        return 2 * steps >= len(rows) and (computing > 0 or steps >= 3)
    if 5 * steps < 3 * len(rows):
        return False
    if is_ordered and steps >= 4 and any(map(_CITES_STEP.search, rows)):
        return True
    if is_ordered:
        return (computing + (is_announced and with_maths) >= 2) and (
            is_announced or steps >= 3 or signs[Sign.LOOP] > 0
        )
    has_flow = signs[Sign.LOOP] + signs[Sign.HEADER] > 0 or is_announced
    return steps >= 3 and (computing >= 2 if has_flow else computing >= 3 and signs[Sign.TEST] > 0)


def trimmed(run: Run) -> Run:
    """Without the stray words before and after, such as "Pseudo code:", a diagram and "See also"."""
    margin = min(
        (block.margin for block in run.blocks if any(sign_of(line) in CODE for line in block.lines)),
        default=0,
    )
    telling = [
        at for at, block in enumerate(run.blocks) if block.kind is not Kind.LINES or _tells(block, margin)
    ]
    if not telling:
        return run
    first, last = telling[0], telling[-1] + 1
    above = run.blocks[first - 1] if first else None
    if above and len(above.lines) == 1 and len(above.words.split()) <= 4 and above.words[-1] not in ":.,":
        first -= 1
    while (
        last < len(run.blocks)
        and run.blocks[last].margin > run.blocks[first].margin
        and len(run.blocks[last].lines) < 3
    ):
        last += 1
    return Run(run.blocks[first:last], run.blocks[first - 1] if first else run.lead_in, run.asides)


def _tells(block: Block, margin: int) -> bool:
    """`margin` is that of the code."""
    signs = [sign_of(line) for line in block.lines]
    if block.margin < margin and set(signs) <= {Sign.ORDER, Sign.WORDS}:
        return False
    is_comment = (
        block.words.startswith(("//", "#", "/*", "--", "}", "end", "END")) and signs[0] is Sign.REMARK
    )
    return (is_comment and not block.words.startswith("---")) or any(
        sign not in (Sign.WORDS, Sign.REMARK) for sign in signs
    )
