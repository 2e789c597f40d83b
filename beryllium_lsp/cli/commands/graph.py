"""`beryllium graph`"""

from __future__ import annotations

import difflib
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Literal

import click

from beryllium_lsp.cli.inputs import (
    Unreadable,
    block_option,
    choose_query,
    read_pseudocode,
    read_text,
    report,
)
from beryllium_lsp.cli.terminal import print_document
from beryllium_lsp.cli.workspaces import model_option, open_model

if TYPE_CHECKING:
    from beryllium_lsp.steps.procedures import Procedure


@click.command(short_help="Print the control-flow graph of pseudo code or source.")
@click.argument("file")
@click.option(
    "--format",
    "notation",
    type=click.Choice(["mermaid", "dot", "json"]),
    default="mermaid",
    show_default=True,
)
@click.option("--function", metavar="NAME", help="Only this function; Class.method works too.")
@click.option("--line", type=click.IntRange(min=1), metavar="N", help="Only the function around this line.")
@block_option
@model_option
def graph(
    file: str,
    notation: Literal["mermaid", "dot", "json"],
    function: str | None,
    line: int | None,
    block: int | None,
    model: Path | None,
) -> None:
    """Print the control-flow graph of the pseudo code or the source functions in FILE.

    With --block, a source file is read for the pseudo code in its comments.
    """
    from beryllium_lsp.steps.export import export_graph

    text = read_text(file)
    procedures = [] if block else _source_procedures(file, text)
    if not procedures:
        queries = read_pseudocode(file, text, open_model(model)).queries
        chosen = queries if (function or line) and not block else [choose_query(file, queries, block)]
        procedures = [procedure for query in chosen for procedure in query.procedures]
    if function:
        procedures = _named(file, procedures, function)
    if line:
        procedures = [_around(file, procedures, line)]
    print_document(export_graph(procedures, notation))


def _source_procedures(file: str, text: str) -> list[Procedure]:
    from beryllium_lsp.source import language_of, read_source

    if language_of(file) is None:
        return []
    source = read_source(text, file)
    report(file, source.diagnostics)
    return [procedure for procedure in source.procedures if procedure.body]


def _named(file: str, procedures: Sequence[Procedure], name: str) -> list[Procedure]:
    wanted = name.replace("::", ".")
    if found := [each for each in procedures if wanted in (each.name, f"{each.scope}.{each.name}")]:
        return found
    nearest = difflib.get_close_matches(wanted, {each.name for each in procedures})
    hint = f"; did you mean {' or '.join(nearest)}?" if nearest else ""
    raise Unreadable(file, f"no function is called '{name}'{hint}")


def _around(file: str, procedures: Sequence[Procedure], line: int) -> Procedure:
    around = [each for each in procedures if each.line <= line <= each.end_line]
    if not around:
        raise Unreadable(file, f"line {line} lies in no function")
    return min(around, key=lambda each: each.end_line - each.line)
