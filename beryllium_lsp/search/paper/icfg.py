"""The undirected ICFG of the procedures that hold hits."""

from __future__ import annotations

import numpy as np

from beryllium_lsp.features.schema import Column
from beryllium_lsp.features.tables import Array
from beryllium_lsp.index.snapshot import Snapshot
from beryllium_lsp.search.paper.graphs import Graph, graph_of
from beryllium_lsp.search.paper.hits import Hits


def icfg_of(snapshot: Snapshot, hits: Hits) -> Graph:
    """Its nodes are the rows of the table `step`."""
    tables = hits.tables
    firsts = tables.starts("step")
    offsets = firsts[tables.owners("edge")]
    call_sites, callees = _calls(snapshot, hits)
    sources = np.concatenate([tables[Column.EDGE_SOURCE] + offsets, call_sites])
    targets = np.concatenate(
        [tables[Column.EDGE_TARGET] + offsets, (firsts[:-1] + tables[Column.PROCEDURE_ENTRY])[callees]]
    )
    return graph_of(int(firsts[-1]), sources, targets)


def _calls(snapshot: Snapshot, hits: Hits) -> tuple[Array, Array]:
    """The step row of each call among the procedures, and the position of its callee."""
    tables = hits.tables
    positions = {procedure: position for position, procedure in enumerate(hits.ids.tolist())}
    firsts = tables.starts("step").tolist()
    # Resolving calls is slow, and many procedures name none of the others.
    naming = np.isin(tables[Column.CALL_NAME_HASH], tables[Column.PROCEDURE_NAME_HASH])
    calls = [
        (firsts[caller] + step, positions[callee])
        for caller in np.unique(tables.owners("call")[naming]).tolist()
        for step, callee in snapshot.calls.callees(int(hits.ids[caller]))
        if callee in positions
    ]
    call_sites, callees = np.array(calls, np.int64).reshape(-1, 2).T
    return call_sites, callees
