"""How many of the query's shapes a candidate holds, wherever they stand."""

from __future__ import annotations

import numpy as np

from beryllium_lsp.features.schema import Column
from beryllium_lsp.features.tables import Array
from beryllium_lsp.search.shortlist import Shortlist


def measure(shortlist: Shortlist) -> dict[str, Array]:
    query_loops = shortlist.encoded.tables[Column.STEP_LOOP_DEPTH].any()
    return {
        "share of shapes": np.sqrt(shortlist.scores["shapes"]),
        "lacks a loop": ~shortlist.has_loop * float(query_loops),
    }
