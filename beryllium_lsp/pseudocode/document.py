"""Read a whole document, or a selection in it, into queries."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from beryllium_lsp.pseudocode.classifier import Classifier, Weights, unread_maths
from beryllium_lsp.pseudocode.code import read_code
from beryllium_lsp.pseudocode.containers import find_listings
from beryllium_lsp.pseudocode.limits import (
    MAX_DOCUMENT_CHARACTERS,
    MAX_LISTING_CHARACTERS,
    MAX_QUERY_STEPS,
    MAX_READ_CHARACTERS,
    PastLimit,
)
from beryllium_lsp.pseudocode.queries import Unit, gather, units_of
from beryllium_lsp.pseudocode.syntax.characters import without_controls
from beryllium_lsp.pseudocode.syntax.parsing import parse, prune
from beryllium_lsp.pseudocode.text import Listing, Origin, Span, lines_of
from beryllium_lsp.source import language_of, read_source
from beryllium_lsp.steps.procedures import Diagnostic, Query, walk_steps
from beryllium_lsp.steps.text import split_lines


@dataclass(frozen=True, slots=True)
class Document:
    queries: Sequence[Query] = ()
    diagnostics: Sequence[Diagnostic] = ()
    error: str | None = None  # why there is no query
    lines: Sequence[str] = ()  # what line numbers refer to
    listings: Sequence[Listing] = ()

    def origin_of(self, query: Query) -> Origin:
        """The included file that a query stands in, or else the document's own lines with no name."""
        return Origin("", self.lines)

    def query_at(self, line: int | None = None, page: int | None = None) -> Query | None:
        """The listing at a line or the first on a page; with neither, the document's first."""
        queries = [query for query in self.queries if page is None or query.page == page]
        if line is not None:
            queries = [query for query in queries if query.line - 1 <= line <= query.end_line + 1]
        return next(iter(queries), None)


def read_document(
    text: str, name: str = "", classifier: Weights | None = None, *, guess: bool = True
) -> Document:
    """Every query in a text, in order. `name` is its file name, if any. Never raises.

    With `guess`, a text in which nothing looks like a listing is taken to be one as a whole.
    """
    return replace(_read(text, name, None, classifier, guess=guess), lines=split_lines(text))


def read_selection(
    text: str, start: tuple[int, int], end: tuple[int, int], name: str = "", classifier: Weights | None = None
) -> Document:
    """Positions are a 1-based line and a 0-based column. An empty selection means the query around it."""
    start, end = sorted((start, end))
    if start == end:
        return _read_around(text, start[0], name, classifier)
    span = (start[0], end[0] - (end[1] == 0))
    if start[0] == end[0] and len(text) <= MAX_DOCUMENT_CHARACTERS:
        lines = [line.chars for line in lines_of(text)]
        chars = lines[start[0] - 1] if 0 < start[0] <= len(lines) else ""
        if chars[: start[1]].strip(" \t#/*>-0123456789.:") or chars[end[1] :].strip(" \t;."):
            part = " " * start[1] + chars[start[1] : end[1]]
            return read_document("\n" * (start[0] - 1) + part, name, classifier)
    return _read(text, name, span, classifier)


def listings_of(text: str, name: str, span: Span | None = None, guess: bool = True) -> Iterator[Listing]:
    """Raises `PastLimit` when there is too much to read."""
    if len(text) > MAX_DOCUMENT_CHARACTERS:
        raise PastLimit(f"the text has {len(text):,} characters", MAX_DOCUMENT_CHARACTERS, 1)
    room = MAX_READ_CHARACTERS
    for listing in find_listings([without_controls(line) for line in lines_of(text)], name, span, guess):
        size = sum(len(line.chars.strip()) for line in listing.lines)
        if size > MAX_LISTING_CHARACTERS:
            refusal = PastLimit(f"the query has {size:,} characters", MAX_LISTING_CHARACTERS, listing.line)
            yield Listing([], listing.line, listing.end_line, diagnostics=[refusal.diagnostic])
        elif (room := room - size - 100) < 0:
            raise PastLimit("the listings have too many characters in all", MAX_READ_CHARACTERS, listing.line)
        else:
            yield listing


def _read(
    text: str,
    name: str,
    span: Span | None,
    weights: Weights | None,
    finds_code: bool = True,
    guess: bool = True,
) -> Document:
    diagnostics: list[Diagnostic] = []
    units: list[Unit] = []
    queries: list[Query] = []
    try:
        for listing in listings_of(text, name, span, guess):
            if listing.language and not finds_code:
                continue
            if procedures := read_code(listing.cut(span)):
                queries += gather([Unit(procedure, line=procedure.line) for procedure in procedures])
                continue
            parsed = parse(listing)
            diagnostics += [
                d for d in parsed.diagnostics if not span or not parsed.tree or span[0] <= d.line <= span[1]
            ]
            tree = prune(parsed.tree, span) if span else parsed.tree
            units += (found := units_of(tree, listing))
            steps = (step for unit in found for step in walk_steps(unit.procedure.body))
            faulty = {diagnostic.line for diagnostic in parsed.diagnostics}
            diagnostics += [d for d in unread_maths(tree, steps, Classifier(weights)) if d.line not in faulty]
    except PastLimit as refusal:
        diagnostics.append(refusal.diagnostic)
    return _checked([*gather(units), *queries], diagnostics, text, span)


def _checked(queries: list[Query], diagnostics: list[Diagnostic], text: str, span: Span | None) -> Document:
    """Refuse the queries that are too large, and give the others their diagnostics."""
    kept = []
    lines = split_lines(text) if queries else []
    for query in sorted(queries, key=lambda query: query.line):
        size = sum(1 for procedure in query.procedures for _ in walk_steps(procedure.body))
        if size > MAX_QUERY_STEPS:
            diagnostics.append(
                PastLimit(f"the query has {size:,} steps", MAX_QUERY_STEPS, query.line).diagnostic
            )
        else:
            own = [d for d in diagnostics if query.line <= d.line <= query.end_line + 1]
            kept.append(
                replace(query, diagnostics=own, text="\n".join(lines[query.line - 1 : query.end_line]))
            )
    diagnostics.sort(key=lambda diagnostic: (diagnostic.line, diagnostic.column))
    return Document(kept, diagnostics, None if kept else _cause(text, span, diagnostics))


def _cause(text: str, span: Span | None, diagnostics: Sequence[Diagnostic]) -> str:
    if refusal := next((d.message for d in diagnostics if d.severity == "error"), None):
        return refusal
    if not text.strip("\ufeff \t\r\n"):
        return "the query is empty"
    return f"the {'selection' if span else 'text'} holds no steps of pseudo code"


def _read_around(text: str, line: int, name: str, weights: Weights | None) -> Document:
    whole = _read(text, name, None, weights, finds_code=not language_of(name))
    holding = [q for q in whole.queries if any(p.line <= line <= p.end_line for p in q.procedures)]
    holding = holding or [query for query in whole.queries if query.line - 1 <= line <= query.end_line + 1]
    if holding:
        return Document(holding[:1], holding[0].diagnostics)
    procedures = read_source(text, name).procedures if len(text) <= MAX_DOCUMENT_CHARACTERS else ()
    if around := [p for p in procedures if p.name and p.body and p.line <= line <= p.end_line]:
        innermost = min(around, key=lambda procedure: procedure.end_line - procedure.line)
        return _checked(gather([Unit(innermost, line=innermost.line)]), [], text, None)
    refusal = next((d.message for d in whole.diagnostics if d.severity == "error"), "")
    return Document((), whole.diagnostics, refusal or "there is no pseudo code at the cursor; select some")
