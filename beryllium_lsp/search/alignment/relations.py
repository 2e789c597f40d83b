"""How the steps of one procedure stand to each other: nesting, order and data flow."""

from __future__ import annotations

import numpy as np

from beryllium_lsp.features.schema import Column
from beryllium_lsp.search.alignment.axes import ByRelationGroupSlotSlot
from beryllium_lsp.search.alignment.windows import Window

_ORDER_FADE = np.float32(0.75)  # for each step in between


def relations(window: Window, averaged: bool) -> ByRelationGroupSlotSlot:
    """Between 0 and 1. Averaged, a step's row sums to at most 1."""
    tables, positions = window.tables, window.positions
    together = (window.procedures[:, :, None] == window.procedures[:, None, :]) & window.present[:, None, :]
    ahead = positions[:, :, None] - positions[:, None, :]
    inside = (
        together & (ahead > 0) & (positions[:, :, None] <= tables[Column.STEP_LAST][window.rows][:, None, :])
    )
    depth = inside.sum(2, dtype=np.float32)
    # It halves with each level in between.
    around = inside * np.exp2((depth[:, None, :] - depth[:, :, None] + 1).clip(None, 0))
    slots = np.arange(positions.shape[1], dtype=np.float32)
    fading = _ORDER_FADE ** (slots[:, None] - slots - 1).clip(0)
    before = (together & (ahead > 0) & ~inside) * fading
    parents = tables[Column.STEP_PARENT][window.rows]
    siblings = together & (ahead != 0) & (parents[:, :, None] == parents[:, None, :])

    uses = window.uses
    reads, writes = np.zeros((2, positions.size, uses.most_variables), np.float32)
    reads[uses.slots, uses.variables] = 1
    writes[uses.slots[uses.writes], uses.variables[uses.writes]] = 1
    shape = (*positions.shape, uses.most_variables)
    fed_by = (reads.reshape(shape) @ writes.reshape(shape).swapaxes(1, 2)).clip(0, 1) * (ahead != 0)

    one_way = [around, before, fed_by]
    found = np.array([*one_way, *(each.swapaxes(1, 2) for each in one_way), siblings], np.float32)
    return found / found.sum(3, keepdims=True).clip(1) if averaged else found
