"""The kinds of code that go unsearched. Any other kind is the name of a language that is not read."""

from __future__ import annotations

from typing import Literal, NamedTuple

IGNORED_FILE, IGNORED_FOLDER = "ignored file", "ignored folder"
EXCLUDED_FILE, EXCLUDED_FOLDER = "excluded file", "excluded folder"
DEPENDENCIES, TOOL_FOLDER, WORKTREE = "dependencies", "cache folder", "worktree"
MINIFIED, GENERATED, DATA = "minified", "generated", "data"
OVERSIZED, LINK, BINARY, UNREADABLE, PARTLY_READ = "oversized", "link", "binary", "unreadable", "partly read"


class Kind(NamedTuple):
    one: str
    many: str
    setting: Literal["include", "exclude", "max_file_size", "extra_roots", ""] = ""  # that overrides it


KINDS = {
    MINIFIED: Kind("minified file", "minified files", "include"),
    GENERATED: Kind("generated file", "generated files", "include"),
    DATA: Kind("large file of data", "large files of data", "include"),
    IGNORED_FILE: Kind("ignored file", "ignored files", "include"),
    IGNORED_FOLDER: Kind("ignored folder", "ignored folders", "include"),
    DEPENDENCIES: Kind("folder of dependencies", "folders of dependencies", "include"),
    TOOL_FOLDER: Kind("cache folder", "cache folders", "include"),
    WORKTREE: Kind("other git worktree", "other git worktrees", "include"),
    OVERSIZED: Kind("file over the size limit", "files over the size limit", "max_file_size"),
    LINK: Kind("link that leaves the root", "links that leave the root", "extra_roots"),
    EXCLUDED_FILE: Kind("excluded file", "excluded files", "exclude"),
    EXCLUDED_FOLDER: Kind("excluded folder", "excluded folders", "exclude"),
    BINARY: Kind("binary file", "binary files"),
    UNREADABLE: Kind("path that could not be read", "paths that could not be read"),
    PARTLY_READ: Kind("partly parsed file", "partly parsed files"),
}


class Omission(NamedTuple):
    kind: str  # empty when no code is lost
    reason: str = ""  # empty for kinds that are counted, but too common to list path by path


def kind_named(name: str) -> Kind:
    return KINDS.get(name) or Kind(f"{name} file", f"{name} files")
