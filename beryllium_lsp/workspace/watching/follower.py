"""Applies what the watcher saw to the index, and tells the workspace's owner."""

from __future__ import annotations

import os
from collections.abc import Callable
from dataclasses import replace

from beryllium_lsp.index.discovery.disk import stamp_of
from beryllium_lsp.search.results import Cancelled
from beryllium_lsp.workspace.settings import PROJECT_FILE
from beryllium_lsp.workspace.updates import Progress, Updater
from beryllium_lsp.workspace.watching.watcher import Watcher


class Follower:
    def __init__(
        self,
        updater: Updater,
        on_change: Callable[[], None] | None,
        on_warning: Callable[[str], None] | None,
        on_settings: Callable[[], None] | None,
        progress: Progress | None,
    ) -> None:
        self._updater = updater
        self._on_change = on_change
        self._on_settings = on_settings
        self._progress = progress
        self._project_file = self._project_file_stamp()
        updater.notes.listen(on_warning)
        self._watcher = updater.watcher = Watcher(self._in_background, updater.notes.add)
        # Folders are watched as they are walked, so those walked before now are walked again.
        if updater.has_started:
            self._watcher.changed(None)

    def catch_up(self) -> None:
        updater = self._updater
        with updater.lock:
            paths = self._watcher.take()
            # Told under the lock, and whether or not the watcher saw it: whoever settles next must know.
            before, self._project_file = self._project_file, self._project_file_stamp()
            if before != self._project_file and self._on_settings:
                self._on_settings()
            roots = [root.index for root in updater.roots]
            if paths is not None and not paths and all(r.is_complete and not r.tree.problem for r in roots):
                return
            snapshot, status = updater.snapshot, updater.status
            updater.update(paths, self._progress)
            has_changed = (
                updater.snapshot is not snapshot or replace(updater.status, parsed=status.parsed) != status
            )
        if has_changed and self._on_change:
            self._on_change()

    def close(self) -> None:
        self._watcher.close()

    def _in_background(self) -> None:
        try:
            with self._updater.lock:
                if not self._updater.has_started:
                    self._watcher.take()  # the first refresh looks at everything
                    return
            self.catch_up()
        except Cancelled:
            return
        except Exception as error:
            # The next update does what this one left undone.
            self._updater.notes.add(f"an update of the index failed: {error!r}")

    def _project_file_stamp(self) -> str:
        try:
            return "".join(stamp_of(os.stat(root / PROJECT_FILE)) for root in self._updater.roots.folders[:1])
        except OSError:
            return ""
