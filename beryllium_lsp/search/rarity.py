"""How rare a term is in code at large. Shipped with the model, it means the same in every workspace."""

from __future__ import annotations

import numpy as np

from beryllium_lsp.features.model import Model
from beryllium_lsp.features.schema import TermTable
from beryllium_lsp.features.tables import Array

# A table holds, per bucket of terms, the inverse document frequency in steps of this size.
RARITY_STEP = 0.05
BUCKET_BITS: dict[TermTable, int] = {"shape": 21, "word": 18, "name": 18}


def buckets(table: TermTable, terms: Array) -> Array:
    found: Array = terms >> (32 - BUCKET_BITS[table])
    return found


def rarity(model: Model, table: TermTable, terms: Array) -> Array:
    """The negative logarithm of the share of procedures that hold each term."""
    levels: Array = model.parts["background"][table].take(buckets(table, terms))
    return levels * np.float32(RARITY_STEP)
