"""Patterns in the syntax of `.gitignore`, applied as git does: to one entry of a folder at a time."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from beryllium_lsp.index.discovery.disk import read_file
from beryllium_lsp.steps.text import NotText, decode, split_lines

IGNORE_FILE = ".gitignore"
_MAX_FILE_SIZE = 1_000_000


class Pattern(NamedTuple):
    matches: Callable[[str], object]
    ignores: bool  # False after `!`
    only_folders: bool
    anchored: bool  # tested against the path, not the name


class Rules(NamedTuple):
    """The patterns of one file."""

    patterns: Sequence[Pattern]
    inside: str = ""  # from the root down to the file's folder, with a closing `/`
    outside: str = ""  # from the file's folder down to the root, with a closing `/`


def verdict(stack: Sequence[Rules], path: str, is_folder: bool) -> bool | None:
    """Whether the last pattern that matches a root-relative path ignores it; None when none matches."""
    name = path.rpartition("/")[2]
    for patterns, inside, outside in reversed(stack):
        relative = outside + path[len(inside) :]
        for matches, ignores, only_folders, anchored in reversed(patterns):
            if (is_folder or not only_folders) and matches(relative if anchored else name):
                return ignores
    return None


def compile_patterns(lines: Iterable[str]) -> list[Pattern]:
    """Like git, this passes over patterns that are malformed."""
    return [pattern for line in lines if (pattern := compile_pattern(line))]


def compile_pattern(line: str) -> Pattern | None:
    glob = line if line.endswith("\\ ") else line.rstrip(" ")
    if not glob or glob.startswith("#"):
        return None
    from pathspec.patterns.gitignore.spec import GitIgnoreSpecPattern

    only_folders = glob.endswith("/")
    glob = glob.removesuffix("/")
    try:
        pattern = GitIgnoreSpecPattern(glob)
    except (ValueError, re.error):
        return None
    if pattern.regex is None:
        return None
    # pathspec also matches whatever lies below a match; a full match leaves that out. Its expressions for
    # "everything" have no end to match up to.
    is_open = not pattern.regex.pattern.endswith(("$", "$)"))
    matches = pattern.regex.search if is_open else pattern.regex.fullmatch
    return Pattern(matches, bool(pattern.include), only_folders, anchored="/" in glob)


def read_patterns(files: Iterable[Path]) -> list[Pattern]:
    patterns = []
    for file in files:
        try:
            patterns += compile_patterns(split_lines(decode(read_file(file, _MAX_FILE_SIZE)[0])))
        except (OSError, NotText):
            continue
    return patterns


def folders_above(root: Path) -> list[Path]:
    """From the top of the root's repository down to the root's parent; empty when no repository is above."""
    for depth, folder in enumerate([root, *root.parents]):
        if os.path.lexists(folder / ".git"):
            return list(reversed(root.parents[:depth]))
    return []


def rules_above(root: Path, repository_file: Path) -> tuple[Rules, ...]:
    """The rules that a root inherits. It inherits none if they ignore it, since the user asked for it."""
    above = folders_above(root)
    stack: list[Rules] = []
    for folder, child in zip(above, [*above[1:], root], strict=False):
        files = [folder / IGNORE_FILE] if stack else [repository_file, folder / IGNORE_FILE]
        stack.append(Rules(read_patterns(files)))
        if verdict(stack, child.name, is_folder=True):
            return ()
        stack = [rules._replace(outside=f"{rules.outside}{child.name}/") for rules in stack]
    return () if ignores_everything(stack) else tuple(stack)


def ignores_everything(stack: Sequence[Rules]) -> bool:
    """True for the `*` that tools put in the folders they own, and for a parent's `folder/*`."""
    return bool(verdict(stack, "\0", is_folder=False) and verdict(stack, "\0", is_folder=True))
