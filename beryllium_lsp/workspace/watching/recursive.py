"""File events on macOS and Windows, where one watch covers a whole tree at no extra cost."""

from __future__ import annotations

import os
from collections.abc import Callable, Collection
from pathlib import Path

from watchdog import events
from watchdog.observers import Observer
from watchdog.observers.api import ObservedWatch

# A folder counts as modified whenever an entry is; reading a file changes nothing.
_NO_NEWS = (events.DirModifiedEvent, events.FileOpenedEvent, events.FileClosedNoWriteEvent)


class TreeEvents(events.FileSystemEventHandler):
    def __init__(self, changed: Callable[[Path | None], None]) -> None:
        self._changed = changed
        self._watches: dict[tuple[Path, bool], ObservedWatch] = {}  # by folder, and whether it is a root
        self._walked: set[Path] = set()
        self._observer = Observer()
        self._observer.start()

    def enter(self, folder: Path, root: Path) -> None:
        self._walked.add(folder)
        if folder == root or not folder.is_relative_to(root):
            # A watch ends with its folder, and the path may now name another one.
            key = folder, folder == root
            self._leave(key)
            if os.path.isdir(folder):
                self._watches[key] = self._observer.schedule(self, str(folder), recursive=folder == root)

    def keep_only(self, folders: Collection[Path]) -> None:
        self._walked = set(folders)
        for key in [key for key in self._watches if key[0] not in folders]:
            self._leave(key)

    def close(self) -> None:
        self._observer.stop()

    def on_any_event(self, event: events.FileSystemEvent) -> None:
        if isinstance(event, events.EventsLostEvent):
            self._changed(None)
        elif not isinstance(event, _NO_NEWS):
            for name in filter(None, (event.src_path, event.dest_path)):
                path = Path(os.fsdecode(name))
                # A build writes thousands of files in folders that no walk enters.
                if path.parent in self._walked or path in self._walked:
                    self._changed(path)

    def _leave(self, key: tuple[Path, bool]) -> None:
        if watch := self._watches.pop(key, None):
            self._observer.unschedule(watch)
