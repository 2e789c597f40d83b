"""How much of the query's structure a candidate holds: its shapes wherever they stand, and step by step."""

from __future__ import annotations

import numpy as np

from beryllium_lsp.features.schema import Column
from beryllium_lsp.features.tables import Array
from beryllium_lsp.search.lexical.scoring import live_count
from beryllium_lsp.search.shortlist import Shortlist, Signal

_LARGE_PROJECT = 20_000  # procedures; the labels know of no larger one


def share_of_shapes(shortlist: Shortlist) -> Array:
    return np.sqrt(shortlist.scores["shapes"])


def lacks_a_loop(shortlist: Shortlist) -> Array:
    return ~shortlist.has_loop * float(shortlist.encoded.tables[Column.STEP_LOOP_DEPTH].any())


def steps_found_unchanged(shortlist: Shortlist) -> Array:
    alignment = shortlist.alignment
    unaltered = alignment.chances / (1 + np.exp(alignment.altered.clip(-20, 20)))
    shares: Array = unaltered.sum(2) @ alignment.weights
    return shares


def project_size(shortlist: Shortlist) -> float:
    """Among more procedures, one comes nearer by chance."""
    return float(np.log10(10 + min(live_count(shortlist.snapshot), _LARGE_PROJECT)))


SIGNALS: dict[str, Signal] = {
    "share of shapes": share_of_shapes,
    "steps found unchanged": steps_found_unchanged,
    "most shapes": lambda s: s.scores["shapes"],
    "project's size": project_size,
}
