"""`beryllium cache`"""

from __future__ import annotations

import time
from collections.abc import Sequence
from pathlib import Path

import click

from beryllium_lsp.cli.terminal import Refusal, print_json
from beryllium_lsp.steps.display import counted, printable


@click.group(invoke_without_command=True, short_help="Show or clear the cached indexes.")
@click.option("--json", "as_json", is_flag=True, help="Print one line of JSON per cache.")
@click.pass_context
def cache(context: click.Context, as_json: bool) -> None:
    """Show the cached indexes. They are rebuilt when needed, so clearing them loses nothing."""
    if context.invoked_subcommand:
        return
    from rich.filesize import decimal

    from beryllium_lsp.index.cache.folders import cache_folder, list_caches

    caches = list_caches()
    if as_json:
        for root, folder, size, last_used in caches:
            print_json({"root": str(root), "folder": str(folder), "size": size, "last_used": last_used})
        return
    total = decimal(sum(each.size for each in caches))
    print(printable(f"{counted(len(caches), 'index', 'indexes')}, {total}, in {cache_folder()}"))
    for each in caches:
        used = time.strftime("%Y-%m-%d %H:%M", time.localtime(each.last_used))
        print(printable(f"{decimal(each.size):>10}  {used}  {each.root}"))


@cache.command()
@click.argument("roots", metavar="[DIR]...", type=Path, nargs=-1)
def clear(roots: Sequence[Path]) -> None:
    """Delete the cached indexes of these codebases, or all of them."""
    from rich.filesize import decimal

    from beryllium_lsp.index.cache.folders import clear_caches, list_caches

    removed = clear_caches(roots or None)
    print(f"Cleared {counted(len(removed), 'index', 'indexes')}, {decimal(sum(c.size for c in removed))}.")
    wanted = {root.resolve() for root in roots}
    if left := [each for each in list_caches() if not roots or each.root in wanted]:
        raise Refusal(f"{left[0].folder} could not be deleted; it is in use or read-only")
