"""Formatting and conversion to p-code. Both only propose edits, and never to a source file."""

from __future__ import annotations

import textwrap
import zlib
from typing import TYPE_CHECKING

from lsprotocol import types

from beryllium_lsp.server.arguments import Argument, document_of
from beryllium_lsp.server.documents import TextDocument
from beryllium_lsp.server.picker import show
from beryllium_lsp.server.positions import Positions
from beryllium_lsp.server.queries import as_meant, first_query, read_listings, read_range
from beryllium_lsp.server.state import IsCancelled, Server
from beryllium_lsp.server.wire.protocol import RequestFailed
from beryllium_lsp.steps.text import split_lines

if TYPE_CHECKING:
    from beryllium_lsp.workspace import Workspace

REPLACE_TITLE = "Replace with p-code"


async def format_document(
    server: Server, params: types.DocumentFormattingParams
) -> list[types.TextEdit] | None:
    document = server.pcode(params.text_document.uri)
    if document is None:
        return None

    def edits(_: IsCancelled) -> list[types.TextEdit]:
        from beryllium_lsp.pseudocode import format_pcode

        return _replace(document, 1, len(document.lines), format_pcode(document.text), server.positions)

    await server.index.opened()
    return await server.work(edits)


async def convert_document(server: Server, argument: Argument) -> list[types.TextEdit]:
    document = document_of(argument, server.documents)
    workspace = await server.index.opened()
    edits = await server.work(lambda _: conversion(document, argument.range, server.positions, workspace))
    if edits and document.uri and server.capability("workspace.apply_edit"):
        change = types.WorkspaceEdit(changes={document.uri: edits})
        await server.ask(types.WORKSPACE_APPLY_EDIT, types.ApplyWorkspaceEditParams(change, REPLACE_TITLE))
    return edits


async def as_pcode(server: Server, argument: Argument) -> dict[str, str]:
    """The selection, the listing at the cursor or else the whole document as p-code. Nothing is changed."""
    document = document_of(argument, server.documents)
    workspace = await server.index.opened()

    def converted(_: IsCancelled) -> dict[str, str]:
        selection = argument.range and as_meant(server, document, argument.range, workspace)
        lines = _selected_lines(document, selection) or (1, len(document.lines))
        if selection and not _selected_lines(document, selection):
            query = first_query(read_range(document, selection, server.positions, workspace))
            lines = query.line, query.end_line
        return {"text": _converted(document, *lines, workspace)}

    return await server.work(converted)


async def show_pcode(server: Server, argument: Argument) -> None:
    """Plain LSP can only open a file, so the p-code is kept in the cache folder."""
    text = (await as_pcode(server, argument))["text"]
    from beryllium_lsp.index.cache.folders import cache_folder

    # Named after its contents, so that a conversion which is still open is never overwritten.
    file = cache_folder() / "converted" / f"{zlib.crc32(text.encode()):08x}.pcode"
    try:
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(text, encoding="utf-8")
    except OSError as error:
        raise RequestFailed(f"cannot write {file}: {error.strerror}") from error
    top = types.Position(0, 0)
    await show(server, types.Location(file.absolute().as_uri(), types.Range(top, top)))


def conversion(
    document: TextDocument, selection: types.Range | None, positions: Positions, workspace: Workspace
) -> list[types.TextEdit]:
    """Converts the selected lines, or else a whole p-code document; no edits when they are tidy already."""
    if document.is_source:
        raise RequestFailed("Beryllium does not change source files; `beryllium convert` prints the p-code")
    first, last = _lines_meant(document, selection)
    converted = _converted(document, first, last, workspace)
    if last < len(document.lines):
        converted = converted.removesuffix("\n")
    top = document.lines[first - 1]
    indent = top[: len(top) - len(top.lstrip())] if first > 1 else ""
    return _replace(document, first, last, textwrap.indent(converted, indent), positions)


def _converted(document: TextDocument, first: int, last: int, workspace: Workspace) -> str:
    from beryllium_lsp.pseudocode import convert, read_document
    from beryllium_lsp.pseudocode.printing import convert_listings

    selected, classifier = "\n".join(document.lines[first - 1 : last]), workspace.model.parts.get("prose")
    # Read in its place, a listing has the document's macros.
    listings = read_listings(document, workspace).listings if document.is_prose else ()
    touched = [each for each in listings if not each.origin and each.overlaps((first, last))]
    if touched and all(first <= each.line and each.end_line <= last for each in touched):
        return convert_listings(touched, classifier)
    first_query(read_document(selected, document.name, classifier))
    return convert(selected, document.name, classifier)


def _selected_lines(document: TextDocument, selection: types.Range | None) -> tuple[int, int] | None:
    if selection is None or selection.start.line >= min(selection.end.line, len(document.lines)):
        return None
    last = selection.end.line + (selection.end.character > 0)
    return selection.start.line + 1, min(last, len(document.lines))


def _lines_meant(document: TextDocument, selection: types.Range | None) -> tuple[int, int]:
    if selected := _selected_lines(document, selection):
        return selected
    if document.is_pcode or not document.uri:
        return 1, len(document.lines)
    # Converting all of a paper or a page would drop everything but its algorithms.
    raise RequestFailed("select the lines to convert")


def _replace(
    document: TextDocument, first: int, last: int, text: str, positions: Positions
) -> list[types.TextEdit]:
    lines = split_lines(text)
    if lines == document.lines[first - 1 : last]:
        return []
    place = types.Range(types.Position(first - 1, 0), positions.range_of(document.lines, last, last).end)
    return [types.TextEdit(place, ("\r\n" if "\r\n" in document.text else "\n").join(lines))]
