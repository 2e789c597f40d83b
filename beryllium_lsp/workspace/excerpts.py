"""A match's files, read again as they were written: the index keeps only what ranking needs."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from typing import TYPE_CHECKING

from beryllium_lsp.checking import Source
from beryllium_lsp.features.schema import Column
from beryllium_lsp.index.discovery.disk import MAX_FILE_SIZE, read_file
from beryllium_lsp.source import language_of, read_source
from beryllium_lsp.source.languages import NOTEBOOK
from beryllium_lsp.steps.text import decode

if TYPE_CHECKING:
    from beryllium_lsp.index.snapshot import Snapshot
    from beryllium_lsp.search.results import Fragment, Match
    from beryllium_lsp.steps.procedures import SourceFile
    from beryllium_lsp.workspace.workspace import Workspace

# Parsing takes about 20 ms for this many lines. Of a longer file, only the part around the match is read.
_LONG_FILE = 1000
_NEARBY_LINES = 100


def read_again(workspace: Workspace, snapshot: Snapshot, match: Match) -> dict[str, Source]:
    sources = {}
    for path in dict.fromkeys(fragment.path for fragment in match.fragments):
        needed = lines = workspace.lines(path)
        if language_of(path) == NOTEBOOK:  # its lines are those of a script that is made from it
            needed = [decode(read_file(workspace.locate(path), MAX_FILE_SIZE)[0])]
        elif len(lines) > _LONG_FILE:
            needed = _excerpt(snapshot, lines, [each for each in match.fragments if each.path == path])
        sources[path] = Source(_parsed("\n".join(needed), path), lines)
    return sources


@lru_cache(maxsize=4)
def _parsed(text: str, path: str) -> SourceFile:
    return read_source(text, path)


def _excerpt(snapshot: Snapshot, lines: Sequence[str], fragments: Sequence[Fragment]) -> list[str]:
    """The file with blank lines in place of the functions that the fragments are not near and do not call."""
    ids = snapshot.procedures_in(fragments[0].path)
    if not ids:
        return list(lines)
    view = snapshot.segment_of(ids[0])
    rows = slice(ids.start - view.first, ids.stop - view.first)
    columns = (Column.PROCEDURE_LINE, Column.PROCEDURE_END_LINE, Column.PROCEDURE_NAME_HASH)
    table = zip(ids, *(view.tables[column][rows].tolist() for column in columns), strict=True)
    spans = {procedure: (first, last) for procedure, first, last, name in table if name}

    def within(reach: int) -> set[int]:
        return {
            procedure
            for each in fragments
            for procedure, (first, last) in spans.items()
            if first <= each.end_line + reach and each.start_line - reach <= last
        }

    needed = within(0)
    for _ in range(2):
        needed |= {callee for each in needed for _, callee in snapshot.calls.callees(each) if callee in spans}
    kept = {
        line for each in needed | within(_NEARBY_LINES) for line in range(spans[each][0], spans[each][1] + 1)
    }
    excerpt = list(lines)
    for first, last in spans.values():
        if kept.isdisjoint(range(first, last + 1)):
            excerpt[first - 1 : last] = [""] * len(excerpt[first - 1 : last])
    return excerpt
