"""The default method: candidates from shapes, words and vectors, ranked by how they align."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from beryllium_lsp.features.model import Model, Part
from beryllium_lsp.index.snapshot import Snapshot
from beryllium_lsp.search.copies import make_room
from beryllium_lsp.search.encoding import EncodedQuery
from beryllium_lsp.search.explanation import explain
from beryllium_lsp.search.leaders import led_scores
from beryllium_lsp.search.ranking import probabilities
from beryllium_lsp.search.results import Match
from beryllium_lsp.search.shortlist import DEPTH, Shortlist, investigate
from beryllium_lsp.search.signals import signals_of


def search_hybrid(
    snapshot: Snapshot,
    encoded: EncodedQuery,
    model: Model,
    limit: int,
    cancelled: Callable[[], bool] = lambda: False,
    *,
    depth: int = DEPTH,
    among: Sequence[int] | None = None,
    at_least: float = 0.0,
) -> list[Match]:
    """Matches that score `at_least`. For `depth` and `among`, see `investigate`."""
    if not snapshot.size or not len(encoded.tables):
        return []
    shortlist = investigate(snapshot, encoded, model, limit, cancelled, depth=depth, among=among)
    return rank(shortlist, model.parts["ranker"], limit, at_least) if shortlist else []


def rank(shortlist: Shortlist, ranker: Part, limit: int, at_least: float = 0.0) -> list[Match]:
    scores = led_scores(shortlist, probabilities(signals_of(shortlist), ranker))
    order = make_room(shortlist, np.argsort(-scores, kind="stable").tolist(), scores, limit)
    return [
        explain(shortlist, each, float(scores[each])) for each in order[:limit] if scores[each] >= at_least
    ]
