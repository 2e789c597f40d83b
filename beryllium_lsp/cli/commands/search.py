"""`beryllium search`"""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from beryllium_lsp.cli.arguments import root_option, split_root
from beryllium_lsp.cli.inputs import Unreadable, listing_options
from beryllium_lsp.cli.output.records import match_record
from beryllium_lsp.cli.terminal import print_json
from beryllium_lsp.cli.workspaces import catalog_option, index_options, open_workspace, update_index

if TYPE_CHECKING:
    from beryllium_lsp.cli.queries import Asked
    from beryllium_lsp.workspace import Workspace


@click.command(short_help="Find where a codebase implements some pseudo code.")
@click.argument("queries", metavar="[QUERY]... [DIR]", nargs=-1)
@root_option
@click.option(
    "--algorithm", "algorithms", metavar="NAME", multiple=True, help="Search for a catalog entry; repeatable."
)
@listing_options
@click.option("--limit", type=click.IntRange(min=1), metavar="N", help="The most matches for a query.")
@click.option("--method", type=click.Choice(["hybrid", "paper"]), help="How to rank; hybrid by default.")
@click.option("--explain", is_flag=True, help="Show each step beside the source line that does it.")
@click.option(
    "--quick", is_flag=True, help="With no index yet, read only the likeliest files: a provisional answer."
)
@click.option("--json", "as_json", is_flag=True, help="Print one line of JSON per query.")
@catalog_option
@index_options
def search(
    queries: Sequence[str],
    root: Path | None,
    algorithms: Sequence[str],
    block: int | None,
    line: int | None,
    page: int | None,
    explain: bool,
    quick: bool,
    as_json: bool,
    **options: Any,
) -> None:
    """Find where a codebase implements some pseudo code.

    QUERY is a file that holds pseudo code (a paper, a standard, a PDF), - for standard input, or a name
    or a sentence in quotes. DIR is the same as --root.
    """
    if not queries and not algorithms:
        raise click.UsageError("Name a QUERY file, - for standard input, or an --algorithm.")
    queries, root = split_root(queries, root, fewest=0 if algorithms else 1)
    workspace = open_workspace(root, **options)
    from beryllium_lsp.cli.queries import QueryReader

    reader = QueryReader(workspace, block, line, page)
    asked = [*map(reader.argument, queries), *map(reader.algorithm, algorithms)]
    forms = [form for each in asked if each.request for form in each.request.forms]
    if forms and quick:
        workspace.read_first(forms)
    if forms and (not quick or workspace.is_complete):
        update_index(workspace)
    answered = [_answer(each, workspace, as_json, explain) for each in asked]
    if not all(answered):
        click.get_current_context().exit(Unreadable.exit_code)


def _answer(asked: Asked, workspace: Workspace, as_json: bool, explain: bool) -> bool:
    from beryllium_lsp.reporting.answers import ask

    answer = ask(workspace, asked.request, provisional=not workspace.is_complete) if asked.request else None
    if answer and asked.may_be_a_file and answer.verdict == "absent":
        asked, answer = asked.refused("no such file, and no code goes by that word"), None
    if answer is None:
        if as_json:
            print_json({"query": asked.name, "matches": [], "error": asked.error})
    elif as_json:
        print_json(
            {"query": asked.name, "matches": list(map(match_record, answer.matches))} | answer.summary()
        )
    else:
        from beryllium_lsp.cli.output.matches import print_answer

        print_answer(workspace, answer, asked.name, explain)
    return answer is not None
