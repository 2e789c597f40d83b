"""A segment as one file: a preamble with a checksum of the rest, a JSON header, then aligned arrays."""

from __future__ import annotations

import json
import math
import mmap
import os
import struct
import sys
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
import xxhash

from beryllium_lsp.features.schema import Column
from beryllium_lsp.features.tables import Array, Tables
from beryllium_lsp.index.files import FileRecord
from beryllium_lsp.index.segment import Segment

# Suffixes: of a segment, of the FAISS lists beside it, and of either while it is written.
WHOLE, VECTORS, PARTIAL = ".segment", ".vectors", ".partial"
_MAGIC = b"BERYLSEG"
_PREAMBLE = struct.Struct("<8sQQ")  # magic, checksum, header length
_ALIGNMENT = 64
# A smaller file is read whole: that saves a descriptor, and Windows can then delete it.
MAPPED_SIZE = 1 << 20
_BULKY_BYTES = 1 << 20


class Damaged(Exception):
    """A segment file is not as it was written."""


def save_segment(segment: Segment, path: Path) -> None:
    """The file appears whole or not at all. No fsync: the checksum finds one that a power cut tore."""
    unfinished = path.with_name(f"{os.urandom(8).hex()}{PARTIAL}")
    try:
        with unfinished.open("xb") as file:
            write_segment(segment, file)
        unfinished.replace(path)
    finally:
        with suppress(OSError):
            unfinished.unlink()


def write_segment(segment: Segment, file: BinaryIO) -> None:
    groups: dict[str, Mapping[Any, Array]] = {"columns": segment.tables.columns, "derived": segment.derived}
    layout = {
        group: [(name, array.dtype.str, array.shape) for name, array in arrays.items()]
        for group, arrays in groups.items()
    }
    header = json.dumps({"files": segment.files, "layout": layout}, separators=(",", ":")).encode()
    checksum = xxhash.xxh3_64()
    file.write(bytes(_PREAMBLE.size))
    position = _PREAMBLE.size
    pieces = (
        np.ascontiguousarray(array).reshape(-1) for arrays in groups.values() for array in arrays.values()
    )
    for piece in (memoryview(header), *(array.view(np.uint8).data for array in pieces)):
        padding = bytes(_aligned(position + len(piece)) - position - len(piece))
        for data in (piece, padding):
            checksum.update(data)
            position += file.write(data)
    file.seek(0)
    file.write(_PREAMBLE.pack(_MAGIC, checksum.intdigest() ^ len(header), len(header)))


def read_segment(path: Path) -> Segment:
    with path.open("rb") as file:
        preamble = file.read(_PREAMBLE.size)
        if len(preamble) < _PREAMBLE.size:
            raise Damaged
        magic, checksum, header_length = _PREAMBLE.unpack(preamble)
        if magic != _MAGIC or _checksum(file) ^ header_length != checksum:
            raise Damaged
        file.seek(_PREAMBLE.size)
        header = json.loads(file.read(header_length))
        file.seek(0)
        is_large = os.fstat(file.fileno()).st_size >= MAPPED_SIZE
        content = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) if is_large else file.read()
    position = _PREAMBLE.size + header_length
    groups: dict[str, dict[str, Array]] = {group: {} for group in header["layout"]}
    bulky = []
    for group, layout in header["layout"].items():
        for name, dtype, shape in layout:
            position = _aligned(position)
            groups[group][name] = np.frombuffer(content, dtype, math.prod(shape), position).reshape(shape)
            size = groups[group][name].nbytes
            if group == "columns" and size >= _BULKY_BYTES:
                bulky.append((position - position % mmap.PAGESIZE, size))
            position += size
    tables = Tables({Column.stored_as(key): array for key, array in groups["columns"].items()})
    return Segment(
        [FileRecord(*fields) for fields in header["files"]],
        tables,
        groups["derived"],
        path,
        partial(_unmap, content, bulky),
    )


def _unmap(content: mmap.mmap | bytes, spans: Sequence[tuple[int, int]]) -> None:
    """The system maps 64 kB around each row that is read, so a few searches would make all of it resident."""
    if sys.platform == "linux" and isinstance(content, mmap.mmap):
        for start, size in spans:
            content.madvise(mmap.MADV_DONTNEED, start, size)


def _checksum(file: BinaryIO) -> int:
    """By reading, not through the mapping, which would make every page count as this process's memory."""
    checksum = xxhash.xxh3_64()
    while block := file.read(1 << 18):
        checksum.update(block)
    return checksum.intdigest()


def _aligned(position: int) -> int:
    return -(-position // _ALIGNMENT) * _ALIGNMENT
