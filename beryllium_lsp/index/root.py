"""The index of one root: keeping its store equal to the disk, and its overlay equal to the open buffers."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

import xxhash

from beryllium_lsp.features.model import Model
from beryllium_lsp.index.cache.shelf import DAMAGED, Shelf
from beryllium_lsp.index.cache.version import cache_version
from beryllium_lsp.index.discovery.disk import oversized, read_file, stamp_of, unreadable
from beryllium_lsp.index.discovery.tree import Listing, Tree
from beryllium_lsp.index.files import FileRecord, FileRows
from beryllium_lsp.index.omissions import Omission
from beryllium_lsp.index.reading.pool import Job, Pool
from beryllium_lsp.index.store import Place, Store
from beryllium_lsp.index.view import View

_LARGE_FILE = 200_000


@dataclass
class Work:
    """One update, shared by all roots."""

    pool: Pool
    check: Callable[[], None]  # raises to stop the update
    progress: Callable[[int, int], None] | None = None
    total: int = 0
    done: int = 0
    parsed: int = 0

    def advance(self) -> None:
        self.done += 1
        if self.progress:
            self.progress(self.done, self.total)


class RootIndex:
    def __init__(self, tree: Tree, model: Model, note: Callable[[str], None]) -> None:
        self.tree = tree
        self.shelf = Shelf(tree.root, cache_version(model), note)
        self.is_complete = False  # False until the first update ends, and after one that was stopped
        self._note = note
        self._saved = Store(self.shelf)
        self._unsaved = Store()
        self._is_loaded = False
        self._omitted: dict[str, Omission] = {}  # for reasons that depend on more than a file's content

    def compare(self, paths: Iterable[str], enter: Callable[[Path], None]) -> dict[str, int]:
        """Look at the disk at and under some paths, and return the files to read, each with its size."""
        if not self._is_loaded:
            self._saved.load()
            self._is_loaded = True
        for segment in self.shelf.damaged():
            self._note(DAMAGED)
            self._saved.discard(segment)
            self.is_complete = False
        scopes = _outermost({self.tree.scope(path) for path in paths} if self.is_complete else {""})
        self.is_complete = False
        listing = Listing()
        for scope in scopes:
            self.tree.scan(scope, listing, enter)
        self._forget(scopes, listing.folders)
        self._omitted.update(listing.omitted)
        stale = {}
        for path, status in listing.files.items():
            stamp = stamp_of(status)
            if place := next(
                (each for each in self._versions(self._saved, path) if each.record.stamp == stamp), None
            ):
                self._saved.revive(place)
            else:
                stale[path] = status.st_size
        return stale

    def read(self, stale: Mapping[str, int], work: Work) -> None:
        """`work.check` may read some of the files itself meanwhile."""

        def jobs() -> Iterator[Job | FileRows]:
            for path in _in_reading_order(stale):
                if self.lacks(path) and (job := self._job_from_disk(path, work)):
                    yield job
                else:
                    work.advance()

        def counted(results: Iterator[FileRows]) -> Iterator[FileRows]:
            for rows in results:
                yield rows
                work.advance()

        with closing(work.pool.read(jobs(), sum(stale.values()), work.check)) as results:
            self._saved.add(counted(results))

    def lacks(self, path: str) -> bool:
        return path not in self._saved.places

    def overlay(self, buffers: Mapping[str, Buffer], work: Work) -> None:
        """Make the overlay hold those buffers that are source and differ from their files."""
        wanted = {
            path: buffer
            for path, buffer in buffers.items()
            if _digest_in(self._saved, path) != buffer.digest and self.tree.admits(path, buffer.data)
        }
        for path in self._unsaved.places.keys() - wanted:
            self._unsaved.remove(path)
        jobs = [
            self._job(FileRecord(path, digest=buffer.digest), buffer.data, work)
            for path, buffer in wanted.items()
            if _digest_in(self._unsaved, path) != buffer.digest
        ]
        size = sum(len(job.data) for job in jobs if isinstance(job, Job))
        with closing(work.pool.read(jobs, size, work.check)) as results:
            self._unsaved.add(results)

    def views(self, prefix: str) -> list[View]:
        in_use = self._saved.tombstones(hidden=self._unsaved.places) + self._unsaved.tombstones()
        return [View(segment, live, self.tree.root, prefix) for segment, live in in_use]

    def omitted(self) -> Mapping[str, Omission]:
        """The paths that were not even read, apart from those for which a buffer stands."""
        if self._omitted.keys().isdisjoint(self._unsaved.places):
            return self._omitted
        return {path: each for path, each in self._omitted.items() if path not in self._unsaved.places}

    def tidy(self) -> bool:
        return self._saved.tidy() | self._unsaved.tidy()

    def clear(self) -> None:
        self._saved.clear()
        self._unsaved.clear()
        self._is_loaded, self.is_complete = True, False

    def _forget(self, scopes: Collection[str], folders: Collection[str]) -> None:
        """Only a folder's content needs a pass over all files, so an edit costs the same in any workspace."""
        known = [*self._saved.places, *self._omitted] if folders else []
        prefixes = tuple(folder and f"{folder}/" for folder in folders)
        for path in [*scopes, *(path for path in known if path.startswith(prefixes))]:
            self._saved.remove(path)
            self._omitted.pop(path, None)

    def _job_from_disk(self, path: str, work: Work) -> Job | FileRows | None:
        try:
            data, stamp = read_file(self.tree.root / path, self.tree.size_limit_of(path))
        except (FileNotFoundError, NotADirectoryError):
            return None
        except OSError as error:
            self._omitted[path] = unreadable(error)
            return None
        return self._job(FileRecord(path, digest=digest_of(data), stamp=stamp), data, work)

    def _job(self, record: FileRecord, data: bytes, work: Work) -> Job | FileRows:
        """Rows that are known already, as after a `touch` or the saving of a buffer, or else a job."""
        if len(data) > (limit := self.tree.size_limit_of(record.path)):
            kind, reason = oversized(limit)
            return FileRows(record._replace(digest="", skipped=reason, omitted_as=kind))
        for store in (self._saved, self._unsaved):
            for place in self._versions(store, record.path):
                if place.record.digest == record.digest:
                    rows = place.segment.rows_of(place.number)
                    return rows._replace(record=rows.record._replace(stamp=record.stamp))
        work.parsed += 1
        return Job(record, data, self.tree.choices.includes(record.path))

    def _versions(self, store: Store, path: str) -> Iterator[Place]:
        is_included = self.tree.choices.includes(path)
        return (place for place in store.versions(path) if place.record.suits(is_included))


class Buffer:
    """The text that an editor holds for a file."""

    def __init__(self, text: str) -> None:
        self.data = text.encode(errors="replace")
        self.digest = digest_of(self.data)


def digest_of(data: bytes) -> str:
    return xxhash.xxh3_128_hexdigest(data)


def _in_reading_order(sizes: Mapping[str, int]) -> list[str]:
    """Large files that came last would leave cores idle, and if first would hold up an early question."""
    paths = sorted(sizes, key=lambda path: (-(sizes[path] // _LARGE_FILE), path))
    early = len(paths) - len(paths) // 5
    return paths[early:] + paths[:early]


def _digest_in(store: Store, path: str) -> str | None:
    return place.record.digest if (place := store.places.get(path)) else None


def _outermost(scopes: set[str]) -> list[str]:
    if "" in scopes:
        return [""]
    return [
        path for path in scopes if not any(path[:end] in scopes for end, c in enumerate(path) if c == "/")
    ]
