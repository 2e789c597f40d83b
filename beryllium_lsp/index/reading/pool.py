"""Reading many files on every core."""

from __future__ import annotations

import os
import threading
import weakref
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from queue import Empty, SimpleQueue
from typing import NamedTuple

from beryllium_lsp.features.model import Model
from beryllium_lsp.index.files import FileRecord, FileRows, Source
from beryllium_lsp.index.reading.crew import Crew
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
    """Serves one thread at a time, which may interrupt one reading with an urgent one."""

    def __init__(self, model: Model, note: Callable[[str], None]) -> None:
        self._model = model
        self._note = note
        self._crew = Crew(model)
        self._in_process = threading.Lock()
        self._calm = threading.Event()
        self._calm.set()
        weakref.finalize(self, self._crew.rest, 0)

    def warm_up(self) -> None:
        self._crew.warm_up(1)

    def close(self) -> None:
        self._crew.rest(keep=0)

    @contextmanager
    def urgently(self, size: int) -> Iterator[None]:
        """Hold up the running reading after its current batches, and get workers ready for `size` bytes."""
        self._calm.clear()
        self._crew.warm_up(_workers_for(size))
        try:
            yield
        finally:
            self._calm.set()

    def read(
        self, jobs: Iterable[Job | FileRows], size: int, check: Callable[[], None]
    ) -> Generator[FileRows]:
        """Rows in any order; ready ones pass through. `size` is the bytes expected; `check` may raise."""
        most = _workers_for(size)
        batch_size = min(_BYTES_PER_BATCH, size // MIN_BATCHES)
        is_urgent = not self._calm.is_set()
        busy: set[Worker] = set()
        waiting: SimpleQueue[Job | None] = SimpleQueue()
        finished: SimpleQueue[tuple[Job, FileRows | BaseException]] = SimpleQueue()
        abandoned = threading.Event()
        threads = pending = pending_bytes = 0

        def drive() -> None:
            while (job := waiting.get()) and (is_urgent or self._calm.wait()) and not abandoned.is_set():
                worker = self._crew.take()
                busy.add(worker)
                outcomes: Iterable[tuple[Job, FileRows | BaseException]] = ()
                try:
                    if not abandoned.is_set():
                        batch = _batch_from(job, waiting, batch_size)
                        outcomes = zip(batch, self._read_batch(worker, batch, abandoned), strict=True)
                except BaseException as error:
                    outcomes = [(job, error)]
                busy.discard(worker)
                self._crew.give_back(worker)
                for outcome in outcomes:
                    finished.put(outcome)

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
                    threading.Thread(target=drive, daemon=True).start()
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
            for worker in busy.copy():
                worker.stop()
            if threads and is_urgent:
                self._crew.rest(keep=_MAX_WORKERS)
            elif threads:
                # A worker that has read much holds large tables of what it has seen.
                self._crew.rest(keep=0 if pending or most > 1 else 1)

    def _read_batch(self, worker: Worker, jobs: Sequence[Job], abandoned: threading.Event) -> list[FileRows]:
        if len(jobs) > 1 and (batch := worker.read_batch([job.source for job in jobs])):
            return list(map(_stamped, batch, jobs))
        return [self._read(worker, job, abandoned) for job in jobs]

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


def _workers_for(size: int) -> int:
    return min(_cores(), _MAX_WORKERS, 1 + size // BYTES_PER_WORKER)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
