"""A folder that git has checked out: where its repository is, and which files it tracks."""

from __future__ import annotations

import os
import re
from bisect import bisect_left
from pathlib import Path, PureWindowsPath

from beryllium_lsp.index.discovery.disk import read_file
from beryllium_lsp.index.discovery.git_index import tracked_names

_MAX_FILE_SIZE = 1_000_000
_USES_SHA256 = re.compile(r"(?im)^\s*objectformat\s*=\s*sha256")


class Checkout:
    def __init__(self, folder: Path, root: Path) -> None:
        """`folder` holds `.git`, and lies above, at or under `root`. Paths are relative to the root."""
        self.folder = folder
        self._root = root
        # In a worktree or a submodule, `.git` is a file that names the real folder.
        own = _named_in(folder / ".git", "gitdir:") or folder / ".git"
        shared = _named_in(own / "commondir")
        self.is_linked_worktree = shared is not None
        self.repository = shared or own
        self.index_file = own / "index"
        self.ignore_file = self.repository / "info" / "exclude"
        is_above = root.is_relative_to(folder)
        self._outside = _prefix(root.relative_to(folder)) if is_above else ""
        self._inside = "" if is_above else _prefix(folder.relative_to(root))
        self._names: list[bytes] | None = None  # read when first needed; most walks never need them

    def tracks(self, path: str) -> bool:
        """Whether git tracks a file, or anything in a folder."""
        if self._names is None:
            self._names = self._read_names()
        names, name = self._names, os.fsencode(self._outside + path[len(self._inside) :])
        at, under = bisect_left(names, name), bisect_left(names, name + b"/")
        return name in names[at : at + 1] or (under < len(names) and names[under].startswith(name + b"/"))

    def reread(self) -> list[str]:
        """Take in a new index file, and return the paths for which `tracks` may now answer otherwise."""
        if self._names is None:
            return []
        before, self._names = self._names, self._read_names()
        changed = (name.decode(errors="replace") for name in set(before).symmetric_difference(self._names))
        return [
            self._inside + name[len(self._outside) :] for name in changed if name.startswith(self._outside)
        ]

    def repeats(self, outer: Checkout | None) -> bool:
        """Whether this is a further worktree of a repository that the root has checked out already."""
        if not self.is_linked_worktree:
            return False
        repository = Path(os.path.realpath(self.repository))
        if (
            outer
            and os.path.exists(outer.index_file)
            and Path(os.path.realpath(outer.repository)) == repository
        ):
            return True
        is_under_root = repository.is_relative_to(os.path.realpath(self._root))
        return is_under_root and os.path.exists(repository / "index")

    def _read_names(self) -> list[bytes]:
        return tracked_names(
            self.index_file, 32 if _USES_SHA256.search(_text(self.repository / "config")) else 20
        )


def _named_in(file: Path, label: str = "") -> Path | None:
    text = _text(file)
    name = text.removeprefix(label).strip()
    # On Windows, just opening a network path contacts its host.
    drive = PureWindowsPath(name).drive
    is_remote = drive.startswith("\\\\") and drive.lower() != file.drive.lower()
    if not name or not text.startswith(label) or "\0" in name or is_remote:
        return None
    return Path(os.path.normpath(file.parent / name))


def _text(file: Path) -> str:
    try:
        return read_file(file, _MAX_FILE_SIZE)[0].decode(errors="replace")
    except OSError:
        return ""


def _prefix(path: Path) -> str:
    return "".join(f"{part}/" for part in path.parts)
