"""The first pass: the few dozen procedures that are worth aligning."""

from __future__ import annotations

from collections import Counter
from functools import partial

import numpy as np

from beryllium_lsp.features.model import Model
from beryllium_lsp.features.schema import Column
from beryllium_lsp.features.tables import Array, Tables
from beryllium_lsp.features.vectors.blocks import UNIT
from beryllium_lsp.index.snapshot import Snapshot
from beryllium_lsp.index.vectors import nearest_steps, path_ranks
from beryllium_lsp.search.encoding import EncodedQuery, Terms

# Shapes that more than about one procedure in twelve holds say little and have the longest lists.
_COMMON_RARITY = 2.5
_FEWEST_SHAPES, _MOST_SHAPES = 30, 1500
# The shipped statistics count as this many procedures beside the workspace's own.
_BACKGROUND_SIZE = 1000
# BM25's usual constants, and the usual number of words in a procedure.
_SATURATION, _LENGTH_SHARE, _USUAL_WORDS = 1.2, 0.75, 80
_NEIGHBOURS = 40
_MOST_VECTORS, _SCANNED_STEPS = 12, 6000
# Most procedures are accessors and wrappers of a step or two, which shapes and names find well enough.
_FEWEST_STEPS = 4
# Each score's weight in the fusion, after scaling by the mean of its best ten.
_WEIGHTS = {
    "shapes": 1.0,
    "gist": 1.5,
    "words": 0.6,
    "vectors": 0.4,
    "title text": 0.3,
    "title name": 0.3,
    "title place": 0.2,
    "helper name": 0.1,
}
# Besides the fusion's best, each score alone nominates this many.
_NOMINEES = 4
_LEADERS = 5  # whose helpers are candidates too
_COPIES_KEPT, _COPY_ALLOWANCE = 3, 6
_LENGTH_POWER = 0.3


def first_pass(snapshot: Snapshot, encoded: EncodedQuery, model: Model) -> dict[str, Array]:
    """Cheap scores for every procedure of the snapshot."""
    shared = _shared_shapes(snapshot, encoded)
    # A long procedure holds many shapes by chance.
    lengths = snapshot.memo(
        "shape lengths", lambda: snapshot.column(Column.PROCEDURE_SHAPE_ROWS) ** _LENGTH_POWER
    )
    return {
        "shapes": shared / np.maximum(1, lengths / len(encoded.tables[Column.SHAPE_TERM]) ** _LENGTH_POWER),
        "shared shapes": shared,
        "words": _bm25(snapshot, encoded.words),
        "vectors": _vector_votes(snapshot, encoded, model),
        "gist": _gist_cosines(snapshot, encoded),
        "title text": _bm25(snapshot, encoded.title_words),
        "title name": _share(snapshot, encoded.title_as_name),
        "title place": _share(snapshot, encoded.title_as_place),
        "helper name": _share(snapshot, encoded.helper_names),
    }


