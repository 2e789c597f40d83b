"""Reading many files on every core."""

from __future__ import annotations

import os
import threading
import weakref
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import NamedTuple

from beryllium_lsp.features.model import Model
from beryllium_lsp.index.files import FileRecord, FileRows, Source
from beryllium_lsp.index.reading.worker import CannotStart, Postponed, Worker

# Starting a worker takes about as long as reading this much source.
BYTES_PER_WORKER = 300_000
# One process cannot feed more, and Windows cannot wait on many more.
_MAX_WORKERS = 32
# Keeps the workers busy while the caller writes a segment.
_BYTES_AHEAD_PER_WORKER = 1_500_000
# Files are read quicker together. Many batches keep the workers equally busy and progress smooth.
_BYTES_PER_BATCH = 250_000
MIN_BATCHES = 30
_CHECK_SECONDS = 0.05


class Job(NamedTuple):
    record: FileRecord  # its path, digest and stamp
    data: bytes
    is_included: bool = False

    @property
    def source(self) -> Source:
        return Source(self.record.path, self.data, self.is_included)


class Pool:
    """Serves one caller at a time. One worker stays between jobs, so that an edit does not wait for one."""

    def __init__(self, model: Model, note: Callable[[str], None]) -> None:
        self._model = model
        self._note = note
        self._workers: list[Worker] = []
        self._in_process = threading.Lock()
        weakref.finalize(self, _stop, self._workers, 0)

    def warm_up(self) -> None:
        """Have a worker ready for the first edit, without waiting for it."""

        def start(worker: Worker) -> None:
            with suppress(CannotStart, Postponed):
                worker.start()

        if not self._workers:
            self._workers.append(Worker(self._model))
            threading.Thread(target=start, args=self._workers[:1], daemon=True).start()

    def close(self) -> None:
        _stop(self._workers, 0)

    def read(
        self, jobs: Iterable[Job | FileRows], size: int, check: Callable[[], None]
    ) -> Generator[FileRows]:
        """Rows in any order; ready ones pass through. `size` is the bytes expected; `check` may raise."""
        most = min(_cores(), _MAX_WORKERS, 1 + size // BYTES_PER_WORKER)
        batch_size = min(_BYTES_PER_BATCH, size // MIN_BATCHES)
        waiting: SimpleQueue[Job | None] = SimpleQueue()
        finished: SimpleQueue[tuple[Job, FileRows | BaseException]] = SimpleQueue()
        abandoned = threading.Event()
        threads = pending = pending_bytes = 0

        def drive(worker: Worker) -> None:
            while (job := waiting.get()) and not abandoned.is_set():
                try:
                    batch = _batch_from(job, waiting, batch_size)
                    for each, rows in zip(batch, self._read_batch(worker, batch, abandoned), strict=True):
                        finished.put((each, rows))
                except BaseException as error:
                    finished.put((job, error))

        def receive() -> FileRows:
            nonlocal pending, pending_bytes
            while True:
                check()
                with suppress(Empty):
                    job, outcome = finished.get(timeout=_CHECK_SECONDS)
                    break
            if isinstance(outcome, BaseException):
                raise outcome
            pending, pending_bytes = pending - 1, pending_bytes - len(job.data)
            return outcome

        try:
            for job in jobs:
                check()
                if isinstance(job, FileRows):
                    yield job
                    continue
                waiting.put(job)
                pending, pending_bytes = pending + 1, pending_bytes + len(job.data)
                if threads < min(most, pending):
                    if threads == len(self._workers):
                        self._workers.append(Worker(self._model))
                    threading.Thread(target=drive, args=[self._workers[threads]], daemon=True).start()
                    threads += 1
                while not finished.empty() or (
                    pending > most and pending_bytes > most * _BYTES_AHEAD_PER_WORKER
                ):
                    yield receive()
            while pending:
                yield receive()
        finally:
            abandoned.set()
            for _ in range(threads):
                waiting.put(None)
            _stop(self._workers, keep=0 if pending else 1)

    def _read_batch(
        self, worker: Worker, jobs: Sequence[Job], abandoned: threading.Event
    ) -> Iterator[FileRows]:
        if len(jobs) > 1 and (batch := worker.read_batch([job.source for job in jobs])):
            return map(_stamped, batch, jobs)
        return (self._read(worker, job, abandoned) for job in jobs)

    def _read(self, worker: Worker, job: Job, abandoned: threading.Event) -> FileRows:
        try:
            rows = worker.read(job.source)
        except Postponed as reason:
            # With no digest and no stamp, the file is read again next time.
            return FileRows(FileRecord(job.record.path, skipped=str(reason)))
        except CannotStart:
            if abandoned.is_set():
                raise
            from beryllium_lsp.index.reading.rows import rows_of_files

            with self._in_process:
                self._note(
                    "cannot start a worker process, so files are read on one core and with no deadline"
                )
                [rows] = rows_of_files([job.source], self._model)
        return _stamped(rows, job)


def _stamped(rows: FileRows, job: Job) -> FileRows:
    return rows._replace(record=rows.record._replace(digest=job.record.digest, stamp=job.record.stamp))


def _batch_from(first: Job, waiting: SimpleQueue[Job | None], size: int) -> list[Job]:
    """A job and those that wait already, until the batch holds `size` bytes."""
    batch = [first]
    size -= len(first.data)
    with suppress(Empty):
        while size > 0:
            if (job := waiting.get_nowait()) is None:
                waiting.put(None)  # it ends a thread, which would otherwise wait for ever
                break
            batch.append(job)
            size -= len(job.data)
    return batch


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _stop(workers: list[Worker], keep: int) -> None:
    while len(workers) > keep:
        workers.pop().stop()
