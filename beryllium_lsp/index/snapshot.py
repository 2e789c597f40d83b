"""A snapshot: the whole index at one moment. It never changes, so a search needs no lock."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any, TypeVar, cast

import numpy as np

from beryllium_lsp.features.model import Model
from beryllium_lsp.features.schema import Column, Table, TermTable
from beryllium_lsp.features.tables import Array, Tables, join
from beryllium_lsp.index.calls import CallGraph
from beryllium_lsp.index.files import FileEntry
from beryllium_lsp.index.segment import NO_PROCEDURES, segment_from_rows
from beryllium_lsp.index.view import View

T = TypeVar("T")


class Snapshot:
    """Procedures have the ids 0 to `size - 1`. Those of replaced files keep theirs, but are not `live`."""

    def __init__(self, views: Iterable[View] = (), is_partial: bool = False) -> None:
        self.is_partial = is_partial  # it holds only the files that were read first, for some question
        self._views: list[View] = []
        self.size = 0
        for view in views:
            self._views.append(View(view.segment, view.live_files, view.root, view.prefix, self.size))
            self.size += len(view.tables)
        self.segments: Sequence[View] = [view for view in self._views if len(view.tables)]
        self._firsts = [view.first for view in self.segments]
        self._memos: dict[Hashable, Any] = {}

    def memo(self, key: Hashable, build: Callable[[], T]) -> T:
        """A value that is built on first use and lives as long as the snapshot."""
        memos = self._memos
        if key not in memos:
            memos[key] = build()
        return cast(T, memos[key])

    def forget(self) -> None:
        """Drop the memos. Some point back at the snapshot, and would keep it until a full collection."""
        self._memos = {}

    @cached_property
    def live(self) -> Array:
        return _joined([view.live for view in self.segments], bool)

    @cached_property
    def files(self) -> Sequence[FileEntry]:
        """The live files, those with no procedure too."""
        return [view.file(number) for view in self._views for number in view.live_files.nonzero()[0].tolist()]

    @property
    def calls(self) -> CallGraph:
        return self.memo(CallGraph, lambda: CallGraph(self.segments))

    def column(self, name: Column) -> Array:
        """A column of the table `procedure`, by id."""
        return self.memo(name, lambda: _joined([view.tables[name] for view in self.segments], np.int64))

    def postings(self, table: TermTable, terms: Array) -> tuple[Array, Array, Array]:
        """For each pair of a term and a live procedure that holds it: position in `terms`, id, count."""
        terms = np.asarray(terms, np.uint32)
        which, ids, counts = [], [], []
        for view in self.segments:
            positions, procedures, times = view.segment.postings(table).look_up(terms)
            if not view.all_live:
                live = view.live.take(procedures)
                positions, procedures, times = positions[live], procedures[live], times[live]
            procedures += view.first
            which.append(positions)
            ids.append(procedures)
            counts.append(times)
        return _joined(which, np.intp), _joined(ids, np.intp), _joined(counts, np.uint8)

    def holders(self, table: TermTable, terms: Array) -> Array:
        """How many live procedures hold each term."""
        counts = np.zeros(len(terms), np.intp)
        for view in self.segments:
            postings = view.segment.postings(table)
            if view.all_live:
                starts, ends = postings.bounds(terms)
                counts += ends - starts
            else:
                which, procedures, _ = postings.look_up(terms)
                counts += np.bincount(which[view.live.take(procedures)], minlength=len(terms))
        return counts

    def take(self, ids: Array | Sequence[int], tables: Collection[Table] | None = None) -> Tables:
        """A copy of some procedures, in the given order, with all tables or only the named ones."""
        ids = np.asarray(ids, np.int64)
        if not len(ids):
            return (self.segments[0].tables if self.segments else NO_PROCEDURES).take(ids, tables)
        owners = np.searchsorted(self._firsts, ids, "right") - 1
        parts = [
            self.segments[owner].segment.take(ids[owners == owner] - self._firsts[owner], tables)
            for owner in sorted(set(owners.tolist()))
        ]
        if (owners[1:] >= owners[:-1]).all():
            return join(parts)
        return join(parts).take(np.argsort(np.argsort(owners, kind="stable")))

    def segment_of(self, procedure: int) -> View:
        return self.segments[bisect_right(self._firsts, procedure) - 1]

    def file_of(self, procedure: int) -> FileEntry:
        view = self.segment_of(procedure)
        return view.file(int(view.segment.file_numbers[procedure - view.first]))

    def procedures_in(self, path: str) -> range:
        """The live procedures of a file, by its path as results show it."""
        for view in self.segments:
            if path.startswith(view.prefix):
                number = view.segment.numbers_by_path.get(path[len(view.prefix) :])
                if number is not None and view.live_files[number]:
                    return range(*(view.segment.file_starts[number : number + 2] + view.first).tolist())
        return range(0)


def snapshot_of(files: Mapping[str, str], model: Model) -> Snapshot:
    """A snapshot of some texts by their paths, built in memory."""
    from beryllium_lsp.index.reading.rows import rows_of_text

    rows = [rows_of_text(text, path, model) for path, text in files.items()]
    segment = segment_from_rows(rows)
    return Snapshot([View(segment, np.ones(len(rows), bool), Path.cwd())])


def _joined(arrays: Sequence[Array], empty_type: type) -> Array:
    if len(arrays) == 1:
        return arrays[0]
    return np.concatenate(arrays) if arrays else np.zeros(0, empty_type)
