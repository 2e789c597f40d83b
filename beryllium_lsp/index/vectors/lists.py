"""The FAISS index of one segment: an inverted list of one-byte codes for each cell of the codebook."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

import numpy as np

from beryllium_lsp.features.model import Model
from beryllium_lsp.features.schema import Column
from beryllium_lsp.features.tables import Array, Tables
from beryllium_lsp.features.vectors.blocks import BLOCK_COLUMNS, joined

if TYPE_CHECKING:
    from beryllium_lsp.index.segment import Segment

# A smaller index takes milliseconds to build, so an edit leaves that to the next search.
_STORED_FROM_STEPS = 4000
_INDEX, _SIZES = "vectors.index", "vectors.sizes"


def segment_arrays(tables: Tables, model: Model) -> dict[str, Array]:
    """What to store with a segment. FAISS never sees a path: it cannot open all of them on Windows."""
    if BLOCK_COLUMNS["text"] not in tables.columns or tables.starts("step")[-1] < _STORED_FROM_STEPS:
        return {}
    return _serialised(tables, model)


def cells_of(tables: Tables) -> Array:
    """The cell of each step. A model with no codebook has a single one."""
    if Column.STEP_CELL in tables.columns:
        return tables[Column.STEP_CELL]
    return np.zeros(tables.starts("step")[-1], np.uint16)


class CellLists:
    """Searches the stored bytes in place, so only the cells that are probed become resident."""

    def __init__(self, segment: Segment, model: Model) -> None:
        faiss = _faiss()
        arrays = segment.derived if _INDEX in segment.derived else _serialised(segment.tables, model)
        self.sizes = arrays[_SIZES]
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


def _serialised(tables: Tables, model: Model) -> dict[str, Array]:
    faiss = _faiss()
    cells = cells_of(tables)
    cell_count = len(model.parts["codebook"]["centroids"]) if "codebook" in model.parts else 1
    sizes = np.bincount(cells, minlength=cell_count)
    by_cell, ends = np.argsort(cells, kind="stable"), np.cumsum(sizes)
    index = _empty_index(joined(tables.columns, slice(0)).shape[1], cell_count)
    for cell in sizes.nonzero()[0].tolist():
        rows = by_cell[ends[cell] - sizes[cell] : ends[cell]]
        codes = joined(tables.columns, rows).view(np.uint8) ^ 0x80  # FAISS stores value + 128
        index.invlists.add_entries(cell, len(rows), faiss.swig_ptr(rows), faiss.swig_ptr(codes))
    index.ntotal = len(cells)
    return {_INDEX: faiss.serialize_index(index), _SIZES: sizes}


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
