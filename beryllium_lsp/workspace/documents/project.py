"""The files that a LaTeX document may read: its parts, its style files and the preamble of its book."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import islice
from pathlib import Path

from beryllium_lsp.pseudocode.text import Origin
from beryllium_lsp.steps.text import NotText, decode, split_lines

MAX_FILES = 300
MAX_BYTES = 4_000_000  # of all the files that one document includes
_SUFFIXES = (".tex", ".sty", ".cls", ".ltx", ".def", ".tikz", ".alg")
_REPOSITORY_LEVELS = 6
_LOOSE_LEVELS = 2  # how far above a document its project reaches when it is in no repository
_MOST_NEIGHBOURS = 60
_HEAD_BYTES = 100_000
_DEFINITION = re.compile(
    r"^\s*\\(?:(?:re)?newcommand|providecommand|def\b|DeclareMath|NewDocumentC)", re.MULTILINE
)


class ProjectFiles:
    """Reads nothing outside the document's repository or, where given, outside the folders `within`."""

    def __init__(self, document: str, within: Sequence[Path] | None = None) -> None:
        self._given = document
        self._document = Path(os.path.realpath(document))
        self._within = within
        self._read: dict[Path, Origin] = {}
        self._room = MAX_BYTES

    @cached_property
    def _folders(self) -> list[Path]:
        """From the document's own to the top of its project."""
        above = list(islice(self._document.parents, _REPOSITORY_LEVELS))
        top = next((at for at, folder in enumerate(above) if (folder / ".git").exists()), _LOOSE_LEVELS)
        home = Path(os.path.expanduser("~"))
        return [above[0], *(f for f in above[1 : top + 1] if len(f.parts) > 2 and not home.is_relative_to(f))]

    def read(self, name: str, suffix: str) -> Origin | str:
        """TeX looks from the main file's folder, which is this document's or one above it."""
        spellings = [name] if name.endswith(_SUFFIXES) else [name + suffix]
        for path in (folder / spelling for folder in self._folders for spelling in spellings):
            with suppress(OSError, ValueError):
                if path.is_file():
                    return self._open(Path(os.path.realpath(path)))
        return "there is no such file"

    def preambles(self) -> Sequence[Origin]:
        """The main file that names this one, or else the files near it that hold little but definitions."""
        defining: list[Path] = []
        names_this = re.compile(rf"[{{/]{re.escape(self._document.stem)}(?:\.tex)?\}}")
        for path, head in self._neighbours():
            is_main = "\\documentclass" in head
            if is_main and names_this.search(head):
                defining = [path]
                break
            is_dense = 10 * len(_DEFINITION.findall(head)) > max(head.count("\n"), 1)
            defining += [path] * (is_dense or (is_main and path.parent != self._folders[0]))
        return [found for path in reversed(defining) if isinstance(found := self._open(path), Origin)]

    def _neighbours(self) -> Iterator[tuple[Path, str]]:
        for folder in self._folders:
            with suppress(OSError):
                named = sorted(name for name in os.listdir(folder) if name.endswith(_SUFFIXES[:3]))
                for path in (Path(os.path.realpath(folder / name)) for name in named[:_MOST_NEIGHBOURS]):
                    if path != self._document and self._allows(path) and path.is_file():
                        with suppress(OSError), path.open("rb") as stream:
                            yield path, stream.read(_HEAD_BYTES).decode(errors="replace")

    def _allows(self, path: Path) -> bool:
        is_within = self._within is None or any(
            path.is_relative_to(os.path.realpath(f)) for f in self._within
        )
        return is_within and path.is_relative_to(self._folders[-1])

    def _open(self, path: Path) -> Origin | str:
        if path == self._document:
            return ""
        if not self._allows(path):
            return "it is outside the document's project"
        if path not in self._read:
            try:
                with path.open("rb") as stream:
                    data = stream.read(self._room + 1)
                if len(data) > self._room or len(self._read) >= MAX_FILES:
                    return f"a document may include {MAX_FILES} files and {MAX_BYTES // 1_000_000} MB"
                self._room -= len(data)
                self._read[path] = Origin(self._shown(path), split_lines(decode(data)))
            except (OSError, NotText) as error:
                return (getattr(error, "strerror", None) or str(error)).lower()
        return self._read[path]

    def _shown(self, path: Path) -> str:
        """As the user would write it, given how they named the document."""
        relative = os.path.relpath(path, self._document.parent)
        return os.path.normpath(os.path.join(os.path.dirname(self._given), relative))
