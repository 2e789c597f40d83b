"""`beryllium check`"""

from __future__ import annotations

import json
import os
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from beryllium_lsp.cli.arguments import one_root, root_option
from beryllium_lsp.cli.inputs import Chosen, listing_options, read_query
from beryllium_lsp.cli.terminal import Refusal, print_json
from beryllium_lsp.cli.workspaces import index_options, open_workspace, update_index

if TYPE_CHECKING:
    from beryllium_lsp.workspace import Workspace
    from beryllium_lsp.workspace.checks import Check

DIFFERS = 1


@click.command(short_help="Compare code with a listing, and fail if they differ.")
@click.argument("listing")
@click.argument("folder", metavar="[DIR]", type=Path, required=False)
@root_option
@click.option("--against", metavar="FILE[:FUNCTION]", help="Compare with this code, not the best match.")
@listing_options
@click.option("--explain", is_flag=True, help="Show every step beside the source line that does it.")
@click.option("--json", "as_json", is_flag=True, help="Print one line of JSON.")
@click.option("--sarif", is_flag=True, help="Print a SARIF 2.1 log, for code-scanning tools.")
@index_options
def check(
    listing: str,
    folder: Path | None,
    root: Path | None,
    against: str | None,
    block: int | None,
    line: int | None,
    page: int | None,
    explain: bool,
    as_json: bool,
    sarif: bool,
    **options: Any,
) -> None:
    """Compare the code in DIR with LISTING, step by step. It is a review aid, not a proof.

    Exits with 1 when a step differs or is missing, or there is no implementation, and with 2 when the
    check could not be made. A comment `beryllium: accept` at a difference's line accepts it.
    """
    if as_json and sarif:
        raise click.UsageError("Give --json or --sarif, not both.")
    try:
        workspace = open_workspace(one_root(folder, root), **options)
        chosen = read_query(listing, workspace.model, block, line, page)
        update_index(workspace)
        result = _check(workspace, chosen, against)
        _print(workspace, chosen, result, explain, as_json, sarif)
    except (click.ClickException, BrokenPipeError):
        raise
    except Exception as error:  # anything else would end with status 1, which a build reads as a difference
        raise Refusal(f"the check failed: {type(error).__name__}: {error}") from None
    if not result.passes:
        click.get_current_context().exit(DIFFERS)


def _check(workspace: Workspace, chosen: Chosen, against: str | None) -> Check:
    from beryllium_lsp.workspace import checks

    # A path is taken from where the user stands, or else from the root.
    if against and os.path.exists(against.partition(":")[0]):
        against = os.path.join(os.getcwd(), against)
    try:
        return checks.check(workspace, chosen.query, against)
    except checks.CheckError as error:
        raise Refusal(str(error).removeprefix(os.getcwd() + os.sep)) from None


def _print(
    workspace: Workspace, chosen: Chosen, result: Check, explain: bool, as_json: bool, sarif: bool
) -> None:
    from beryllium_lsp.cli.output.checks import check_record, print_check
    from beryllium_lsp.cli.output.sarif import check_log

    if as_json:
        print_json(check_record(chosen, result))
    elif sarif:
        print(json.dumps(check_log(workspace.roots[0], chosen, result), indent=2), flush=True)
    else:
        print_check(workspace, chosen, result, explain)
