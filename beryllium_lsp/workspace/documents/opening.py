"""From a path or bytes to a document's queries."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING

from beryllium_lsp.pseudocode import Document, read_document
from beryllium_lsp.steps.text import NotText, decode
from beryllium_lsp.workspace.workspace import PathName, QueryError

if TYPE_CHECKING:
    from beryllium_lsp.features.model import Model

MAX_TEXT_BYTES = 10_000_000


def open_document(path: PathName, model: Model, text: str | None = None, guess: bool = True) -> Document:
    """`text` stands for an unsaved file. Raises `QueryError` for a file that cannot be read.

    A document with no listing has no queries, and its `error` says why. With `guess`, a text in which
    nothing looks like a listing is taken to be one as a whole.
    """
    name = os.fspath(path)
    if text is not None:
        return read_document(text, name, model.parts.get("prose"), guess=guess)
    try:
        with open(name, "rb") as stream:
            data = stream.read(MAX_TEXT_BYTES + 1)
    except IsADirectoryError:
        raise QueryError("a folder, not a file of pseudo code") from None
    except OSError as error:
        raise QueryError((error.strerror or str(error)).lower()) from None
    return read_data(data, name, model, guess)


def read_data(data: bytes, name: str, model: Model, guess: bool = True) -> Document:
    """`name` is the path that the data came from, if any."""
    if len(data) > MAX_TEXT_BYTES:
        raise QueryError(f"larger than the limit of {MAX_TEXT_BYTES // 1_000_000} MB")
    try:
        return open_document(name, model, decode(data), guess)
    except NotText as error:
        raise QueryError(str(error)) from None
