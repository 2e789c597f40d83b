"""Places in source, spelled so that a terminal or an editor opens them on a click."""

from __future__ import annotations

from contextlib import suppress
from pathlib import Path

from rich.style import Style
from rich.text import Text

from beryllium_lsp.reporting.places import is_notebook, spell_line
from beryllium_lsp.search.results import Match
from beryllium_lsp.steps.display import printable
from beryllium_lsp.workspace import Workspace

CONFIDENCE_STYLES = {"strong": "bold green", "likely": "yellow", "weak": "dim"}


def place(workspace: Workspace, path: str, line: int) -> Text:
    """`path:line`, from the current folder, which is where a terminal looks for it."""
    shown = location = workspace.locate(path)
    with suppress(ValueError, OSError):
        shown = location.relative_to(Path.cwd())
    position = spell_line(path, workspace.lines(path) if is_notebook(path) else (), line)
    return Text.assemble((f"{printable(str(shown))}:{position}", Style(color="cyan", link=location.as_uri())))


def headline(workspace: Workspace, match: Match) -> Text:
    return Text("  ").join(
        [
            place(workspace, match.path, match.start_line),
            Text(printable(match.symbol), "bold"),
            Text(f"{match.confidence} {match.score:.2f}", CONFIDENCE_STYLES[match.confidence]),
        ]
    )
