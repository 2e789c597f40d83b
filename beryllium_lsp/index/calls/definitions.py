"""What resolution knows of procedures and their files, read from a snapshot's columns on demand."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from beryllium_lsp.features.schema import Column
from beryllium_lsp.features.tables import Array
from beryllium_lsp.index.calls.modules import Imports, ModulePath, module_path, read_imports
from beryllium_lsp.index.segment import Segment
from beryllium_lsp.index.view import View

_COLUMNS = (
    Column.PROCEDURE_NAME_HASH,
    Column.PROCEDURE_SCOPE_HASH,
    Column.PROCEDURE_MIN_ARITY,
    Column.PROCEDURE_MAX_ARITY,
)
_FAMILIES = {"cpp": "c", "cuda": "c", "cython": "python", "kotlin": "java", "typescript": "javascript"}
# A name that more procedures bear is looked up only in one file or one class.
MAX_NAMESAKES = 40


@dataclass(eq=False)
class File:
    view: View
    number: int
    language: str
    family: str  # languages that can call each other share one

    @cached_property
    def path(self) -> ModulePath:
        return module_path((*self.view.root.parts, *self.view.segment.files[self.number].path.split("/")))

    @cached_property
    def imports(self) -> Imports:
        return read_imports(self.view.file(self.number).imports, self.path, self.family)

    @cached_property
    def procedures(self) -> range:
        first, end = self.view.segment.file_starts[self.number : self.number + 2].tolist()
        return range(first + self.view.first, end + self.view.first)


class Definition(NamedTuple):
    id: int
    file: File
    name: int
    scope: int
    min_arity: int
    max_arity: int

    def encloses(self, other: Definition) -> bool:
        view = self.file.view
        lines, ends = view.tables[Column.PROCEDURE_LINE], view.tables[Column.PROCEDURE_END_LINE]
        outer, inner = self.id - view.first, other.id - view.first
        return self.file is other.file and bool(lines[outer] <= lines[inner] <= ends[outer])


class Definitions:
    def __init__(self, views: Sequence[View]) -> None:
        self.views = views
        self._firsts = [view.first for view in views]
        self._columns = [[view.tables[column] for column in _COLUMNS] for view in views]
        self._names = [view.segment.memo(_ByName, partial(_ByName, view.segment)) for view in views]
        self._files: dict[tuple[int, int], File] = {}
        self._definitions: dict[int, Definition] = {}
        self._named: dict[int, list[int]] = {}

    def of(self, procedure: int) -> Definition:
        if known := self._definitions.get(procedure):
            return known
        position = bisect_right(self._firsts, procedure) - 1
        view = self.views[position]
        row = procedure - view.first
        number = view.segment.file_numbers.item(row)
        if (file := self._files.get((position, number))) is None:
            language = view.segment.files[number].language
            new = File(view, number, language, _FAMILIES.get(language, language))
            file = self._files.setdefault((position, number), new)  # another search may have got there first
        names, scopes, fewest, most = self._columns[position]
        found = Definition(
            procedure, file, names.item(row), scopes.item(row), fewest.item(row), most.item(row)
        )
        self._definitions[procedure] = found
        return found

    def named(self, name: int) -> list[int]:
        """The ids of the live procedures of a name, in order."""
        if (found := self._named.get(name)) is None:
            found = []
            for view, names in zip(self.views, self._names, strict=True):
                if (rows := names.rows(name)) is not None:
                    found += ((rows if view.all_live else rows[view.live[rows]]) + view.first).tolist()
            self._named[name] = found
        return found

    def in_file(self, name: int, file: File) -> list[Definition]:
        ids, own = self.named(name), file.procedures
        return [self.of(n) for n in ids[bisect_right(ids, own.start - 1) : bisect_right(ids, own.stop - 1)]]

    def in_scope(self, name: int, scope: int) -> list[Definition]:
        found = []
        for view, names, columns in zip(self.views, self._names, self._columns, strict=True):
            if (rows := names.rows(name)) is not None:
                rows = rows[columns[1][rows] == scope]
                found += (rows[view.live[rows]] + view.first).tolist()
        return [self.of(n) for n in found] if len(found) <= MAX_NAMESAKES else []


class _ByName:
    """A segment's procedures by name. It outlives snapshots, so an edit does not pay for it again."""

    def __init__(self, segment: Segment) -> None:
        hashes = segment.tables[Column.PROCEDURE_NAME_HASH]
        self._order = np.argsort(hashes, kind="stable")
        names, starts = np.unique(hashes[self._order], return_index=True)
        self._starts = np.append(starts, len(hashes))
        self._positions = dict(zip(names.tolist(), range(len(names)), strict=True))

    def rows(self, name: int) -> Array | None:
        position = self._positions.get(name)
        return None if position is None else self._order[self._starts[position] : self._starts[position + 1]]
