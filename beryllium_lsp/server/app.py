"""Everything that the server answers."""

from __future__ import annotations

from collections.abc import Awaitable, Callable
from functools import partial

from lsprotocol import types

from beryllium_lsp.server.arguments import Argument, parse_argument
from beryllium_lsp.server.features import (
    actions,
    catalog,
    find,
    hover,
    implementation,
    lenses,
    listings,
    rewriting,
    setup,
    status,
    symbols,
    sync,
)
from beryllium_lsp.server.state import Server
from beryllium_lsp.server.wire.protocol import InvalidArgument, RequestFailed

COMMANDS: dict[str, Callable[[Server, Argument], Awaitable[object]]] = {
    "beryllium.search": find.search,
    "beryllium.findImplementations": find.find_implementations,
    "beryllium.showImplementations": find.show_implementations,
    "beryllium.listings": listings.list_all,
    "beryllium.showListings": listings.show_listings,
    "beryllium.trace": listings.trace,
    "beryllium.status": status.status,
    "beryllium.rebuild": status.rebuild,
    "beryllium.catalog": catalog.list_entries,
    "beryllium.scan": catalog.scan_workspace,
    "beryllium.identify": catalog.identify_function,
    "beryllium.showAlgorithm": catalog.show_algorithm,
    "beryllium.pcode": rewriting.as_pcode,
    "beryllium.showPcode": rewriting.show_pcode,
    "beryllium.convert": rewriting.convert_document,
}


async def execute_command(server: Server, params: types.ExecuteCommandParams) -> object:
    if params.command not in COMMANDS:
        raise InvalidArgument(f"there is no command {params.command!r}")
    running = COMMANDS[params.command](server, parse_argument(params.arguments))
    if params.command.startswith("beryllium.show") and server.habits.needs_commands_to_report:
        server.spawn(_reporting_failure(server, running))
        return None
    return await running


async def _reporting_failure(server: Server, running: Awaitable[object]) -> None:
    try:
        await running
    except (InvalidArgument, RequestFailed) as error:
        server.warn(error.message)


FEATURES: dict[str, Callable[..., object]] = {
    types.INITIALIZE: setup.initialize,
    types.INITIALIZED: setup.initialized,
    types.SHUTDOWN: setup.shutdown,
    types.EXIT: setup.exit_now,
    types.WORKSPACE_DID_CHANGE_CONFIGURATION: setup.did_change_configuration,
    types.WORKSPACE_DID_CHANGE_WORKSPACE_FOLDERS: setup.did_change_folders,
    types.WORKSPACE_DID_CHANGE_WATCHED_FILES: sync.did_change_files,
    types.WORKSPACE_EXECUTE_COMMAND: execute_command,
    types.TEXT_DOCUMENT_DID_OPEN: sync.did_open,
    types.TEXT_DOCUMENT_DID_CHANGE: sync.did_change,
    types.TEXT_DOCUMENT_DID_SAVE: sync.did_save,
    types.TEXT_DOCUMENT_DID_CLOSE: sync.did_close,
    types.TEXT_DOCUMENT_HOVER: hover.hover,
    types.TEXT_DOCUMENT_IMPLEMENTATION: implementation.implementation,
    types.TEXT_DOCUMENT_CODE_LENS: lenses.code_lens,
    types.CODE_LENS_RESOLVE: lenses.resolve,
    types.TEXT_DOCUMENT_DOCUMENT_SYMBOL: symbols.document_symbols,
    types.TEXT_DOCUMENT_CODE_ACTION: actions.code_actions,
    types.TEXT_DOCUMENT_FORMATTING: rewriting.format_document,
}


def create_server(version: str, trusted: bool) -> Server:
    server = Server(version, trusted)
    for method, handler in FEATURES.items():
        server.feature(method)(partial(handler, server))
    for name, command in COMMANDS.items():
        server.command(name)(partial(command, server))  # So that pygls announces it.
    return server
