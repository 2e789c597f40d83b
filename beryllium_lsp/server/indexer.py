"""Applies batches of changes to the workspace. This runs on the index thread, as do its slow imports."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from beryllium_lsp.workspace import Settings, Workspace

# Requests import these only after this thread has: two threads importing one package can deadlock.
_LAYERS = (
    "workspace",
    "pseudocode",
    "workspace.documents",
    "workspace.scan",
    "reporting.answers",
    "reporting.places",
    "reporting.requests",
)


@dataclass(frozen=True, slots=True)
class Setup:
    folders: tuple[Path, ...]
    overrides: Mapping[str, object]
    trusted: bool


@dataclass(slots=True)
class Batch:
    setup: Setup | None = None  # when it or the project file has changed
    rebuild: bool = False
    buffers: dict[Path, str | None] = field(default_factory=dict)  # None closes one
    touched: set[Path] = field(default_factory=set)


@dataclass(frozen=True, slots=True)
class Listener:
    """Called on the index thread and on the watcher's."""

    on_build: Callable[[Workspace], None]
    on_progress: Callable[[int, int], None]
    on_change: Callable[[], None]
    on_settings: Callable[[], None]
    on_warning: Callable[[str], None]
    is_superseded: Callable[[], bool]  # a newer setup makes the running build pointless


class Indexer:
    """Work is struck off only once it is done, so the next batch finishes what a stopped one left."""

    def __init__(self, listener: Listener) -> None:
        self._tell = listener
        self._workspace: Workspace | None = None
        self._setup = Setup((), {}, trusted=False)
        self._folders: tuple[Path, ...] = ()
        self._loose: list[Path] = []
        self._buffers: dict[Path, str] = {}  # all open ones, for the next workspace
        self._to_do = Batch()
        self._is_built = False
        self._warnings: list[str] = []

    def apply(self, batch: Batch) -> bool:
        """False when a newer setup cut it short."""
        for layer in _LAYERS:
            import_module(f"beryllium_lsp.{layer}")
        from beryllium_lsp.search.results import Cancelled

        self._take_on(batch)
        if self._to_do.setup is not None or self._loose_files() != self._loose:
            self._configure()
            self._to_do.setup = None
        assert self._workspace is not None
        try:
            if self._to_do.rebuild or not self._is_built or self._workspace.roots != self._folders:
                self._build(self._workspace)
            self._edit(self._workspace)
        except Cancelled:
            return False
        return True

    def close(self) -> None:
        if self._workspace is not None:
            self._workspace.close()

    def _take_on(self, batch: Batch) -> None:
        self._setup = batch.setup or self._setup
        self._to_do.setup = batch.setup or self._to_do.setup
        self._to_do.rebuild |= batch.rebuild
        self._to_do.buffers |= batch.buffers
        self._to_do.touched |= batch.touched
        everything = self._buffers | batch.buffers
        self._buffers = {file: text for file, text in everything.items() if text is not None}

    def _loose_files(self) -> list[Path]:
        """With no folder open, the open source files are all the code there is."""
        from beryllium_lsp.source import language_of

        return [] if self._setup.folders else sorted(file for file in self._buffers if language_of(file.name))

    def _configure(self) -> None:
        from beryllium_lsp.workspace import load_settings

        setup, self._loose = self._setup, self._loose_files()
        self._folders = setup.folders
        settings, warnings = load_settings(next(iter(setup.folders), None), setup.overrides, setup.trusted)
        if self._loose and not settings.extra_roots:
            self._folders = tuple(dict.fromkeys(file.parent for file in self._loose))
            settings = replace(settings, exclude=_all_but(self._loose))
        if self._workspace is None or _for_indexing(self._workspace.settings) != _for_indexing(settings):
            self._open(settings, warnings)
        elif self._workspace.settings != settings:
            self._workspace.settings = settings
            self._tell.on_change()
        for warning in warnings:
            if warning not in self._warnings:
                self._tell.on_warning(warning)
        self._warnings = warnings

    def _open(self, settings: Settings, warnings: list[str]) -> None:
        from beryllium_lsp.workspace import ModelError, Workspace

        try:
            workspace = Workspace(self._folders, settings)
        except ModelError as error:
            if settings.model is None:
                raise
            warnings.append(f"{error}; using the shipped model")
            workspace = Workspace(self._folders, replace(settings, model=None))
        self.close()
        self._workspace, self._is_built = workspace, False
        self._to_do.buffers = dict(self._buffers)
        tell = self._tell
        workspace.watch(tell.on_change, tell.on_warning, tell.on_settings, tell.on_progress)

    def _build(self, workspace: Workspace) -> None:
        progress, is_superseded = self._tell.on_progress, self._tell.is_superseded
        self._is_built = False
        self._tell.on_build(workspace)
        if workspace.roots != self._folders:
            workspace.set_roots(self._folders, progress, is_superseded)
        if self._to_do.rebuild:
            self._to_do.rebuild = False
            workspace.rebuild(progress, is_superseded)
        else:
            workspace.refresh((), progress, is_superseded)
        self._is_built = True

    def _edit(self, workspace: Workspace) -> None:
        before = workspace.snapshot
        for file, text in list(self._to_do.buffers.items()):
            del self._to_do.buffers[file]  # One that fails must not fail every later batch.
            if text is None:
                workspace.close_buffer(file)
            else:
                workspace.set_buffer(file, text)
        touched, self._to_do.touched = self._to_do.touched, set()
        if touched:
            workspace.refresh(touched, self._tell.on_progress)
        workspace.settle()
        if workspace.snapshot is not before:
            self._tell.on_change()


def _all_but(files: Iterable[Path]) -> list[str]:
    """Patterns that leave out the rest of these files' folders, which may be as large as a home folder."""
    return ["/*", *("!/" + re.sub(r"[][*?\\ ]", r"\\\g<0>", file.name) for file in files)]


def _for_indexing(settings: Settings) -> object:
    """A change to the other settings needs no new index."""
    return settings.include, settings.exclude, settings.max_file_size, settings.extra_roots, settings.model
