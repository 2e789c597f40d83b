"""`beryllium convert`"""

from __future__ import annotations

from pathlib import Path

import click

from beryllium_lsp.cli.inputs import read_pseudocode, read_text, report
from beryllium_lsp.cli.terminal import print_document
from beryllium_lsp.cli.workspaces import model_option, open_model


@click.command(short_help="Print pseudo code as tidy p-code.")
@click.argument("file")
@model_option
def convert(file: str, model: Path | None) -> None:
    """Print the pseudo code in FILE as tidy p-code. FILE is left as it is; - is standard input."""
    text = read_text(file)
    from beryllium_lsp import pseudocode

    weights = open_model(model)
    report(file, read_pseudocode(file, text, weights).diagnostics)
    print_document(pseudocode.convert(text, file, weights.parts.get("prose")))
