"""Where a workspace implements each algorithm of a document."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from beryllium_lsp.search.verdict import Verdict, verdict_of
from beryllium_lsp.workspace.documents import open_document

if TYPE_CHECKING:
    from beryllium_lsp.pseudocode import Document
    from beryllium_lsp.search.results import Match
    from beryllium_lsp.steps.procedures import Query
    from beryllium_lsp.workspace.updates import IsCancelled, Progress
    from beryllium_lsp.workspace.workspace import PathName, Workspace

MATCHES_PER_LISTING = 3


@dataclass(frozen=True, slots=True)
class TracedListing:
    query: Query
    verdict: Verdict
    matches: Sequence[Match]
    document: str  # the file that holds the listing, which the traced one may include
    lines: Sequence[str]  # what the query's line numbers refer to
    typeset: Sequence[tuple[int, str]] = ()  # the listing without its markup: each line with its number


def trace(
    workspace: Workspace,
    path: PathName,
    text: str | None = None,
    limit: int = MATCHES_PER_LISTING,
    progress: Progress | None = None,
    cancelled: IsCancelled | None = None,
) -> list[TracedListing]:
    """In the document's order. `text` stands for an unsaved file. Raises `QueryError` if it is unreadable."""
    document = open_document(path, workspace.model, text, guess=False)
    traced = []
    for listing in trace_document(workspace, document, os.fspath(path), limit, cancelled):
        traced.append(listing)
        if progress:
            progress(len(traced), len(document.queries))
    return traced


def trace_document(
    workspace: Workspace, document: Document, name: str, limit: int, cancelled: IsCancelled | None = None
) -> Iterator[TracedListing]:
    for query, home in zip(document.queries, document.homes, strict=True):
        matches = workspace.search(query, limit, cancelled=cancelled)
        origin = document.origin_of(query)
        numbered = [(line.position(line.margin)[0], line.chars) for line in home.lines if line.chars.strip()]
        typeset = [(number, chars) for number, chars in numbered if query.line <= number <= query.end_line]
        yield TracedListing(query, verdict_of(matches), matches, origin.name or name, origin.lines, typeset)
