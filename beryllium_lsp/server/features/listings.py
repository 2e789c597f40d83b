"""The commands on a whole document of any kind: list its algorithms, pick one, or trace them all."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, Any

from pygls.exceptions import JsonRpcException

from beryllium_lsp.server.arguments import Argument
from beryllium_lsp.server.features import find
from beryllium_lsp.server.locations import Locator
from beryllium_lsp.server.picker import pick
from beryllium_lsp.server.state import IsCancelled, Server
from beryllium_lsp.server.subjects import of_listing, read_argument
from beryllium_lsp.server.wire.protocol import RequestFailed
from beryllium_lsp.steps.display import counted

if TYPE_CHECKING:
    from beryllium_lsp.pseudocode import Document


async def list_all(server: Server, argument: Argument) -> list[dict[str, Any]]:
    return _rows(await _read(server, argument), argument)


async def show_listings(server: Server, argument: Argument) -> None:
    rows = await list_all(server, argument)
    choices = [(_caption(row), block) for block, row in enumerate(rows, 1)]
    question = "Find implementations of" if rows else "this document holds no pseudo code"
    try:
        block = 1 if len(rows) == 1 else await pick(server, question, choices)
    except JsonRpcException:  # The editor cannot ask, so it gets the first, with a note.
        await find.show_implementations(server, replace(argument, range=None))
        return
    if block:
        await find.show_implementations(server, replace(argument, range=None, block=block))


async def trace(server: Server, argument: Argument) -> list[dict[str, Any]]:
    read = await _read(server, argument)
    workspace = await server.index.current()

    def answers(cancelled: IsCancelled) -> list[dict[str, Any]]:
        from beryllium_lsp.reporting.answers import ask_together
        from beryllium_lsp.workspace.tracing import MATCHES_PER_LISTING

        locator, traced = Locator(server, workspace), []
        subjects = [of_listing(argument.uri or "", read, query) for query in read.queries]
        requests = [subject.request for subject in subjects]
        found = ask_together(workspace, requests, argument.limit or MATCHES_PER_LISTING, cancelled)
        for subject, answer, row in zip(subjects, found, _rows(read, argument), strict=True):
            traced.append(find.describe(server, subject, answer, locator) | row)
        # One copy of a PDF's text is enough.
        for each in traced[1:]:
            each.pop("query_document", None)
        return traced

    return await server.work(answers)


async def _read(server: Server, argument: Argument) -> Document:
    workspace = await server.index.opened()
    read = await server.work(lambda _: read_argument(server, workspace, argument, guess=False))
    if read.is_refused:
        raise RequestFailed(read.error)
    if omissions := read.omissions:
        more = f" (and {counted(len(omissions) - 1, 'other omission')})" if omissions[1:] else ""
        server.warn(f"line {omissions[0].line}: {omissions[0].message}{more}")
    return read


def _rows(read: Document, argument: Argument) -> list[dict[str, Any]]:
    document = {name: given for name in ("uri", "text") if (given := getattr(argument, name)) is not None}
    return [
        {
            "title": query.title or query.heading,
            "label": query.label,
            "start_line": query.line,
            "end_line": query.end_line,
            **({} if query.page is None else {"page": query.page}),
            "query": document | {"block": block},
        }
        for block, query in enumerate(read.queries, 1)
    ]


def _caption(row: dict[str, Any]) -> str:
    place = f"page {row['page']}" if "page" in row else f"line {row['start_line']}"
    return f"{' '.join(filter(None, [row['label'], row['title']])) or 'untitled'} ({place})"
