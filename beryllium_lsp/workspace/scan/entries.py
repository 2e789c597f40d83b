"""Searching for a catalog entry, in all its forms."""

from __future__ import annotations

import heapq
from collections.abc import Callable, Sequence

from beryllium_lsp.catalog import Catalog, Entry, load_catalog
from beryllium_lsp.search.results import Match, Method
from beryllium_lsp.steps.procedures import Query
from beryllium_lsp.workspace.answers import USUAL_CHECKS
from beryllium_lsp.workspace.scan.claims import same_code
from beryllium_lsp.workspace.workspace import Workspace


def catalog_of(workspace: Workspace) -> Catalog:
    return load_catalog(workspace.settings.catalog, workspace.model.parts.get("prose"))


def search_entry(
    workspace: Workspace,
    entry: Entry,
    limit: int | None = None,
    method: Method | None = None,
    cancelled: Callable[[], bool] | None = None,
) -> list[Match]:
    """The query lines in the matches are lines of `entry.text`."""
    return search_forms(workspace, entry.queries, limit, method, cancelled)


def search_forms(
    workspace: Workspace,
    forms: Sequence[Query],
    limit: int | None = None,
    method: Method | None = None,
    cancelled: Callable[[], bool] | None = None,
    checks: int = USUAL_CHECKS,
) -> list[Match]:
    """One ranking, in which code appears as the form that it fits best."""
    rankings = [workspace.search(form, limit, method, cancelled, checks=checks) for form in forms]
    if len(rankings) == 1:
        return rankings[0]
    merged: list[Match] = []
    # Merged and not sorted, so that the copies which each ranking has moved down stay down.
    for match in heapq.merge(*rankings, key=lambda match: -match.score):
        if not any(same_code(match, better) for better in merged):
            merged.append(match)
    return merged[: limit or workspace.settings.limit]
