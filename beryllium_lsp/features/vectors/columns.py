"""What the index stores of each step's vector."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from beryllium_lsp.features.model import Model, Part
from beryllium_lsp.features.schema import Column
from beryllium_lsp.features.tables import Array
from beryllium_lsp.features.vectors.batches import product
from beryllium_lsp.features.vectors.blocks import BLOCK_COLUMNS, joined, quantise, shares
from beryllium_lsp.features.vectors.graph import graph_input, graph_output, icfg_edges
from beryllium_lsp.features.vectors.maths import maths_vectors
from beryllium_lsp.features.vectors.text import encode_steps
from beryllium_lsp.features.vectors.transformer import encode_with_transformer, is_transformer
from beryllium_lsp.steps.flow import Flow
from beryllium_lsp.steps.procedures import Step

# Keeps the table of step-by-cell similarities in the processor's cache.
_ROWS_AT_ONCE = 256


def vector_columns(
    flows: Sequence[Flow], calls: Sequence[tuple[int, int]], gists: Array | None, model: Model
) -> dict[Column, Array]:
    """The `step.*` columns. `calls` pairs a step, numbered through all flows, with the flow it calls."""
    if "text" not in model.parts:
        return {}
    steps = [step for flow in flows for step in flow.steps]
    blocks = initial_blocks(steps, model.parts["text"])
    if "graph" in model.parts and gists is not None:
        blocks["graph"] = graph_output(
            graph_input(blocks, flows, gists), icfg_edges(flows, calls), model.parts["graph"]
        )
    columns = {BLOCK_COLUMNS[name]: quantise(block) for name, block in blocks.items()}
    if "codebook" in model.parts:
        columns[Column.STEP_CELL] = _cells(columns, model.parts["codebook"])
    return columns


def initial_blocks(steps: Sequence[Step], text_part: Part) -> dict[str, Array]:
    """The vectors that depend on a step alone; the graph encoder starts from them."""
    encode = encode_with_transformer if is_transformer(text_part) else encode_steps
    return {"text": encode(steps, text_part), "maths": maths_vectors(steps)}


def _cells(columns: dict[Column, Array], codebook: Part) -> Array:
    vectors = joined(columns)
    centroids = np.ascontiguousarray((codebook["centroids"] * shares(columns)).T)
    cells = np.empty(len(vectors), np.uint16)
    for start in range(0, len(vectors), _ROWS_AT_ONCE):
        rows = slice(start, start + _ROWS_AT_ONCE)
        cells[rows] = product(vectors[rows], centroids).argmax(axis=1)
    return cells
