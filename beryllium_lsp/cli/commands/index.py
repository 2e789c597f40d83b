"""`beryllium index`"""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

from beryllium_lsp.cli.arguments import one_root, root_option
from beryllium_lsp.cli.terminal import print_json
from beryllium_lsp.cli.workspaces import index_options, open_workspace, update_index
from beryllium_lsp.steps.display import counted, printable

MAX_PATHS_SHOWN = 20
COUNTS = ("files", "procedures", "steps", "lines", "parsed")


@click.command(short_help="Build or refresh a codebase's index.")
@click.argument("folder", metavar="[DIR]", type=Path, required=False)
@root_option
@click.option("--rebuild", is_flag=True, help="Discard the cache and read every file again.")
@click.option("--json", "as_json", is_flag=True, help="Print one line of JSON.")
@index_options
def index(folder: Path | None, root: Path | None, rebuild: bool, as_json: bool, **options: Any) -> None:
    """Build or refresh the index of DIR, and say what it holds and what was skipped.

    `search` and `scan` refresh the index themselves.
    """
    workspace = open_workspace(one_root(folder, root), **options)
    status = update_index(workspace, rebuild)
    if as_json:
        print_json(
            {
                "root": str(workspace.roots[0]),
                **{name: getattr(status, name) for name in COUNTS},
                "languages": dict(status.languages),
                "skipped": [{"path": path, "reason": reason} for path, reason in status.skipped],
                "partly_read": [each._asdict() for each in status.partly_read],
                "not_searched": [each._asdict() for each in status.not_searched],
            }
        )
        return
    if status.files:
        sizes = f"{counted(status.lines, 'line')}, {counted(status.procedures, 'function')}"
        print(f"Indexed {counted(status.files, 'file')} ({sizes}); {status.parsed:,} had to be read.")
        by_count = sorted(status.languages.items(), key=lambda pair: -pair[1])
        print("Languages: " + ", ".join(f"{language} {files:,}" for language, files in by_count))
    _print_some("Skipped", status.skipped)
    _print_some("Partly read", status.partly_read)
    if status.not_searched:
        print("Not searched:")
    for each in status.not_searched:
        example = f"{':' if each.count == 1 else ', such as'} {each.example}"
        print(printable(f"  {each.description}{example}{each.remedy and f' ({each.remedy})'}"))


def _print_some(verb: str, paths: Sequence[tuple[str, str]]) -> None:
    for path, reason in paths[:MAX_PATHS_SHOWN]:
        print(printable(f"{verb} {path}: {reason}"))
    if len(paths) > MAX_PATHS_SHOWN:
        print(f"{verb} {len(paths) - MAX_PATHS_SHOWN:,} more; --json lists them all.")
