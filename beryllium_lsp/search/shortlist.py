"""Everything that is known about a query's candidates before they are scored."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

import numpy as np

from beryllium_lsp.features.model import Model
from beryllium_lsp.features.schema import Column, Table
from beryllium_lsp.features.tables import Array, Tables
from beryllium_lsp.index.snapshot import Snapshot
from beryllium_lsp.search.alignment import Alignment, align
from beryllium_lsp.search.alignment.windows import window_size
from beryllium_lsp.search.encoding import EncodedQuery
from beryllium_lsp.search.first_pass import FirstPass
from beryllium_lsp.search.lexical.naming import Names, Naming
from beryllium_lsp.search.lexical.scoring import owners_of
from beryllium_lsp.search.overlap import Overlap, overlap_of
from beryllium_lsp.steps.identifiers import split_name

_TABLES: tuple[Table, ...] = ("step", "shape", "use", "absorbed", "call", "symbol", "word", "phrase")
_TEST_WORDS = frozenset({"test", "tests", "spec"})
DEPTH = 32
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
    bests: dict[str, float]  # of each score, in the whole snapshot
    masses: dict[str, float]
    overlap: Overlap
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
        """By the conventions of test runners: a file, a folder or a function of no arguments is called so."""
        words = (
            (*split_name(path), *split_name("" if arity else symbol.rpartition(".")[2])[:1])
            for (path, symbol), arity in zip(
                self._places, self.tables[Column.PROCEDURE_MAX_ARITY], strict=True
            )
        )
        return np.array([not _TEST_WORDS.isdisjoint(own) for own in words])

    @cached_property
    def owners(self) -> Array:
        """A number that the candidates of one class share, and those of one file that are in no class."""
        owners: Array = owners_of(self.snapshot)[self.ids]
        return owners

    @cached_property
    def classmates(self) -> Array:
        """[candidate, other]: whether they are two methods of one class."""
        is_method = self.tables[Column.PROCEDURE_SCOPE_HASH] != 0
        mates: Array = (self.owners[:, None] == self.owners) & is_method & ~np.eye(len(self.ids), dtype=bool)
        return mates

    @cached_property
    def naming(self) -> Naming:
        names = [Names.of(path, symbol) for path, symbol in self._places]
        return Naming(names, self.encoded.subject, self.snapshot, self.model)

    @cached_property
    def _places(self) -> list[tuple[str, str]]:
        paths = (self.snapshot.file_of(procedure).record.path for procedure in self.ids.tolist())
        return [(path, self.tables.symbol(candidate)) for candidate, path in enumerate(paths)]

    def best_caller(self, values: Array) -> Array:
        best: Array = (self.calls.T * values).max(1)
        return best

    def best_in_class(self, values: Array) -> Array:
        best: Array = np.where(self.owners[:, None] == self.owners, values, -np.inf).max(1)
        return best


Signal: TypeAlias = Callable[[Shortlist], Array | float]


def affordable(encoded: EncodedQuery) -> int:
    """Alignment costs a pair per query step and slot, so a very long query gets fewer candidates."""
    steps = len(encoded.tables[Column.STEP_KIND])
    return max(2, _PAIR_BUDGET // (steps * window_size(steps)))


def investigate(
    snapshot: Snapshot, encoded: EncodedQuery, model: Model, found: FirstPass, nominees: Sequence[int]
) -> Shortlist:
    ids = np.array(nominees, np.int64)
    tables = snapshot.take(ids, _TABLES)
    overlap = overlap_of(encoded, tables, model)
    return Shortlist(
        snapshot=snapshot,
        model=model,
        encoded=encoded,
        ids=ids,
        tables=tables,
        scores={name: values[ids] for name, values in found.scores.items()},
        bests={name: float(values.max()) for name, values in found.scores.items()},
        masses=found.masses,
        overlap=overlap,
        alignment=align(encoded, tables, overlap, model),
        calls=_calls_among(snapshot, ids, tables),
    )


def _calls_among(snapshot: Snapshot, ids: Array, tables: Tables) -> Array:
    calls = np.zeros((len(ids), len(ids)), bool)
    numbers = {procedure: number for number, procedure in enumerate(ids.tolist())}
    # Resolving calls is slow, and most candidates name no other.
    naming = np.isin(tables[Column.CALL_NAME_HASH], tables[Column.PROCEDURE_NAME_HASH])
    names = set(tables[Column.PROCEDURE_NAME_HASH].tolist())
    for caller in set(tables.owners("call")[naming].tolist()):
        for callee in snapshot.calls.callees_named(int(ids[caller]), names):
            if callee in numbers:
                calls[caller, numbers[callee]] = True
    np.fill_diagonal(calls, False)
    return calls
