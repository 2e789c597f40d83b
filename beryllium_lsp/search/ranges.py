"""The lines of a procedure that hold the algorithm."""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from beryllium_lsp.features.schema import Column
from beryllium_lsp.features.tables import Array, Tables
from beryllium_lsp.steps.procedures import LOOPS, Kind

# A range takes in this many unmatched steps to reach one matched step of average importance. Library code
# does much besides the algorithm, so the reach is long.
_REACH = 25.0
# Around the algorithm, a procedure may check its arguments and return the result and still be the algorithm.
_SPARE_STEPS, _SPARE_SHARE = 3, 0.4


class Extent(NamedTuple):
    first_step: int
    last_step: int
    start_line: int
    end_line: int


def extent_of(tables: Tables, procedure: int, matched: Array, loop_depth: int) -> Extent:
    """`matched` holds, for each of the procedure's steps, the importance of the query steps that it does.

    `loop_depth` is how deep the query's loops nest.
    """
    rows = slice(*tables.starts("step")[procedure : procedure + 2])
    parents, lasts, kinds = (
        tables[column][rows].tolist() for column in (Column.STEP_PARENT, Column.STEP_LAST, Column.STEP_KIND)
    )
    count = len(matched)
    first, last = 0, count - 1
    if matched.max() > 1 / _REACH:
        first, last = _best_run(parents, lasts, matched - 1 / _REACH)
        # A range that lacks the query's outer loops is only the body of the algorithm.
        depths = tables[Column.STEP_LOOP_DEPTH][rows]
        while depths[first] and depths[first : last + 1].max() - depths[first] < loop_depth:
            first = parents[first]
            last = lasts[first]
        if last + 1 < count and parents[last + 1] == parents[first] and kinds[last + 1] == Kind.RETURN:
            last += 1
    outside = kinds[:first] + kinds[last + 1 :]
    is_named = bool(tables[Column.PROCEDURE_NAME_HASH][procedure])
    if is_named and len(outside) <= max(_SPARE_STEPS, _SPARE_SHARE * count) and LOOPS.isdisjoint(outside):
        start, end = tables[Column.PROCEDURE_LINE][procedure], tables[Column.PROCEDURE_END_LINE][procedure]
        return Extent(0, count - 1, int(start), int(end))
    run = slice(first, last + 1)
    # A counted loop has absorbed the line that starts its counter.
    absorbed = slice(*tables.starts("absorbed")[procedure : procedure + 2])
    steps, lines = tables[Column.ABSORBED_STEP][absorbed], tables[Column.ABSORBED_LINE][absorbed]
    start = lines[(steps >= first) & (steps <= last)].min(initial=tables[Column.STEP_LINE][rows][run].min())
    return Extent(first, last, int(start), int(tables[Column.STEP_END_LINE][rows][run].max()))


def _best_run(parents: list[int], lasts: list[int], gains: Array) -> tuple[int, int]:
    """The run of whole statements in one block with the highest sum of gains."""
    sums = [0.0, *np.cumsum(gains).tolist()]
    open_runs: dict[int, tuple[float, int]] = defaultdict(lambda: (0.0, 0))
    best = (-np.inf, 0, len(parents) - 1)
    for step, (parent, last) in enumerate(zip(parents, lasts, strict=True)):
        total, first = open_runs[parent]
        if total <= 0:
            total, first = 0.0, step
        total += sums[last + 1] - sums[step]
        open_runs[parent] = total, first
        if total > best[0]:
            best = total, first, last
    return best[1], best[2]
