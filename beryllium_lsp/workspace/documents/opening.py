"""From a path or bytes to a document's queries."""

from __future__ import annotations

import os
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from beryllium_lsp.pseudocode import Document, read_document, read_selection
from beryllium_lsp.steps.text import NotText, decode
from beryllium_lsp.workspace.documents.project import ProjectFiles
from beryllium_lsp.workspace.workspace import PathName, QueryError

if TYPE_CHECKING:
    from beryllium_lsp.features.model import Model

MAX_TEXT_BYTES = 10_000_000
MAX_PDF_BYTES = 100_000_000


def open_document(
    path: PathName,
    model: Model,
    text: str | None = None,
    guess: bool = True,
    within: Sequence[Path] | None = None,
) -> Document:
    """`text` stands for an unsaved file. Raises `QueryError` for a file that cannot be read.

    A document with no listing has no queries, and its `error` says why. With `guess`, a text in which
    nothing looks like a listing is taken to be one as a whole. `within` narrows where included files may be.
    """
    name = os.fspath(path)
    if text is not None:
        return read_document(
            text, name, model.parts.get("prose"), guess=guess, project=_project(name, within)
        )
    try:
        with open(name, "rb") as stream:
            data = stream.read(MAX_TEXT_BYTES + 1)
            data += stream.read(MAX_PDF_BYTES) if _is_pdf(data) else b""
    except IsADirectoryError:
        raise QueryError("a folder, not a file of pseudo code") from None
    except OSError as error:
        raise QueryError((error.strerror or str(error)).lower()) from None
    return read_data(data, name, model, guess, within)


def open_selection(
    path: PathName, model: Model, text: str, start: tuple[int, int], end: tuple[int, int]
) -> Document:
    """`read_selection`, with the macros of the file's project."""
    name = os.fspath(path)
    return read_selection(text, start, end, name, model.parts.get("prose"), project=_project(name, None))


def read_data(
    data: bytes, name: str, model: Model, guess: bool = True, within: Sequence[Path] | None = None
) -> Document:
    """`name` is the path that the data came from, if any."""
    limit = MAX_PDF_BYTES if _is_pdf(data) else MAX_TEXT_BYTES
    if len(data) > limit:
        raise QueryError(f"larger than the limit of {limit // 1_000_000} MB")
    if _is_pdf(data):
        from beryllium_lsp.pseudocode.pdf import read_pdf
        from beryllium_lsp.workspace.documents.pdf import extract_pdf

        return read_pdf(extract_pdf(data), name, model.parts.get("prose"))
    try:
        return open_document(name, model, decode(data), guess, within)
    except NotText as error:
        raise QueryError(str(error)) from None


def _is_pdf(data: bytes) -> bool:
    return data[:1024].lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"%PDF-")


def _project(name: str, within: Sequence[Path] | None) -> ProjectFiles | None:
    return ProjectFiles(name, within) if os.path.isfile(name) else None
