"""Bringing the index of every root up to date, one update at a time, and publishing the result."""

from __future__ import annotations

import threading
from collections import deque
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from beryllium_lsp.features.model import Model
from beryllium_lsp.index.memory import release_freed_memory
from beryllium_lsp.index.reading.pool import Pool
from beryllium_lsp.index.root import Buffer, Work
from beryllium_lsp.index.snapshot import Snapshot
from beryllium_lsp.index.view import View
from beryllium_lsp.search.results import Cancelled
from beryllium_lsp.workspace.provisional import BUDGET_BYTES, Clues, likeliest
from beryllium_lsp.workspace.roots import Root, Roots, warnings_about
from beryllium_lsp.workspace.settings import Settings
from beryllium_lsp.workspace.status import Status, summarise

if TYPE_CHECKING:
    from beryllium_lsp.workspace.watching.watcher import Watcher

Progress: TypeAlias = Callable[[int, int], None]
IsCancelled: TypeAlias = Callable[[], bool]

_CHECK_SECONDS = 0.02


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


@dataclass(frozen=True)
class _Question:
    clues: Sequence[Clues]  # for each of its queries
    buffers: Mapping[Path, Buffer]
    cancelled: IsCancelled
    is_ready: threading.Event = field(default_factory=threading.Event)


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
        self.is_complete = False  # whether `snapshot` comes from an update that ran to its end
        self._questions: deque[_Question] = deque()
        self._followed: list[Sequence[Clues]] = []  # whose files have been read
        self._early_buffers: Mapping[Path, Buffer] = {}  # that the last question brought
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
        only_for_questions: bool = False,
    ) -> None:
        """Look at some absolute paths or at all, and at whatever an earlier update left undone."""

        def check() -> None:
            if self.is_closed or (cancelled and cancelled()):
                raise Cancelled

        def check_and_answer() -> None:
            check()
            while self._questions and not self.is_complete:
                self._read_for(self._questions[0], stale, check)
                self._questions.popleft().is_ready.set()

        def enter(root: Root, folder: Path) -> None:
            check()
            if self.watcher:
                self.watcher.enter(folder, root.folder)

        check()
        self.has_started = True
        walks = [root.index.tree.walks for root in self.roots]
        changed = self._by_root(paths)
        stale = {root: root.index.compare(changed[root], partial(enter, root)) for root in self.roots}
        is_small = sum(size for sizes in stale.values() for size in sizes.values()) <= BUDGET_BYTES
        if is_small:
            work = Work(self.pool, check, progress)  # picking would take longer than reading all
        else:
            work = Work(self.pool, check_and_answer, progress)
            work.check()
            if only_for_questions:
                return
        work.total = sum(map(len, stale.values()))
        if work.total and progress:
            progress(0, work.total)
        for root in self.roots:
            root.index.read(stale[root], work)
        work.check, self._early_buffers = check, {}
        for root in self.roots:
            root.index.overlay(self._buffers_of(root), work)
            root.index.is_complete = True
        self._publish(work.parsed)
        self.is_complete = True
        self._questions.clear()
        # Merging comes after publishing, so that no search waits for it.
        if [root for root in self.roots if root.index.tidy()]:
            self._publish(work.parsed)
        if walks != [root.index.tree.walks for root in self.roots]:
            self.review_watches()
        if not is_small:
            release_freed_memory()

    def read_first(
        self, clues: Sequence[Clues], buffers: Mapping[Path, Buffer], cancelled: IsCancelled
    ) -> None:
        """Needs no lock. A running update reads the files; if none is running, this thread does."""
        question = _Question(clues, buffers, cancelled)
        self._questions.append(question)
        while not (self.is_complete or question.is_ready.is_set()):
            if self.lock.acquire(blocking=False):
                try:
                    if not question.is_ready.is_set():
                        self.update((), cancelled=cancelled, only_for_questions=True)
                finally:
                    self.lock.release()
            elif cancelled() or self.is_closed:
                raise Cancelled
            else:
                question.is_ready.wait(_CHECK_SECONDS)

    def buffer_at(self, location: Path) -> Buffer | None:
        return self._early_buffers.get(location) or self.buffers.get(location)

    def review_watches(self) -> None:
        if self.watcher:
            trees = [root.index.tree for root in self.roots]
            folders = {folder for tree in trees for folder in tree.folders()}
            self.watcher.keep_only(folders, misses_a_root=any(tree.problem for tree in trees))

    def _read_for(
        self, question: _Question, stale: Mapping[Root, Mapping[str, int]], check: Callable[[], None]
    ) -> None:
        if question.cancelled():
            return
        self._early_buffers, work = question.buffers, Work(self.pool, check)
        with self.pool.urgently(BUDGET_BYTES):
            if question.clues not in self._followed:
                owners = {root.folder / path: (root, path) for root, sizes in stale.items() for path in sizes}
                sizes = {file: stale[root][path] for file, (root, path) in owners.items()}
                picked = [owners[file] for file in likeliest(sizes, question.clues, check)]
                for root in self.roots:
                    unread = (path for owner, path in picked if owner is root and root.index.lacks(path))
                    root.index.read({path: stale[root][path] for path in unread}, work)
                self._followed.append(question.clues)
            for root in self.roots:
                root.index.overlay(self._buffers_of(root), work)
            self._publish(work.parsed, is_partial=True)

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
        buffers = {**self.buffers, **self._early_buffers}
        owners = ((self.roots.owner(location), buffer) for location, buffer in buffers.items())
        return {owner[1]: buffer for owner, buffer in owners if owner and owner[0] is root}

    def _publish(self, parsed: int, is_partial: bool = False) -> None:
        views = [view for root in self.roots for view in root.index.views(root.prefix)]
        # An unchanged snapshot keeps what searches have worked out about it.
        is_same = len(views) == len(self._views) and all(map(View.shows_the_same, views, self._views))
        if not is_same or is_partial != self.snapshot.is_partial:
            replaced, self._views, self.snapshot = self.snapshot, views, Snapshot(views, is_partial)
            replaced.forget()
        self.status = summarise(views, [(root.prefix, root.index.omitted()) for root in self.roots], parsed)
        trees = [root.index.tree for root in self.roots]
        problems = [f"cannot read the folder {tree.root}: {tree.problem}" for tree in trees if tree.problem]
        self.notes.withdraw({*self._root_problems} - {*problems})
        self._root_problems = problems
        for problem in problems:
            self.notes.add(problem)
