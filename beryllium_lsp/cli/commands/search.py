"""`beryllium search`"""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from beryllium_lsp.cli.inputs import Unreadable, block_option, choose_query, read_pseudocode, read_text
from beryllium_lsp.cli.output.records import match_record
from beryllium_lsp.cli.terminal import print_json
from beryllium_lsp.cli.workspaces import (
    catalog_option,
    find_entry,
    index_options,
    open_catalog,
    open_workspace,
    update_index,
)
from beryllium_lsp.steps.text import split_lines

if TYPE_CHECKING:
    from collections.abc import Sequence

    from beryllium_lsp.steps.procedures import Query
    from beryllium_lsp.workspace import Workspace


@dataclass(frozen=True)
class Request:
    name: str  # as given
    title: str = ""
    text: str = ""
    forms: Sequence[Query] = ()  # only a catalog entry has several
    error: str | None = None


@click.command(short_help="Find where a codebase implements some pseudo code.")
@click.argument("files", metavar="[QUERY]...", nargs=-1)
@click.option(
    "--root", type=Path, default=".", metavar="DIRECTORY", help="The codebase; the current folder by default."
)
@click.option(
    "--algorithm", "algorithms", metavar="NAME", multiple=True, help="Search for a catalog entry; repeatable."
)
@block_option
@click.option("--limit", type=click.IntRange(min=1), metavar="N", help="The most matches for a query.")
@click.option("--method", type=click.Choice(["hybrid", "paper"]), help="How to rank; hybrid by default.")
@click.option("--explain", is_flag=True, help="Show each step beside the source line that does it.")
@click.option("--json", "as_json", is_flag=True, help="Print one line of JSON per query.")
@catalog_option
@index_options
def search(
    files: Sequence[str],
    root: Path,
    algorithms: Sequence[str],
    block: int | None,
    explain: bool,
    as_json: bool,
    **options: Any,
) -> None:
    """Find where a codebase implements some pseudo code.

    QUERY is a file that holds pseudo code in any common notation, or - for standard input.
    """
    if not files and not algorithms:
        raise click.UsageError("Name a QUERY file, - for standard input, or an --algorithm.")
    workspace = open_workspace(root, **options)
    requests = [_from_file(file, block, workspace) for file in files]
    requests += _from_catalog(algorithms, block, workspace) if algorithms else []
    has_source = any(request.forms for request in requests) and update_index(workspace).procedures > 0
    for request in requests:
        if request.error is None and has_source:
            _answer(request, workspace, as_json, explain)
        elif as_json:
            error = {"error": request.error} if request.error else {}
            print_json({"query": request.name, "matches": [], **error})
    if any(request.error for request in requests):
        click.get_current_context().exit(Unreadable.exit_code)


def _from_file(file: str, block: int | None, workspace: Workspace) -> Request:
    try:
        text = read_text(file)
        query = choose_query(file, read_pseudocode(file, text, workspace.model).queries, block)
    except Unreadable as error:
        error.show()
        return Request(file, error=error.cause)
    return Request(file, query.title or ("the query" if file == "-" else file), text, [query])


def _from_catalog(names: Sequence[str], block: int | None, workspace: Workspace) -> list[Request]:
    catalog = open_catalog(workspace.settings, workspace.model)
    requests = []
    for name in names:
        entry = find_entry(catalog, name)
        forms = [choose_query(name, entry.queries, block)] if block else entry.queries
        requests.append(Request(name, entry.name, entry.text, forms))
    return requests


def _answer(request: Request, workspace: Workspace, as_json: bool, explain: bool) -> None:
    from beryllium_lsp.workspace.scan import search_forms

    matches = search_forms(workspace, request.forms)
    if as_json:
        print_json({"query": request.name, "matches": [match_record(match) for match in matches]})
        return
    from beryllium_lsp.cli.output.matches import print_matches

    print_matches(workspace, request.title, split_lines(request.text), matches, explain)
