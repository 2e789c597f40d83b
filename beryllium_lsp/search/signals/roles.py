"""Which procedure does the work: the topic fits a class's constructor and accessors just as well."""

from __future__ import annotations

import numpy as np

from beryllium_lsp.features.schema import Column
from beryllium_lsp.features.tables import Array
from beryllium_lsp.search.shortlist import Shortlist, Signal


def size(shortlist: Shortlist) -> Array:
    return np.log1p(shortlist.tables[Column.PROCEDURE_STEP_ROWS])


def too_small(shortlist: Shortlist) -> Array:
    shortfall: Array = np.log1p(len(shortlist.encoded.tables[Column.STEP_KIND])) - size(shortlist)
    return shortfall.clip(0)


SIGNALS: dict[str, Signal] = {"size": size, "too small": too_small}
