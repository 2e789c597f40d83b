"""From a command's argument to what is searched for, and the document that shows it.

Call these on a work thread.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from lsprotocol import types

from beryllium_lsp.server.arguments import Argument, document_of, regular_file
from beryllium_lsp.server.documents import TextDocument
from beryllium_lsp.server.queries import as_meant, first_query, read_listings, read_range, read_whole
from beryllium_lsp.server.state import Server
from beryllium_lsp.server.uris import path_of
from beryllium_lsp.server.wire.protocol import RequestFailed
from beryllium_lsp.steps.procedures import Query

if TYPE_CHECKING:
    from beryllium_lsp.catalog import Entry
    from beryllium_lsp.pseudocode import Document
    from beryllium_lsp.reporting.requests import Request
    from beryllium_lsp.workspace import Workspace

# The lines of these are not those of the file, so the editor is sent their text.
_EXTRACTED = (".pdf", ".ipynb")


@dataclass(frozen=True, slots=True)
class Subject:
    request: Request
    origin: TextDocument  # where the query's lines lie; without a URI for plain text
    others: int = 0  # further listings that the argument could have meant

    @property
    def is_extracted(self) -> bool:
        return self.origin.name.lower().endswith(_EXTRACTED)


def subject_of(server: Server, workspace: Workspace, argument: Argument) -> Subject:
    from beryllium_lsp.catalog import UnknownAlgorithm
    from beryllium_lsp.reporting.requests import choose_listing
    from beryllium_lsp.workspace import QueryError
    from beryllium_lsp.workspace.scan import catalog_of

    try:
        if argument.algorithm is not None:
            return of_entry(catalog_of(workspace).find(argument.algorithm))
        if argument.range is not None:
            return _selected(server, workspace, document_of(argument, server.documents), argument.range)
        is_chosen = any((argument.block, argument.line, argument.page))
        read = read_argument(server, workspace, argument, guess=False) if is_chosen else None
        if read is None or not read.queries:
            read = read_argument(server, workspace, argument, guess=True)
        if named := _named(workspace, read.lines):
            return named
        query = choose_listing(read, argument.block, argument.line, argument.page)
        return of_listing(argument.uri or "", read, query, 0 if is_chosen else len(read.queries) - 1)
    except (QueryError, UnknownAlgorithm) as error:
        raise RequestFailed(str(error)) from error


def read_argument(server: Server, workspace: Workspace, argument: Argument, guess: bool) -> Document:
    """The text that was passed, else the open document, else a file of any kind."""
    from beryllium_lsp.workspace import QueryError
    from beryllium_lsp.workspace.documents import open_document

    path = path_of(argument.uri or "")
    is_at_hand = argument.text is not None or server.documents.get(argument.uri or "")
    try:
        # An editor that has a PDF open sends its bytes as text.
        if path and (not is_at_hand or path.suffix.lower() == ".pdf"):
            is_pcode = TextDocument(path.as_uri(), "").is_pcode
            return open_document(regular_file(path), workspace.model, guess=guess or is_pcode)
        return (read_whole if guess else read_listings)(document_of(argument, server.documents), workspace)
    except QueryError as error:
        raise RequestFailed(f"{path}: {error}") from error


def of_listing(uri: str, read: Document, query: Query, others: int = 0) -> Subject:
    from beryllium_lsp.reporting.requests import for_listing

    holder = read.origin_of(query)
    origin = TextDocument(Path(holder.name).as_uri() if holder.name else uri, "\n".join(holder.lines))
    return Subject(for_listing(query, holder.lines), origin, others)


def of_entry(entry: Entry) -> Subject:
    from beryllium_lsp.reporting.requests import for_entry

    return Subject(for_entry(entry), TextDocument(entry.path.as_uri(), entry.text))


def _selected(server: Server, workspace: Workspace, document: TextDocument, sent: types.Range) -> Subject:
    from beryllium_lsp.reporting.requests import for_listing

    selection = as_meant(server, document, sent, workspace)
    (first, start), (last, end) = sorted(
        server.positions.from_client(document.lines, end) for end in (selection.start, selection.end)
    )
    selected = [*document.lines[first - 1 : last - 1], document.lines[last - 1][:end]]
    selected[0] = selected[0][start:]
    if named := _named(workspace, selected):
        return named
    read = read_range(document, selection, server.positions, workspace)
    return Subject(for_listing(first_query(read), document.lines), document, len(read.queries) - 1)


def _named(workspace: Workspace, lines: Sequence[str]) -> Subject | None:
    from beryllium_lsp.reporting.requests import for_phrase, phrase_in
    from beryllium_lsp.workspace.scan import catalog_of

    if (phrase := phrase_in(lines)) is None:
        return None
    request = for_phrase(phrase, catalog_of(workspace))
    return of_entry(request.entry) if request.entry else Subject(request, TextDocument("", phrase))
