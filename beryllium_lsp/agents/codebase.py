"""The watched workspace, and the fence around it: an agent names no file outside the roots."""

from __future__ import annotations

import logging
import os
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path

from beryllium_lsp.pseudocode import Document
from beryllium_lsp.search.results import Cancelled
from beryllium_lsp.steps.procedures import Query
from beryllium_lsp.workspace import QueryError, Workspace
from beryllium_lsp.workspace.documents import open_document

log = logging.getLogger(__name__)

IsCancelled = Callable[[], bool]

_POLL_SECONDS = 0.1
# Clients give a call about a minute. A first index that takes longer than this is not waited for.
_PATIENCE_SECONDS = 20.0


class Codebase:
    def __init__(self, workspace: Workspace) -> None:
        """Starts the first index, so that it is under way before the first question."""
        self.workspace = workspace
        self._roots = [
            Path(os.path.realpath(root)) for root in (*workspace.roots, *workspace.settings.extra_roots)
        ]
        self._indexed = threading.Event()
        self._patient_until = time.monotonic() + _PATIENCE_SECONDS
        workspace.watch(on_warning=log.warning)
        threading.Thread(target=self._index, name="index", daemon=True).start()

    def current(self, cancelled: IsCancelled) -> Workspace:
        """The workspace, once it shows the disk as it is."""
        while not self._indexed.wait(_POLL_SECONDS):
            if cancelled():
                raise Cancelled
        self.workspace.settle()
        return self.workspace

    def in_time(self, queries: Sequence[Query], cancelled: IsCancelled) -> tuple[Workspace, bool]:
        """The workspace, and whether it holds only the likeliest files because the first index is slow."""
        if not self._indexed.wait(max(self._patient_until - time.monotonic(), 0)):
            self.workspace.read_first(queries, cancelled)
            if not self.workspace.is_complete:
                return self.workspace, True
        return self.current(cancelled), False

    def file(self, given: str) -> Path:
        """A regular file under a root, wherever its links lead. Raises `QueryError`."""
        if "\0" in given or given.startswith(("//", "\\\\")):  # Resolving a network path contacts its host.
            raise QueryError(f"{given!r} is outside the codebase")
        path = self.workspace.locate(given)
        real = Path(os.path.realpath(path))
        if not any(real.is_relative_to(root) for root in self._roots):
            raise QueryError(f"{given} is outside the codebase; pass its pseudo code as text")
        if not os.path.isfile(real):
            raise QueryError(f"{given}: no such file in {self.workspace.roots[0]}")
        return path

    def document(self, given: str, guess: bool) -> Document:
        path = self.file(given)
        try:
            return open_document(path, self.workspace.model, guess=guess, within=self._roots)
        except QueryError as error:
            raise QueryError(f"{given}: {error}") from None

    def _index(self) -> None:
        try:
            with suppress(Cancelled):
                self.workspace.refresh()
        finally:
            self._indexed.set()
