"""Read a whole document, or a selection in it, into queries."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from beryllium_lsp.pseudocode.classifier import Classifier, Weights, unread_maths
from beryllium_lsp.pseudocode.code import read_code
from beryllium_lsp.pseudocode.containers import notebook
from beryllium_lsp.pseudocode.containers.latex.scanning import NOT_READ, Project
from beryllium_lsp.pseudocode.containers.signs import MARKER
from beryllium_lsp.pseudocode.finding import find_listings
from beryllium_lsp.pseudocode.limits import (
    MAX_DOCUMENT_CHARACTERS,
    MAX_LISTING_CHARACTERS,
    MAX_NOTEBOOK_CHARACTERS,
    MAX_QUERY_STEPS,
    MAX_READ_CHARACTERS,
    PastLimit,
)
from beryllium_lsp.pseudocode.queries import Unit, gather, led_by, units_of, with_helpers
from beryllium_lsp.pseudocode.syntax.characters import without_controls
from beryllium_lsp.pseudocode.syntax.parsing import parse, prune
from beryllium_lsp.pseudocode.text import Listing, Origin, Span, lines_of, listing_of
from beryllium_lsp.pseudocode.unread import unread_lines
from beryllium_lsp.source import language_of, read_source
from beryllium_lsp.steps.procedures import Diagnostic, Query, walk_steps
from beryllium_lsp.steps.text import split_lines

# A text up to this size is a paste: all about one algorithm, whose parts may stand in several listings.
_EXCERPT_CHARACTERS = 8_000
# Sample code with more functions than this is a library, whose accessors and the like are no algorithms.
_LIBRARY = 8


@dataclass(frozen=True, slots=True)
class Document:
    queries: Sequence[Query] = ()
    diagnostics: Sequence[Diagnostic] = ()
    error: str | None = None  # why there is no query
    lines: Sequence[str] = ()  # what line numbers refer to
    homes: Sequence[Listing] = ()  # for each query, the listing of its leading procedure
    listings: Sequence[Listing] = ()
    read_span: Callable[[Span], Document] | None = None
    is_refused: bool = False  # it could not be read, as opposed to holding no listing

    @property
    def omissions(self) -> list[Diagnostic]:
        """The listings and included files that were not read at all."""
        return [each for each in self.diagnostics if each.severity == "error" or NOT_READ in each.message]

    def origin_of(self, query: Query) -> Origin:
        """The included file that a query stands in, or else the document's own lines with no name."""
        homes = (home for each, home in zip(self.queries, self.homes, strict=True) if each is query)
        return next((home.origin for home in homes if home.origin), Origin("", self.lines))

    def query_at(self, line: int | None = None, page: int | None = None) -> Query | None:
        """With no line, the first on the page or in the document.

        Outside every listing, a line means the listing that its paragraph leads in to, the formulas or the
        list that it stands in, or else the nearest listing of its section.
        """
        on_page = [
            (q, home) for q, home in zip(self.queries, self.homes, strict=True) if page in (None, q.page)
        ]
        if line is None:
            return on_page[0][0] if on_page else None
        own = [(query, home) for query, home in on_page if not home.origin]
        own.sort(
            key=lambda pair: (
                max(pair[0].line - line, line - pair[0].end_line, 0),
                pair[0].end_line - pair[0].line,
            )
        )
        if own and own[0][0].line - 1 <= line <= own[0][0].end_line + 1:
            query, home = own[0]
            return query if home.caption and home.overlaps((line, line)) else led_by(query, line)
        span = _paragraph_at(self.lines, line) if line <= len(self.lines) else None
        if span and (led := next((query for query, _ in own if line < query.line <= span[1] + 2), None)):
            return led
        paragraph = self.read_span(span) if self.read_span and span else None
        if paragraph and paragraph.queries and not paragraph.homes[0].is_prose:
            return paragraph.queries[0]
        return next(
            (
                query
                for query, home in own
                if home.section[0] <= line <= min(home.section[1], len(self.lines))
            ),
            None,
        )


def read_document(
    text: str,
    name: str = "",
    classifier: Weights | None = None,
    *,
    guess: bool = True,
    project: Project | None = None,
) -> Document:
    """Every query in a text, in order. `name` is its file name, if any. Never raises.

    With `guess`, a text in which nothing looks like a listing is taken to be one as a whole.
    """
    try:
        text, name = _unpacked(text, name)
    except notebook.BrokenNotebook as error:
        return Document(error=str(error), is_refused=True)

    def read_span(span: Span) -> Document:
        return _read(text, name, span, classifier, project=project)

    return replace(_read(text, name, None, classifier, guess, project), read_span=read_span)


