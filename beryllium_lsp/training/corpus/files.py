"""Folders of code, lowered to steps."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from beryllium_lsp.index.discovery.tree import Listing, Tree
from beryllium_lsp.index.reading.content import objection
from beryllium_lsp.source import read_source
from beryllium_lsp.steps.procedures import SourceFile
from beryllium_lsp.steps.text import NotText, decode, split_lines
from beryllium_lsp.training.job import Progress

_SIZE_LIMIT = 4_000_000


@dataclass(frozen=True, slots=True)
class CorpusFile:
    package: str  # the name of the folder that it was found under
    path: str  # relative to that folder
    lines: Sequence[str]
    source: SourceFile  # as read, not normalised


def lowered_files(folders: Sequence[Path], progress: Progress | None = None) -> Iterator[CorpusFile]:
    """The files of each folder that the index would read, in a fixed order."""
    found = [(folder, path) for folder in folders for path in _source_paths(folder)]
    for done, (folder, path) in enumerate(found, 1):
        if progress:
            progress("Reading code", done, len(found))
        try:
            text = decode((folder / path).read_bytes())
        except (OSError, NotText):
            continue
        lines = split_lines(text)
        if not objection(text, lines, path):
            yield CorpusFile(folder.resolve().name, path, lines, read_source(text, path))


def _source_paths(folder: Path) -> list[str]:
    listing = Listing()
    Tree(folder.resolve(), (), _SIZE_LIMIT, ()).scan("", listing, lambda entered: None)
    return sorted(listing.files)
