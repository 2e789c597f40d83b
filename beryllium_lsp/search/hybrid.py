"""The default method: candidates by topic and by structure, ranked by both."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from beryllium_lsp.features.model import Model, Part
from beryllium_lsp.index.snapshot import Snapshot
from beryllium_lsp.search.copies import make_room
from beryllium_lsp.search.encoding import EncodedQuery
from beryllium_lsp.search.explanation import explain
from beryllium_lsp.search.first_pass import first_pass
from beryllium_lsp.search.leaders import led_scores
from beryllium_lsp.search.nomination import nominate, runners_up
from beryllium_lsp.search.ranking import scores_of, signals_named_by
from beryllium_lsp.search.results import Cancelled, Match
from beryllium_lsp.search.shortlist import DEPTH, Shortlist, affordable, investigate
from beryllium_lsp.search.signals import measure

# For a large limit, at most this many further pages of candidates follow the shortlist.
_MOST_PAGES = 15
_PASSING = 0.4  # a page is turned only while this share of the candidates score well enough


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
    """Matches that score `at_least`, from about `depth` nominees or from those in `among`.

    The limit only cuts the list short: later pages never overtake an earlier one.
    """
    if not snapshot.size or not len(encoded.tables):
        return []
    found, size = first_pass(snapshot, encoded), min(depth, affordable(encoded))
    page = nominate(snapshot, found.scores, size) if among is None else among
    seen: list[int] = []
    matches: list[Match] = []
    for _ in range(_MOST_PAGES + 1):
        if cancelled():
            raise Cancelled
        if not page:
            break
        shortlist = investigate(snapshot, encoded, model, found, page)
        ceiling = min((match.score for match in matches), default=1.0)
        matches += rank(shortlist, model.parts["ranker"], limit - len(matches), at_least, ceiling)
        seen += page
        if among is not None or len(matches) in (0, limit) or len(matches) < _PASSING * len(seen):
            break
        page = runners_up(snapshot, found.scores, seen, 2 * size)
    return matches


def shortlist_for(snapshot: Snapshot, encoded: EncodedQuery, model: Model) -> Shortlist | None:
    """The first page of candidates, which is what a ranker is fitted to."""
    if not snapshot.size or not len(encoded.tables):
        return None
    found = first_pass(snapshot, encoded)
    page = nominate(snapshot, found.scores, min(DEPTH, affordable(encoded)))
    return investigate(snapshot, encoded, model, found, page) if page else None


def rank(
    shortlist: Shortlist, ranker: Part, limit: int, at_least: float = 0.0, ceiling: float = 1.0
) -> list[Match]:
    scores = led_scores(
        shortlist, scores_of(measure(shortlist, signals_named_by(ranker)), ranker, shortlist.owners)
    )
    order = make_room(shortlist, np.argsort(-scores, kind="stable").tolist(), scores)
    kept = [each for each in order if scores[each] >= at_least][:limit]
    return [explain(shortlist, each, min(ceiling, float(scores[each]))) for each in kept]
