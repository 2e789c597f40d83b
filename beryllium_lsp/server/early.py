"""Questions asked during the first index. Their likeliest files are read next, for a provisional answer."""

from __future__ import annotations

import asyncio
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from beryllium_lsp.server.state import IsCancelled, Server
from beryllium_lsp.steps.procedures import Query

if TYPE_CHECKING:
    from beryllium_lsp.workspace import Workspace


class Searchable(NamedTuple):
    workspace: Workspace
    provisional: bool


async def for_command(server: Server, queries: Sequence[Query], wait: bool) -> Searchable:
    if not wait and server.index.is_indexing:
        workspace = await server.index.at_hand() or await _read_first(server, queries, is_unasked=False)
        if workspace:
            return Searchable(workspace, provisional=True)
    return Searchable(await server.index.current(), provisional=False)


async def within(server: Server, seconds: float, asker: str, queries: Sequence[Query]) -> Searchable | None:
    """None when the files are not read in time. The reading goes on, until `asker` asks something else."""
    if workspace := await server.index.at_hand():
        server.early_readings.clear()
        return Searchable(workspace, provisional=server.index.is_indexing)
    question = (server.index.workspace, _unsaved(server), *(query.text for query in queries))
    asked, reading = server.early_readings.get(asker, ((), None))
    if reading is None or asked != question:
        if reading:
            reading.cancel()
        reading = server.spawn(_read_first(server, queries, is_unasked=not seconds))
        reading.add_done_callback(lambda _: server.index.announce_change())
        server.early_readings[asker] = question, reading
    await asyncio.wait([reading], timeout=seconds)
    if workspace := await server.index.at_hand():
        return Searchable(workspace, provisional=False)
    workspace = reading.result() if reading.done() and not reading.cancelled() else None
    return Searchable(workspace, provisional=True) if workspace else None


async def _read_first(server: Server, queries: Sequence[Query], is_unasked: bool) -> Workspace | None:
    """None when there is no call for a provisional answer: the index is complete, or has been replaced."""
    workspace, unsaved = await server.index.opened(), _unsaved(server)

    def read(cancelled: IsCancelled) -> bool:
        from beryllium_lsp.search.results import Cancelled

        try:
            workspace.read_first(queries, cancelled, unsaved)
        except Cancelled:
            return False
        return not workspace.is_complete

    if await server.work(read, is_unasked):
        return workspace
    await server.index.current()
    return None


def _unsaved(server: Server) -> list[tuple[Path, str]]:
    sources = (each for each in server.documents if not each.is_pcode and not each.is_prose)
    return [(each.file, each.text) for each in sources if each.file]
