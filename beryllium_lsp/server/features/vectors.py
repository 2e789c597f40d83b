"""The index's second stage, which only the method `paper` needs, built while nothing else is."""

from __future__ import annotations

import asyncio
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import TYPE_CHECKING

from beryllium_lsp.server.state import Server

if TYPE_CHECKING:
    from beryllium_lsp.workspace import Workspace

# The first questions come right after the first index, and edits come in bursts.
_PAUSE_SECONDS = 5.0


async def build_when_idle(server: Server) -> None:
    index, built, stopped = server.index, 0, threading.Event()
    loop, thread = asyncio.get_running_loop(), ThreadPoolExecutor(1, thread_name_prefix="vectors")

    def build(workspace: Workspace) -> bool:
        from beryllium_lsp.search.results import Cancelled

        with suppress(Cancelled):
            workspace.build_vectors(lambda: stopped.is_set() or index.is_indexing)
            return True
        return False

    try:
        async for _ in index.changes(0):
            await asyncio.sleep(_PAUSE_SECONDS)
            revision, workspace = index.revision, index.workspace
            if workspace and revision != built and not index.is_indexing:
                built = revision if await loop.run_in_executor(thread, build, workspace) else built
    finally:
        stopped.set()
