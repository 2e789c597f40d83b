"""The server object that every handler gets: open documents, the live index and threads to work on."""

from __future__ import annotations

import asyncio
import logging
import threading
from collections.abc import Callable, Coroutine
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar

from lsprotocol import types
from pygls.exceptions import JsonRpcException
from pygls.lsp.server import LanguageServer

from beryllium_lsp.index.memory import release_freed_memory
from beryllium_lsp.server.arguments import Argument, document_of
from beryllium_lsp.server.documents import Documents, TextDocument
from beryllium_lsp.server.editors import Habits
from beryllium_lsp.server.live import LiveIndex
from beryllium_lsp.server.markup import plain
from beryllium_lsp.server.positions import Positions
from beryllium_lsp.server.wire.protocol import Protocol, RequestFailed

if TYPE_CHECKING:
    from beryllium_lsp.reporting.answers import Answer
    from beryllium_lsp.workspace import Workspace

log = logging.getLogger(__name__)

T = TypeVar("T")
IsCancelled: TypeAlias = Callable[[], bool]

# Enough that a scan and a few lenses cannot make a hover queue.
_THREADS = 6
_IDLE_SECONDS = 3.0  # after which the memory that searches have freed goes back to the system
_NO_FOLDER = "No folder is open, so only the open files were searched."
DOCUMENT_LENSES = "documentLenses"


class Server(LanguageServer):
    protocol: Protocol

    def __init__(self, version: str, trusted: bool) -> None:
        super().__init__("beryllium", version, protocol_cls=Protocol)
        self.trusted = trusted
        self.habits = Habits()
        self.options: dict[str, object] = {}  # initializationOptions
        self.editor_settings: dict[str, object] = {}
        self.folders: list[Path] = []  # as the client spells them
        self.documents = Documents()
        self.positions = Positions()
        self.index = LiveIndex(self.warn)
        # By who asked: the question, and the reading of its files during the first index.
        self.early_readings: dict[str, tuple[object, asyncio.Task[Workspace | None]]] = {}
        self.connected = asyncio.Event()  # the client has said `initialized`, so we may ask it things
        self.stopped = asyncio.Event()
        self._threads = ThreadPoolExecutor(_THREADS, thread_name_prefix="request")
        self._side_thread = ThreadPoolExecutor(1, thread_name_prefix="unasked")
        self._tidying: asyncio.TimerHandle | None = None
        self._tasks: set[asyncio.Task[object]] = set()

    def capability(self, path: str) -> Any:
        """A client capability by its dotted path, or None."""
        part: Any = self.client_capabilities
        for name in path.split("."):
            part = getattr(part, name, None)
        return part

    def pcode(self, uri: str) -> TextDocument | None:
        """The document if it is p-code. In any other we keep out of the way of its own server."""
        if not (self.documents.get(uri) or TextDocument(uri, "")).is_pcode:
            return None
        try:
            return document_of(Argument(uri), self.documents)
        except RequestFailed:
            return None

    def with_listings(self, uri: str) -> TextDocument | None:
        """The document if it gets lenses and hovers: p-code, or prose unless a setting says no."""
        if document := self.pcode(uri):
            return document
        document = self.documents.get(uri)
        is_wanted = (self.options | self.editor_settings).get(DOCUMENT_LENSES) is not False
        return document if document and document.is_prose and is_wanted else None

    def notes_on(self, answer: Answer) -> list[str]:
        if self.folders or answer.verdict == "implemented":
            return answer.worded_notes(in_editor=True)
        # Counting the neighbours of the open files would only confuse.
        return [
            *replace(answer, status=replace(answer.status, not_searched=())).worded_notes(in_editor=True),
            _NO_FOLDER,
        ]

    async def work(self, job: Callable[[IsCancelled], T], is_unasked: bool = False) -> T:
        """Run a job on a thread. When the request is cancelled, the job's flag says so.

        Jobs that the user did not ask for take turns on one thread, so that they cannot hold up the others.
        """
        abandoned, threads = threading.Event(), self._side_thread if is_unasked else self._threads
        loop = asyncio.get_running_loop()
        try:
            return await loop.run_in_executor(threads, job, abandoned.is_set)
        finally:
            abandoned.set()
            if self._tidying:
                self._tidying.cancel()
            self._tidying = loop.call_later(_IDLE_SECONDS, release_freed_memory)

    def spawn(self, coroutine: Coroutine[Any, Any, T]) -> asyncio.Task[T]:
        task = asyncio.ensure_future(coroutine)
        self._tasks.add(task)
        task.add_done_callback(self._reap)
        return task

    def cancel_tasks(self) -> None:
        for task in self._tasks:
            task.cancel()

    async def ask(self, method: str, params: object = None) -> Any:
        """The client's answer as plain JSON, or None when it refuses."""
        try:
            return await self.protocol.send_request_async(method, params)
        except JsonRpcException as error:
            log.warning("the client refused %s: %s", method, error)
            return None

    def tell(self, message: str, kind: types.MessageType = types.MessageType.Info) -> None:
        self.window_show_message(types.ShowMessageParams(kind, f"Beryllium: {plain(message)}"))

    def warn(self, message: str) -> None:
        self.tell(message, types.MessageType.Warning)

    def report_server_error(self, error: Exception, source: object) -> None:
        """Goes to the log. pygls would open a pop-up, with the text unescaped."""
        log.error("%s", error)

    def _reap(self, task: asyncio.Task[object]) -> None:
        self._tasks.discard(task)
        if not task.cancelled() and task.exception():
            log.error("a background task failed", exc_info=task.exception())
