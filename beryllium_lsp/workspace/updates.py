"""Bringing the index of every root up to date, one update at a time, and publishing the result."""

from __future__ import annotations

import threading
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from beryllium_lsp.features.model import Model
from beryllium_lsp.index.reading.pool import Pool
from beryllium_lsp.index.root import Buffer, Work
from beryllium_lsp.index.snapshot import Snapshot, View
from beryllium_lsp.search.results import Cancelled
from beryllium_lsp.workspace.roots import Root, Roots, warnings_about
from beryllium_lsp.workspace.settings import Settings
from beryllium_lsp.workspace.status import Status, summarise

if TYPE_CHECKING:
    from beryllium_lsp.workspace.watching.watcher import Watcher

Progress: TypeAlias = Callable[[int, int], None]
IsCancelled: TypeAlias = Callable[[], bool]


class Notes:
    """Trouble that the user should hear of, once."""

    def __init__(self) -> None:
        self.messages: tuple[str, ...] = ()
        self.listener: Callable[[str], None] | None = None

    def add(self, message: str) -> None:
        if message not in self.messages:
            self.messages += (message,)
            if self.listener:
                self.listener(message)

    def listen(self, listener: Callable[[str], None] | None) -> None:
        """The first listener also hears what came before it."""
        earlier = () if self.listener else self.messages
        self.listener = listener
        if listener:
            for message in earlier:
                listener(message)

    def withdraw(self, messages: Collection[str]) -> None:
        self.messages = tuple(message for message in self.messages if message not in messages)


class Updater:
    """Hold `lock` to change anything. `roots`, `buffers`, `snapshot` and `status` can be read without it."""

    def __init__(self, folders: Sequence[Path], settings: Settings, model: Model) -> None:
        self.lock = threading.RLock()
        self.notes = Notes()
        self.pool = Pool(model, self.notes.add)
        self.roots = Roots(folders, settings, model, self.notes.add)
        self.buffers: dict[Path, Buffer] = {}
        self.snapshot = Snapshot()
        self.status = Status()
        self.watcher: Watcher | None = None
        self.has_started = self.is_closed = False
        self._views: list[View] = []
        self._root_problems: list[str] = []
        self._model = model
        self._warn_of_breadth(())

    def set_roots(self, folders: Sequence[Path], settings: Settings) -> None:
        before, self.roots = self.roots, Roots(folders, settings, self._model, self.notes.add, self.roots)
        self._warn_of_breadth(before)

    def update(
        self,
        paths: Iterable[Path] | None,
        progress: Progress | None = None,
        cancelled: IsCancelled | None = None,
    ) -> None:
        """Look at some absolute paths or at all, and at whatever an earlier update left undone."""

        def check() -> None:
            if self.is_closed or (cancelled and cancelled()):
                raise Cancelled

        check()
        self.has_started = True
        work = Work(self.pool, check, progress or (lambda done, total: None))
        walks = [root.index.tree.walks for root in self.roots]

        def enter(root: Root, folder: Path) -> None:
            check()
            if self.watcher:
                self.watcher.enter(folder, root.folder)

        changed = self._by_root(paths)
        stale = {root: root.index.compare(changed[root], partial(enter, root)) for root in self.roots}
        work.total = sum(map(len, stale.values()))
        if work.total:
            work.progress(0, work.total)
        for root in self.roots:
            root.index.read(stale[root], work)
            root.index.overlay(self._buffers_of(root), work)
        self._publish(work.parsed)
        # Merging comes after publishing, so that no search waits for it.
        if [root for root in self.roots if root.index.tidy()]:
            self._publish(work.parsed)
        if walks != [root.index.tree.walks for root in self.roots]:
            self.review_watches()
        if self.watcher:
            self.pool.warm_up()

    def review_watches(self) -> None:
        if self.watcher:
            trees = [root.index.tree for root in self.roots]
            folders = {folder for tree in trees for folder in tree.folders()}
            self.watcher.keep_only(folders, misses_a_root=any(tree.problem for tree in trees))

    def _warn_of_breadth(self, earlier: Iterable[Root]) -> None:
        warnings = warnings_about([root.folder for root in self.roots])
        self.notes.withdraw({*warnings_about([root.folder for root in earlier])} - {*warnings})
        for warning in warnings:
            self.notes.add(warning)

    def _by_root(self, paths: Iterable[Path] | None) -> Mapping[Root, list[str]]:
        under = {root: [""] if paths is None or root.index.tree.problem else [] for root in self.roots}
        for location in paths or ():
            if owner := self.roots.owner(location):
                under[owner[0]].append(owner[1])
            for root in self.roots:
                is_above = root.folder.is_relative_to(location)
                under[root] += [""] if is_above else root.index.tree.governed_by(location)
        return under

    def _buffers_of(self, root: Root) -> dict[str, Buffer]:
        owners = ((self.roots.owner(location), buffer) for location, buffer in self.buffers.items())
        return {owner[1]: buffer for owner, buffer in owners if owner and owner[0] is root}

    def _publish(self, parsed: int) -> None:
        views = [view for root in self.roots for view in root.index.views(root.prefix)]
        # An unchanged snapshot keeps what searches have worked out about it.
        if len(views) != len(self._views) or not all(map(View.shows_the_same, views, self._views)):
            replaced, self._views, self.snapshot = self.snapshot, views, Snapshot(views)
            replaced.forget()
        self.status = summarise(views, [(root.prefix, root.index.omitted()) for root in self.roots], parsed)
        trees = [root.index.tree for root in self.roots]
        problems = [f"cannot read the folder {tree.root}: {tree.problem}" for tree in trees if tree.problem]
        self.notes.withdraw({*self._root_problems} - {*problems})
        self._root_problems = problems
        for problem in problems:
            self.notes.add(problem)
