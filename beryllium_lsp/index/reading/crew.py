"""The worker processes of one workspace. They are started when needed, and exit when idle."""

from __future__ import annotations

import threading
from contextlib import suppress

from beryllium_lsp.features.model import Model
from beryllium_lsp.index.reading.worker import CannotStart, Postponed, Worker

# Long enough to span the pauses in typing, so that an edit seldom waits for a worker to start.
IDLE_SECONDS = 15.0


class Crew:
    def __init__(self, model: Model) -> None:
        self._model = model
        self._lock = threading.Lock()
        self._idle: list[Worker] = []
        self._taken = 0
        self._timer: threading.Timer | None = None

    def take(self) -> Worker:
        with self._lock:
            if self._timer:
                self._timer.cancel()
            self._taken += 1
            self._idle = [worker for worker in self._idle if not worker.is_stopped]
            return self._idle.pop() if self._idle else Worker(self._model)

    def give_back(self, worker: Worker) -> None:
        with self._lock:
            self._taken -= 1
            self._idle.append(worker)

    def warm_up(self, count: int) -> None:
        """Have some workers ready, without waiting for them."""
        workers = [self.take() for _ in range(count - self._taken)]
        for worker in workers:
            threading.Thread(target=_start, args=[worker], daemon=True).start()
            self.give_back(worker)
        self.rest(keep=max(count, len(self._idle)))

    def rest(self, keep: int) -> None:
        """Stop all idle workers but `keep`, and those too after a while."""
        with self._lock:
            spare, self._idle = self._idle[keep:], self._idle[:keep]
            if self._timer:
                self._timer.cancel()
            self._timer = threading.Timer(IDLE_SECONDS, self.rest, [0]) if self._idle else None
            if self._timer:
                self._timer.daemon = True
                self._timer.start()
        for worker in spare:
            worker.stop()


def _start(worker: Worker) -> None:
    with suppress(CannotStart, Postponed):
        worker.start()
