"""The names in git's index file, as gitformat-index(5) lays it out.

Git itself is never started: a repository's own configuration can name programs for it to run.
"""

from __future__ import annotations

import struct
from contextlib import suppress
from pathlib import Path

from beryllium_lsp.index.discovery.disk import read_file

_MAX_SIZE = 500_000_000
_HEADER = struct.Struct(">4sII")  # signature, version, entries
_EXTENSION = struct.Struct(">4sI")  # signature, length
_STATUS_BYTES = 40
_HAS_MORE_FLAGS = 0x40
_MAX_PATH = 4096


def tracked_names(index: Path, hash_bytes: int) -> list[bytes]:
    """Sorted. A missing or damaged index has none."""
    names, shared = _read(index, hash_bytes)
    if shared:  # a split index holds only what changed since this one
        names += _read(index.with_name(f"sharedindex.{shared.hex()}"), hash_bytes)[0]
    return sorted(filter(None, names))


def _read(index: Path, hash_bytes: int) -> tuple[list[bytes], bytes]:
    with suppress(OSError, ValueError, IndexError, struct.error):
        data = read_file(index, _MAX_SIZE)[0]
        names, position = _entries(data, hash_bytes)
        while position + _EXTENSION.size + hash_bytes <= len(data):
            signature, length = _EXTENSION.unpack_from(data, position)
            position += _EXTENSION.size
            if signature == b"link":
                return names, data[position : position + hash_bytes]
            position += length
        return names, b""
    return [], b""


def _entries(data: bytes, hash_bytes: int) -> tuple[list[bytes], int]:
    """The names, and where the entries end."""
    signature, version, count = _HEADER.unpack_from(data)
    if signature != b"DIRC" or version not in (2, 3, 4):
        raise ValueError
    names, name, position = [], b"", _HEADER.size
    for _ in range(count):
        flags = position + _STATUS_BYTES + hash_bytes
        start = flags + (4 if data[flags] & _HAS_MORE_FLAGS else 2)
        if version == 4:  # a name replaces the end of the one before it
            dropped, start = _number(data, start)
            end = data.index(0, start)
            name = name[: len(name) - dropped] + data[start:end]
            position = end + 1
        else:
            end = data.index(0, start)
            name = data[start:end]
            position += (end - position + 8) & ~7
        if len(name) > _MAX_PATH:
            raise ValueError
        names.append(name)
    return names, position


def _number(data: bytes, position: int) -> tuple[int, int]:
    """Git's variable-width number, and where it ends."""
    value = data[position] & 0x7F
    while data[position] & 0x80 and value <= _MAX_PATH:
        position += 1
        value = (value + 1) << 7 | data[position] & 0x7F
    return value, position + 1
