"""The catalog's commands: list it, scan the workspace for it, and name the algorithm of a function."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from lsprotocol import types

from beryllium_lsp.server.arguments import Argument
from beryllium_lsp.server.locations import Locator
from beryllium_lsp.server.picker import pick_and_open
from beryllium_lsp.server.state import IsCancelled, Server
from beryllium_lsp.server.subjects import of_entry
from beryllium_lsp.server.uris import path_of
from beryllium_lsp.server.wire.protocol import InvalidArgument

if TYPE_CHECKING:
    from beryllium_lsp.catalog import Catalog, Entry
    from beryllium_lsp.workspace import Workspace
    from beryllium_lsp.workspace.scan import Claim

_ENTRY_FIELDS = ("id", "name", "aliases", "category", "complexity", "summary")


async def list_entries(server: Server, argument: Argument) -> list[dict[str, Any]]:
    catalog = await _catalog(server)
    for warning in catalog.warnings:
        server.warn(warning)
    return [
        {name: getattr(entry, name) for name in _ENTRY_FIELDS} | {"uri": entry.path.as_uri()}
        for entry in catalog.entries
    ]


async def scan_workspace(server: Server, argument: Argument) -> list[dict[str, Any]]:
    workspace = await server.index.current()

    def findings(cancelled: IsCancelled) -> list[dict[str, Any]]:
        from beryllium_lsp.workspace.scan import scan

        locator = Locator(server, workspace)
        return [
            _named(found.entry)
            | {"matches": [locator.describe(match, of_entry(found.entry)) for match in found.matches]}
            for found in scan(workspace, cancelled)
        ]

    return await server.work(findings)


async def identify_function(server: Server, argument: Argument) -> list[dict[str, Any]]:
    workspace, claims = await _identify(server, argument)
    locator = Locator(server, workspace)

    def describe(entry_and_match: Claim) -> dict[str, Any]:
        entry, match = entry_and_match
        grade = {"score": match.score, "confidence": match.confidence}
        return _named(entry) | grade | {"match": locator.describe(match, of_entry(entry))}

    return await server.work(lambda _: list(map(describe, claims)))


async def show_algorithm(server: Server, argument: Argument) -> None:
    _, claims = await _identify(server, argument)
    choices = []
    for entry, match in claims:
        # An entry may have several forms; open it at the one that matched.
        line = min((step.query_line for step in match.steps), default=1)
        start = server.positions.range_of(of_entry(entry).origin.lines, line, line).start
        place = types.Location(entry.path.as_uri(), types.Range(start, start))
        choices.append((f"{entry.name} ({match.confidence})", place))
    question = "This function looks like" if choices else "No algorithm in the catalog matches this function"
    await pick_and_open(server, question, choices)


async def _identify(server: Server, argument: Argument) -> tuple[Workspace, list[Claim]]:
    file = path_of(argument.uri or "")
    if file is None or argument.range is None:
        raise InvalidArgument('the argument needs the "uri" of a source file, and a "range"')
    selection = argument.range
    workspace = await server.index.current()

    def claims(cancelled: IsCancelled) -> list[Claim]:
        from beryllium_lsp.workspace.scan import identify

        # A selected function may start with its comment, but its middle is inside it.
        return identify(workspace, file, (selection.start.line + selection.end.line) // 2 + 1, cancelled)

    return workspace, await server.work(claims)


async def _catalog(server: Server) -> Catalog:
    workspace = await server.index.opened()

    def load(_: IsCancelled) -> Catalog:
        from beryllium_lsp.workspace.scan import catalog_of

        return catalog_of(workspace)

    return await server.work(load)


def _named(entry: Entry) -> dict[str, Any]:
    return {"algorithm": entry.id, "name": entry.name, "category": entry.category, "uri": entry.path.as_uri()}
