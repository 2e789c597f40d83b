"""Code actions: find the implementations, name a function's algorithm, and convert to p-code.

None has a kind unless the editor asks for one, so that editors keep their order and the first one searches.
"""

from __future__ import annotations

import asyncio
from typing import TypeAlias

from lsprotocol import types

from beryllium_lsp.server.documents import TextDocument
from beryllium_lsp.server.features.rewriting import REPLACE_TITLE, conversion
from beryllium_lsp.server.queries import as_meant, read_range
from beryllium_lsp.server.state import IsCancelled, Server
from beryllium_lsp.server.wire.protocol import RequestFailed

Actions: TypeAlias = list[types.Command | types.CodeAction]

_TITLES = {
    "showImplementations": "Find implementations of this algorithm",
    "showAlgorithm": "Which algorithm is this?",
    "showPcode": "Convert to p-code",
    "convert": REPLACE_TITLE,
}
# A menu must not wait for a long document. After this, the actions are offered without reading it.
_READING_SECONDS = 2.0


async def code_actions(server: Server, params: types.CodeActionParams) -> Actions | None:
    document = server.documents.get(params.text_document.uri)
    if document is None:
        return None
    # The empty kind is the parent of all kinds.
    if params.context.only and types.CodeActionKind.Empty not in params.context.only:
        return await _rewrites(server, document, params)
    lines = document.lines[params.range.start.line : params.range.end.line + 1]
    if not any(map(str.strip, lines)):
        return []
    is_unasked = params.context.trigger_kind == types.CodeActionTriggerKind.Automatic
    if _may_be_source(server, document):
        if is_unasked and server.habits.tells_when_asked:
            return []  # A light bulb on every line would be in the way.
        return _commands(params, "showImplementations", *["showAlgorithm"] * bool(document.file))
    try:
        return _commands(
            params, *await asyncio.wait_for(_fitting(server, document, params.range), _READING_SECONDS)
        )
    except TimeoutError:
        return [] if is_unasked else _commands(params, "showImplementations", "showPcode")


def _may_be_source(server: Server, document: TextDocument) -> bool:
    """The table of languages loads with the index, which is too long to wait for."""
    if server.index.workspace is None:
        return not document.is_pcode and not document.is_prose
    return document.is_source


async def _fitting(server: Server, document: TextDocument, sent: types.Range) -> list[str]:
    workspace = await server.index.opened()

    def names(_: IsCancelled) -> list[str]:
        selection = as_meant(server, document, sent, workspace)
        is_selected = selection.start != selection.end
        if not read_range(document, selection, server.positions, workspace).queries:
            return ["showImplementations"] * is_selected  # It may be a name.
        if is_selected and selection.start.line == selection.end.line:
            return ["showImplementations"]
        try:
            is_tidy = not conversion(document, selection, server.positions, workspace)
        except RequestFailed:
            return ["showImplementations", "showPcode"]
        return ["showImplementations"] if is_tidy else ["showImplementations", "showPcode", "convert"]

    return await server.work(names)


async def _rewrites(server: Server, document: TextDocument, params: types.CodeActionParams) -> Actions:
    kind = types.CodeActionKind.RefactorRewrite
    if not {kind, types.CodeActionKind.Refactor} & set(params.context.only or ()):
        return []
    workspace = await server.index.opened()
    try:
        edits = await server.work(lambda _: conversion(document, params.range, server.positions, workspace))
    except RequestFailed:
        return []
    if edits and server.capability("text_document.code_action.code_action_literal_support"):
        return [
            types.CodeAction(REPLACE_TITLE, kind, edit=types.WorkspaceEdit(changes={document.uri: edits}))
        ]
    return _commands(params, "convert") if edits else []


def _commands(params: types.CodeActionParams, *names: str) -> Actions:
    argument = {"uri": params.text_document.uri, "range": params.range}
    return [types.Command(_TITLES[name], f"beryllium.{name}", arguments=[argument]) for name in names]
