"""What a candidate does that its rivals do not.

Siblings share most of a listing, so the few steps that only one of them does must decide. Each step or shape
of the query is a prize, divided among the candidates by how well they hold it.
"""

from __future__ import annotations

import numpy as np

from beryllium_lsp.features.schema import Column
from beryllium_lsp.features.tables import Array
from beryllium_lsp.features.vectors.blocks import UNIT
from beryllium_lsp.search.shortlist import Shortlist, Signal

# A shorter list is filled up with ordinary rivals, so that nothing wins for want of them.
_FIELD = 40
_ORDINARY_COSINE, _ORDINARY_EVIDENCE, _ORDINARY_HOLDING = 0.6, 0.05, 0.08
_SHARPNESS = 20.0  # of the cosines of steps
_USUAL_STEPS = 20
_LENGTH_POWER = 0.35  # a long procedure holds something near any step by chance


def steps_nearer(shortlist: Shortlist) -> Array:
    """By the step vectors, which know a standard's sentences as well as formulas."""
    wanted, own = (
        tables[Column.STEP_TEXT_VECTOR].astype(np.float32)
        for tables in (shortlist.encoded.tables, shortlist.tables)
    )
    cosines = np.maximum.reduceat(own @ wanted.T, shortlist.tables.starts("step")[:-1]) / UNIT**2
    claims = np.exp(_SHARPNESS * (cosines - _ORDINARY_COSINE)) * _brevity(shortlist)
    return _winnings(claims, shortlist.alignment.weights, ordinary=1, unclaimed=0)


def steps_done_better(shortlist: Shortlist) -> Array:
    alignment = shortlist.alignment
    return _winnings(alignment.evidence, alignment.weights, _ORDINARY_EVIDENCE, unclaimed=0.05)


def shapes_of_its_own(shortlist: Shortlist) -> Array:
    shapes = shortlist.encoded.shapes
    claims = np.zeros((len(shortlist.ids), len(shapes.terms)))
    claims[shortlist.tables.owners("step")[shortlist.overlap.steps], shortlist.overlap.terms] = 1
    prizes = shapes.rarity / (shapes.rarity.sum() + 10)
    return _winnings(claims * _brevity(shortlist), prizes, _ORDINARY_HOLDING, unclaimed=0.5)


def _brevity(shortlist: Shortlist) -> Array:
    lengths = (shortlist.tables[Column.PROCEDURE_STEP_ROWS] + 3) / _USUAL_STEPS
    factors: Array = lengths[:, None] ** -_LENGTH_POWER
    return factors


def _winnings(claims: Array, prizes: Array, ordinary: float, unclaimed: float) -> Array:
    """`claims` are [candidate, prize]. A prize that nobody holds well stays partly `unclaimed`."""
    totals = claims.sum(0) + unclaimed + ordinary * max(0, _FIELD - len(claims))
    # Summed in one order for every candidate, so that copies tie.
    roots: Array = np.sqrt((claims * (prizes / totals)).sum(1))
    return roots


SIGNALS: dict[str, Signal] = {
    "steps nearer than its rivals'": steps_nearer,
    "steps done better than by its rivals": steps_done_better,
    "shapes that its rivals lack": shapes_of_its_own,
}
