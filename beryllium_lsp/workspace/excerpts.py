"""A match's files, read again as they were written: the index keeps only what ranking needs."""

from __future__ import annotations

from functools import lru_cache
from typing import TYPE_CHECKING

from beryllium_lsp.checking import Source
from beryllium_lsp.checking.excerpt import Span, excerpt
from beryllium_lsp.features.schema import Column
from beryllium_lsp.index.discovery.disk import MAX_FILE_SIZE, read_file
from beryllium_lsp.source import language_of, read_source
from beryllium_lsp.source.languages import NOTEBOOK
from beryllium_lsp.steps.text import decode

if TYPE_CHECKING:
    from beryllium_lsp.index.snapshot import Snapshot
    from beryllium_lsp.search.results import Match
    from beryllium_lsp.steps.procedures import SourceFile
    from beryllium_lsp.workspace.workspace import Workspace


def read_again(workspace: Workspace, snapshot: Snapshot, match: Match) -> dict[str, Source]:
    sources = {}
    for path in dict.fromkeys(fragment.path for fragment in match.fragments):
        lines = workspace.lines(path)
        if language_of(path) == NOTEBOOK:  # its lines are those of a script that is made from it
            needed = [decode(read_file(workspace.locate(path), MAX_FILE_SIZE)[0])]
        else:
            own = [each for each in match.fragments if each.path == path]
            needed = excerpt(lines, _spans(snapshot, path), own)
        sources[path] = Source(_parsed("\n".join(needed), path), lines)
    return sources


@lru_cache(maxsize=16)
def _parsed(text: str, path: str) -> SourceFile:
    return read_source(text, path)


def _spans(snapshot: Snapshot, path: str) -> list[Span]:
    tables = snapshot.take(snapshot.procedures_in(path), ["procedure", "symbol"])
    lines = zip(
        tables[Column.PROCEDURE_LINE].tolist(), tables[Column.PROCEDURE_END_LINE].tolist(), strict=True
    )
    symbols = (tables.symbol(row).rpartition(".") for row in range(len(tables)))
    return [Span(scope, name, *each) for (scope, _, name), each in zip(symbols, lines, strict=True) if name]
