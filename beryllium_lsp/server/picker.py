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
    """None when the user declines. Raises `JsonRpcException` when the editor cannot ask."""
    if not choices:
        server.tell(question)
        return None
    titled = _numbered(choices)
    actions = [types.MessageActionItem(title) for title in titled]
    asked = types.ShowMessageRequestParams(types.MessageType.Info, plain(question), actions)
    answer = await server.protocol.send_request_async(types.WINDOW_SHOW_MESSAGE_REQUEST, asked)
    return titled.get(str(answer.get("title"))) if isinstance(answer, dict) else None


async def pick_and_open(server: Server, question: str, choices: Sequence[tuple[str, types.Location]]) -> None:
    """An editor that cannot ask is taken to the first choice, and told of the best ones."""
    try:
        if place := await pick(server, question, choices):
            await show(server, place)
    except JsonRpcException:
        await _open(server, choices[0][1])
        # Last and alone, since Helix shows only the latest message.
        server.tell(f"{question} · {' '.join(list(_numbered(choices))[:_CHOICES_NAMED])}")


async def show(server: Server, place: types.Location) -> None:
    if not await _open(server, place):
        server.tell(f"this editor cannot be asked to open {path_of(place.uri)}:{place.range.start.line + 1}")


async def _open(server: Server, place: types.Location) -> bool:
    if not (server.capability("window.show_document.support") or server.habits.opens_without_saying_so):
        return False
    shown = types.ShowDocumentParams(place.uri, take_focus=True, selection=place.range)
    await server.ask(types.WINDOW_SHOW_DOCUMENT, shown)
    return True


def _numbered(choices: Sequence[tuple[str, T]]) -> dict[str, T]:
    """The client answers with a title, so the numbers keep them apart."""
    return {f"{number}. {plain(title)}": choice for number, (title, choice) in enumerate(choices, 1)}
