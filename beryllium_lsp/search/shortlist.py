"""Everything that is known about a query's candidates before they are scored."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from beryllium_lsp.features.model import Model
from beryllium_lsp.features.schema import Column, Table
from beryllium_lsp.features.tables import Array, Tables
from beryllium_lsp.index.snapshot import Snapshot
from beryllium_lsp.search.alignment import Alignment, align
from beryllium_lsp.search.alignment.windows import window_size
from beryllium_lsp.search.encoding import EncodedQuery
from beryllium_lsp.search.first_pass import first_pass, nominate
from beryllium_lsp.search.overlap import overlap_of
from beryllium_lsp.search.results import Cancelled
from beryllium_lsp.steps.identifiers import split_name

_TABLES: tuple[Table, ...] = ("step", "shape", "use", "absorbed", "call", "symbol")
_TEST_WORDS = frozenset({"test", "tests", "spec"})
DEPTH = 40
# Alignment costs a pair per query step and slot, so a very long query gets fewer candidates.
_PAIR_BUDGET = 150_000


@dataclass(frozen=True)
class Shortlist:
    """Candidates are numbered by their position in `ids`."""

    snapshot: Snapshot
    model: Model
    encoded: EncodedQuery
    ids: Array
    tables: Tables
    scores: dict[str, Array]  # from the first pass
    alignment: Alignment
    calls: Array  # [caller, callee]

    @cached_property
    def has_loop(self) -> Array:
        found: Array = (
            np.maximum.reduceat(self.tables[Column.STEP_LOOP_DEPTH], self.tables.starts("step")[:-1]) > 0
        )
        return found

    @cached_property
    def is_test(self) -> Array:
        """By the conventions of test runners: a file, a folder or the function itself is called so."""

        def words(candidate: int, procedure: int) -> tuple[str, ...]:
            file, symbol = self.snapshot.file_of(procedure), self.tables.symbol(candidate)
            return (*split_name(file.record.path), *split_name(symbol.rpartition(".")[2])[:1])

        return np.array([not _TEST_WORDS.isdisjoint(words(*pair)) for pair in enumerate(self.ids.tolist())])


def investigate(
    snapshot: Snapshot,
    encoded: EncodedQuery,
    model: Model,
    limit: int,
    cancelled: Callable[[], bool] = lambda: False,
    *,
    depth: int = DEPTH,
    among: Sequence[int] | None = None,
) -> Shortlist | None:
    """Align about `depth` candidates, or those in `among`. None when there is no candidate at all."""
    steps = len(encoded.tables[Column.STEP_KIND])
    affordable = max(2, _PAIR_BUDGET // (steps * window_size(steps)))
    scores = first_pass(snapshot, encoded, model)
    if among is None:
        among = nominate(snapshot, scores, min(depth, affordable), min(limit, 4 * affordable))
    ids = np.array(among, np.int64)
    if cancelled():
        raise Cancelled
    if not len(ids):
        return None
    tables = snapshot.take(ids, _TABLES)
    alignment = align(encoded, tables, overlap_of(encoded, tables, model), model)
    if cancelled():
        raise Cancelled
    scores = {name: values[ids] for name, values in scores.items()}
    calls = _calls_among(snapshot, ids, tables)
    return Shortlist(snapshot, model, encoded, ids, tables, scores, alignment, calls)


def _calls_among(snapshot: Snapshot, ids: Array, tables: Tables) -> Array:
    calls = np.zeros((len(ids), len(ids)), bool)
    numbers = {procedure: number for number, procedure in enumerate(ids.tolist())}
    # Resolving calls is slow, and most candidates name no other.
    naming = np.isin(tables[Column.CALL_NAME_HASH], tables[Column.PROCEDURE_NAME_HASH])
    for caller in np.unique(tables.owners("call")[naming]).tolist():
        for _, callee in snapshot.calls.callees(int(ids[caller])):
            if callee in numbers:
                calls[caller, numbers[callee]] = True
    np.fill_diagonal(calls, False)
    return calls
