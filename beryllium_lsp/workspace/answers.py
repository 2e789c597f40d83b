"""A query's matches, as they are shown: the first few are checked, and the others claim nothing."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING

from beryllium_lsp.search import search
from beryllium_lsp.search.results import Cancelled
from beryllium_lsp.search.verdict import verdict_of

if TYPE_CHECKING:
    from beryllium_lsp.index.snapshot import Snapshot
    from beryllium_lsp.search.results import Match, Method
    from beryllium_lsp.steps.procedures import Query
    from beryllium_lsp.workspace.workspace import Workspace

MOST_CHECKED = 3  # every search pays for them


def answer(
    workspace: Workspace, query: Query, limit: int, method: Method, cancelled: Callable[[], bool]
) -> list[Match]:
    snapshot = workspace.snapshot
    matches = search(snapshot, query, workspace.model, limit, method, cancelled)
    is_close = method != "paper" and verdict_of(matches) != "absent"
    answers = []
    for rank, match in enumerate(matches):
        if cancelled():
            raise Cancelled
        match = with_cell(workspace, match)
        is_shown = is_close and rank < MOST_CHECKED and (not rank or match.confidence != "weak")
        answers.append(with_check(workspace, snapshot, query, match) if is_shown else unchecked(match))
    return answers


def with_check(workspace: Workspace, snapshot: Snapshot, query: Query, match: Match) -> Match:
    """The match stays unchecked if the query has no steps, or its file has changed since it was indexed."""
    if not query.procedures:
        return unchecked(match)
    from beryllium_lsp.checking import checked
    from beryllium_lsp.checking.acceptance import with_accepted
    from beryllium_lsp.search.reasons import with_steps
    from beryllium_lsp.workspace.excerpts import read_again

    # A file that has gone, or code that no rule foresaw, must cost only its own check and not the search.
    with suppress(Exception):
        sources = read_again(workspace, snapshot, match)
        match = checked(query, match, sources)
        if match.checked:
            return with_steps(with_accepted(query, match, sources))
    return unchecked(match)


def with_cell(workspace: Workspace, match: Match) -> Match:
    if not match.path.lower().endswith(".ipynb"):
        return match
    from beryllium_lsp.source import cell_at

    place = cell_at(workspace.lines(match.path), match.start_line)
    return replace(match, cell=place[0]) if place else match


def unchecked(match: Match) -> Match:
    """That the search found no counterpart for a step does not show that it is missing."""
    return replace(match, missing_steps=(), unlocated_steps=match.unlocated_steps + match.missing_steps)
