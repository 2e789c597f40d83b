"""The documents that the editor has open."""

from __future__ import annotations

import math
import os
import re
import time
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import islice
from pathlib import Path
from urllib.parse import unquote

from lsprotocol import types

from beryllium_lsp.server.positions import Positions
from beryllium_lsp.server.uris import path_of, real_path
from beryllium_lsp.steps.text import split_lines

PCODE = "pcode"
# The language ids of VS Code, Neovim, Helix and Emacs, with the suffix that tells the readers the same.
_PROSE_LANGUAGES = {
    **dict.fromkeys(["latex", "tex", "plaintex"], "tex"),
    **dict.fromkeys(["markdown", "quarto", "rmd"], "md"),
    **dict.fromkeys(["plaintext", "text", "rfc"], ""),
    **dict.fromkeys(["restructuredtext", "rst"], "rst"),
    "html": "html",
    "xml": "xml",
    "typst": "typ",
    "bikeshed": "bs",
    "mediawiki": "wiki",
}
_PROSE_SUFFIXES = tuple(
    f".{suffix}"
    for suffix in "tex ltx md qmd rmd mdx markdown txt rst html htm xhtml xml typ bs wiki mediawiki".split()
)
# Enough to tell a script by its first line.
_HEAD_CHARACTERS = 1024
_LINE_END = re.compile(r"\r\n|\r|\n")
_LONE_SURROGATE = re.compile("[\ud800-\udfff]")


@dataclass(frozen=True)
class TextDocument:
    """One version of a document. It never changes, so any thread may read it."""

    uri: str
    text: str
    language_id: str = ""
    version: int | None = None
    changed_at: float = field(default=-math.inf, compare=False)  # by `time.monotonic`

    @cached_property
    def lines(self) -> list[str]:
        return split_lines(self.text)

    @cached_property
    def name(self) -> str:
        """Tells the readers what kind of document this is."""
        path = path_of(self.uri)
        name = path.name if path else unquote(self.uri.partition("?")[0].rpartition("/")[2])
        if self.language_id == PCODE and not name.endswith(f".{PCODE}"):
            return f"{name}.{PCODE}"
        suffix = "" if "." in name else _PROSE_LANGUAGES.get(self.language_id)
        return f"{name}.{suffix}" if suffix else name

    @property
    def is_pcode(self) -> bool:
        return self.name.lower().endswith(f".{PCODE}")

    @property
    def is_prose(self) -> bool:
        """A paper, a standard or notes, which may hold listings."""
        # An editor calls any language that it does not know plain text, so a suffix comes first.
        if "." in self.name:
            return self.name.lower().endswith(_PROSE_SUFFIXES)
        return self.language_id in _PROSE_LANGUAGES and not self.text.startswith("#!")

    @property
    def is_source(self) -> bool:
        from beryllium_lsp.source import language_of

        return language_of(self.name, self.text[:_HEAD_CHARACTERS].encode()) is not None

    @property
    def file(self) -> Path | None:
        """Where the index knows it."""
        path = path_of(self.uri)
        return path and real_path(path)

    def changed(
        self, change: types.TextDocumentContentChangeEvent, version: int, positions: Positions
    ) -> TextDocument:
        text = well_formed(change.text)
        if isinstance(change, types.TextDocumentContentChangePartial):
            ends = (change.range.start, change.range.end)
            start, end = sorted(self._offset(*positions.from_client(self.lines, end)) for end in ends)
            text = self.text[:start] + text + self.text[end:]
        return replace(self, text=text, version=version, changed_at=time.monotonic())

    def _offset(self, line: int, column: int) -> int:
        if line == 1:
            return column
        return next(islice(_LINE_END.finditer(self.text), line - 2, None)).end() + column


class Documents:
    """Found under any spelling of their URIs."""

    def __init__(self) -> None:
        self._open: dict[str, TextDocument] = {}

    def __iter__(self) -> Iterator[TextDocument]:
        return iter(list(self._open.values()))

    def get(self, uri: str) -> TextDocument | None:
        return self._open.get(_key(uri))

    def put(self, document: TextDocument) -> None:
        self._open[_key(document.uri)] = document

    def remove(self, uri: str) -> TextDocument | None:
        return self._open.pop(_key(uri), None)


def well_formed(text: str) -> str:
    """JSON can carry half a surrogate pair, which no encoder takes. Its stand-in is as wide."""
    return text if text.isascii() else _LONE_SURROGATE.sub("\ufffd", text)


def _key(uri: str) -> str:
    path = path_of(uri)
    return os.path.normcase(path) if path else unquote(uri)
