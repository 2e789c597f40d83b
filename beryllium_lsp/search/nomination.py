"""The few dozen procedures that are worth aligning: the best by structure, and the best by topic."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import reduce
from operator import iadd

import numpy as np

from beryllium_lsp.features.schema import Column
from beryllium_lsp.features.tables import Array
from beryllium_lsp.index.snapshot import Snapshot
from beryllium_lsp.index.vectors import path_ranks
from beryllium_lsp.search.lexical.scoring import owners_of

# Each score's weight in its fusion, after scaling by the mean of its best ten.
_BY_STRUCTURE = {"shapes": 1.0, "gist": 1.5, "text": 0.6, "pairs": 0.3, "title summary": 0.4, "names": 0.4}
_BY_TOPIC = {
    "text": 1.0,
    "pairs": 0.5,
    "title summary": 1.0,
    "title header": 1.0,
    "text header": 0.5,
    "text owner": 1.0,
    "names": 1.0,
    "topic header": 0.3,
}
_ALONE = ("shapes", "gist", "text", "text density", "pairs", "constants", "title summary", "names")
_LEADERS = 5  # whose helpers are candidates too, and the largest methods beside them
_METHODS = 3
_COPIES_KEPT, _COPY_ALLOWANCE = 3, 6
_GROUPS = 1024
_TIE = 1e-8  # more than the rounding of scores can bridge


def nominate(snapshot: Snapshot, scores: Mapping[str, Array], size: int) -> list[int]:
    """Up to twice `size` procedures, by path and line, so that nothing depends on the order of indexing."""
    shared, sizes = scores["shared shapes"], snapshot.memo("sizes", lambda: _sizes(snapshot))
    scales = {name: _mean_of_ten_best(scores[name]) for name in {*_BY_STRUCTURE, *_BY_TOPIC, *_ALONE}}
    by_structure, by_topic = _fused(scores, scales, _BY_STRUCTURE), _fused(scores, scales, _BY_TOPIC) * sizes
    by_structure += 1e-6 * sizes  # so that there is nearest code even when nothing is shared
    ranked = _best(snapshot, by_structure, size * _COPY_ALLOWANCE)
    on_topic = _best(snapshot, by_topic, size * 5 // 8)
    chosen = {*_without_copies(ranked, shared)[:size], *on_topic}
    for name in _ALONE:
        found = np.flatnonzero(scores[name] > 0.5 * scales[name])
        merits = scores[name][found] / scales[name] + 0.2 * by_structure[found]
        chosen.update(_best(snapshot, merits, size // 10, found))
    leaders = [*ranked[: min(_LEADERS, size // 4)], *on_topic[: size // 10]]
    helpers = np.array(sorted(_callees(snapshot, leaders) - chosen), np.int64)
    chosen.update(_best(snapshot, shared[helpers], size // 4, helpers))
    owners = owners_of(snapshot)
    for owner in set(owners[on_topic[: size // 10]].tolist()):
        methods = np.flatnonzero(owners == owner)
        chosen.update(_best(snapshot, sizes[methods], _METHODS, methods))
    return _in_order(snapshot, chosen)


def runners_up(snapshot: Snapshot, scores: Mapping[str, Array], seen: Sequence[int], count: int) -> list[int]:
    """The next best after those that have been seen, copies included."""
    fused = _fused(scores, {name: _mean_of_ten_best(scores[name]) for name in _BY_STRUCTURE}, _BY_STRUCTURE)
    fused[seen] = 0
    return _in_order(snapshot, _best(snapshot, fused, count))


def _in_order(snapshot: Snapshot, procedures: Iterable[int]) -> list[int]:
    ranks = path_ranks(snapshot)
    return sorted(procedures, key=lambda each: (ranks[each], each))


def _sizes(snapshot: Snapshot) -> Array:
    sizes: Array = np.log1p(snapshot.column(Column.PROCEDURE_SHAPE_ROWS) / 10) * snapshot.live
    return sizes


def _fused(scores: Mapping[str, Array], scales: Mapping[str, float], weights: Mapping[str, float]) -> Array:
    return reduce(iadd, (weight / scales[name] * scores[name] for name, weight in weights.items()))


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
    found = _contenders(values, count)
    rounded = values[found].round(9)
    if len(found) > count > 0:
        kept = rounded >= np.partition(rounded, -count)[-count]
        found, rounded = found[kept], rounded[kept]
    procedures = found if ids is None else ids[found]
    order = np.lexsort((procedures, path_ranks(snapshot)[procedures], -rounded))
    return list(procedures[order[:count]].tolist())


def _contenders(values: Array, count: int) -> Array:
    """Where values are positive, without most of those that are far from the `count` highest."""
    least = 0
    if len(values) > _GROUPS > count > 0:
        # Each group's highest is quick to find, and `count` values at least are as high as the best groups'.
        peaks = values[: len(values) // _GROUPS * _GROUPS].reshape(-1, _GROUPS).max(0)
        least = np.partition(peaks, -count)[-count] - _TIE
    return np.flatnonzero(values > max(least, 0))


def _mean_of_ten_best(values: Array) -> float:
    found = values[_contenders(values, 10)]
    best = np.partition(found, -10)[-10:] if len(found) > 10 else found
    return float(np.sort(best).mean()) if len(best) else 1.0