def read_selection(
    text: str,
    start: tuple[int, int],
    end: tuple[int, int],
    name: str = "",
    classifier: Weights | None = None,
    *,
    project: Project | None = None,
) -> Document:
    """Positions are a 1-based line and a 0-based column. An empty selection means the query around it."""
    start, end = sorted((start, end))
    if start == end:
        return _read_around(text, start[0], name, classifier, project)
    span = (start[0], end[0] - (end[1] == 0))
    if start[0] == end[0] and len(text) <= MAX_DOCUMENT_CHARACTERS:
        lines = split_lines(text)
        chars = lines[start[0] - 1] if 0 < start[0] <= len(lines) else ""
        if chars[: start[1]].strip(" \t#/*>-0123456789.:") or chars[end[1] :].strip(" \t;."):
            part = " " * start[1] + chars[start[1] : end[1]]
            return read_document("\n" * (start[0] - 1) + part, name, classifier, project=project)
    return _read(text, name, span, classifier, project=project)


def listings_of(
    text: str, name: str, span: Span | None = None, guess: bool = True, project: Project | None = None
) -> Iterator[Listing]:
    """Raises `PastLimit` when there is too much to read."""
    if len(text) > MAX_DOCUMENT_CHARACTERS:
        raise PastLimit(f"the text has {len(text):,} characters", MAX_DOCUMENT_CHARACTERS, 1)
    lines = [without_controls(line) for line in lines_of(text)]
    yield from within_limits(find_listings(lines, name, span, guess, project))


def within_limits(listings: Iterable[Listing]) -> Iterator[Listing]:
    room = MAX_READ_CHARACTERS
    for listing in listings:
        size = sum(len(line.chars.strip()) for line in listing.lines)
        if size > MAX_LISTING_CHARACTERS:
            refusal = PastLimit(f"the query has {size:,} characters", MAX_LISTING_CHARACTERS, listing.line)
            yield Listing([], listing.line, listing.end_line, diagnostics=[refusal.diagnostic])
        elif (room := room - size - 100) < 0:
            raise PastLimit("the listings have too many characters in all", MAX_READ_CHARACTERS, listing.line)
        else:
            yield listing


def read_listings(
    listings: Iterable[Listing],
    lines: Sequence[str],
    weights: Weights | None,
    span: Span | None = None,
    is_excerpt: bool = False,
) -> Document:
    diagnostics: list[Diagnostic] = []
    groups: list[list[Unit]] = []
    read: list[Listing] = []
    try:
        for listing in listings:
            read.append(listing)
            groups.append(_units(listing, weights, span))
            diagnostics += [] if listing.origin else listing.remarks
    except PastLimit as refusal:
        diagnostics.append(refusal.diagnostic)
    is_excerpt = (
        is_excerpt and len({(listing.section, id(listing.origin)) for listing in read if listing.lines}) < 2
    )
    if is_excerpt:
        groups = [[unit for group in groups for unit in group]]
    found = [pair for group in groups for pair in sorted(gather(group), key=lambda pair: pair[0].line)]
    document = _checked(found, diagnostics, lines, span, is_excerpt)
    is_refused = not document.queries and any(each.severity == "error" for each in diagnostics)
    return replace(document, listings=read, is_refused=is_refused)


def _unpacked(text: str, name: str) -> tuple[str, str]:
    if len(text) > MAX_NOTEBOOK_CHARACTERS or not notebook.is_notebook(text, name):
        return text, name
    return notebook.as_markdown(text), f"{name.removesuffix('.ipynb')}.md"


def _read(
    text: str,
    name: str,
    span: Span | None,
    weights: Weights | None,
    guess: bool = True,
    project: Project | None = None,
) -> Document:
    is_excerpt = guess and (span is not None or len(text) <= _EXCERPT_CHARACTERS)
    lines = split_lines(text) if len(text) <= MAX_DOCUMENT_CHARACTERS else []
    return read_listings(listings_of(text, name, span, guess, project), lines, weights, span, is_excerpt)


def _units(listing: Listing, weights: Weights | None, span: Span | None) -> list[Unit]:
    """Also notes in the listing what could not be read of it."""
    if procedures := read_code(listing.cut(span)):
        if not listing.is_whole_text and len(procedures) > _LIBRARY:
            procedures = [each for each in procedures if each.name and len(list(walk_steps(each.body))) > 3]
        return [
            Unit(procedure, listing, title=procedure.name or listing.topic, line=procedure.line)
            for procedure in procedures
        ]
    parsed = parse(listing)
    tree = prune(parsed.tree, span) if span else parsed.tree
    units = units_of(tree, listing)
    steps = [step for unit in units for step in walk_steps(unit.procedure.body)]
    faulty = {diagnostic.line for diagnostic in parsed.diagnostics}
    listing.remarks = [
        d for d in parsed.diagnostics if not span or not parsed.tree or span[0] <= d.line <= span[1]
    ]
    listing.remarks += [d for d in unread_maths(tree, steps, Classifier(weights)) if d.line not in faulty]
    unread = unread_lines(listing, parsed.clauses, steps)
    listing.unread = [line for line in unread if not span or span[0] <= line <= span[1]]
    return units


