"""A group as a match."""

from __future__ import annotations

import numpy as np

from beryllium_lsp.features.schema import Column
from beryllium_lsp.features.tables import Array, Tables
from beryllium_lsp.index.snapshot import Snapshot
from beryllium_lsp.search.paper.grouping import Group
from beryllium_lsp.search.paper.hits import Hits
from beryllium_lsp.search.results import Confidence, Fragment, Match, StepMatch

# Mean cosines over the query's steps. Only a near copy of the query reaches the first.
_STRONG, _LIKELY = 0.75, 0.5


def match_of(group: Group, hits: Hits, query: Tables, snapshot: Snapshot) -> Match:
    members = np.sort(group.members)
    owners, cosines = hits.owners[members], hits.cosines[members]
    lines = hits.tables[Column.STEP_LINE][hits.rows[members]]
    procedures = _by_share(owners, cosines)
    files = {owner: snapshot.file_of(int(hits.ids[owner])) for owner in procedures}
    fragments = [
        Fragment(files[owner].path, int(lines[owners == owner].min()), int(lines[owners == owner].max()))
        for owner in procedures
    ]
    # A query step is shown in the main function if it has a hit there: no cosine differs by more than 2.
    closest = (cosines + 2 * (owners == procedures[0])[:, None]).argmax(axis=0)
    found = np.isfinite(cosines).any(axis=0)
    steps: dict[int, StepMatch] = {}
    for step, hit in zip(found.nonzero()[0].tolist(), closest[found].tolist(), strict=True):
        for line in _query_lines(query, step):
            steps.setdefault(line, StepMatch(line, files[owners[hit]].path, int(lines[hit])))
    missing = {line for step in (~found).nonzero()[0].tolist() for line in _query_lines(query, step)}
    main = fragments[0]
    return Match(
        main.path,
        main.start_line,
        main.end_line,
        symbol=hits.tables.symbol(procedures[0]) or "(top level)",
        language=files[procedures[0]].language,
        score=round(group.gamma / (len(found) + 1), 4),
        confidence=_confidence(cosines[owners == procedures[0]]),
        fragments=tuple(fragments),
        steps=tuple(step for _, step in sorted(steps.items())),
        missing_steps=tuple(sorted(missing - set(steps))),
        gamma=round(group.gamma, 4),
    )


def _by_share(owners: Array, cosines: Array) -> list[int]:
    """The procedures of a group, from the one that holds most of its hits. Nearer hits win a tie."""
    procedures, places, counts = np.unique(owners, return_inverse=True, return_counts=True)
    return list(procedures[np.lexsort((-np.bincount(places, cosines.max(axis=1)), -counts))].tolist())


def _query_lines(query: Tables, row: int) -> list[int]:
    """A step's own line, and those of the steps merged into it."""
    absorbing = query.starts("step")[query.owners("absorbed")] + query[Column.ABSORBED_STEP]
    return [int(query[Column.STEP_LINE][row]), *query[Column.ABSORBED_LINE][absorbing == row].tolist()]


def _confidence(cosines: Array) -> Confidence:
    """Gamma is high for some group in any workspace, so this asks how near the main function's hits are."""
    closeness = cosines.max(axis=0).clip(0).mean()
    return "strong" if closeness >= _STRONG else "likely" if closeness >= _LIKELY else "weak"
