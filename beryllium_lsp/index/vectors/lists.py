"""The FAISS index of one segment: an inverted list of one-byte codes for each cell of the codebook."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from importlib import import_module
from typing import Any

import numpy as np

from beryllium_lsp.features.model import Model
from beryllium_lsp.features.tables import Array, Tables
from beryllium_lsp.features.vectors.blocks import joined
from beryllium_lsp.features.vectors.context import nearest_cells, whole_vectors
from beryllium_lsp.index.segment import Segment

_INDEX, _SIZES, _CELLS = "index", "sizes", "cells"
# The graph encoder needs some kilobytes for each step that it is given.
_STEPS_AT_ONCE = 10_000


def list_arrays(segment: Segment, model: Model, check: Callable[[], None]) -> dict[str, Array]:
    """What `CellLists` is made from. FAISS never sees a path: it cannot open all of them on Windows."""
    faiss, codebook = _faiss(), model.parts.get("codebook")
    codes, some_cells = [], []
    for tables in _in_pieces(segment):
        check()
        columns = whole_vectors(tables, model)
        codes.append(joined(columns).view(np.uint8) ^ 0x80)  # FAISS stores value + 128
        some_cells.append(
            nearest_cells(columns, codebook) if codebook else np.zeros(len(codes[-1]), np.uint16)
        )
    vectors, cells = np.concatenate(codes), np.concatenate(some_cells)
    del codes
    sizes = np.bincount(cells, minlength=len(codebook["centroids"]) if codebook else 1)
    by_cell, ends = np.argsort(cells, kind="stable"), np.cumsum(sizes)
    index = _empty_index(vectors.shape[1], len(sizes))
    for cell in sizes.nonzero()[0].tolist():
        rows = by_cell[ends[cell] - sizes[cell] : ends[cell]]
        members = vectors[rows]
        index.invlists.add_entries(cell, len(rows), faiss.swig_ptr(rows), faiss.swig_ptr(members))
    index.ntotal = len(cells)
    return {_INDEX: faiss.serialize_index(index), _SIZES: sizes, _CELLS: cells}


class CellLists:
    """Searches the stored bytes in place, so only the cells that are probed become resident."""

    def __init__(self, arrays: Mapping[str, Array]) -> None:
        faiss = _faiss()
        self.sizes = arrays[_SIZES]
        self.cells = arrays[_CELLS]  # of each step
        self._bytes = arrays[_INDEX]  # the index points into them
        self._index = faiss.read_index(faiss.ZeroCopyIOReader(faiss.swig_ptr(self._bytes), self._bytes.size))

    def search(
        self, queries: Array, probes: Array, count: int, live_bits: Array | None
    ) -> tuple[Array, Array]:
        """Each query's best inner products and their step rows, within its probes. Both pad with -1."""
        faiss = _faiss()
        # Waking a thread pool costs more than a search this small. The setting is per calling thread.
        faiss.omp_set_num_threads(1)
        options = faiss.SearchParametersIVF(nprobe=probes.shape[1])
        if live_bits is not None:
            selector = faiss.IDSelectorBitmap(len(live_bits), faiss.swig_ptr(live_bits))
            options.sel = selector
        products = np.empty((len(queries), count), np.float32)
        rows = np.empty(products.shape, np.int64)
        unused_distances = np.zeros(probes.shape, np.float32)
        inputs = np.ascontiguousarray(queries, np.float32), np.ascontiguousarray(probes, np.int64)
        vectors, cells, *others = map(faiss.swig_ptr, (*inputs, unused_distances, products, rows))
        self._index.search_preassigned_c(len(queries), vectors, count, cells, *others, False, options)
        return products, rows


def _in_pieces(segment: Segment) -> Iterator[Tables]:
    """Whole files at a time."""
    steps, first = segment.tables.starts("step"), 0
    for end in segment.file_starts.tolist():
        if end > first and (steps[end] - steps[first] >= _STEPS_AT_ONCE or end == len(segment.tables)):
            yield segment.take(np.arange(first, end), ("step", "edge", "link"))
            first = end


def _empty_index(width: int, cell_count: int) -> Any:
    faiss = _faiss()
    # The centroids stay in the model: cells are chosen once for all segments.
    index = faiss.IndexIVFScalarQuantizer(
        faiss.IndexFlatIP(width),
        width,
        cell_count,
        faiss.ScalarQuantizer.QT_8bit_direct_signed,
        faiss.METRIC_INNER_PRODUCT,
        False,
    )
    index.is_trained = True
    return index


def _faiss() -> Any:
    """Imported on first use, as workers never need it; untyped, as its stubs lack the low-level calls."""
    return import_module("faiss")
