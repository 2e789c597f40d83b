"""A changing set of files, kept in a few segments that do not change."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from beryllium_lsp.features.tables import Array
from beryllium_lsp.index.cache.shelf import Shelf
from beryllium_lsp.index.files import FileRecord, FileRows
from beryllium_lsp.index.segment import Segment, build_segment, segment_from_rows

# Building a segment takes a few times its size in memory, while a query pays a little for each segment.
SEGMENT_BYTES = 64 << 20
# Merges happen in a running server, so they stay smaller.
_MERGED_BYTES = SEGMENT_BYTES // 2
# Segments are merged until each is this many times larger than all smaller ones together. Their number is
# then logarithmic, and so is the number of times that a row is copied.
_GROWTH = 2
_TINY_BYTES = 64 << 10


class Place(NamedTuple):
    segment: Segment
    number: int

    @property
    def record(self) -> FileRecord:
        return self.segment.files[self.number]


class Store:
    def __init__(self, shelf: Shelf | None = None) -> None:
        """With no shelf, segments stay in memory."""
        self.places: dict[str, Place] = {}  # of the live files
        self._shelf = shelf
        self._live: dict[Segment, Array] = {}

    def load(self) -> None:
        """Take in the stored segments. Their files are dead until they are revived."""
        for segment in self._shelf.load() if self._shelf else ():
            self._live[segment] = np.zeros(len(segment.files), bool)

    def versions(self, path: str) -> Iterator[Place]:
        """Every version of a file that some segment still holds, live or not."""
        for segment in self._live:
            if (number := segment.numbers_by_path.get(path)) is not None:
                yield Place(segment, number)

    def revive(self, place: Place) -> None:
        self.remove(place.record.path)
        self.places[place.record.path] = place
        self._live[place.segment][place.number] = True

    def remove(self, path: str) -> None:
        if place := self.places.pop(path, None):
            self._live[place.segment][place.number] = False

    def add(self, files: Iterable[FileRows]) -> None:
        """Add or replace files. If `files` raises, those before that are still kept."""
        batch: list[FileRows] = []
        size = 0
        try:
            for rows in files:
                batch.append(rows)
                size += len(rows.packed.data) if rows.packed else 0
                if size >= SEGMENT_BYTES:
                    self._seal(batch)
                    size = 0
        finally:
            self._seal(batch)

    def tombstones(self, hidden: Collection[str] = ()) -> list[tuple[Segment, Array]]:
        """Each segment in use, with a copy of which of its files are live and not hidden."""
        masks = {segment: live.copy() for segment, live in self._live.items()}
        for path in hidden:
            if place := self.places.get(path):
                masks[place.segment][place.number] = False
        return [(segment, live) for segment, live in masks.items() if live.any()]

    def tidy(self) -> bool:
        """Drop dead segments, rewrite half-dead ones and merge small ones. Return whether rows moved."""
        moved = False
        for segment, live in list(self._live.items()):
            if not live.any():
                self._retire(segment)
            elif self._live_share(segment) < 0.5:
                self._merge([segment])
                moved = True
        if len(small := self._worth_merging()) > 1:
            self._merge(small)
            moved = True
        if self._shelf:
            self._shelf.sweep()
        return moved

    def discard(self, segment: Segment) -> None:
        for number in self._live.pop(segment).nonzero()[0].tolist():
            del self.places[segment.files[number].path]
        if self._shelf:
            self._shelf.discard(segment)

    def clear(self) -> None:
        self.places.clear()
        self._live.clear()
        if self._shelf:
            self._shelf.clear()

    def _seal(self, batch: list[FileRows]) -> None:
        """Empties the batch, so that its memory is free before the next one fills."""
        rows = sorted(batch, key=lambda each: each.record.path)
        batch.clear()
        if rows:
            self._keep(segment_from_rows(rows))

    def _keep(self, segment: Segment) -> None:
        if self._shelf:
            segment = self._shelf.save(segment)
        self._live[segment] = np.zeros(len(segment.files), bool)
        for number in range(len(segment.files)):
            self.revive(Place(segment, number))

    def _live_share(self, segment: Segment) -> float:
        return float(segment.weights[self._live[segment]].sum() / segment.weights.sum())

    def _worth_merging(self) -> Sequence[Segment]:
        sizes = {segment: segment.size_in_bytes * self._live_share(segment) for segment in self._live}
        ascending = sorted(sizes, key=sizes.__getitem__)
        count, smaller = 0, 0.0
        for position, segment in enumerate(ascending, 1):
            if smaller + sizes[segment] > _MERGED_BYTES:
                break
            if sizes[segment] < max(_TINY_BYTES, _GROWTH * smaller):
                count = position
            smaller += sizes[segment]
        return ascending[:count]

    def _merge(self, segments: Sequence[Segment]) -> None:
        self._keep(self._extract({segment: self._live[segment] for segment in segments}))
        for segment in segments:
            self._retire(segment)

    def _retire(self, segment: Segment) -> None:
        """Drop a dead segment. Files that are merely excluded stay on the shelf for another run."""
        if shelf := self._shelf:
            unused = np.array(
                [file.path not in self.places and shelf.is_current(file) for file in segment.files]
            )
            if unused.all():
                shelf.release(segment)
            elif unused.any():
                shelf.release(shelf.save(self._extract({segment: unused})))
        self.discard(segment)

    def _extract(self, chosen: Mapping[Segment, Array]) -> Segment:
        records, parts = [], []
        for segment, files in chosen.items():
            records += [segment.files[number] for number in files.nonzero()[0].tolist()]
            parts.append(segment.take(files[segment.file_numbers].nonzero()[0]))
        return build_segment(records, parts)
