"""The segment files of one root.

There is no manifest and no lock. A segment says which version of which files it holds, so any set of whole
segments is a valid cache: what is missing is read again, and what is there twice is dropped.
"""

from __future__ import annotations

import os
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from beryllium_lsp.index.cache.folders import claim, folder_for
from beryllium_lsp.index.cache.segment_file import (
    MAPPED_SIZE,
    PARTIAL,
    VECTORS,
    WHOLE,
    Damaged,
    read_segment,
    save_segment,
)
from beryllium_lsp.index.discovery.disk import cause_of, stamp_of
from beryllium_lsp.index.files import FileRecord
from beryllium_lsp.index.segment import Segment

# No living writer takes this long over one segment.
_ABANDONED_SECONDS = 600
DAMAGED = "the cache was damaged; the files it lost are read again"


class Shelf:
    def __init__(self, root: Path, version: str, note: Callable[[str], None]) -> None:
        self.folder = folder_for(root, version)
        self._root = root
        self._note = note
        self._paths: dict[Segment, Path] = {}
        self._mapped: dict[Segment, tuple[Path, os.stat_result]] = {}
        self._undeleted: set[Path] = set()

    def load(self) -> list[Segment]:
        """In an order that every process agrees on, so that all drop the same one of two duplicates."""
        segments = []
        paths = self._list()
        if paths:
            with suppress(OSError):
                claim(self.folder, self._root)
        for path in paths:
            try:
                if path.suffix == WHOLE:
                    segments.append(self._open(path))
                elif _is_left_over(path):
                    self._delete(path)
            except Damaged:
                self._note(DAMAGED)
                self._delete(path)
            except OSError:
                continue  # most likely merged by another process just now
        return sorted(segments, key=lambda segment: -len(segment.files))

    def save(self, segment: Segment) -> Segment:
        """The same segment, mapped from its file if that could be written."""
        path = self.folder / f"{os.urandom(8).hex()}{WHOLE}"
        try:
            claim(self.folder, self._root)
            save_segment(segment, path)
            return self._open(path)
        except FileNotFoundError:
            return segment  # another process cleared or merged it
        except (OSError, Damaged) as error:
            cause = cause_of(error) if isinstance(error, OSError) else "it reads back changed"
            self._note(
                f"cannot write the cache in {self.folder.parent} ({cause}); the index is kept in memory"
            )
            return segment

    def release(self, segment: Segment) -> Path | None:
        """Stop using a segment, but leave its file."""
        self._mapped.pop(segment, None)
        return self._paths.pop(segment, None)

    def discard(self, segment: Segment) -> None:
        if path := self.release(segment):
            self._delete(path)

    def is_current(self, file: FileRecord) -> bool:
        try:
            return stamp_of(os.lstat(self._root / file.path)) == file.stamp
        except OSError:
            return False

    def clear(self) -> None:
        self._paths.clear()
        self._mapped.clear()
        for path in self._list():
            if path.suffix == WHOLE:
                self._delete(path)

    def sweep(self) -> None:
        """Windows cannot delete a file while a snapshot maps it, so try those again."""
        for path in list(self._undeleted):
            self._delete(path)

    def damaged(self) -> list[Segment]:
        """Those whose file changed while mapped. Reading one that was cut short would kill the process."""
        changed = []
        for segment, (path, before) in self._mapped.copy().items():
            with suppress(OSError):  # a deleted file lives on in its mapping
                now = path.stat()
                if (now.st_size, now.st_mtime_ns) != (before.st_size, before.st_mtime_ns):
                    changed.append(segment)
        return changed

    def _list(self) -> list[Path]:
        try:
            return sorted(self.folder.iterdir())
        except OSError:
            return []

    def _open(self, path: Path) -> Segment:
        status = path.stat()
        segment = read_segment(path)
        self._paths[segment] = path
        if status.st_size >= MAPPED_SIZE:
            self._mapped[segment] = (path, status)
        return segment

    def _delete(self, path: Path) -> None:
        if path.suffix == WHOLE:
            self._delete(path.with_suffix(VECTORS))
        self._undeleted.discard(path)
        try:
            path.unlink()
        except OSError:
            if os.path.lexists(path):
                self._undeleted.add(path)


def _is_left_over(path: Path) -> bool:
    if path.suffix == VECTORS:
        return not path.with_suffix(WHOLE).exists()
    return path.suffix == PARTIAL and time.time() - path.stat().st_mtime > _ABANDONED_SECONDS