def _checked(
    found: Sequence[tuple[Query, Sequence[Listing]]],
    diagnostics: list[Diagnostic],
    lines: Sequence[str],
    span: Span | None,
    is_excerpt: bool,
) -> Document:
    """Refuse the queries that are too large, and give the others what the document says about them."""
    queries, homes = [], []
    for at, (query, listings) in enumerate(found):
        size = sum(1 for procedure in query.procedures for _ in walk_steps(procedure.body))
        if size > MAX_QUERY_STEPS:
            diagnostics.append(
                PastLimit(f"the query has {size:,} steps", MAX_QUERY_STEPS, query.line).diagnostic
            )
            continue
        home = listings[0]
        is_alone = not any(
            others[0] is home for _, others in (*found[max(0, at - 1) : at], *found[at + 1 : at + 2])
        )
        query = _in_context(query, listings, lines, is_alone and not span)
        is_all = is_excerpt and len(found) == 1 and not span and not home.origin
        queries.append(replace(query, text="\n".join(lines)) if is_all else query)
        homes.append(home)
    diagnostics.sort(key=lambda diagnostic: (diagnostic.line, diagnostic.column))
    error = None if queries else _cause(lines, span, diagnostics)
    return Document(queries if is_excerpt else with_helpers(queries, homes), diagnostics, error, lines, homes)


def _in_context(query: Query, listings: Sequence[Listing], lines: Sequence[str], is_alone: bool) -> Query:
    """A query that has a listing to itself takes all of its lines."""
    home = listings[0]
    first, last = query.line, query.end_line
    if is_alone and not home.is_whole_text:
        whole = listing_of(home.written) if home.written else home
        first, last = min(first, whole.line), max(last, whole.end_line)
    written = (home.origin.lines if home.origin else lines)[first - 1 : last]
    return replace(
        query,
        line=first,
        end_line=last,
        diagnostics=[d for listing in listings for d in listing.remarks if first <= d.line <= last + 1],
        text="\n".join([home.lead_in, *written]).lstrip("\n"),
        heading=home.heading,
        topics=home.topics,
        label=home.label,
        page=home.page,
        unread_lines=[
            n for listing in listings for n in listing.unread if is_alone or first <= n <= last + 1
        ],
    )


def _cause(lines: Sequence[str], span: Span | None, diagnostics: Sequence[Diagnostic]) -> str:
    if refusal := next((d.message for d in diagnostics if d.severity == "error"), None):
        return refusal
    if not any(line.strip("\ufeff \t") for line in lines):
        return "the query is empty"
    missed = "".join(f"; {d.message}" for d in diagnostics[:1] if NOT_READ in d.message)
    return f"the {'selection' if span else 'text'} holds no steps of pseudo code{missed}"


def _paragraph_at(lines: Sequence[str], line: int) -> Span:
    """With the next one, if it leads in to that. A list is one paragraph with its lead-in."""

    def is_filled(number: int) -> bool:
        return 0 < number <= len(lines) and bool(lines[number - 1].strip())

    first = last = line
    while is_filled(first - 1) or (is_filled(first - 2) and MARKER.match(lines[first - 1])):
        first -= 1 if is_filled(first - 1) else 2
    while is_filled(last + 1) or (
        is_filled(last + 2) and (lines[last - 1].rstrip().endswith(":") or MARKER.match(lines[last + 1]))
    ):
        last += 1 if is_filled(last + 1) else 2
    return first, last


def _read_around(
    text: str, line: int, name: str, weights: Weights | None, project: Project | None
) -> Document:
    whole = _read(text, name, None, weights, guess=not language_of(name), project=project)
    own = [(query, home) for query, home in zip(whole.queries, whole.homes, strict=True) if not home.origin]
    for query, home in sorted(own, key=lambda pair: not pair[0].line <= line <= pair[0].end_line):
        if query.line - 1 <= line <= query.end_line + 1:
            return Document([query], query.diagnostics, lines=whole.lines, homes=[home])
    procedures = read_source(text, name).procedures if len(text) <= MAX_DOCUMENT_CHARACTERS else ()
    if around := [p for p in procedures if p.name and p.body and p.line <= line <= p.end_line]:
        innermost = min(around, key=lambda procedure: procedure.end_line - procedure.line)
        unit = Unit(innermost, Listing([], innermost.line, innermost.end_line), line=innermost.line)
        return _checked(gather([unit]), [], whole.lines, None, is_excerpt=False)
    refusal = next((d.message for d in whole.diagnostics if d.severity == "error"), "")
    return Document((), whole.diagnostics, refusal or "there is no pseudo code at the cursor; select some")
