"""Which procedure does the work: the topic fits a class's constructor and accessors just as well."""

from __future__ import annotations

import numpy as np

from beryllium_lsp.features.schema import Column
from beryllium_lsp.features.tables import Array
from beryllium_lsp.search.shortlist import Shortlist, Signal
from beryllium_lsp.search.signals.structure import lacks_a_loop
from beryllium_lsp.search.signals.topic import on_topic

_ENOUGH_STEPS = 6


def size(shortlist: Shortlist) -> Array:
    return np.log1p(shortlist.tables[Column.PROCEDURE_STEP_ROWS])


def too_short(shortlist: Shortlist) -> Array:
    """A line or two may speak of everything in a listing, but cannot do it."""
    needed = min(len(shortlist.encoded.tables[Column.STEP_KIND]), _ENOUGH_STEPS)
    shortfalls: Array = np.log(needed / shortlist.tables[Column.PROCEDURE_STEP_ROWS]).clip(0)
    return shortfalls


SIGNALS: dict[str, Signal] = {
    "too short": too_short,
    "on topic and large": lambda s: on_topic(s) * size(s),
    "spells the whole title and is large": lambda s: s.naming.title_covered**3 * size(s),
    "on topic but outdone in its class": lambda s: on_topic(s) * (s.best_in_class(size(s)) - size(s)),
    "on topic but lacks a loop": lambda s: on_topic(s) * lacks_a_loop(s),
}
