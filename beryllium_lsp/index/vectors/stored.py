"""A segment's FAISS lists are made when first needed, and kept in a file beside it."""

from __future__ import annotations

import threading
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from beryllium_lsp.features.model import Model
from beryllium_lsp.features.tables import Array
from beryllium_lsp.index.cache.segment_file import VECTORS, Damaged, read_segment, save_segment
from beryllium_lsp.index.discovery.disk import stamp_of
from beryllium_lsp.index.segment import NO_PROCEDURES, Segment
from beryllium_lsp.index.vectors.lists import CellLists, list_arrays

# Fewer take a moment to index, so an edit leaves that to the next search.
STORED_FROM_STEPS = 4000


@dataclass
class _Held:
    lists: CellLists | None = None
    stamp: str = ""  # of the file that they are mapped from
    lock: threading.Lock = field(default_factory=threading.Lock)


def lists_of(segment: Segment, model: Model, check: Callable[[], None] = lambda: None) -> CellLists:
    """`check` may raise, to stop the making of them."""
    held, file = segment.memo(_Held, _Held), file_for(segment)
    with held.lock:
        # Reading a mapped file that was cut short would kill the process. One that was deleted lives on.
        if held.lists is None or (held.stamp and _stamp(file) not in (held.stamp, "")):
            arrays = _load(file) or list_arrays(segment, model, check)
            held.lists, held.stamp = CellLists(_mapped(arrays, file)), _stamp(file)
        return held.lists


def file_for(segment: Segment) -> Path | None:
    """None when the lists are not worth storing, or there is no place for them."""
    is_large = segment.tables.starts("step")[-1] >= STORED_FROM_STEPS
    return segment.file.with_suffix(VECTORS) if segment.file and is_large else None


def _mapped(arrays: Mapping[str, Array], file: Path | None) -> Mapping[str, Array]:
    if file and not file.exists():
        with suppress(OSError):
            save_segment(Segment([], NO_PROCEDURES, arrays), file)
            return _load(file) or arrays
    return arrays


def _load(file: Path | None) -> Mapping[str, Array] | None:
    if file:
        with suppress(OSError):
            try:
                return read_segment(file).derived
            except Damaged:
                file.unlink()
    return None


def _stamp(file: Path | None) -> str:
    with suppress(OSError):
        return stamp_of(file.stat()) if file else ""
    return ""
