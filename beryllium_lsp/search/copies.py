"""Near-identical copies of one function make room for other good matches."""

from __future__ import annotations

import numpy as np

from beryllium_lsp.features.schema import Column
from beryllium_lsp.features.tables import Array, distinct
from beryllium_lsp.search.ranking import LIKELY
from beryllium_lsp.search.shortlist import Shortlist

_FEW, _PAGE = 3, 10
# The share of their shapes that two copies have in common.
_NEARLY_ALL = 0.8


def make_room(shortlist: Shortlist, order: list[int], scores: Array) -> list[int]:
    """The same candidates, with copies moved behind other good ones, when there are more than a few."""
    good = [candidate for candidate in order if scores[candidate] >= LIKELY]
    if len(good) <= _FEW:
        return order
    originals: dict[int, Array] = {}
    for candidate in good:
        shapes = distinct(shortlist.tables.rows(Column.SHAPE_TERM, candidate))
        if not any(_nearly_same(shapes, other) for other in originals.values()):
            originals[candidate] = shapes
            if len(originals) == _PAGE:
                break
    return [*originals, *(candidate for candidate in order if candidate not in originals)]


def _nearly_same(first: Array, second: Array) -> bool:
    needed = _NEARLY_ALL * max(len(first), len(second))
    return min(len(first), len(second)) >= needed and len(np.intersect1d(first, second, True)) >= needed
