"""A workspace: some folders, their index, and searches on it."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Self, TypeAlias

from beryllium_lsp.index.discovery.disk import MAX_FILE_SIZE, read_file
from beryllium_lsp.index.root import Buffer
from beryllium_lsp.search.results import Cancelled, Match, Method
from beryllium_lsp.source import lines_of
from beryllium_lsp.steps.text import NotText, decode
from beryllium_lsp.workspace.answers import USUAL_CHECKS, answer
from beryllium_lsp.workspace.models import load_model
from beryllium_lsp.workspace.provisional import clues_of
from beryllium_lsp.workspace.roots import absolute
from beryllium_lsp.workspace.settings import Settings, load_settings
from beryllium_lsp.workspace.updates import IsCancelled, Progress, Updater
from beryllium_lsp.workspace.watching.follower import Follower

if TYPE_CHECKING:
    from beryllium_lsp.index.snapshot import Snapshot
    from beryllium_lsp.steps.procedures import Query
    from beryllium_lsp.workspace.status import Status

PathName: TypeAlias = str | os.PathLike[str]


class QueryError(ValueError):
    """The text holds no pseudo code that can be searched for; the message says why."""


class Workspace:
    """Safe to use from several threads. Updates take turns; searches do not wait for them."""

    def __init__(self, roots: PathName | Iterable[PathName] = ".", settings: Settings | None = None) -> None:
        """Reads no source yet. With no `settings`, the first root's own apply, without trust."""
        folders = _folders(roots)
        warnings: list[str] = []
        if settings is None:
            settings, warnings = load_settings(folders[0] if folders else None)
        self.settings = settings
        self.model = load_model(settings.model)
        self._updater = Updater(folders, settings, self.model)
        self._follower: Follower | None = None
        self._did_not_wait = False
        for warning in warnings:
            self._updater.notes.add(warning)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @property
    def roots(self) -> tuple[Path, ...]:
        return self._updater.roots.folders

    @property
    def snapshot(self) -> Snapshot:
        """The index as the last update left it; the first use builds it if nothing has begun to."""
        updater = self._updater
        if not updater.has_started or any(root.index.shelf.damaged() for root in updater.roots):
            self.refresh(())
        return updater.snapshot

    @property
    def is_complete(self) -> bool:
        """False until the first index is done. Read it before a search, to know if that is provisional."""
        return self._updater.is_complete

    def status(self) -> Status:
        return replace(self._updater.status, notes=self._updater.notes.messages)

    def search(
        self,
        query: str | Query,
        limit: int | None = None,
        method: Method | None = None,
        cancelled: IsCancelled | None = None,
        *,
        wait: bool = True,
        checks: int = USUAL_CHECKS,
    ) -> list[Match]:
        """The best implementations of the first algorithm in `query`, best first.

        With `wait=False` and an index that is not complete, only the likeliest files are read first.
        The steps of at most `checks` matches are compared with the query's.
        """
        limit = self.settings.limit if limit is None else limit
        chosen = Settings(limit=limit, method=method or self.settings.method)
        if isinstance(query, str):
            query = self._read_query(query)
        if not wait:
            self._did_not_wait = True
            self.read_first([query], cancelled)
        elif not self._updater.has_started or (self._did_not_wait and not self.is_complete):
            self.refresh((), cancelled=cancelled)
        return answer(self, query, chosen.limit, chosen.method, checks, cancelled or (lambda: False))

    def read_first(
        self,
        queries: Iterable[Query],
        cancelled: IsCancelled | None = None,
        unsaved: Iterable[tuple[Path, str]] = (),
    ) -> None:
        """Return once `snapshot` holds the files whose text suggests that they answer some queries.

        `set_buffer` would wait for the whole index, so `unsaved` text stands for its files until then.
        """
        if not self.is_complete and (clues := [clues_of(query, self.model) for query in queries]):
            buffers = {self._buffer_key(path): Buffer(text) for path, text in unsaved}
            self._updater.read_first(clues, buffers, cancelled or (lambda: False))

    def build_vectors(self, cancelled: IsCancelled | None = None) -> None:
        """Do now, at low priority, what the next search by the method `paper` would. Updates do not wait."""
        from beryllium_lsp.index.vectors.background import store_lists

        def check() -> None:
            if self._updater.is_closed or (cancelled and cancelled()):
                raise Cancelled

        store_lists((view.segment for view in self._updater.snapshot.segments), self.model, check)

    def refresh(
        self,
        paths: Iterable[PathName] | None = None,
        progress: Progress | None = None,
        cancelled: IsCancelled | None = None,
    ) -> Status:
        """Catch up with the disk, everywhere or at some files and folders."""
        with self._updater.lock:
            named = None if paths is None else [self.locate(path) for path in _several(paths)]
            self._updater.update(named, progress, cancelled)
            return self.status()

    def rebuild(self, progress: Progress | None = None, cancelled: IsCancelled | None = None) -> Status:
        """Discard the cache and read every file again."""
        with self._updater.lock:
            for root in self._updater.roots:
                root.index.clear()
            return self.refresh(None, progress, cancelled)

    def set_roots(
        self,
        roots: PathName | Iterable[PathName],
        progress: Progress | None = None,
        cancelled: IsCancelled | None = None,
    ) -> None:
        updater = self._updater
        with updater.lock:
            updater.set_roots(_folders(roots), self.settings)
            if updater.has_started:
                updater.update((), progress, cancelled)
                updater.review_watches()

    def set_buffer(self, path: PathName, text: str) -> None:
        """Let unsaved text stand for a file until `close_buffer`."""
        with self._updater.lock:
            self._updater.buffers[self._buffer_key(path)] = Buffer(text)
            if self._updater.has_started:
                self._updater.update(())
            if self._follower and not self._updater.is_closed:
                self._updater.pool.warm_up()  # an edit is likely to follow

    def close_buffer(self, path: PathName) -> None:
        with self._updater.lock:
            if self._updater.buffers.pop(self._buffer_key(path), None) and self._updater.has_started:
                self._updater.update([self.locate(path)])

    def locate(self, path: PathName) -> Path:
        """The absolute path for one that a result shows."""
        return self._updater.roots.locate(os.fspath(path))

    def lines(self, path: PathName) -> list[str]:
        """The lines of a file's buffer or else of the file; none when it cannot be read."""
        buffer = self._updater.buffer_at(self._buffer_key(path))
        with suppress(OSError, NotText):
            data = buffer.data if buffer else read_file(self.locate(path), MAX_FILE_SIZE)[0]
            return lines_of(decode(data), os.fspath(path))
        return []

    def watch(
        self,
        on_change: Callable[[], None] | None = None,
        on_warning: Callable[[str], None] | None = None,
        on_settings: Callable[[], None] | None = None,
        progress: Progress | None = None,
    ) -> None:
        """Follow the disk until `close`, from the first refresh on. Callbacks run on other threads."""
        with self._updater.lock:
            if self._follower:
                self._follower.close()
            self._follower = Follower(self._updater, on_change, on_warning, on_settings, progress)

    def settle(self) -> None:
        """Wait for a running update, and apply the changes seen so far without the usual pause."""
        if self._follower:
            self._follower.catch_up()
        else:
            self.refresh(())

    def close(self) -> None:
        """Stop a running update, the watcher and the workers. The last snapshot can still be searched."""
        self._updater.is_closed = True
        with self._updater.lock:
            if self._follower:
                self._follower.close()
            self._updater.pool.close()

    def _buffer_key(self, path: PathName) -> Path:
        location = self.locate(path)
        return Path(os.path.realpath(location.parent), location.name)

    def _read_query(self, text: str) -> Query:
        from beryllium_lsp.pseudocode import read_document

        document = read_document(text, classifier=self.model.parts.get("prose"))
        if not document.queries:
            raise QueryError(document.error)
        return document.queries[0]


def _several(paths: PathName | Iterable[PathName]) -> Iterable[PathName]:
    return [paths] if isinstance(paths, str | os.PathLike) else paths


def _folders(roots: PathName | Iterable[PathName]) -> list[Path]:
    return [absolute(os.fspath(root)) for root in _several(roots)]