def nominate(snapshot: Snapshot, scores: dict[str, Array], size: int, limit: int) -> list[int]:
    """About `size` different procedures, and the best `limit` even when they are copies of each other.

    They are ordered by path and line, so that nothing depends on the order of indexing.
    """
    shared = scores["shared shapes"]
    scaled = {name: scores[name] / _mean_of_best(scores[name]) for name in _WEIGHTS}
    fused = sum((weight * scaled[name] for name, weight in _WEIGHTS.items()), np.zeros(snapshot.size))
    ranked = _best(snapshot, fused, max(size * _COPY_ALLOWANCE, limit))
    chosen = {*ranked[:limit], *_without_copies(ranked, shared)[:size]}
    for values in scaled.values():
        found = np.flatnonzero(values > 0.5)
        chosen.update(_best(snapshot, values[found] + 0.2 * fused[found], min(_NOMINEES, size // 8), found))
    helpers = np.array(sorted(_callees(snapshot, ranked[:_LEADERS]) - chosen), np.int64)
    chosen.update(_best(snapshot, shared[helpers], size // 4, helpers))
    return sorted(chosen, key=lambda each: (path_ranks(snapshot)[each], each))


def _without_copies(ranked: list[int], shared: Array) -> list[int]:
    """Procedures that share the very same shapes with the query are taken for copies."""
    seen: Counter[float] = Counter()
    kept = []
    for procedure, share in zip(ranked, shared[ranked].round(9).tolist(), strict=True):
        seen[share] += 1
        if seen[share] <= _COPIES_KEPT or not share:
            kept.append(procedure)
    return kept


def _callees(snapshot: Snapshot, procedures: list[int]) -> set[int]:
    return {callee for procedure in procedures for _, callee in snapshot.calls.callees(procedure)}


def _best(snapshot: Snapshot, values: Array, count: int, ids: Array | None = None) -> list[int]:
    """The procedures with the highest positive values, best first. `ids` default to all."""
    found = np.flatnonzero(values > 0)
    rounded = values[found].round(9)
    if len(found) > count > 0:
        kept = rounded >= np.partition(rounded, -count)[-count]
        found, rounded = found[kept], rounded[kept]
    procedures = found if ids is None else ids[found]
    order = np.lexsort((procedures, path_ranks(snapshot)[procedures], -rounded))
    return list(procedures[order[:count]].tolist())


def _mean_of_best(values: Array) -> float:
    found = values[values > 0]
    best = np.partition(found, -10)[-10:] if len(found) > 10 else found
    return float(np.sort(best).mean()) if len(best) else 1.0


def _postings(snapshot: Snapshot, terms: Terms) -> tuple[Array, Array, Array, Array]:
    """The postings of some terms, and each term's rarity in this workspace."""
    which, ids, counts = snapshot.postings(terms.table, terms.terms)
    holders = np.bincount(which, minlength=len(terms.terms))
    size = snapshot.memo("live procedures", lambda: int(snapshot.live.sum()))
    rarity = np.log((size + _BACKGROUND_SIZE) / (holders + _BACKGROUND_SIZE * np.exp(-terms.rarity)))
    return which, ids, counts, rarity


def _share(snapshot: Snapshot, terms: Terms, power: float = 1.0) -> Array:
    which, ids, _, rarity = _postings(snapshot, terms)
    weights = rarity**power
    return np.bincount(ids, (weights / (weights.sum() + 1e-9))[which], snapshot.size).astype(np.float64)


def _shared_shapes(snapshot: Snapshot, encoded: EncodedQuery) -> Array:
    shapes = encoded.shapes
    count = np.clip((shapes.rarity > _COMMON_RARITY).sum(), _FEWEST_SHAPES, _MOST_SHAPES)
    rarest = np.argsort(-shapes.rarity, kind="stable")[:count]
    return _share(snapshot, Terms("shape", shapes.terms[rarest], shapes.rarity[rarest]), power=1.5)


def _bm25(snapshot: Snapshot, terms: Terms) -> Array:
    which, ids, counts, rarity = _postings(snapshot, terms)
    lengths = (
        1 - _LENGTH_SHARE + snapshot.column(Column.PROCEDURE_WORD_ROWS)[ids] * (_LENGTH_SHARE / _USUAL_WORDS)
    )
    weights = (rarity / (rarity.sum() + 1e-9))[which] * counts / (counts + _SATURATION * lengths)
    return np.bincount(ids, weights, snapshot.size).astype(np.float64)


def _gist_cosines(snapshot: Snapshot, encoded: EncodedQuery) -> Array:
    cosines = np.zeros(snapshot.size)
    for view in snapshot.segments:
        procedures, gists = view.segment.memo("gists", partial(_gists_worth_scanning, view.tables))
        # Products of bytes are exact in single precision, so equal procedures tie.
        cosines[view.first + procedures] = (gists @ encoded.gist.astype(np.float32)).clip(0) / UNIT**2
    live: Array = cosines * snapshot.live
    return live


def _gists_worth_scanning(tables: Tables) -> tuple[Array, Array]:
    procedures = np.flatnonzero(tables[Column.PROCEDURE_STEP_ROWS] >= _FEWEST_STEPS)
    return procedures, tables[Column.PROCEDURE_GIST][procedures].astype(np.float32)


def _vector_votes(snapshot: Snapshot, encoded: EncodedQuery, model: Model) -> Array:
    """For each procedure, how many of the query's largest steps have a near neighbour in it."""
    rows = np.argsort(-encoded.tables[Column.STEP_SHAPES], kind="stable")[:_MOST_VECTORS]
    nearest = nearest_steps(snapshot, model, encoded.tables, _NEIGHBOURS, rows, scanned=_SCANNED_STEPS)
    found = nearest.procedures >= 0
    pairs, firsts = np.unique(
        (nearest.procedures * len(rows) + np.arange(len(rows))[:, None])[found], return_index=True
    )
    votes = np.bincount(pairs // len(rows), nearest.cosines[found][firsts].clip(0), snapshot.size)
    return votes.astype(np.float64) / len(rows)
