"""`beryllium index`"""

from __future__ import annotations

from pathlib import Path
from typing import Any

import click

from beryllium_lsp.cli.terminal import print_json
from beryllium_lsp.cli.workspaces import index_options, open_workspace, update_index
from beryllium_lsp.steps.display import counted, printable

MAX_SKIPPED_SHOWN = 20
COUNTS = ("files", "procedures", "steps", "lines", "parsed")


@click.command(short_help="Build or refresh a codebase's index.")
@click.argument("root", metavar="[DIR]", type=Path, default=".")
@click.option("--rebuild", is_flag=True, help="Discard the cache and read every file again.")
@click.option("--json", "as_json", is_flag=True, help="Print one line of JSON.")
@index_options
def index(root: Path, rebuild: bool, as_json: bool, **options: Any) -> None:
    """Build or refresh the index of DIR, and say what it holds and what was skipped.

    `search` and `scan` refresh the index themselves.
    """
    workspace = open_workspace(root, **options)
    status = update_index(workspace, rebuild)
    if as_json:
        print_json(
            {
                "root": str(workspace.roots[0]),
                **{name: getattr(status, name) for name in COUNTS},
                "languages": dict(status.languages),
                "skipped": [{"path": path, "reason": reason} for path, reason in status.skipped],
            }
        )
        return
    if status.files:
        sizes = f"{counted(status.lines, 'line')}, {counted(status.procedures, 'function')}"
        print(f"Indexed {counted(status.files, 'file')} ({sizes}); {status.parsed:,} had to be read.")
        by_count = sorted(status.languages.items(), key=lambda pair: -pair[1])
        print("Languages: " + ", ".join(f"{language} {files:,}" for language, files in by_count))
    for path, reason in status.skipped[:MAX_SKIPPED_SHOWN]:
        print(printable(f"Skipped {path}: {reason}"))
    if len(status.skipped) > MAX_SKIPPED_SHOWN:
        print(f"Skipped {len(status.skipped) - MAX_SKIPPED_SHOWN:,} more; --json lists them all.")
