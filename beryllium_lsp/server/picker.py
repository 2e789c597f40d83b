"""Choosing and opening a place with plain LSP, for editors that discard a command's result."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TypeVar

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from beryllium_lsp.server.markup import plain
from beryllium_lsp.server.state import Server
from beryllium_lsp.server.uris import path_of

T = TypeVar("T")

# A message has about one line of room.
_CHOICES_NAMED = 3


async def pick(server: Server, question: str, choices: Sequence[tuple[str, T]]) -> T | None:
    """None when the user declines. An editor that cannot ask is told the choices, and gets the first."""
    if not choices:
        server.tell(question)
        return None
    # The client answers with a title, so the numbers keep them apart.
    titled = {f"{number}. {plain(title)}": choice for number, (title, choice) in enumerate(choices, 1)}
    actions = [types.MessageActionItem(title) for title in titled]
    asked = types.ShowMessageRequestParams(types.MessageType.Info, plain(question), actions)
    try:
        answer = await server.protocol.send_request_async(types.WINDOW_SHOW_MESSAGE_REQUEST, asked)
    except JsonRpcException:
        server.tell(f"{question} · {' '.join(list(titled)[:_CHOICES_NAMED])}")
        return choices[0][1]
    return titled.get(str(answer.get("title"))) if isinstance(answer, dict) else None


async def pick_and_open(server: Server, question: str, choices: Sequence[tuple[str, types.Location]]) -> None:
    if place := await pick(server, question, choices):
        await show(server, place)


async def show(server: Server, place: types.Location) -> None:
    if server.capability("window.show_document.support"):
        shown = types.ShowDocumentParams(place.uri, take_focus=True, selection=place.range)
        await server.ask(types.WINDOW_SHOW_DOCUMENT, shown)
    else:
        server.tell(f"this editor cannot be asked to open {path_of(place.uri)}:{place.range.start.line + 1}")
