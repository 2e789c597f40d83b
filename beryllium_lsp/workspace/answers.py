"""A query's matches, as they are shown: the first few are checked, and the others claim nothing."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

from beryllium_lsp.search import search
from beryllium_lsp.search.results import Cancelled
from beryllium_lsp.search.verdict import verdict_of

if TYPE_CHECKING:
    from beryllium_lsp.index.snapshot import Snapshot
    from beryllium_lsp.search.results import Match, Method
    from beryllium_lsp.steps.procedures import Query
    from beryllium_lsp.workspace.workspace import Workspace

USUAL_CHECKS = 3  # each costs about as much as half a search
# A lens, its hover and a click on it ask the same question.
_QUESTIONS_KEPT = 32


class _Findings(NamedTuple):
    matches: list[Match]
    checked: dict[int, Match]  # by rank, as far as anybody has asked


def answer(
    workspace: Workspace, query: Query, limit: int, method: Method, checks: int, cancelled: Callable[[], bool]
) -> list[Match]:
    snapshot = workspace.snapshot
    recent: dict[Hashable, _Findings] = snapshot.memo(_Findings, dict)
    question = repr(query), limit, method
    if (findings := recent.pop(question, None)) is None:
        findings = _Findings(search(snapshot, query, workspace.model, limit, method, cancelled), {})
    matches, checked = recent[question] = findings
    for old in list(recent)[:-_QUESTIONS_KEPT]:
        recent.pop(old, None)
    is_close = method != "paper" and verdict_of(matches) != "absent"
    answers = []
    for rank, match in enumerate(matches):
        if cancelled():
            raise Cancelled
        match = with_cell(workspace, match)
        if is_close and rank < checks and (not rank or match.confidence != "weak"):
            answers.append(checked.get(rank) or with_check(workspace, snapshot, query, match))
            if answers[-1].checked:
                checked[rank] = answers[-1]
        else:
            answers.append(unchecked(match))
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
