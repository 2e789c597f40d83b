"""`beryllium mcp`"""

from __future__ import annotations

import sys
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import click

from beryllium_lsp.cli.arguments import one_root, root_option
from beryllium_lsp.cli.terminal import Refusal, say
from beryllium_lsp.cli.workspaces import catalog_option, index_options, open_workspace


@click.command(short_help="Serve coding agents over the Model Context Protocol.")
@click.argument("folder", metavar="[DIR]", type=Path, required=False)
@root_option
@catalog_option
@index_options
def mcp(folder: Path | None, root: Path | None, **options: Any) -> None:
    """Serve search, trace, check, scan and identify to a coding agent, on standard input and output.

    The index follows the disk. No file outside the codebase is read.
    """
    if find_spec("mcp") is None or find_spec("mcp.server.mcpserver") is None:
        raise Refusal("this needs version 2 of the MCP SDK: install Beryllium with its extra `mcp`")
    workspace = open_workspace(one_root(folder, root), **options)
    from beryllium_lsp.agents.app import create_server
    from beryllium_lsp.agents.codebase import Codebase

    if sys.stdin.isatty():
        say("Waiting for an MCP client on standard input. An agent starts this command itself.")
    create_server(Codebase(workspace)).run()
