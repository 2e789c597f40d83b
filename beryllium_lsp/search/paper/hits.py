"""The source steps that are among the nearest to some step of the query."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from beryllium_lsp.features.schema import Table
from beryllium_lsp.features.tables import Array, Tables
from beryllium_lsp.index.snapshot import Snapshot
from beryllium_lsp.index.vectors import Nearest, path_ranks

_TABLES: tuple[Table, ...] = ("step", "edge", "call", "symbol")


@dataclass(frozen=True, slots=True)
class Hits:
    """Numbered in the order of paths and lines, so that nothing depends on how the index was built."""

    ids: Array  # the procedures that hold hits
    tables: Tables  # those procedures
    rows: Array  # each hit's row in the table `step`
    owners: Array  # each hit's position in `ids`
    cosines: Array  # [hit, query step]; -inf unless the hit is among that step's nearest


def hits_of(snapshot: Snapshot, nearest: Nearest) -> Hits:
    found = nearest.procedures >= 0
    ids, owners = np.unique(nearest.procedures[found], return_inverse=True)
    order = np.lexsort((ids, path_ranks(snapshot)[ids]))
    tables = snapshot.take(ids[order], _TABLES)
    rows = tables.starts("step")[np.argsort(order)[owners]] + nearest.steps[found]
    rows, hit_numbers = np.unique(rows, return_inverse=True)
    cosines = np.full((len(rows), len(found)), -np.inf, np.float32)
    cosines[hit_numbers, found.nonzero()[0]] = nearest.cosines[found]
    return Hits(ids[order], tables, rows, tables.owners("step")[rows], cosines)
