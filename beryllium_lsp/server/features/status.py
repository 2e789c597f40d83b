"""How far the index is: the status and rebuild commands, progress and `beryllium/status`."""

from __future__ import annotations

import uuid
from typing import Any

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from beryllium_lsp.server import wording
from beryllium_lsp.server.arguments import Argument
from beryllium_lsp.server.state import IsCancelled, Server
from beryllium_lsp.steps.display import counted

_REPORT_SECONDS = 0.2


async def status(server: Server, argument: Argument) -> dict[str, Any]:
    index = server.index
    # Taken first: the index may finish meanwhile, and "done" must not come with older counts.
    progress = {"indexing": index.is_indexing, "done": index.done, "total": index.total}

    def contents(_: IsCancelled) -> dict[str, Any]:
        if index.workspace is None:
            return {"files": 0, "procedures": 0, "skipped": [], "not_searched": [], "not_searched_text": ""}
        from beryllium_lsp.reporting.answers import not_searched_note, not_searched_records

        known = index.workspace.status()
        skipped = [{"path": path, "reason": reason} for path, reason in known.skipped]
        return {
            "files": known.files,
            "procedures": known.procedures,
            "skipped": skipped,
            "not_searched": not_searched_records(known),
            "not_searched_text": not_searched_note(known, in_editor=True),
        }

    return progress | await server.work(contents)


async def rebuild(server: Server, argument: Argument) -> dict[str, Any]:
    server.index.rebuild()
    await server.index.current()
    return await status(server, argument)


async def notify_changes(server: Server) -> None:
    async for _ in server.index.changes(_REPORT_SECONDS):
        brief = await status(server, Argument())
        brief["skippedCount"] = len(brief.pop("skipped"))
        server.protocol.notify("beryllium/status", brief)


async def report_progress(server: Server) -> None:
    index, token = server.index, ""

    def send(value: object) -> None:
        server.progress(types.ProgressParams(token, value))

    async for _ in index.changes(_REPORT_SECONDS):
        if index.is_indexing and not token:
            token = str(uuid.uuid4())
            try:
                await server.window_work_done_progress_create_async(types.WorkDoneProgressCreateParams(token))
            except JsonRpcException:
                return
            send(types.WorkDoneProgressBegin("Beryllium: indexing", percentage=0))
        if index.is_indexing:
            share = 100 * index.done // max(index.total, 1)
            files = wording.files_done(index.done, index.total)
            send(types.WorkDoneProgressReport(message=files, percentage=share))
        elif token:
            send(types.WorkDoneProgressEnd(message=f"read {counted(index.done, 'file')}"))
            token = ""
