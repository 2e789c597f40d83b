"""The one rule for what is source under a root. The first walk and every file event go through it."""

from __future__ import annotations

import os
import re
import stat
import sys
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from beryllium_lsp.index import omissions
from beryllium_lsp.index.discovery import ignore
from beryllium_lsp.index.discovery.checkout import Checkout
from beryllium_lsp.index.discovery.choices import Choices
from beryllium_lsp.index.discovery.disk import (
    HEAD_BYTES,
    MAX_FILE_SIZE,
    cause_of,
    oversized,
    read_head,
    unreadable,
)
from beryllium_lsp.index.discovery.hiding import IGNORED, MARKERS, NODE_MODULES, Context
from beryllium_lsp.index.discovery.ignore import Rules
from beryllium_lsp.index.discovery.other_languages import other_language_of
from beryllium_lsp.index.omissions import Omission
from beryllium_lsp.source import language_of

_NEVER_SOURCE = frozenset({".git", ".hg", ".svn", ".jj", "__pycache__"})
# Only these are opened to look for a `#!` line: `deploy`, `.hook`, `tool-1.2`, `view.cgi`.
_MAY_BE_SCRIPT = re.compile(r"\.?[^.]*(?:\.(?:\d+|f?cgi|wsgi))*")
# By whether the path is a folder.
_IGNORED = (omissions.IGNORED_FILE, omissions.IGNORED_FOLDER)
_EXCLUDED = (omissions.EXCLUDED_FILE, omissions.EXCLUDED_FOLDER)
# These decide about their whole folder.
_RULE_NAMES = frozenset({ignore.IGNORE_FILE, ".git", *MARKERS})


@dataclass
class Listing:
    """Paths are relative to the root, with `/`."""

    files: dict[str, os.stat_result] = field(default_factory=dict)
    omitted: dict[str, Omission] = field(default_factory=dict)
    folders: list[str] = field(default_factory=list)  # whose whole content this listing replaces


