"""A step's vector is three blocks, each of unit length and stored as a column of bytes.

The cosine of two joined vectors is then a weighted mean of their blocks' cosines, so the weights can be
applied to the query alone.
"""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from beryllium_lsp.features.schema import Column
from beryllium_lsp.features.tables import Array

BLOCK_COLUMNS = {
    "text": Column.STEP_TEXT_VECTOR,
    "maths": Column.STEP_MATHS_VECTOR,
    "graph": Column.STEP_GRAPH_VECTOR,
}
UNIT = 127  # the stored length of a block

# Each block's share of the cosine.
BLOCK_WEIGHTS: Mapping[str, float] = {"text": 0.5, "maths": 0.05, "graph": 0.45}


def quantise(block: Array) -> Array:
    lengths = np.maximum(np.linalg.norm(block, axis=1, keepdims=True), 1e-9)
    stored: Array = np.rint(block * (UNIT / lengths)).astype(np.int8)
    return stored


def joined(columns: Mapping[Column, Array], rows: Array | slice = slice(None)) -> Array:
    """The stored blocks side by side."""
    return np.hstack([columns[column][rows] for column in BLOCK_COLUMNS.values() if column in columns])


def shares(columns: Mapping[Column, Array], weights: Mapping[str, float] = BLOCK_WEIGHTS) -> Array:
    """For each dimension of `joined(columns)`, the share of the cosine that its block has."""
    present = [name for name, column in BLOCK_COLUMNS.items() if column in columns]
    values = np.array([weights.get(name, 0) for name in present], np.float32)
    return np.repeat(values / values.sum(), [columns[BLOCK_COLUMNS[name]].shape[1] for name in present])
