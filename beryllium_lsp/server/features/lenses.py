"""A lens over each listing and procedure, which gives its verdict."""

from __future__ import annotations

import asyncio
import time
from collections.abc import Iterator
from typing import TYPE_CHECKING

from lsprotocol import types

from beryllium_lsp.server import early
from beryllium_lsp.server.documents import TextDocument
from beryllium_lsp.server.markup import plain
from beryllium_lsp.server.matching import Matcher
from beryllium_lsp.server.queries import Spot, headers
from beryllium_lsp.server.state import IsCancelled, Server
from beryllium_lsp.server.wire.protocol import ContentModified

if TYPE_CHECKING:
    from beryllium_lsp.reporting.answers import Answer

# Each refresh searches again for every procedure on screen, so typing must not set off one per keystroke.
_REFRESH_SECONDS = 1.0
# A standard has hundreds of listings. The editor asks for the later ones as they come into view.
_RESOLVED_AT_ONCE = 8
_KINDS_NAMED = 2
_CHARACTERS_PER_SECOND = 100_000
_LONGEST_PAUSE_SECONDS = 3.0
# An editor that cannot be told to ask again waits this long for a provisional answer.
_PATIENCE_SECONDS = 5.0


async def code_lens(server: Server, params: types.CodeLensParams) -> list[types.CodeLens] | None:
    document = server.with_listings(params.text_document.uri)
    if document is None:
        return None
    spots = await _spots(server, document)
    if not spots:
        return []
    at_once = len(spots) if document.is_pcode else _RESOLVED_AT_ONCE
    seconds = 0 if server.capability("workspace.code_lens.refresh_support") else _PATIENCE_SECONDS
    queries = [spot.query for spot in spots[:_RESOLVED_AT_ONCE] if not spot.is_helper]
    searchable = await early.within(server, seconds, document.uri, queries)
    lenses = [await _lens(server, document, spot, searchable) for spot in spots[:at_once]]
    return lenses + [
        types.CodeLens(_header(server, document, spot), data={"uri": document.uri})
        for spot in spots[at_once:]
    ]


async def resolve(server: Server, lens: types.CodeLens) -> types.CodeLens:
    uri = lens.data.get("uri") if isinstance(lens.data, dict) else None
    if lens.command or not isinstance(uri, str):
        return lens
    if document := server.with_listings(uri):
        for spot in await _spots(server, document):
            if spot.line == lens.range.start.line + 1:
                workspace = await server.index.at_hand()
                searchable = early.Searchable(workspace, server.index.is_indexing) if workspace else None
                return await _lens(server, document, spot, searchable)
    raise ContentModified("the listing has moved")


async def refresh_with_index(server: Server) -> None:
    shown = 0
    async for _ in server.index.changes(_REFRESH_SECONDS):
        if server.index.revision != shown:
            shown = server.index.revision
            if any(server.with_listings(document.uri) for document in server.documents):
                await refresh(server)


async def refresh(server: Server) -> None:
    if server.capability("workspace.code_lens.refresh_support"):
        await server.ask(types.WORKSPACE_CODE_LENS_REFRESH)


async def _spots(server: Server, document: TextDocument) -> list[Spot]:
    workspace = await server.index.opened()
    if document.is_prose:
        await asyncio.sleep(max(_read_at(document) - time.monotonic(), 0))

    def read(_: IsCancelled) -> list[Spot]:
        # Typing queues a request for each version, and not every editor cancels the old ones.
        if document.is_prose and server.documents.get(document.uri) is not document:
            raise ContentModified("the document has changed")
        return headers(document, workspace)

    return await server.work(read, is_unasked=document.is_prose)


def _read_at(document: TextDocument) -> float:
    """A long document is read again only once the typing has paused for about as long as reading takes."""
    return document.changed_at + min(len(document.text) / _CHARACTERS_PER_SECOND, _LONGEST_PAUSE_SECONDS)


async def _lens(
    server: Server, document: TextDocument, spot: Spot, searchable: early.Searchable | None
) -> types.CodeLens:
    header = _header(server, document, spot)
    if spot.is_helper:
        selection = server.positions.range_of(document.lines, spot.procedure.line, spot.procedure.end_line)
    else:  # A cursor on the header stands for the procedure with its helpers, wherever they are.
        selection = types.Range(header.start, header.start)
    argument = {"uri": document.uri, "range": selection}
    title = plain(await _title(server, document, spot, searchable))
    return types.CodeLens(header, types.Command(title, "beryllium.showImplementations", arguments=[argument]))


async def _title(
    server: Server, document: TextDocument, spot: Spot, searchable: early.Searchable | None
) -> str:
    if searchable is None:
        return "Find implementations (still indexing)"
    answer = await server.work(
        lambda cancelled: Matcher(searchable, cancelled).answer(spot.own_query, for_lens=True),
        is_unasked=document.is_prose,
    )
    return " · ".join([answer.headline(), *_caveats(server, answer)])


def _caveats(server: Server, answer: Answer) -> Iterator[str]:
    """A lens has room for the gist of the hover's notes."""
    if answer.provisional:
        yield "provisional"
    elif answer.verdict != "implemented" and not server.folders:
        yield "no folder is open"
    elif answer.verdict != "implemented" and (left_out := answer.status.not_searched):
        kinds = [each.description for each in left_out[:_KINDS_NAMED]]
        yield f"not searched: {', '.join(kinds)}{', …' if left_out[_KINDS_NAMED:] else ''}"


def _header(server: Server, document: TextDocument, spot: Spot) -> types.Range:
    return server.positions.range_of(document.lines, spot.line, spot.line)
