"""One worker process, as its parent sees it.

Even a single file is read in a worker, because a parser can crash or hang. Workers are plain subprocesses:
`multiprocessing` would run the user's main script again in each.
"""

from __future__ import annotations

import pickle
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from beryllium_lsp.features.model import Model
from beryllium_lsp.features.vectors.transformer import SLOWDOWN, is_transformer
from beryllium_lsp.index.cache.version import code_version
from beryllium_lsp.index.files import FileRecord, FileRows, Source
from beryllium_lsp.isolation import python_command, python_options

# Ordinary source takes about two seconds a megabyte.
BASE_SECONDS = 10.0
SECONDS_PER_BYTE = 20e-6

PROGRAM = "from beryllium_lsp.index.reading.child import serve; serve()"
_ONE_THREAD = dict.fromkeys(
    ["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"], "1"
)
_READING_PARTS = ("gist", "text")
_ATTEMPTS = 3
# Exit codes.
if sys.platform == "win32":
    _KILLED = _OUT_OF_TIME = ()
else:
    _KILLED, _OUT_OF_TIME = (-signal.SIGKILL, -signal.SIGTERM), (-signal.SIGPROF,)
_LOST = (OSError, EOFError, ValueError, pickle.UnpicklingError)


class CannotStart(Exception):
    """No worker process can be had."""


class Postponed(Exception):
    """A file cannot be read now, for a reason that says nothing about its content."""


class Worker:
    def __init__(self, model: Model) -> None:
        self._model = model
        self._process: subprocess.Popen[bytes] | None = None
        self.is_stopped = False
        self._starting = threading.Lock()

    def read(self, file: Source) -> FileRows:
        seconds = self._seconds_for(len(file.data))
        deaths = 0
        for _ in range(_ATTEMPTS):
            process = self.start()
            started = time.monotonic()
            try:
                rows: list[FileRows] = _exchange(process, ([file], seconds))
                return rows[0]
            except _LOST:
                self._process = None
                code = end_process(process)
            deaths += code not in _KILLED
            # One death may have another cause than the file, such as a laptop's sleep.
            if deaths == 2 or code in _OUT_OF_TIME:
                is_late = code in _OUT_OF_TIME or time.monotonic() - started > seconds
                reason = f"not read within {seconds:.0f} seconds" if is_late else "the parser crashed on it"
                return FileRows(FileRecord(file.path, skipped=reason))
        raise Postponed("the process that read it was killed, perhaps for lack of memory")

    def read_batch(self, files: Sequence[Source]) -> list[FileRows] | None:
        """None when anything goes wrong: reading the files one by one then finds the cause."""
        try:
            process = self.start()
        except (CannotStart, Postponed):
            return None
        seconds = self._seconds_for(sum(len(file.data) for file in files))
        try:
            rows: list[FileRows] = _exchange(process, (files, seconds))
            return rows
        except _LOST:
            self._process = None
            end_process(process)
            return None

    def start(self) -> subprocess.Popen[bytes]:
        with self._starting:
            for _ in range(2):
                if self._process is None and not self.is_stopped:
                    self._launch()
            if self._process is None:
                raise CannotStart
            return self._process

    def stop(self) -> None:
        """Safe from any thread, also in the middle of a file."""
        self.is_stopped = True
        if process := self._process:
            end_process(process)

    def _seconds_for(self, size: int) -> float:
        seconds = BASE_SECONDS + SECONDS_PER_BYTE * size
        return seconds * SLOWDOWN if is_transformer(self._model.parts.get("text", {})) else seconds

    def _launch(self) -> None:
        if not (process := start_process(PROGRAM)):
            return
        self._process = process
        try:
            version = _exchange(process, _for_reading(self._model))
        except _LOST:
            version = None
        if self.is_stopped or version != code_version():
            self._process = None
            end_process(process)
            if version and not self.is_stopped:
                raise Postponed("Beryllium was upgraded while running; restart it")


def _for_reading(model: Model) -> Model:
    """Without the parts that only searches and the second stage of step vectors use."""
    return Model(
        {name: model.parts[name] for name in _READING_PARTS if name in model.parts}, model.fingerprint
    )


def start_process(program: str, windows_flags: int = 0) -> subprocess.Popen[bytes] | None:
    """None when no Python can be started."""
    if not sys.executable or getattr(sys, "frozen", False):
        return None
    try:
        return subprocess.Popen(
            python_command(program),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            **python_options(**_ONE_THREAD),
            # Ctrl-C is for the parent alone, which then stops its workers.
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0) | windows_flags,
        )
    except OSError:
        return None


def _exchange(process: subprocess.Popen[bytes], request: object) -> Any:
    """Pickles pass only between this process and its own child; none is stored."""
    assert process.stdin and process.stdout
    process.stdin.write(pickle.dumps(request, pickle.HIGHEST_PROTOCOL))
    process.stdin.flush()
    return pickle.load(process.stdout)


def end_process(process: subprocess.Popen[bytes]) -> int:
    process.kill()
    code = process.wait()
    for pipe in (process.stdin, process.stdout):
        with suppress(OSError):
            assert pipe
            pipe.close()
    return code
