"""A query's matches, as they are shown."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from beryllium_lsp.search import search

if TYPE_CHECKING:
    from beryllium_lsp.search.results import Match, Method
    from beryllium_lsp.steps.procedures import Query
    from beryllium_lsp.workspace.workspace import Workspace


def answer(
    workspace: Workspace, query: Query, limit: int, method: Method, cancelled: Callable[[], bool]
) -> list[Match]:
    return search(workspace.snapshot, query, workspace.model, limit, method, cancelled)
