"""A segment: the rows of some files, with their inverted lists. It never changes."""

from __future__ import annotations

from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any, TypeVar, cast

import numpy as np

from beryllium_lsp.features.schema import TERMS, Column, Table, TermTable
from beryllium_lsp.features.tables import Array, Tables, join
from beryllium_lsp.index.files import FileRecord, FileRows
from beryllium_lsp.index.packing import pack, unpack
from beryllium_lsp.index.postings import Postings, invert

T = TypeVar("T")
NO_PROCEDURES = Tables({Column.PROCEDURE_LINE: np.zeros(0, np.int32)})


class Segment:
    def __init__(
        self,
        files: Sequence[FileRecord],
        tables: Tables,
        derived: Mapping[str, Array],
        file: Path | None = None,
        unmap: Callable[[], None] = lambda: None,
    ) -> None:
        self.files = files
        self.tables = tables
        self.derived = derived  # arrays over the whole segment, stored with it
        self.file = file  # that it was read from
        self._unmap = unmap
        self._memos: dict[Hashable, Any] = {}

    def postings(self, table: TermTable) -> Postings:
        def gather() -> Postings:
            return Postings(*(self.derived[f"{table}.{field}"] for field in Postings._fields))

        return self.memo((Postings, table), gather)

    def take(self, procedures: Array, tables: Collection[Table] | None = None) -> Tables:
        """A copy of some procedures. The large columns that it came from do not stay in memory."""
        taken = self.tables.take(procedures, tables)
        self._unmap()
        return taken

    def memo(self, key: Hashable, build: Callable[[], T]) -> T:
        """A value that is built on first use and lives as long as the segment."""
        if key not in self._memos:
            self._memos.setdefault(key, build())  # another thread may have got there first
        return cast(T, self._memos[key])

    @cached_property
    def file_starts(self) -> Array:
        """The first procedure of each file, and then the number of procedures."""
        return np.cumsum([0, *(file.procedures for file in self.files)])

    @cached_property
    def file_numbers(self) -> Array:
        """The file of each procedure."""
        return np.repeat(np.arange(len(self.files), dtype=np.int32), np.diff(self.file_starts))

    @cached_property
    def numbers_by_path(self) -> Mapping[str, int]:
        return {file.path: number for number, file in enumerate(self.files)}

    @cached_property
    def size_in_bytes(self) -> int:
        columns = sum(column.nbytes for column in self.tables.columns.values())
        return columns + sum(len(file.path) + len(file.imports) for file in self.files)

    @cached_property
    def weights(self) -> Array:
        """Roughly, each file's part in the size."""
        return np.array([1 + file.steps for file in self.files])

    def rows_of(self, number: int) -> FileRows:
        """A copy of one file's rows."""
        procedures = np.arange(*self.file_starts[number : number + 2])
        return FileRows(self.files[number], pack(self.take(procedures)) if len(procedures) else None)


def segment_from_rows(files: Sequence[FileRows]) -> Segment:
    packed = [file.packed for file in files if file.packed]
    return build_segment([file.record for file in files], [unpack(packed)] if packed else [])


def build_segment(files: Sequence[FileRecord], parts: Sequence[Tables]) -> Segment:
    """A segment of files whose procedures are those of `parts`, one after another."""
    filled = [part for part in parts if part]
    if not filled:
        return Segment(files, NO_PROCEDURES, {})
    tables = join(filled)
    return Segment(files, tables, _derive(tables))


def _derive(tables: Tables) -> dict[str, Array]:
    return {
        f"{table}.{field}": array
        for table in TERMS
        for field, array in invert(tables, table)._asdict().items()
    }
