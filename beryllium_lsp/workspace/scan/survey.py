"""Which of the catalog's algorithms does a workspace implement?"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable

from beryllium_lsp.catalog import Catalog, Entry
from beryllium_lsp.search.results import Match
from beryllium_lsp.workspace.scan.claims import Claim, Finding, winners
from beryllium_lsp.workspace.scan.entries import catalog_of
from beryllium_lsp.workspace.scan.probes import probe
from beryllium_lsp.workspace.workspace import Workspace

# A scan asks over a hundred questions, most with no answer. `benchmarks.scan` sets these.
SURE = 0.8
# A wrapper or a neighbour that bears the algorithm's name can score as high, but does few of its steps.
_STEPS_FOUND = 0.3
# Once an algorithm is found, its name is all over the project, so a further implementation must show more.
_SURE_OF_ANOTHER, _STEPS_OF_ANOTHER = 0.99, 0.75


def scan(
    workspace: Workspace,
    cancelled: Callable[[], bool] | None = None,
    progress: Callable[[int, int], None] | None = None,
    *,
    catalog: Catalog | None = None,
    sure: float = SURE,
) -> list[Finding]:
    """The algorithms whose matches score at least `sure`, by category and id."""
    snapshot, entries = workspace.snapshot, (catalog or catalog_of(workspace)).entries
    claims: list[Claim] = []
    for done, entry in enumerate(entries, 1):
        claims += probe(snapshot, entry, workspace.model, sure, cancelled)
        if progress:
            progress(done, len(entries))
    return findings_among(claims)


def findings_among(claims: Iterable[Claim]) -> list[Finding]:
    matches: defaultdict[Entry, list[Match]] = defaultdict(list)
    for entry, match in winners(claims):
        share = len(match.steps) / max(1, len(match.steps) + len(match.missing_steps))
        is_another = match.score >= _SURE_OF_ANOTHER and share >= _STEPS_OF_ANOTHER
        if is_another if entry in matches else share >= _STEPS_FOUND:
            matches[entry].append(match)
    return [Finding(entry, matches[entry]) for entry in sorted(matches, key=lambda e: (e.category, e.id))]
