"""What the index keeps about one file."""

from __future__ import annotations

import json
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from beryllium_lsp.index.omissions import PARTLY_READ, UNREADABLE, Omission, kind_named
from beryllium_lsp.index.packing import Packed
from beryllium_lsp.steps.procedures import Import


class FileRecord(NamedTuple):
    path: str  # relative to its own root, with `/`
    language: str = ""
    lines: int = 0
    procedures: int = 0
    steps: int = 0
    imports: str = "[]"  # JSON, because few files' imports are ever looked at
    skipped: str = ""  # why the file has no rows
    omitted_as: str = ""  # the kind of omission, if that is not "unreadable"
    is_forced: bool = False  # only the `include` setting kept it from being omitted
    damage: str = ""  # where it could not be parsed, if some of it could
    digest: str = ""  # of its bytes
    stamp: str = ""  # its size and times when it was read; empty when they prove nothing

    @property
    def omission(self) -> Omission | None:
        if self.skipped or self.omitted_as:
            return Omission(self.omitted_as or UNREADABLE, self.skipped)
        return Omission(PARTLY_READ, self.damage) if self.damage else None

    def suits(self, is_included: bool) -> bool:
        """Whether reading the same bytes would give this record, with or without `include` naming them."""
        return kind_named(self.omitted_as).setting != "include" if is_included else not self.is_forced


class Source(NamedTuple):
    """A file to read."""

    path: str
    data: bytes
    is_included: bool = False


class FileRows(NamedTuple):
    record: FileRecord
    packed: Packed | None = None  # None when the file has no procedure


@dataclass(frozen=True)
class FileEntry:
    """A file as a snapshot shows it."""

    path: str  # as results show it
    root: Path
    record: FileRecord

    @property
    def location(self) -> Path:
        return self.root / self.record.path

    @property
    def language(self) -> str:
        return self.record.language

    @cached_property
    def imports(self) -> Sequence[Import]:
        return [Import(*fields) for fields in json.loads(self.record.imports)]


def encode_imports(imports: Sequence[Import]) -> str:
    return json.dumps([(each.module, each.name, each.alias) for each in imports], separators=(",", ":"))
