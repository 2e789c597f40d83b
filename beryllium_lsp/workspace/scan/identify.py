"""Which algorithm is this function?"""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path

from beryllium_lsp.features.schema import Column
from beryllium_lsp.index.snapshot import Snapshot
from beryllium_lsp.search.ranking import LIKELY
from beryllium_lsp.workspace.scan.claims import Claim, by_score
from beryllium_lsp.workspace.scan.entries import catalog_of
from beryllium_lsp.workspace.scan.probes import probe
from beryllium_lsp.workspace.workspace import PathName, Workspace

MAX_ENTRIES = 5


def identify(
    workspace: Workspace, path: PathName, line: int, cancelled: Callable[[], bool] | None = None
) -> list[Claim]:
    """The entries that the function around a 1-based line likely implements, best first; often none."""
    snapshot = workspace.snapshot
    procedure = _procedure_around(snapshot, workspace.locate(path), line)
    if procedure is None:
        return []
    best = []
    for entry in catalog_of(workspace).entries:
        if claims := probe(snapshot, entry, workspace.model, LIKELY, cancelled, among=[procedure]):
            best.append(min(claims, key=by_score))
    return sorted(best, key=by_score)[:MAX_ENTRIES]


def _procedure_around(snapshot: Snapshot, location: Path, line: int) -> int | None:
    real = location.resolve()
    firsts, lasts = snapshot.column(Column.PROCEDURE_LINE), snapshot.column(Column.PROCEDURE_END_LINE)
    around = [
        procedure
        for file in snapshot.files
        if file.path.endswith(location.name) and file.location.resolve() == real
        for procedure in snapshot.procedures_in(file.path)
        if firsts[procedure] <= line <= lasts[procedure]
    ]
    return min(around, key=lambda procedure: int(lasts[procedure] - firsts[procedure]), default=None)
