"""`beryllium catalog`"""

from __future__ import annotations

from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from beryllium_lsp.cli.output.records import entry_record
from beryllium_lsp.cli.terminal import print_cropped, print_document, print_json, results_console
from beryllium_lsp.cli.workspaces import catalog_option, find_entry, open_catalog, read_settings, trust_option
from beryllium_lsp.steps.display import printable

if TYPE_CHECKING:
    from collections.abc import Sequence

    from beryllium_lsp.catalog import Entry


@click.command(short_help="List the known algorithms, or print one.")
@click.argument("words", metavar="[NAME]", nargs=-1)
@click.option("--json", "as_json", is_flag=True, help="Print one line of JSON per entry.")
@catalog_option
@trust_option
def catalog(words: Sequence[str], as_json: bool, **options: Any) -> None:
    """List the known algorithms, or print the p-code of the one with this id, name or alias."""
    known = open_catalog(read_settings(Path(), **options))
    if words:
        entry = find_entry(known, " ".join(words))
        if as_json:
            print_json({**entry_record(entry), "text": entry.text})
        else:
            print_document(entry.text.replace("\r\n", "\n"))
    elif as_json:
        for entry in known.entries:
            print_json(entry_record(entry))
    else:
        _print_list(known.entries)


def _print_list(entries: Sequence[Entry]) -> None:
    from rich.text import Text

    console = results_console()
    width = max(len(entry.id) for entry in entries)
    for category, members in groupby(entries, lambda entry: entry.category):
        console.print(printable(category.capitalize()), style="bold")
        for entry in members:
            name = printable(entry.id).ljust(width)
            row = Text.assemble("  ", (name, "cyan"), "  ", printable(entry.summary or entry.name))
            print_cropped(console, row)
