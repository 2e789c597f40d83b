"""Where a workspace implements each algorithm of a document."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from beryllium_lsp.search.verdict import Verdict, verdict_of
from beryllium_lsp.workspace.documents import open_document
from beryllium_lsp.workspace.scan.claims import same_code

if TYPE_CHECKING:
    from beryllium_lsp.pseudocode import Document
    from beryllium_lsp.search.results import Match
    from beryllium_lsp.steps.procedures import Query
    from beryllium_lsp.workspace.updates import IsCancelled, Progress
    from beryllium_lsp.workspace.workspace import PathName, Workspace

MATCHES_PER_LISTING = 3
_OUTBIDS = 10  # times the odds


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
    return trace_document(workspace, document, os.fspath(path), limit, progress, cancelled)


def trace_document(
    workspace: Workspace,
    document: Document,
    name: str,
    limit: int,
    progress: Progress | None = None,
    cancelled: IsCancelled | None = None,
) -> list[TracedListing]:
    answers = []
    for query in document.queries:
        answers.append(workspace.search(query, limit, cancelled=cancelled))
        if progress:
            progress(len(answers), len(document.queries))
    traced = []
    for query, home, matches in zip(document.queries, document.homes, contested(answers), strict=True):
        origin = document.origin_of(query)
        numbered = [(line.position(line.margin)[0], line.chars) for line in home.lines if line.chars.strip()]
        typeset = [(number, chars) for number, chars in numbered if query.line <= number <= query.end_line]
        traced.append(
            TracedListing(query, verdict_of(matches), matches, origin.name or name, origin.lines, typeset)
        )
    return traced


def contested(answers: Sequence[Sequence[Match]]) -> list[Sequence[Match]]:
    """A document's listings share their words, so code that suits one far better is a guess for others."""
    leaders = [matches[0] for matches in answers if matches]

    def is_outbid(match: Match) -> bool:
        return any(same_code(match, rival) and _odds(rival) > _OUTBIDS * _odds(match) for rival in leaders)

    return [
        [replace(match, confidence="weak") for match in matches]
        if matches and is_outbid(matches[0])
        else matches
        for matches in answers
    ]


def _odds(match: Match) -> float:
    return match.score / max(1 - match.score, 1e-4)