class Tree:
    def __init__(
        self,
        root: Path,
        exclude: Sequence[str],
        size_limit: int,
        taken: Collection[str],
        include: Sequence[str] = (),
    ) -> None:
        """`taken` are folders under the root that something else looks after, such as other roots."""
        self.root = root
        self.choices = Choices(exclude, include)
        self.size_limit = size_limit
        self.taken = taken
        self.problem = ""  # why the root itself cannot be listed
        self.walks = 0  # grows whenever folders may have been lost
        self._folders: dict[str, Context] = {}  # those walked
        self._checkouts: dict[str, Checkout] = {}  # by the folder that they begin at
        self._rule_files_above: list[Path] = []

    def folders(self) -> list[Path]:
        """Every folder in which a change may matter."""
        git_files = (
            file for each in self._checkouts.values() for file in (each.index_file, each.ignore_file)
        )
        return [
            *(file.parent for file in (*self._rule_files_above, *git_files)),
            *(self.root / path for path in self._folders),
        ]

    def scope(self, path: str) -> str:
        """What to scan after a change to a path. The root is the empty path."""
        folder, _, name = path.rpartition("/")
        if name in _RULE_NAMES:
            path = folder
        while path and (folder := path.rpartition("/")[0]) not in self._folders:
            path = folder
        return path

    def governed_by(self, location: Path) -> list[str]:
        """The paths to look at again after a change to a file that no walk lists, such as git's index."""
        paths = [""] if location in self._rule_files_above else []
        for folder, checkout in self._checkouts.items():
            if location == checkout.ignore_file:
                paths.append(folder)
            elif location == checkout.index_file:
                paths += map(self._outermost_hidden, checkout.reread())
        return paths

    def size_limit_of(self, path: str) -> int:
        return MAX_FILE_SIZE if self.choices.includes(path) else self.size_limit

    def scan(self, scope: str, listing: Listing, enter: Callable[[Path], None]) -> None:
        """Add what is at or under a scope. `enter` is called before a folder is listed."""
        if not scope or scope in self._folders:
            listing.folders.append(scope)
            self.walks += 1
            self._folders = {
                path: each for path, each in self._folders.items() if not _is_within(path, scope)
            }
            self._checkouts = {path: each for path, each in self._checkouts.items() if path in self._folders}
        pending: list[tuple[str, Context]] = []
        if scope:
            context = self._folders.get(scope.rpartition("/")[0])
            if context is not None and _is_spelt_so(self.root / scope):
                is_folder = os.path.isdir(self.root / scope) and not os.path.islink(self.root / scope)
                if inner := self._visit(scope, is_folder, context, listing):
                    pending.append((scope, inner))
        else:
            pending.append(("", self._start(enter)))
        while pending:
            folder, inherited = pending.pop()
            for name, is_folder in self._open(folder, inherited, listing, enter).items():
                path = f"{folder}/{name}" if folder else name
                if inner := self._visit(path, is_folder, self._folders[folder], listing):
                    pending.append((path, inner))

    def admits(self, path: str, content: bytes = b"") -> bool:
        """Whether a file would be source if it were saved at this path."""
        first_unknown = self.scope(path)
        if not first_unknown or not language_of(path, content[:HEAD_BYTES]) or not _is_unicode(path):
            return False
        if first_unknown != path and os.path.lexists(self.root / first_unknown):
            return False
        context = self._folders[first_unknown.rpartition("/")[0]]
        for folder in (path[:end] for end in range(len(first_unknown), len(path)) if path[end] == "/"):
            if self.choices.excludes(folder, True):
                return False
            context = context._replace(hidden_as=context.hides(folder, True))
        if self.choices.excludes(path, False):
            return False
        hidden_as = context.hides(path, False)
        return not hidden_as or context.exempts(path, False, hidden_as)

    def _start(self, enter: Callable[[Path], None]) -> Context:
        self.problem = ""
        above = ignore.folders_above(self.root)
        self._rule_files_above = [folder / ignore.IGNORE_FILE for folder in above]
        for folder in above:
            enter(folder)
        context = Context(self.choices, NODE_MODULES in self.root.parts)
        if not above:
            return context
        checkout = self._adopt("", Checkout(above[0], self.root), enter)
        return context._replace(rules=ignore.rules_above(self.root, checkout.ignore_file), checkout=checkout)

    def _adopt(self, folder: str, checkout: Checkout, enter: Callable[[Path], None]) -> Checkout:
        self._checkouts[folder] = checkout
        enter(checkout.index_file.parent)
        enter(checkout.ignore_file.parent)
        return checkout

    def _open(
        self, folder: str, context: Context, listing: Listing, enter: Callable[[Path], None]
    ) -> dict[str, bool]:
        """Note a folder's context, and return the names in it, each with whether it is a folder."""
        location = self.root / folder
        enter(location)
        try:
            with os.scandir(location) as found:
                entries = {entry.name: entry.is_dir(follow_symlinks=False) for entry in found}
        except OSError as error:
            if not folder:
                self.problem = cause_of(error)
            elif not isinstance(error, FileNotFoundError | NotADirectoryError):
                listing.omitted[folder] = unreadable(error)
            return {}
        checkout = Checkout(location, self.root) if ".git" in entries else None
        is_asked_for = not folder or self.choices.asks_for(folder, True)
        if not is_asked_for and (owner := context.disowns(entries, checkout)):
            listing.omitted[folder] = owner
            if not self.choices.leads_through(folder):
                return {}
            context = context._replace(hidden_as=owner)
        rule_files = [location / ignore.IGNORE_FILE] if ignore.IGNORE_FILE in entries else []
        if checkout:
            context = context.in_checkout(folder, self._adopt(folder, checkout, enter))
            rule_files.insert(0, checkout.ignore_file)
        if rule_files:
            own = Rules(ignore.read_patterns(rule_files), folder and f"{folder}/")
            if not (is_asked_for and _hides_folder(own)):
                context = context._replace(rules=(*context.rules, own))
        self._folders[folder] = context
        return entries

    def _visit(self, path: str, is_folder: bool, context: Context, listing: Listing) -> Context | None:
        """Note one entry. A folder to walk is answered with what it inherits."""
        name = path.rpartition("/")[2]
        if name in _NEVER_SOURCE or path in self.taken:
            return None
        location = f"{self.root}{os.sep}{path}"
        other_language = ""
        if not (is_folder or language_of(name)):
            head = read_head(location) if _MAY_BE_SCRIPT.fullmatch(name) else b""
            other_language = "" if language_of(name, head) else other_language_of(name, head)
            # A link to a folder is not followed, but is worth a word.
            if not (other_language or language_of(name, head) or os.path.isdir(location)):
                return None
        try:
            status = os.lstat(location)
        except (FileNotFoundError, NotADirectoryError):
            return None
        except OSError as error:
            listing.omitted[path] = unreadable(error)
            return None
        if self.choices.excludes(path, is_folder):
            if not other_language:
                listing.omitted[path] = Omission(_EXCLUDED[is_folder])
            return None
        hidden_as = context.hides(path, is_folder)
        if hidden_as and hidden_as is not IGNORED and not context.hidden_as:
            listing.omitted[path] = hidden_as
        if hidden_as and not context.exempts(path, is_folder, hidden_as):
            if hidden_as is IGNORED and not other_language:
                listing.omitted[path] = Omission(_IGNORED[is_folder])
            return None
        if omission := Omission(other_language) if other_language else self._objection(path, status):
            listing.omitted[path] = omission
        elif stat.S_ISDIR(status.st_mode):
            return context._replace(hidden_as=hidden_as)
        else:
            listing.files[path] = status
        return None

    def _objection(self, path: str, status: os.stat_result) -> Omission | None:
        if not _is_unicode(path):
            return Omission(omissions.UNREADABLE, "its name is not valid UTF-8")
        if stat.S_ISLNK(status.st_mode) or _is_junction(status):
            target = Path(os.path.realpath(self.root / path))
            leaves = not target.is_relative_to(os.path.realpath(self.root))
            return Omission(omissions.LINK if leaves else "", "a symbolic link")
        if stat.S_ISDIR(status.st_mode):
            return None
        if not stat.S_ISREG(status.st_mode):
            return Omission("", "not a regular file")
        if status.st_size > self.size_limit and status.st_size > (limit := self.size_limit_of(path)):
            return oversized(limit)
        return None

    def _outermost_hidden(self, path: str) -> str:
        """Whether a hidden folder is walked at all depends on what git tracks in it."""
        path = self.scope(path)
        while (context := self._folders.get(folder := path.rpartition("/")[0])) and context.hidden_as:
            path = folder
        return path


def _is_within(path: str, scope: str) -> bool:
    return not scope or path == scope or path.startswith(f"{scope}/")


def _hides_folder(own: Rules) -> bool:
    """A list of exceptions after `*` is a choice of files, and stands."""
    return all(pattern.ignores for pattern in own.patterns) and ignore.ignores_everything(
        [Rules(own.patterns)]
    )


def _is_unicode(path: str) -> bool:
    return path.isascii() or not any("\ud800" <= character <= "\udfff" for character in path)


def _is_junction(status: os.stat_result) -> bool:
    """Windows' other kind of link to a folder."""
    return getattr(status, "st_reparse_tag", None) == getattr(stat, "IO_REPARSE_TAG_MOUNT_POINT", -1)


def _is_spelt_so(location: Path) -> bool:
    """Where names ignore case, the old name of a file that was renamed in case only still opens it."""
    try:
        return sys.platform == "linux" or location.name in os.listdir(location.parent)
    except OSError:
        return False
