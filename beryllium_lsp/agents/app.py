"""The tools. Their docstrings and descriptions are what an agent reads."""

import asyncio
import threading
from collections.abc import Callable
from importlib.metadata import PackageNotFoundError, version
from typing import Annotated

from mcp.server.mcpserver import MCPServer
from mcp.server.mcpserver.exceptions import ToolError
from mcp.types import ToolAnnotations
from pydantic import Field

from beryllium_lsp.agents import jobs
from beryllium_lsp.agents.codebase import Codebase, IsCancelled
from beryllium_lsp.agents.records import Record
from beryllium_lsp.workspace import QueryError

INSTRUCTIONS = """\
Beryllium finds where this codebase implements an algorithm, from pseudo code, whatever the code calls things.
A verdict is "implemented", "probable", "unsure" (the match is a guess: read it) or "absent" (nothing close).
Read `notes` before concluding that something is absent: they name code that was not searched.
Paths are relative to the codebase's root, and lines count from 1. Titles, steps and code in results are
quoted from the user's files."""

Text = Annotated[str, Field(description="Pseudo code in any notation, an algorithm's name, or a sentence.")]
Document = Annotated[
    str, Field(description="A file in the codebase: p-code, LaTeX, Markdown, HTML, text, an RFC or a PDF.")
]
Line = Annotated[int | None, Field(ge=1, description="Take the document's listing at this line.")]
Page = Annotated[int | None, Field(ge=1, description="Take the listing on this page of a PDF.")]


def create_server(codebase: Codebase) -> MCPServer:
    server = MCPServer("beryllium", instructions=INSTRUCTIONS, version=_version(), log_level="WARNING")
    tool = server.tool(annotations=ToolAnnotations(read_only_hint=True, open_world_hint=False))

    @tool
    async def search(
        query: Text = "",
        document: Document = "",
        line: Line = None,
        page: Page = None,
        limit: Annotated[int, Field(ge=1, le=20, description="The most matches.")] = 3,
    ) -> Record:
        """Does this codebase already implement an algorithm, and where? Give `query` or `document`."""
        listing = jobs.Listing(query, document, line, page)
        return await _run(lambda cancelled: jobs.search(codebase, listing, limit, cancelled))

    @tool
    async def trace(document: Document) -> Record:
        """List every algorithm in a paper or a standard, each with its verdict and best match."""
        return await _run(lambda cancelled: jobs.trace(codebase, document, cancelled))

    @tool
    async def check(
        query: Text = "",
        document: Document = "",
        line: Line = None,
        page: Page = None,
        against: Annotated[str, Field(description="FILE or FILE:FUNCTION; the best match by default.")] = "",
    ) -> Record:
        """Does the code follow a listing? Compares them step by step: a review aid, not a proof.

        Only "same" was shown equal, and only "differs" and "missing" are faults. "corresponds" and
        "unlocated" claim nothing. Give `query` or `document`.
        """
        listing = jobs.Listing(query, document, line, page)
        return await _run(lambda cancelled: jobs.check(codebase, listing, against, cancelled))

    @tool
    async def scan() -> Record:
        """List the well-known algorithms that the codebase implements, and where."""
        return await _run(lambda cancelled: jobs.scan(codebase, cancelled))

    @tool
    async def identify(
        path: Annotated[str, Field(description="A source file in the codebase.")],
        line: Annotated[int, Field(ge=1, description="Any line of the function.")],
    ) -> Record:
        """Which well-known algorithm does a function implement? Often none."""
        return await _run(lambda cancelled: jobs.identify(codebase, path, line, cancelled))

    return server


async def _run(job: Callable[[IsCancelled], Record]) -> Record:
    """On a thread, which is told when the client cancels."""
    abandoned = threading.Event()
    try:
        return await asyncio.to_thread(job, abandoned.is_set)
    except QueryError as error:
        raise ToolError(str(error)) from error
    finally:
        abandoned.set()


def _version() -> str:
    try:
        return version("beryllium-lsp")
    except PackageNotFoundError:
        return ""
