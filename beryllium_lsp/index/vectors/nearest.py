"""The steps of a snapshot that are nearest to those of a query."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial
from typing import NamedTuple

import numpy as np

from beryllium_lsp.features.model import Model
from beryllium_lsp.features.tables import Array, Tables, spans
from beryllium_lsp.features.vectors.blocks import BLOCK_COLUMNS, BLOCK_WEIGHTS, UNIT, joined, shares
from beryllium_lsp.features.vectors.context import whole_vectors
from beryllium_lsp.index.snapshot import Snapshot
from beryllium_lsp.index.vectors.stored import lists_of
from beryllium_lsp.index.view import View

# Cells are probed, nearest first, until they hold this many steps. A smaller workspace is searched exactly.
SCANNED_STEPS = 16_000
# Copies of one statement tie. Fetching a few more than asked usually settles a tie at the cut in one pass.
_SPARE = 28


class Nearest(NamedTuple):
    """A row per query step, best first. Procedure -1 pads a row when there are too few steps."""

    procedures: Array
    steps: Array  # positions within their procedures
    cosines: Array


def nearest_steps(
    snapshot: Snapshot,
    model: Model,
    query: Tables,
    k: int,
    rows: Array | slice = slice(None),
    weights: Mapping[str, float] = BLOCK_WEIGHTS,
    scanned: int = SCANNED_STEPS,
    check: Callable[[], None] = lambda: None,
) -> Nearest:
    """The best `k` live steps for each of the query's step `rows`. Ties go by path and line.

    The first call on a segment may have to index its steps, and then calls `check`, which may raise.
    """
    shape = len(np.arange(query.starts("step")[-1])[rows]), k
    nearest = Nearest(np.full(shape, -1), np.zeros(shape, np.int64), np.zeros(shape, np.float32))
    if not (nearest.steps.size and snapshot.segments and BLOCK_COLUMNS["text"] in query.columns):
        return nearest
    segments = snapshot.memo(
        "vectors", lambda: [_LiveLists(view, model, check) for view in snapshot.segments]
    )
    columns = whole_vectors(query, model)
    scale = shares(columns, weights)
    # Whole numbers make every inner product exact, so equal steps tie on any processor.
    vectors = np.rint(joined(columns, rows) * (scale / scale.max()))
    probes = _probes(vectors, model, np.sum([segment.sizes for segment in segments], axis=0), scanned)

    pending, count = np.arange(len(vectors)), k + _SPARE
    while len(pending):
        found = [segment.search(vectors[pending], probes[pending], count) for segment in segments]
        products, procedures, steps = (np.hstack(arrays) for arrays in zip(*found, strict=True))
        cuts = np.partition(products, -k, axis=1)[:, -k]
        # A segment whose last answer still reaches the cut may hold more of the tie.
        last = slice(count - 1, None, count)
        unsettled: Array = ((products[:, last] >= cuts[:, None]) & (procedures[:, last] >= 0)).max(axis=1)
        kept = (products >= cuts[:, None]) & (procedures >= 0) & ~unsettled[:, None]
        hits = Nearest(procedures[kept], steps[kept], products[kept] * (scale.max() / UNIT**2))
        _fill(nearest, pending[kept.nonzero()[0]], hits, snapshot)
        pending, count = pending[unsettled], count * 4
    return nearest


class _LiveLists:
    """A segment's lists, less the steps of files that a snapshot has replaced."""

    def __init__(self, view: View, model: Model, check: Callable[[], None]) -> None:
        self._view = view
        self._model = model
        lists = lists_of(view.segment, model, check)
        self._starts = view.tables.starts("step")
        self._live_bits = None
        self.sizes = lists.sizes
        if not view.all_live:
            dead = (~view.live).nonzero()[0]
            dead_rows = spans(self._starts[dead], self._starts[dead + 1])
            live = np.ones(self._starts[-1], bool)
            live[dead_rows] = False
            self._live_bits = np.packbits(live, bitorder="little")
            self.sizes = self.sizes - np.bincount(lists.cells[dead_rows], minlength=len(self.sizes))

    def search(self, vectors: Array, probes: Array, count: int) -> tuple[Array, Array, Array]:
        products, rows = lists_of(self._view.segment, self._model).search(
            vectors, probes, count, self._live_bits
        )
        owners = np.searchsorted(self._starts, rows, "right") - 1
        return products, np.where(rows < 0, -1, owners + self._view.first), rows - self._starts[owners]


def _probes(vectors: Array, model: Model, sizes: Array, scanned: int) -> Array:
    """The cells to search for each vector, padded with -1. They depend on the live steps alone."""
    if "codebook" not in model.parts:
        return np.zeros((len(vectors), 1), np.int64)
    cells = np.argsort(-(vectors @ model.parts["codebook"]["centroids"].T), axis=1)
    held = sizes[cells]
    wanted = np.cumsum(held, axis=1) - held < scanned
    return np.where(wanted, cells, -1)[:, : wanted.sum(axis=1).max()]


def _fill(nearest: Nearest, rows: Array, hits: Nearest, snapshot: Snapshot) -> None:
    # Within one file, ids follow the order of the text.
    file_ranks = path_ranks(snapshot)[hits.procedures]
    order = np.lexsort((hits.steps, hits.procedures, file_ranks, -hits.cosines, rows))
    rows = rows[order]
    places = np.arange(len(rows)) - np.searchsorted(rows, rows)
    kept = places < nearest.steps.shape[1]
    for table, values in zip(nearest, hits, strict=True):
        table[rows[kept], places[kept]] = values[order[kept]]


def path_ranks(snapshot: Snapshot) -> Array:
    """For each procedure, the place of its file in the order of paths."""
    return snapshot.memo("path ranks", partial(_rank_paths, snapshot))


def _rank_paths(snapshot: Snapshot) -> Array:
    paths: list[str] = []
    files = []
    for view in snapshot.segments:
        files.append(view.segment.file_numbers + len(paths))
        paths += [view.prefix + file.path for file in view.segment.files]
    ranks: Array = np.argsort(sorted(range(len(paths)), key=paths.__getitem__))[np.concatenate(files)]
    return ranks
