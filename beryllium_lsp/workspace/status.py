"""What is in the index, and what is not."""

from __future__ import annotations

import os
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

import numpy as np

from beryllium_lsp.features.tables import Array
from beryllium_lsp.index.omissions import KINDS, PARTLY_READ, Omission, kind_named
from beryllium_lsp.index.segment import Segment
from beryllium_lsp.index.view import View
from beryllium_lsp.steps.display import counted


class Skipped(NamedTuple):
    path: str
    reason: str


class NotSearched(NamedTuple):
    kind: str  # a key of `KINDS`, or the name of a language that is not read
    count: int  # type: ignore[assignment]
    description: str  # "212 Swift files"
    remedy: str  # on the command line; empty when there is none
    example: str  # one of the paths


@dataclass(frozen=True, kw_only=True)
class Status:
    files: int = 0
    procedures: int = 0
    steps: int = 0
    lines: int = 0
    languages: Mapping[str, int] = field(default_factory=dict)  # files of each
    parsed: int = 0  # files that the last update had to parse
    skipped: Sequence[Skipped] = ()  # source that was left out, unless it is ignored or excluded
    partly_read: Sequence[Skipped] = ()  # files that are searched, but hold lines that did not parse
    not_searched: Sequence[NotSearched] = ()  # all of those and more, counted by kind
    notes: Sequence[str] = ()  # trouble with a root, the cache or the workers, each once


# By setting: on the command line, and in an editor.
_REMEDIES = {
    "include": ("add with --include PATTERN", "add with the setting `include`"),
    "exclude": ("see --exclude and beryllium.toml", "see the setting `exclude`"),
    "max_file_size": ("raise --max-file-size", "raise the setting `maxFileSize`"),
    "extra_roots": ("add with --extra-root DIR", "add with the setting `extraRoots`"),
    "": ("", ""),
}


def word_not_searched(not_searched: Sequence[NotSearched], in_editor: bool = False) -> str:
    """One line that says what was not searched and how to include what can be; empty when all was."""
    groups = []
    for setting, kinds in groupby(not_searched, lambda each: kind_named(each.kind).setting):
        remedy = _REMEDIES[setting][in_editor]
        groups.append(", ".join(each.description for each in kinds) + (remedy and f" ({remedy})"))
    return f"not searched: {'; '.join(groups)}" if groups else ""


def summarise(
    views: Iterable[View], omitted: Iterable[tuple[str, Mapping[str, Omission]]], parsed: int
) -> Status:
    """`omitted` holds, for each root, what results show before its paths, and those that were not read."""
    sizes = np.zeros(3, np.int64)
    languages: Counter[str] = Counter()
    paths: defaultdict[Omission, list[str]] = defaultdict(list)
    for prefix, unread in omitted:
        for path, omission in unread.items():
            paths[omission].append(prefix + path)
    for view in views:
        counts = view.segment.memo(_Counts, lambda: _Counts.of(view.segment))  # noqa: B023
        sizes += counts.sizes[view.live_files].sum(axis=0)
        languages += {name: int(view.live_files[numbers].sum()) for name, numbers in counts.languages.items()}
        for number, omission in counts.flawed:
            if view.live_files[number]:
                paths[omission].append(view.prefix + view.segment.files[number].path)
    listed: tuple[list[Skipped], list[Skipped]] = [], []
    for (kind, reason), some in paths.items():
        if reason:
            listed[kind == PARTLY_READ].extend(Skipped(_shown(path), reason) for path in some)
    procedures, steps, lines = sizes.tolist()
    return Status(
        files=languages.total(),
        procedures=procedures,
        steps=steps,
        lines=lines,
        languages=dict(sorted(languages.items())),
        parsed=parsed,
        skipped=tuple(sorted(listed[False])),
        partly_read=tuple(sorted(listed[True])),
        not_searched=_by_kind(paths),
    )


def _by_kind(paths: Mapping[Omission, Sequence[str]]) -> tuple[NotSearched, ...]:
    """Languages first, the commonest leading, and then the other kinds in their own order."""
    kinds: defaultdict[str, list[str]] = defaultdict(list)
    for omission, some in paths.items():
        kinds[omission.kind] += some
    languages = sorted(kinds.keys() - {"", *KINDS}, key=lambda name: (-len(kinds[name]), name))
    found = []
    for name in [*languages, *(name for name in KINDS if name in kinds)]:
        kind, count = kind_named(name), len(kinds[name])
        description, remedy = counted(count, kind.one, kind.many), _REMEDIES[kind.setting][0]
        found.append(NotSearched(name, count, description, remedy, _shown(min(kinds[name]))))
    return tuple(found)


def _shown(path: str) -> str:
    return path if path.isascii() else os.fsencode(path).decode(errors="replace")


class _Counts(NamedTuple):
    """A segment's files as arrays, so that summing up after an edit takes no pass over them in Python."""

    sizes: Array
    languages: Mapping[str, Array]
    flawed: Sequence[tuple[int, Omission]]

    @staticmethod
    def of(segment: Segment) -> _Counts:
        names = np.array([file.language for file in segment.files])
        return _Counts(
            np.array([(file.procedures, file.steps, file.lines) for file in segment.files]),
            {name: np.flatnonzero(names == name) for name in set(names.tolist()) - {""}},
            [(number, omission) for number, file in enumerate(segment.files) if (omission := file.omission)],
        )
