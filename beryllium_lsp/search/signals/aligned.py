"""How much of the query is found step by step."""

from __future__ import annotations

import numpy as np

from beryllium_lsp.features.tables import Array
from beryllium_lsp.search.shortlist import Shortlist


def measure(shortlist: Shortlist) -> dict[str, Array]:
    alignment = shortlist.alignment
    unaltered = alignment.chances / (1 + np.exp(alignment.altered.clip(-20, 20)))
    return {
        "steps found unchanged": unaltered.sum(2) @ alignment.weights,
        "nearest step vectors": shortlist.scores["vectors"],
    }
