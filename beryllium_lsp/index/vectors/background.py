"""Making FAISS lists ahead of need, in a process of low priority that takes its memory with it."""

from __future__ import annotations

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable, Iterable
from contextlib import suppress

from beryllium_lsp.features.model import Model
from beryllium_lsp.index.cache.segment_file import Damaged, read_segment
from beryllium_lsp.index.cache.version import code_version
from beryllium_lsp.index.reading.worker import end_process, start_process
from beryllium_lsp.index.segment import Segment
from beryllium_lsp.index.vectors.stored import file_for, lists_of

_PROGRAM = "from beryllium_lsp.index.vectors.background import serve; serve()"
_CHECK_SECONDS = 0.1
_LOWEST_PRIORITY = 19


def store_lists(segments: Iterable[Segment], model: Model, check: Callable[[], None]) -> None:
    """Returns when they are stored. What fails here is left to the search that needs it."""
    files = [each.file for each in segments if (file := file_for(each)) and not file.exists()]
    if not files or "text" not in model.parts:
        return
    if not (process := start_process(_PROGRAM, getattr(subprocess, "IDLE_PRIORITY_CLASS", 0))):
        return
    assert process.stdin
    parts = {name: model.parts[name] for name in ("graph", "codebook") if name in model.parts}
    try:
        with suppress(OSError):
            pickle.dump((code_version(), Model(parts, model.fingerprint), files), process.stdin)
            process.stdin.flush()
        while process.poll() is None:
            check()
            with suppress(subprocess.TimeoutExpired):
                process.wait(_CHECK_SECONDS)
    finally:
        end_process(process)


def serve() -> None:
    def end_with_parent() -> None:
        sys.stdin.buffer.read()
        os._exit(0)

    version, model, files = pickle.load(sys.stdin.buffer)
    threading.Thread(target=end_with_parent, daemon=True).start()
    if sys.platform != "win32":
        os.nice(_LOWEST_PRIORITY)
    for file in files if version == code_version() else ():
        with suppress(OSError, Damaged):  # most likely merged away by now
            lists_of(read_segment(file), model)
    os._exit(0)
