"""A segment together with which of its files are live."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from beryllium_lsp.features.tables import Array, Tables
from beryllium_lsp.index.files import FileEntry
from beryllium_lsp.index.segment import Segment


@dataclass(eq=False)
class View:
    """A segment as one snapshot sees it."""

    segment: Segment
    live_files: Array  # False is a tombstone
    root: Path
    prefix: str = ""  # what results show before the root-relative path
    first: int = 0  # the id of its first procedure

    @property
    def tables(self) -> Tables:
        return self.segment.tables

    @cached_property
    def live(self) -> Array:
        live: Array = self.live_files[self.segment.file_numbers]
        return live

    @cached_property
    def all_live(self) -> bool:
        return bool(self.live.all())

    def shows_the_same(self, other: View) -> bool:
        is_alike = (self.segment, self.root, self.prefix) == (other.segment, other.root, other.prefix)
        return is_alike and np.array_equal(self.live_files, other.live_files)

    def file(self, number: int) -> FileEntry:
        record = self.segment.files[number]
        return self.segment.memo(
            (self.root, self.prefix, number), lambda: FileEntry(self.prefix + record.path, self.root, record)
        )
