"""How the operators of two steps differ, from the column `step.tally`."""

from __future__ import annotations

import numpy as np

from beryllium_lsp.features.tables import Array
from beryllium_lsp.features.trees import TALLIED, TALLY_BITS
from beryllium_lsp.search.alignment.axes import ByCandidateSlot, ByWanted, ByWantedCandidateSlot

_SHIFTS = np.arange(len(TALLIED), dtype=np.uint64) * np.uint64(TALLY_BITS)
_OPPOSITES = "+ -, * +, * /, % /, == !=, and or, min max, << >>, ^ &, & |"
_ONE, _OTHER = np.array([list(map(TALLIED.index, pair.split())) for pair in _OPPOSITES.split(",")]).T


def operator_differences(wanted: ByWanted, found: ByCandidateSlot) -> tuple[ByWantedCandidateSlot, ...]:
    """For all pairs: whether wanted operators are lacking, whether others are extra, and one replaced one."""
    distinct, numbers = np.unique(found, return_inverse=True)
    difference = _counts(wanted)[:, None] - _counts(distinct)
    lacking, extra = difference.clip(0).sum(2), (-difference).clip(0).sum(2)
    numbers = numbers.reshape(found.shape)
    return (lacking > 0)[:, numbers], (extra > 0)[:, numbers], ((lacking == 1) & (extra == 1))[:, numbers]


def has_opposite(wanted: ByWanted, found: ByWanted) -> ByWanted:
    """Row by row: whether a step lacks a wanted operator and has its opposite instead."""
    signs = np.sign(_counts(wanted) - _counts(found))
    opposed: Array = (signs[:, _ONE] * signs[:, _OTHER] < 0).max(axis=1)
    return opposed


def _counts(tallies: Array) -> Array:
    counts: Array = (tallies[:, None] >> _SHIFTS).astype(np.int8) & (1 << TALLY_BITS) - 1
    return counts
