"""The program that a worker process runs: it answers requests until its input ends."""

from __future__ import annotations

import faulthandler
import gc
import os
import pickle
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO

from beryllium_lsp.index.cache.version import code_version
from beryllium_lsp.index.reading.rows import rows_of_files

# The deadline is in processor time, so that a busy machine loses no file. Windows has no such timer,
# so a looser one in real time backs it up.
REAL_TIME_FACTOR = 6
# More than a batch and the memos hold together. Reading leaves next to no cycles, so looking is wasted.
_OBJECTS_PER_COLLECTION = 2_000_000


def serve() -> None:
    requests, replies = sys.stdin.buffer, os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # a stray print must not reach the replies
    gc.freeze()
    gc.set_threshold(_OBJECTS_PER_COLLECTION)
    with suppress(EOFError, OSError):
        model = pickle.load(requests)
        _send(code_version(), replies)
        while True:
            files, seconds = pickle.load(requests)
            with _deadline(seconds):
                rows = rows_of_files(files, model)
            _send(rows, replies)
    os._exit(0)


def _send(message: object, stream: BinaryIO) -> None:
    stream.write(pickle.dumps(message, pickle.HIGHEST_PROTOCOL))
    stream.flush()


@contextmanager
def _deadline(seconds: float) -> Iterator[None]:
    """End this process when time is up. Neither timer needs the interpreter, which a stuck parser holds."""
    faulthandler.dump_traceback_later(seconds * REAL_TIME_FACTOR, exit=True)
    if sys.platform != "win32":
        signal.setitimer(signal.ITIMER_PROF, seconds)
    yield
    if sys.platform != "win32":
        signal.setitimer(signal.ITIMER_PROF, 0)
    faulthandler.cancel_dump_traceback_later()
