"""`beryllium convert`"""

from __future__ import annotations

from pathlib import Path

import click

from beryllium_lsp.cli.inputs import Unreadable, open_input, report
from beryllium_lsp.cli.terminal import print_document
from beryllium_lsp.cli.workspaces import model_option, open_model


@click.command(short_help="Print pseudo code as tidy p-code.")
@click.argument("file")
@model_option
def convert(file: str, model: Path | None) -> None:
    """Print the pseudo code in FILE as tidy p-code. FILE is left as it is; - is standard input."""
    from beryllium_lsp.pseudocode.printing import convert_listings

    weights = open_model(model)
    document = open_input(file, weights)
    if not document.queries:
        raise Unreadable(file, document.error or "no pseudo code")
    report(file, document.diagnostics)
    print_document(convert_listings(document.listings, weights.parts.get("prose")))
