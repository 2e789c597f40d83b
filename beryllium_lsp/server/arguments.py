"""A command's argument, checked, and the document that it names."""

from __future__ import annotations

import stat
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from lsprotocol import types

from beryllium_lsp.server.documents import Documents, TextDocument, well_formed
from beryllium_lsp.server.uris import path_of
from beryllium_lsp.server.wire.protocol import InvalidArgument, RequestFailed
from beryllium_lsp.steps.text import NotText, decode

# Far above any document with pseudo code in it; a larger file is not read into memory.
_MAX_FILE_BYTES = 16 << 20
_STRINGS = ("uri", "text", "algorithm")
_NUMBERS = ("limit", "block", "line", "page")
_SWITCHES = ("wait", "check")


@dataclass(frozen=True, slots=True)
class Argument:
    uri: str | None = None
    range: types.Range | None = None
    text: str | None = None
    algorithm: str | None = None
    limit: int | None = None
    block: int | None = None
    line: int | None = None
    page: int | None = None
    wait: bool | None = None
    check: bool | None = None


def parse_argument(arguments: Sequence[Any] | None) -> Argument:
    if not arguments or list(arguments) in ([None], [[]]):  # Lua encodes an empty table as a list.
        return Argument()
    if len(arguments) > 1 or not isinstance(arguments[0], dict):
        raise InvalidArgument("a command takes one argument, an object")
    given = arguments[0]
    for name in _STRINGS:
        if not isinstance(given.get(name), str | None):
            raise InvalidArgument(f'"{name}" must be a string')
    for name in _NUMBERS:
        if given.get(name) is not None and (type(given[name]) is not int or given[name] < 1):
            raise InvalidArgument(f'"{name}" must be a whole number, 1 or more')
    for name in _SWITCHES:
        if not isinstance(given.get(name), bool | None):
            raise InvalidArgument(f'"{name}" must be true or false')
    plain = {name: given.get(name) for name in (*_STRINGS, *_NUMBERS, *_SWITCHES)}
    return Argument(range=_range(given.get("range")), **plain)


def document_of(argument: Argument, documents: Documents) -> TextDocument:
    """The text that was passed, else the open document, else the file on disk."""
    if argument.text is not None:
        return TextDocument(argument.uri or "", well_formed(argument.text))
    if argument.uri is None:
        raise InvalidArgument('the argument needs "uri" and "range", or "text"')
    if document := documents.get(argument.uri):
        return document
    if (path := path_of(argument.uri)) is None:
        raise RequestFailed(f'{argument.uri} is not open and is not a file; pass its "text" too')
    return TextDocument(argument.uri, _read(path))


def regular_file(path: Path) -> Path:
    """Reading anything else, such as a FIFO, could hang."""
    try:
        mode = path.stat().st_mode
    except OSError as error:
        raise RequestFailed(f"cannot read {path}: {error.strerror}") from error
    if not stat.S_ISREG(mode):
        raise RequestFailed(f"{path} is not a regular file")
    return path


def _range(given: Any) -> types.Range | None:
    if given is None:
        return None
    try:
        start, end = (types.Position(given[end]["line"], given[end]["character"]) for end in ("start", "end"))
    except (KeyError, TypeError, ValueError) as error:
        raise InvalidArgument('"range" needs "start" and "end", each with "line" and "character"') from error
    return types.Range(start, end)


def _read(path: Path) -> str:
    try:
        if regular_file(path).stat().st_size > _MAX_FILE_BYTES:
            raise RequestFailed(f"{path} is over {_MAX_FILE_BYTES >> 20} MB")
        return decode(path.read_bytes())
    except OSError as error:
        raise RequestFailed(f"cannot read {path}: {error.strerror}") from error
    except NotText as error:
        raise RequestFailed(f"{path} is {error}") from error
