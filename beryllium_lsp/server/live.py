"""The index as the event loop sees it. Changes are gathered in batches and applied on one thread."""

from __future__ import annotations

import asyncio
import contextlib
import logging
from collections.abc import AsyncIterator, Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import TYPE_CHECKING

from beryllium_lsp.server.indexer import Batch, Indexer, Listener, Setup
from beryllium_lsp.server.wire.protocol import RequestFailed

if TYPE_CHECKING:
    from beryllium_lsp.workspace import Workspace

log = logging.getLogger(__name__)

# While someone types, their file is parsed again at most this often, unless a request needs it sooner.
_TYPING_SECONDS = 0.3
# How long a hover waits for the edits before it, so that it usually sees them but never feels slow.
_GRACE_SECONDS = 0.04
# Fewer changed files are read before anyone could take in a progress report.
_FILES_WORTH_REPORTING = 20


class LiveIndex:
    """Every method but `close` belongs to the event loop."""

    def __init__(self, warn: Callable[[str], None]) -> None:
        self.workspace: Workspace | None = None
        self.done = self.total = 0  # files, in the current or last run
        self.revision = 0  # goes up whenever results may have changed
        self._warn = warn
        self._indexer: Indexer | None = None
        self._setup: Setup | None = None
        self._next = Batch()
        self._applied = asyncio.Event()  # set once `_next` has been applied
        self._due = asyncio.Event()
        self._timer: asyncio.TimerHandle | None = None
        self._opened = asyncio.Event()
        self._is_searchable = False
        self._is_building = True
        self._failure = ""
        self._followers: list[asyncio.Event] = []

    @property
    def is_indexing(self) -> bool:
        return self._is_building or self.done < self.total

    def configure(self, setup: Setup) -> None:
        if setup != self._setup:
            self._setup = setup
            self._reload_settings()

    def set_buffer(self, file: Path, text: str | None) -> None:
        """None closes the buffer."""
        self._next.buffers[file] = text
        if self._timer is None:
            self._timer = asyncio.get_running_loop().call_later(_TYPING_SECONDS, self._due.set)

    def touch(self, file: Path) -> None:
        self._next.touched.add(file)
        self._due.set()

    def rebuild(self) -> None:
        self._next.rebuild = True
        self._due.set()

    async def opened(self) -> Workspace:
        """The workspace with its model and settings, which is enough to read pseudo code."""
        await self._opened.wait()
        if self.workspace is None:
            raise RequestFailed(self._failure)
        return self.workspace

    async def current(self) -> Workspace:
        """The workspace, once it shows every change made so far."""
        await self._flush()
        if not self._is_searchable:
            raise RequestFailed(self._failure)
        return await self.opened()

    async def at_hand(self) -> Workspace | None:
        """The workspace as it is; None during the first index."""
        if not self.is_indexing:
            with contextlib.suppress(TimeoutError):
                await asyncio.wait_for(self._flush(), _GRACE_SECONDS)
        if self._failure and not self._is_searchable:
            raise RequestFailed(self._failure)
        return self.workspace if self._is_searchable else None

    def announce_change(self) -> None:
        self.revision += 1
        self._announce()

    async def changes(self, pause: float) -> AsyncIterator[None]:
        """Yields now, and after each change of progress or contents, with a pause in between."""
        changed = asyncio.Event()
        self._followers.append(changed)
        while True:
            changed.clear()
            yield
            await asyncio.sleep(pause)
            await changed.wait()

    async def run(self) -> None:
        loop, thread = asyncio.get_running_loop(), ThreadPoolExecutor(1, thread_name_prefix="index")
        self._indexer = Indexer(self._listener(loop))
        waiting = []
        while True:
            await self._due.wait()
            waiting.append(self._applied)
            try:
                if not await loop.run_in_executor(thread, self._indexer.apply, self._take_batch()):
                    continue
                self._failure, self._is_searchable = "", True
            except Exception as error:
                self._failed(error)
            if self._is_building:
                self._is_building, self.total = False, self.done
                self.announce_change()
            self._opened.set()
            # What the batch found in the project file belongs to the changes being waited for.
            while waiting and self._next.setup is None:
                waiting.pop().set()

    def close(self) -> None:
        if self._indexer is not None:
            self._indexer.close()

    async def _flush(self) -> None:
        self._due.set()
        await self._applied.wait()

    def _take_batch(self) -> Batch:
        batch, self._next, self._applied = self._next, Batch(), asyncio.Event()
        self._due.clear()
        if self._timer is not None:
            self._timer.cancel()
            self._timer = None
        return batch

    def _listener(self, loop: asyncio.AbstractEventLoop) -> Listener:
        def on_loop(callback: Callable[..., None]) -> Callable[..., None]:
            def relay(*arguments: object) -> None:
                loop.call_soon_threadsafe(callback, *arguments)

            return relay

        return Listener(
            on_build=on_loop(self._building),
            on_progress=on_loop(self._progress),
            on_change=on_loop(self.announce_change),
            on_settings=on_loop(self._reload_settings),
            on_warning=on_loop(self._warn),
            is_superseded=lambda: self._next.setup is not None,
        )

    def _reload_settings(self) -> None:
        self._next.setup = self._setup
        self._due.set()

    def _building(self, workspace: Workspace) -> None:
        self._is_searchable &= workspace is self.workspace
        self.workspace, self._is_building = workspace, True
        self.done = self.total = 0
        self._opened.set()
        self._announce()

    def _progress(self, done: int, total: int) -> None:
        if self.is_indexing or total >= _FILES_WORTH_REPORTING:
            self.done, self.total = done, total
            self._announce()

    def _failed(self, error: Exception) -> None:
        failure = f"cannot index the workspace: {error}"
        if failure != self._failure:
            log.error("indexing failed", exc_info=error)
            self._warn(failure)
        self._failure = failure

    def _announce(self) -> None:
        for follower in self._followers:
            follower.set()
