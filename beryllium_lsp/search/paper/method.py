"""From a query to ranked groups."""

from __future__ import annotations

from collections.abc import Callable, Mapping

import numpy as np

from beryllium_lsp.features.describe import describe
from beryllium_lsp.features.model import Model
from beryllium_lsp.features.vectors.blocks import BLOCK_WEIGHTS
from beryllium_lsp.index.snapshot import Snapshot
from beryllium_lsp.index.vectors import nearest_steps
from beryllium_lsp.search.paper.grouping import Group, components_of, groups_in
from beryllium_lsp.search.paper.hits import Hits, hits_of
from beryllium_lsp.search.paper.icfg import icfg_of
from beryllium_lsp.search.paper.matches import match_of
from beryllium_lsp.search.results import Cancelled, Match
from beryllium_lsp.steps.procedures import Query

NEAREST = 100  # source steps for each step of the query


def search_paper(
    snapshot: Snapshot,
    query: Query,
    model: Model,
    limit: int,
    cancelled: Callable[[], bool],
    weights: Mapping[str, float] = BLOCK_WEIGHTS,
) -> list[Match]:
    def check() -> None:
        if cancelled():
            raise Cancelled

    question = describe(query.procedures, (), "", model)
    nearest = nearest_steps(snapshot, model, question, NEAREST, weights=weights, check=check)
    if not (nearest.procedures >= 0).any():
        return []
    hits = hits_of(snapshot, nearest)
    icfg = icfg_of(snapshot, hits)
    best: list[Group] = []
    for component in components_of(hits, icfg):
        check()
        if len(best) >= limit and component.covered < best[-1].covered:
            break
        best += _without_overlaps(groups_in(component, hits, icfg), hits, limit)
        best = sorted(best, key=_rank)[:limit]
    return [match_of(group, hits, question, snapshot) for group in best]


def _rank(group: Group) -> tuple[float, float, int]:
    return -group.gamma, -group.similarity, group.members[0]


def _without_overlaps(groups: list[Group], hits: Hits, limit: int) -> list[Group]:
    taken = np.zeros(len(hits.rows), bool)
    kept: list[Group] = []
    for group in sorted(groups, key=_rank):
        if len(kept) < limit and not taken[group.members].any():
            taken[group.members] = True
            kept.append(group)
    return kept
