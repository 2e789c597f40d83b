"""`beryllium graph`"""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import click

from beryllium_lsp.cli.inputs import Unreadable, block_option, open_input, read_query, read_text, report
from beryllium_lsp.cli.terminal import print_document
from beryllium_lsp.cli.workspaces import model_option, open_model

if TYPE_CHECKING:
    from beryllium_lsp.steps.procedures import Procedure


@click.command(short_help="Print the control-flow graph of pseudo code or source.")
@click.argument("file")
@click.option(
    "--format",
    "notation",
    type=click.Choice(["mermaid", "dot", "json", "graphml"]),
    default="mermaid",
    show_default=True,
)
@click.option("--function", metavar="NAME", help="Only this function; Class.method works too.")
@click.option("--line", type=click.IntRange(min=1), metavar="N", help="Only the function around this line.")
@block_option
@click.option(
    "--page", type=click.IntRange(min=1), metavar="N", help="Take the algorithm on page N of a PDF."
)
@model_option
def graph(
    file: str,
    notation: str,
    function: str | None,
    line: int | None,
    block: int | None,
    page: int | None,
    model: Path | None,
) -> None:
    """Print the control-flow graph of the pseudo code or the source functions in FILE.

    With --block, a source file is read for the pseudo code in its comments.
    """
    from beryllium_lsp.steps.export import export_graph
    from beryllium_lsp.workspace import QueryError
    from beryllium_lsp.workspace.graphs import named

    procedures = [] if block else _source_procedures(file)
    if not procedures and (function or line) and not (block or page):
        document = open_input(file, open_model(model))
        if not document.queries:
            raise Unreadable(file, document.error or "no pseudo code")
        procedures = [procedure for query in document.queries for procedure in query.procedures]
    elif not procedures:
        procedures = list(read_query(file, open_model(model), block, page=page).query.procedures)
    if function:
        try:
            procedures = named(procedures, function)
        except QueryError as error:
            raise Unreadable(file, str(error)) from None
    if line:
        procedures = [_around(file, procedures, line)]
    print_document(export_graph(procedures, notation))


def _source_procedures(file: str) -> list[Procedure]:
    from beryllium_lsp.source import language_of, read_source

    if language_of(file) is None:
        return []
    source = read_source(read_text(file), file)
    report(file, source.diagnostics)
    return [procedure for procedure in source.procedures if procedure.body]


def _around(file: str, procedures: Sequence[Procedure], line: int) -> Procedure:
    around = [each for each in procedures if each.line <= line <= each.end_line]
    if not around:
        raise Unreadable(file, f"line {line} lies in no function")
    return min(around, key=lambda each: each.end_line - each.line)
