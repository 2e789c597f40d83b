"""Candidates, alignment, ranking and confidence."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from beryllium_lsp.features.model import Model
    from beryllium_lsp.index.snapshot import Snapshot
    from beryllium_lsp.search.results import Match, Method
    from beryllium_lsp.steps.procedures import Query


def search(
    snapshot: Snapshot,
    query: Query,
    model: Model,
    limit: int = 10,
    method: Method = "hybrid",
    cancelled: Callable[[], bool] = lambda: False,
) -> list[Match]:
    """The best matches, in rank order. Raises `Cancelled` once `cancelled()` is true."""
    # Imported here, so that `results` can be used without numpy and one method without the other's needs.
    if not query.procedures:
        from beryllium_lsp.search.by_words import search_by_words

        return search_by_words(snapshot, query, model, limit, cancelled)
    if method == "paper":
        from beryllium_lsp.search.paper import search_paper

        return search_paper(snapshot, query, model, limit, cancelled)
    from beryllium_lsp.search.encoding import encode
    from beryllium_lsp.search.hybrid import search_hybrid

    return search_hybrid(snapshot, encode(query, model), model, limit, cancelled)
