"""The listings of an open document, and what lies on a line of it. Call these on a work thread."""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING

from lsprotocol import types

from beryllium_lsp.server.documents import TextDocument
from beryllium_lsp.server.positions import Positions
from beryllium_lsp.server.uris import path_of
from beryllium_lsp.server.wire.protocol import RequestFailed
from beryllium_lsp.steps.procedures import Procedure, Query, Step, walk_steps

if TYPE_CHECKING:
    from beryllium_lsp.features.model import Model
    from beryllium_lsp.pseudocode import Document
    from beryllium_lsp.server.state import Server
    from beryllium_lsp.workspace import Workspace


@dataclass(frozen=True, slots=True)
class Spot:
    """A procedure of a listing, or one of its steps."""

    query: Query
    procedure: Procedure
    line: int  # where its lens stands
    step: Step | None = None

    @property
    def is_helper(self) -> bool:
        return self.procedure is not self.query.procedures[0]

    @property
    def own_query(self) -> Query:
        """A helper's header asks for the helper, not for the algorithm that calls it."""
        if not self.is_helper:
            return self.query
        helper = self.procedure
        text = "\n".join(step.text for step in walk_steps(helper.body))
        return Query([helper], helper.line, helper.end_line, helper.name, text=text, topics=self.query.topics)


def read_whole(document: TextDocument, workspace: Workspace) -> Document:
    """For a document that the user searches for: if nothing in it looks like a listing, all of it is one."""
    return _read(document, workspace.model, guess=True)


def read_listings(document: TextDocument, workspace: Workspace) -> Document:
    """For a document that is merely open: prose may well hold no listing."""
    return _read(document, workspace.model, guess=document.is_pcode)


# Diagnostics, lenses, symbols and every hover read the same version.
@lru_cache(maxsize=16)
def _read(document: TextDocument, model: Model, guess: bool) -> Document:
    from beryllium_lsp.pseudocode import read_document
    from beryllium_lsp.workspace.documents import open_document

    if path := path_of(document.uri):
        return open_document(path.parent / document.name, model, document.text, guess)
    return read_document(document.text, document.name, model.parts.get("prose"), guess=guess)


def as_meant(server: Server, document: TextDocument, sent: types.Range, workspace: Workspace) -> types.Range:
    """Some editors never send a bare cursor: Helix selects one character, and Eglot a word."""
    (line, start), (last, end) = sorted(
        server.positions.from_client(document.lines, end) for end in (sent.start, sent.end)
    )
    rest = document.lines[line - 1][start:]
    # On a line's end, that one character is the line break.
    if last > line and (last > line + 1 or end or rest):
        return sent
    text, is_widened = rest[: end - start], server.habits.widens_the_cursor
    if len(text) <= 1:
        is_cursor = True
    elif document.is_source:
        is_cursor = is_widened
    else:
        is_cursor = (is_widened or " " not in text) and spot_at(document, workspace, line) is not None
    return types.Range(sent.start, sent.start) if is_cursor else sent


def read_range(
    document: TextDocument, selection: types.Range, positions: Positions, workspace: Workspace
) -> Document:
    from beryllium_lsp.pseudocode import Document, read_selection
    from beryllium_lsp.workspace.documents import open_selection

    start, end = sorted(
        positions.from_client(document.lines, end) for end in (selection.start, selection.end)
    )
    if start == end and document.is_prose and (spot := spot_at(document, workspace, start[0])):
        return Document([spot.query], spot.query.diagnostics)
    if path := path_of(document.uri):
        return open_selection(path.parent / document.name, workspace.model, document.text, start, end)
    return read_selection(document.text, start, end, document.name, workspace.model.parts.get("prose"))


def first_query(read: Document) -> Query:
    if not read.queries:
        raise RequestFailed(read.error)
    return read.queries[0]


def headers(document: TextDocument, workspace: Workspace) -> list[Spot]:
    """The procedures that stand in the document itself, and not in a file that it includes."""
    read, spots = read_listings(document, workspace), []
    for query in read.queries:
        if read.origin_of(query).name:
            continue
        inside = [each for each in query.procedures if query.line <= each.line <= query.end_line]
        top = min((procedure.line for procedure in inside), default=0)
        for procedure in query.procedures if document.is_pcode else inside:
            # In prose, a listing begins with its caption or its environment.
            line = query.line if procedure.line == top and not document.is_pcode else procedure.line
            spots.append(Spot(query, procedure, line))
    return sorted(spots, key=lambda spot: spot.line)


def spot_at(document: TextDocument, workspace: Workspace, line: int) -> Spot | None:
    """The procedure around a line, with the step on that line unless it is the header."""

    def last_line(spot: Spot) -> int:
        return spot.procedure.end_line if document.is_pcode else spot.query.end_line

    around = [spot for spot in headers(document, workspace) if spot.line <= line <= last_line(spot)]
    if not around:
        return None
    spot = around[-1]
    if line == spot.line:
        return spot
    steps = (step for step in walk_steps(spot.procedure.body) if _is_on(step, line))
    return Spot(spot.query, spot.procedure, spot.line, next(steps, None))


def _is_on(step: Step, line: int) -> bool:
    is_simple = not step.body and not step.tail
    return step.line == line or (is_simple and step.line < line <= step.end_line)
