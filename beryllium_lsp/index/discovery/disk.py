"""Reading files that may be special, huge or changing."""

from __future__ import annotations

import errno
import os
import stat
import sys
import time
from pathlib import Path

from beryllium_lsp.index import omissions
from beryllium_lsp.index.omissions import Omission

MAX_FILE_SIZE = 50_000_000  # whatever the settings say
HEAD_BYTES = 2048  # enough to tell a file's language
# Opening a FIFO would wait for a writer.
_FLAGS = os.O_RDONLY | getattr(os, "O_NONBLOCK", 0) | getattr(os, "O_BINARY", 0)
_SECOND = 1_000_000_000
# Two writes within one tick of the file system's clock leave the same times. FAT ticks every two seconds.
_FINE_TICK = _SECOND // 50
_COARSE_TICK = 2 * _SECOND


def read_file(path: Path, limit: int) -> tuple[bytes, str]:
    """The bytes of a regular file, and a stamp that any later change alters, or else an empty one."""
    now = time.time_ns()
    with open(path, "rb", opener=lambda name, _: os.open(name, _FLAGS)) as file:
        status = os.fstat(file.fileno())
        if not stat.S_ISREG(status.st_mode):
            raise OSError(errno.EINVAL, "not a regular file")
        if status.st_size > limit:
            raise OSError(errno.EFBIG, oversized(limit).reason)
        data = file.read(status.st_size)
    changed = max(status.st_mtime_ns, status.st_ctime_ns)
    is_recent = abs(now - changed) < (_FINE_TICK if changed % _SECOND else _COARSE_TICK)
    return data, "" if is_recent else stamp_of(status)


def read_head(location: str) -> bytes:
    """The start of a regular file; nothing for anything else, since merely opening a device can start it."""
    try:
        if not stat.S_ISREG(os.lstat(location).st_mode):
            return b""
        with open(location, "rb", buffering=0, opener=lambda name, _: os.open(name, _FLAGS)) as file:
            return file.read(HEAD_BYTES) or b""
    except OSError:
        return b""


def stamp_of(status: os.stat_result) -> str:
    # The change time also catches tools that put the modification time back. On Windows `fstat` gives it,
    # but `lstat` gives the time of creation in its place.
    return f"{status.st_size} {status.st_mtime_ns} {0 if sys.platform == 'win32' else status.st_ctime_ns}"


def oversized(limit: int) -> Omission:
    return Omission(omissions.OVERSIZED, f"larger than the size limit of {limit:,} bytes")


def unreadable(error: OSError) -> Omission:
    if error.errno == errno.EFBIG:
        return Omission(omissions.OVERSIZED, cause_of(error))
    return Omission(omissions.UNREADABLE, f"unreadable: {cause_of(error)}")


def cause_of(error: OSError) -> str:
    cause = error.strerror or str(error)
    return cause[:1].lower() + cause[1:]
