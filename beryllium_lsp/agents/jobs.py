"""What each tool does. These run on threads, and raise `QueryError` for a bad call."""

from __future__ import annotations

import os
import re
from dataclasses import dataclass

from beryllium_lsp.agents.codebase import Codebase, IsCancelled
from beryllium_lsp.agents.records import (
    Record,
    answer_record,
    comparison_record,
    filled,
    match_record,
    place_record,
)
from beryllium_lsp.pseudocode import read_document
from beryllium_lsp.reporting.answers import ask, ask_together, name_and_place, not_searched_note
from beryllium_lsp.reporting.requests import (
    Request,
    choose_listing,
    for_listing,
    for_phrase,
    looks_like_a_path,
    phrase_in,
)
from beryllium_lsp.reporting.step_map import coverage
from beryllium_lsp.steps.text import split_lines
from beryllium_lsp.workspace import QueryError, checks
from beryllium_lsp.workspace import scan as scanning

_OTHERS_NAMED = 10
_FUNCTION = re.compile(r":[^/\\]*$")


@dataclass(frozen=True, slots=True)
class Listing:
    text: str
    document: str
    line: int | None
    page: int | None


def search(codebase: Codebase, listing: Listing, limit: int, cancelled: IsCancelled) -> Record:
    request, remarks = _read(codebase, listing)
    workspace, provisional = codebase.in_time(request.forms, cancelled)
    return answer_record(workspace, ask(workspace, request, limit, cancelled, provisional)) | remarks


def trace(codebase: Codebase, name: str, cancelled: IsCancelled) -> Record:
    document = codebase.document(name, guess=name.lower().endswith(".pcode"))
    if document.is_refused:
        raise QueryError(f"{name}: {document.error}")
    workspace, listings = codebase.current(cancelled), []
    requests = [for_listing(query, document.origin_of(query).lines) for query in document.queries]
    for query, answer in zip(document.queries, ask_together(workspace, requests, 1, cancelled), strict=True):
        origin = document.origin_of(query)
        included = origin.name and os.path.relpath(origin.name, workspace.roots[0])
        where = filled(label=query.label, document=included, line=query.line, page=query.page)
        best = match_record(workspace, answer.request, answer.shown[0]) if answer.shown else None
        outcome = filled(verdict=answer.verdict, unread_lines=answer.unread_lines, match=best)
        listings.append(filled(title=answer.request.title) | where | outcome)
    omissions = [f"Line {each.line}: {each.message}" for each in document.omissions[:_OTHERS_NAMED]]
    return {"listings": listings} | filled(notes=_notes(codebase, document.error, *omissions))


def check(codebase: Codebase, listing: Listing, against: str, cancelled: IsCancelled) -> Record:
    request, remarks = _read(codebase, listing)
    if len(request.forms) > 1:
        raise QueryError(f"the catalog has several forms of {request.title}; pass the pseudo code to follow")
    workspace = codebase.current(cancelled)
    if against:
        # An agent checks right after it has written, which may be before the watcher has seen that.
        workspace.refresh([codebase.file(_FUNCTION.sub("", against))])
    outcome = checks.check(workspace, request.forms[0], against or None)
    record: Record = {"passes": outcome.passes, "summary": "No implementation was found to compare."}
    if match := outcome.match:
        record["summary"] = f"{name_and_place(match)}: {coverage(match)}"
        record |= {"match": place_record(match)} | comparison_record(workspace, request, match)
    notes = [checks.CAVEAT] if match else _notes(codebase)
    return record | filled(others=list(map(place_record, outcome.others)), notes=notes) | remarks


def scan(codebase: Codebase, cancelled: IsCancelled) -> Record:
    algorithms = [
        {
            "algorithm": found.entry.id,
            "name": found.entry.name,
            "matches": [*map(place_record, found.matches)],
        }
        for found in scanning.scan(codebase.current(cancelled), cancelled)
    ]
    return {"algorithms": algorithms} | filled(notes=_notes(codebase))


def identify(codebase: Codebase, path: str, line: int, cancelled: IsCancelled) -> Record:
    file = codebase.file(path)
    claims = scanning.identify(codebase.current(cancelled), file, line, cancelled)
    algorithms = [
        {"algorithm": entry.id, "name": entry.name, "summary": entry.summary, "match": place_record(match)}
        for entry, match in claims
    ]
    return {"algorithms": algorithms} | filled(notes=not algorithms and _notes(codebase))


def _read(codebase: Codebase, listing: Listing) -> tuple[Request, Record]:
    """Also names the other listings, when the call did not say which it meant."""
    text, model = listing.text.strip(), codebase.workspace.model
    if bool(text) == bool(listing.document):
        raise QueryError("give either `query` or `document`")
    phrase = phrase_in(split_lines(text))
    if listing.document or (phrase and " " not in phrase and looks_like_a_path(phrase)):
        document = codebase.document(listing.document or text, guess=True)
    elif phrase:
        return for_phrase(phrase, scanning.catalog_of(codebase.workspace)), {}
    else:
        # Text has no folder, so nothing that it includes is read.
        document = read_document(listing.text, classifier=model.parts.get("prose"))
    query = choose_listing(document, None, listing.line, listing.page)
    others = [] if listing.line else [each for each in document.queries if each is not query]
    places = [filled(title=each.title, line=each.line, page=each.page) for each in others[:_OTHERS_NAMED]]
    return for_listing(query, document.origin_of(query).lines), filled(other_listings=places)


def _notes(codebase: Codebase, *others: str | None) -> list[str]:
    return [note for note in (*others, not_searched_note(codebase.workspace.status())) if note]
