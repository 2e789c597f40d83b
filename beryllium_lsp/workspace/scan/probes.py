"""Quick searches for an entry: a scan makes one for every form in the catalog."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import lru_cache

from beryllium_lsp.catalog import Entry
from beryllium_lsp.features.model import Model
from beryllium_lsp.index.snapshot import Snapshot
from beryllium_lsp.search.encoding import EncodedQuery, encode
from beryllium_lsp.search.hybrid import search_hybrid
from beryllium_lsp.search.results import Match
from beryllium_lsp.steps.procedures import Query
from beryllium_lsp.workspace.scan.claims import Claim

# What a scan is sure of ranks high before alignment too, so it takes few nominees at a time.
_DEPTH, _MOST_MATCHES = 10, 200
_BEYOND_DOUBT = 0.99


def probe(
    snapshot: Snapshot,
    entry: Entry,
    model: Model,
    at_least: float,
    cancelled: Callable[[], bool] | None = None,
    among: Sequence[int] | None = None,
) -> list[Claim]:
    """Always by the hybrid method: only its scores can be compared between queries."""
    stop = cancelled or (lambda: False)
    claims: list[Claim] = []
    for encoded in _encoded_forms(entry, model):
        matches = search_hybrid(
            snapshot, encoded, model, _MOST_MATCHES, stop, depth=_DEPTH, among=among, at_least=at_least
        )
        claims += (Claim(entry, match) for match in matches if _does_main_procedure(encoded.query, match))
    return claims


def _does_main_procedure(form: Query, match: Match) -> bool:
    """Neighbouring entries share helpers: a partition alone is neither a quicksort nor a quickselect."""
    main, *helpers = form.procedures
    return (
        not helpers
        or match.score > _BEYOND_DOUBT
        or any(main.line <= step.query_line <= main.end_line for step in match.steps)
    )


@lru_cache(maxsize=512)
def _encoded_forms(entry: Entry, model: Model) -> list[EncodedQuery]:
    return [encode(form, model) for form in entry.queries]
