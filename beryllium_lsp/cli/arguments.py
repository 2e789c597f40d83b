"""What a command's arguments mean: the codebase's folder, or a file that was mistyped."""

from __future__ import annotations

import difflib
import os
from collections.abc import Sequence
from pathlib import Path

import click

root_option = click.option(
    "--root", type=Path, metavar="DIRECTORY", help="The codebase; the current folder by default."
)


def split_root(arguments: Sequence[str], root: Path | None, fewest: int = 1) -> tuple[Sequence[str], Path]:
    """As with grep, a folder after the `fewest` other arguments is the root, unless --root names one."""
    if root is None and len(arguments) > fewest and os.path.isdir(arguments[-1]):
        return arguments[:-1], Path(arguments[-1])
    return arguments, root or Path()


def one_root(folder: Path | None, root: Path | None) -> Path:
    """For a command whose only argument is the codebase, which --root may name as for `search`."""
    if folder and root:
        raise click.UsageError("Give DIR or --root, not both; --extra-root adds a second folder.")
    return folder or root or Path()


def similar_file(argument: str) -> str | None:
    """A document whose name, with or without its suffix, is nearly this. Source files do not count."""
    from beryllium_lsp.source import language_of

    folder, name = os.path.split(argument)
    try:
        files = [each.name for each in os.scandir(folder or ".") if each.is_file()]
    except (OSError, ValueError):
        return None
    documents = [file for file in sorted(files) if not language_of(file)]
    spellings = {Path(file).stem: file for file in documents} | {file: file for file in documents}
    nearest = difflib.get_close_matches(name, spellings, n=1, cutoff=0.8)
    return os.path.join(folder, spellings[nearest[0]]) if nearest else None
