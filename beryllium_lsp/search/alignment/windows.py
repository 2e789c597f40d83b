"""The steps of each candidate that are worth comparing: a fixed number, however long it is."""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

import numpy as np

from beryllium_lsp.features.schema import Column
from beryllium_lsp.features.tables import Array, Tables
from beryllium_lsp.search.alignment.axes import ByGroupSlot, ByStep, ByWantedStep

_SPARE_SLOTS = 12
_BLOCK = 8
# How strongly the region of a long procedure that holds most of the query is preferred.
_LOCALITY = 4


class Uses(NamedTuple):
    """Each use of a variable within a window."""

    slots: Array  # in the flattened window
    variables: Array  # numbered within their group
    roles: Array
    sides: Array
    writes: Array  # whether the step changes the variable
    most_variables: int  # in any one group


class Window:
    def __init__(self, tables: Tables, rows: ByGroupSlot, present: ByGroupSlot) -> None:
        self.tables = tables
        self.rows = rows  # rows of the table `step`, in order
        self.present = present

    @cached_property
    def procedures(self) -> ByGroupSlot:
        found: Array = self.tables.owners("step")[self.rows]
        return found

    @cached_property
    def positions(self) -> ByGroupSlot:
        return np.where(self.present, self.rows - self.tables.starts("step")[self.procedures], -1)

    @cached_property
    def slot_of(self) -> ByStep:
        """For each row of `step`, its place in the flattened window, or -1."""
        slots = np.full(len(self.tables[Column.STEP_KIND]), -1)
        slots[self.rows[self.present]] = np.flatnonzero(self.present)
        return slots

    @cached_property
    def uses(self) -> Uses:
        tables, counts = self.tables, self.tables[Column.STEP_USES]
        slots = np.repeat(self.slot_of, counts)
        kept = np.flatnonzero(slots >= 0)
        groups, own = slots[kept] // self.rows.shape[1], tables[Column.USE_VARIABLE][kept]
        names = tables.owners("use")[kept].astype(np.int64) << 16 | own.view(np.uint16)
        _, firsts, numbers = np.unique(names, return_index=True, return_inverse=True)
        variables = numbers - np.searchsorted(groups[firsts], groups)
        return Uses(
            slots[kept],
            variables,
            tables[Column.USE_ROLE][kept],
            tables[Column.USE_SIDE][kept],
            np.repeat(tables[Column.STEP_WRITTEN], counts)[kept] == own,
            int(variables.max(initial=0)) + 1,
        )


def window_size(query_steps: int) -> int:
    return query_steps + min(query_steps // 2, _SPARE_SLOTS) + _SPARE_SLOTS


def whole(tables: Tables) -> Window:
    """All steps as one group."""
    count = len(tables[Column.STEP_KIND])
    return Window(tables, np.arange(count)[None], np.ones((1, count), bool))


def choose_window(candidates: Tables, likeness: ByWantedStep) -> Window:
    """A group per candidate."""
    starts, owners = candidates.starts("step"), candidates.owners("step")
    best = np.maximum.reduceat(likeness, starts[:-1], axis=1)
    # A step is wanted when it is some query step's best chance, or encloses one.
    appeal = (likeness * likeness / (best[:, owners] + 0.05)).max(0)
    parents = candidates[Column.STEP_PARENT]
    nested = np.flatnonzero(parents >= 0)
    above = parents[nested] + starts[owners[nested]]
    for _ in range(2):
        np.maximum.at(appeal, above, 0.8 * appeal[nested])
    inside = np.arange(len(owners)) - starts[owners]
    appeal *= _regional_share(likeness, inside, owners) ** _LOCALITY

    order = np.lexsort((-appeal.round(4), owners))
    size = min(window_size(len(likeness)), int(np.diff(starts).max()))
    chosen = np.sort(order[inside < size])
    present = np.arange(size) < np.diff(starts)[:, None]
    rows = np.repeat(starts[:-1, None], size, axis=1)
    rows[present] = chosen
    return Window(candidates, rows, present)


def _regional_share(likeness: ByWantedStep, inside: ByStep, owners: ByStep) -> ByStep:
    """For each step, how much of the query the steps around it hold, beside its procedure's best region."""
    firsts = np.flatnonzero(inside % _BLOCK == 0)
    best = np.maximum.reduceat(likeness, firsts, axis=1)
    joined = (inside[firsts] > 0)[1:]
    reach = 1 + len(likeness) // (2 * _BLOCK)
    for _ in range(reach):
        wider = best.copy()
        np.maximum(wider[:, 1:], best[:, :-1] * joined, out=wider[:, 1:])
        np.maximum(wider[:, :-1], best[:, 1:] * joined, out=wider[:, :-1])
        best = wider
    held = (best * best).sum(0)
    most = np.maximum.reduceat(held, np.flatnonzero(inside[firsts] == 0))
    shares: Array = (held / (most[owners[firsts]] + 1e-9))[np.cumsum(inside % _BLOCK == 0) - 1]
    return shares
