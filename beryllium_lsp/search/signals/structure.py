"""How much of the query's structure a candidate holds: its shapes wherever they stand, and step by step."""

from __future__ import annotations

import numpy as np

from beryllium_lsp.features.schema import Column
from beryllium_lsp.features.tables import Array
from beryllium_lsp.search.shortlist import Shortlist, Signal


def share_of_shapes(shortlist: Shortlist) -> Array:
    return np.sqrt(shortlist.scores["shapes"])


def lacks_a_loop(shortlist: Shortlist) -> Array:
    return ~shortlist.has_loop * float(shortlist.encoded.tables[Column.STEP_LOOP_DEPTH].any())


def steps_found_unchanged(shortlist: Shortlist) -> Array:
    alignment = shortlist.alignment
    unaltered = alignment.chances / (1 + np.exp(alignment.altered.clip(-20, 20)))
    shares: Array = unaltered.sum(2) @ alignment.weights
    return shares


def evidence_of_steps(shortlist: Shortlist) -> Array:
    """Not a share: ten steps of twenty say more than two of three."""
    amounts: Array = np.log1p(shortlist.alignment.evidence.sum(1))
    return amounts


SIGNALS: dict[str, Signal] = {
    "share of shapes": share_of_shapes,
    "lacks a loop": lacks_a_loop,
    "steps found unchanged": steps_found_unchanged,
    "evidence of steps": evidence_of_steps,
}
