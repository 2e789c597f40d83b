"""The second stage of step vectors: the graph block and the cell, from stored columns alone."""

from __future__ import annotations

import numpy as np

from beryllium_lsp.features.model import Model, Part
from beryllium_lsp.features.schema import Column
from beryllium_lsp.features.tables import Array, Tables
from beryllium_lsp.features.vectors.batches import product
from beryllium_lsp.features.vectors.blocks import BLOCK_COLUMNS, UNIT, joined, quantise, shares
from beryllium_lsp.features.vectors.graph import graph_output, undirected

# Keeps the table of step-by-cell similarities in the processor's cache.
_ROWS_AT_ONCE = 256


def whole_vectors(tables: Tables, model: Model) -> dict[Column, Array]:
    """Every block of each step's vector. `tables` must hold whole files, since calls join procedures."""
    columns = {column: tables[column] for column in BLOCK_COLUMNS.values() if column in tables.columns}
    if "graph" in model.parts and Column.STEP_GRAPH_VECTOR not in columns:
        gists = tables[Column.PROCEDURE_GIST].repeat(tables[Column.PROCEDURE_STEP_ROWS], axis=0)
        features = np.hstack([joined(columns), gists]) * np.float32(1 / UNIT)
        block = graph_output(features, _edges(tables), model.parts["graph"])
        columns[Column.STEP_GRAPH_VECTOR] = quantise(block)
    return columns


def nearest_cells(columns: dict[Column, Array], codebook: Part) -> Array:
    vectors = joined(columns)
    centroids = np.ascontiguousarray((codebook["centroids"] * shares(columns)).T)
    cells = np.empty(len(vectors), np.uint16)
    for start in range(0, len(vectors), _ROWS_AT_ONCE):
        rows = slice(start, start + _ROWS_AT_ONCE)
        cells[rows] = product(vectors[rows], centroids).argmax(axis=1)
    return cells


def _edges(tables: Tables) -> Array:
    firsts = tables.starts("step")
    offsets, callers = firsts[tables.owners("edge")], tables.owners("link")
    entries = firsts[:-1] + tables[Column.PROCEDURE_ENTRY]
    sources = [offsets + tables[Column.EDGE_SOURCE], firsts[callers] + tables[Column.LINK_STEP]]
    targets = [offsets + tables[Column.EDGE_TARGET], entries[callers + tables[Column.LINK_CALLEE]]]
    return undirected(np.concatenate(sources), np.concatenate(targets), int(firsts[-1]))
