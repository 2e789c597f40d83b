"""The roots of a workspace. A file belongs to the innermost root above it."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from beryllium_lsp.features.model import Model
from beryllium_lsp.index.cache.folders import cache_folder
from beryllium_lsp.index.discovery.tree import Tree
from beryllium_lsp.index.root import RootIndex
from beryllium_lsp.workspace.settings import Settings


@dataclass(frozen=True, eq=False)
class Root:
    folder: Path  # as the user spelt it, so that an editor recognises the paths in results
    real: Path  # with links resolved
    prefix: str  # what results show before a path under it
    index: RootIndex


class Roots:
    def __init__(
        self,
        folders: Sequence[Path],
        settings: Settings,
        model: Model,
        note: Callable[[str], None],
        previous: Roots | None = None,
    ) -> None:
        """Roots that `previous` has too keep their index."""
        self.folders = tuple(folders)
        spellings: dict[Path, Path] = {}
        for folder in (*folders, *map(absolute, settings.extra_roots)):
            spellings.setdefault(_real(folder), folder)
        kept = {root.folder: root.index for root in previous or ()}
        others = [*spellings, _real(cache_folder())]
        self._roots = []
        for real, folder in spellings.items():
            taken = {path for other in others if (path := _relative(other, real))}
            index = kept.get(folder) or RootIndex(
                Tree(folder, settings.exclude, settings.max_file_size, taken, settings.include),
                model,
                note,
            )
            if index.tree.taken != taken:
                index.tree.taken, index.is_complete = taken, False
            self._roots.append(Root(folder, real, self._prefix(folder, real), index))

    def __iter__(self) -> Iterator[Root]:
        return iter(self._roots)

    def locate(self, path: Path | str) -> Path:
        """A relative path is taken from the first root."""
        return absolute(self.folders[0] / path if self.folders else path)

    def owner(self, location: Path) -> tuple[Root, str] | None:
        """The root of an absolute path, and the path under that root."""
        for root in self._roots:
            if (path := _relative(location, root.folder)) is not None:
                return self._innermost(root.real / path)
        return self._innermost(_real(location.parent) / location.name)

    def _innermost(self, real: Path) -> tuple[Root, str] | None:
        holders = [(root, path) for root in self._roots if (path := _relative(real, root.real)) is not None]
        return min(holders, key=lambda holder: len(holder[1]), default=None)

    def _prefix(self, folder: Path, real: Path) -> str:
        shown = None
        if self.folders:
            shown = _relative(real, _real(self.folders[0]))
            shown = _relative(folder, self.folders[0]) if shown is None else shown
        shown = folder.as_posix() if shown is None else shown
        return shown and shown.removesuffix("/") + "/"


def warnings_about(folders: Sequence[Path]) -> list[str]:
    """Indexing one of these takes long, and is rarely meant."""
    home = _real(Path(os.path.expanduser("~")))
    return [
        f"{folder} {'is' if _real(folder) == home else 'holds'} your home folder, and all of it is indexed;"
        " a project's own folder is quicker"
        for folder in folders
        if home.is_relative_to(_real(folder))
    ]


def absolute(path: Path | str) -> Path:
    return Path(os.path.abspath(path))


def _real(path: Path) -> Path:
    return Path(os.path.realpath(path))


def _relative(path: Path, folder: Path) -> str | None:
    return "/".join(path.parts[len(folder.parts) :]) if path.is_relative_to(folder) else None
