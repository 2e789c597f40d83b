"""Start and end of a session, workspace folders and the editor's settings."""

from __future__ import annotations

import asyncio
from collections.abc import Iterable
from pathlib import Path

from lsprotocol import types

from beryllium_lsp.server.editors import habits_of
from beryllium_lsp.server.features import lenses, status, vectors
from beryllium_lsp.server.indexer import Setup
from beryllium_lsp.server.positions import Positions
from beryllium_lsp.server.state import DOCUMENT_LENSES, Server
from beryllium_lsp.server.uris import path_of
from beryllium_lsp.server.wire.process import watch_editor

_SECTION = "beryllium"
# Keys of initializationOptions and of the editor's section that are not settings of the index.
_NOT_SETTINGS = frozenset(
    {_SECTION, "editor", "trusted", "statusNotifications", "serverPath", "trace", DOCUMENT_LENSES}
)
# Excludes should be known before indexing starts, but a client that does not answer must not prevent it.
_SETTINGS_WAIT_SECONDS = 1.0


def initialize(server: Server, params: types.InitializeParams) -> None:
    server.positions = Positions(server.workspace.position_encoding or types.PositionEncodingKind.Utf16)
    server.options = _section(params.initialization_options)
    name = params.client_info.name if params.client_info else server.options.get("editor", "")
    server.habits = habits_of(str(name))
    server.trusted |= server.options.get("trusted") is True
    uris = [folder.uri for folder in params.workspace_folders or ()]
    server.folders = _paths(uris or filter(None, [server.workspace.root_uri]))
    if params.process_id is not None:
        loop = asyncio.get_running_loop()
        watch_editor(params.process_id, lambda: loop.call_soon_threadsafe(server.stopped.set))
    # Tasks start after the answer has been sent.
    server.spawn(_start(server))


def initialized(server: Server, params: types.InitializedParams) -> None:
    server.connected.set()


def shutdown(server: Server, params: object) -> None:
    server.cancel_tasks()


def exit_now(server: Server, params: object) -> None:
    server.stopped.set()


def did_change_folders(server: Server, params: types.DidChangeWorkspaceFoldersParams) -> None:
    removed = _paths(folder.uri for folder in params.event.removed)
    added = _paths(folder.uri for folder in params.event.added)
    server.folders = list(dict.fromkeys([path for path in server.folders if path not in removed] + added))
    _configure(server)


async def did_change_configuration(server: Server, params: types.DidChangeConfigurationParams) -> None:
    # Clients either send their settings, or nothing and expect to be asked.
    if isinstance(params.settings, dict) and _SECTION in params.settings:
        _take_settings(server, params.settings[_SECTION])
    else:
        await _pull_settings(server)


async def _start(server: Server) -> None:
    if server.capability("workspace.configuration"):
        await asyncio.wait([server.spawn(_pull_settings(server))], timeout=_SETTINGS_WAIT_SECONDS)
    _configure(server)
    server.spawn(server.index.run())
    server.spawn(vectors.build_when_idle(server))
    await server.connected.wait()
    if server.capability("window.work_done_progress"):
        server.spawn(status.report_progress(server))
    if server.options.get("statusNotifications") is True:
        server.spawn(status.notify_changes(server))
    server.spawn(lenses.refresh_with_index(server))


async def _pull_settings(server: Server) -> None:
    if not server.capability("workspace.configuration"):
        return
    await server.connected.wait()
    wanted = types.ConfigurationParams([types.ConfigurationItem(section=_SECTION)])
    answer = await server.ask(types.WORKSPACE_CONFIGURATION, wanted)
    if isinstance(answer, list) and answer:
        _take_settings(server, answer[0])


def _take_settings(server: Server, section: object) -> None:
    before, server.editor_settings = server.editor_settings, _section(section)
    _configure(server)
    if before.get(DOCUMENT_LENSES) != server.editor_settings.get(DOCUMENT_LENSES):
        server.spawn(lenses.refresh(server))


def _configure(server: Server) -> None:
    given = server.options | server.editor_settings
    overrides = {name: value for name, value in given.items() if name not in _NOT_SETTINGS}
    server.index.configure(Setup(tuple(server.folders), overrides, server.trusted))


def _section(given: object) -> dict[str, object]:
    """The settings that are set, whether flat or under our name."""
    if not isinstance(given, dict):
        return {}
    return {name: value for name, value in given.items() if value is not None} | _section(given.get(_SECTION))


def _paths(uris: Iterable[str]) -> list[Path]:
    return list(dict.fromkeys(filter(None, map(path_of, uris))))
