"""`beryllium scan`"""

from __future__ import annotations

import json
from pathlib import Path
from typing import Any

import click

from beryllium_lsp.cli.arguments import one_root, root_option
from beryllium_lsp.cli.output.records import match_record
from beryllium_lsp.cli.terminal import print_json, progress_bar, say
from beryllium_lsp.cli.workspaces import (
    catalog_option,
    index_options,
    open_catalog,
    open_workspace,
    update_index,
)


@click.command(short_help="Report the known algorithms that a codebase implements.")
@click.argument("folder", metavar="[DIR]", type=Path, required=False)
@root_option
@click.option("--json", "as_json", is_flag=True, help="Print one line of JSON per algorithm found.")
@click.option("--sarif", is_flag=True, help="Print a SARIF 2.1 log, for code-scanning tools.")
@catalog_option
@index_options
def scan(folder: Path | None, root: Path | None, as_json: bool, sarif: bool, **options: Any) -> None:
    """Report which of the catalog's algorithms DIR implements, and which more than once."""
    if as_json and sarif:
        raise click.UsageError("Give --json or --sarif, not both.")
    workspace = open_workspace(one_root(folder, root), **options)
    from beryllium_lsp.cli.output.findings import print_findings
    from beryllium_lsp.cli.output.sarif import sarif_log
    from beryllium_lsp.reporting.answers import not_searched_note
    from beryllium_lsp.workspace.scan import scan as scan_workspace

    catalog = open_catalog(workspace.settings, workspace.model)
    has_source = update_index(workspace).procedures > 0
    with progress_bar("Scanning") as progress:
        findings = scan_workspace(workspace, progress=progress, catalog=catalog) if has_source else []
    if as_json:
        for finding in findings:
            print_json({"algorithm": finding.entry.id, "matches": list(map(match_record, finding.matches))})
    elif sarif:
        print(json.dumps(sarif_log(workspace.roots[0], findings), indent=2))
    elif has_source:
        print_findings(workspace, findings, len(catalog.entries))
    if note := not_searched_note(workspace.status()):
        say(note)
