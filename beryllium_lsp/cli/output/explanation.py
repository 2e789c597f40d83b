"""A query beside the source lines that do its steps."""

from __future__ import annotations

import re
from collections.abc import Sequence
from pathlib import PurePosixPath

from rich import box
from rich.console import Console
from rich.padding import Padding
from rich.table import Table
from rich.text import Text

from beryllium_lsp.cli.output.snippets import highlight, tidy
from beryllium_lsp.reporting.step_map import STATUS_WORDING, RowStatus, coverage, renamings
from beryllium_lsp.search.results import Difference, Match, StepMatch
from beryllium_lsp.steps.display import printable
from beryllium_lsp.workspace import Workspace

MAX_INDENT = 24
STATUS_STYLES: dict[RowStatus, str] = {"same": "green", "differs": "bold red", "missing": "bold red"}


def print_side_by_side(console: Console, workspace: Workspace, query: Sequence[str], match: Match) -> None:
    for segments in console.render_lines(_table(console, workspace, query, match), pad=False):
        line = Text.assemble(*((segment.text, segment.style or "") for segment in segments))
        line.rstrip()
        console.print(line, soft_wrap=True)
    console.print(f"  {coverage(match)}", style="dim", soft_wrap=True)
    if names := ", ".join(f"{ours} is {theirs}" for ours, theirs in renamings(match)):
        console.print(printable(f"  Variables: {names}"), style="dim", soft_wrap=True)


def _hanging(written: str, style: str) -> Padding:
    """A line that wraps keeps its indentation."""
    indent = min(len(written) - len(written.lstrip()), MAX_INDENT)
    return Padding.indent(Text(written.lstrip(), style), indent)


def marked_source(
    console: Console, lines: Sequence[str], number: int, match: Match, difference: Difference | None
) -> Text:
    """A source line, with the tokens that differ marked where it is clear which they are."""
    code = highlight(console, tidy(lines[number - 1 : number] or [""]), match.language)[0]
    if difference and difference.found and difference.line == number:
        edge = r"\w" if difference.found[0].isalnum() else r"[-+*/<>=!&|]"
        found = list(re.finditer(rf"(?<!{edge}){re.escape(difference.found)}(?!{edge})", code.plain))
        if len(found) == 1:
            code.stylize("bold reverse red", *found[0].span())
    return code


def _status(match: Match, line: int, step: StepMatch | None) -> RowStatus:
    if line in match.accepted_steps:
        return "accepted"
    return (
        step.status if step else "missing" if match.checked and line in match.missing_steps else "unlocated"
    )


def _table(console: Console, workspace: Workspace, query: Sequence[str], match: Match) -> Table:
    sources = {path: workspace.lines(path) for path in {step.path for step in match.steps}}
    differences = {difference.query_line: difference for difference in match.differing_steps}
    judged = {*(step.query_line for step in match.steps), *match.missing_steps, *match.unlocated_steps}
    first, last = min(judged, default=1), max(judged, default=0)

    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    table.add_column("line", justify="right", style="dim", min_width=6, no_wrap=True)
    table.add_column("pseudo code", overflow="fold")
    table.add_column("status", overflow="fold")
    table.add_column("line", justify="right", style="dim", overflow="fold")
    table.add_column("source", overflow="fold")
    for number, written in zip(range(first, last + 1), tidy(query[first - 1 : last]), strict=False):
        left = str(number), _hanging(written, "" if number in judged else "dim")
        step = next((step for step in match.steps if step.query_line == number), None)
        status, difference = _status(match, number, step), differences.get(number)
        wording = (
            STATUS_WORDING[status].lstrip("✓✗ ") if console.options.ascii_only else STATUS_WORDING[status]
        )
        mark = Text(wording, STATUS_STYLES.get(status, "dim"))
        if step:
            file = "" if step.path == match.path else f"{printable(PurePosixPath(step.path).name)}:"
            code = marked_source(console, sources[step.path], step.line, match, difference)
            table.add_row(*left, mark, f"{file}{step.line}", code)
            if difference:
                elsewhere = f"at line {difference.line}, " if difference.line != step.line else ""
                table.add_row("", "", "", "", Text(printable(elsewhere + difference.message), mark.style))
        elif written:
            table.add_row(*left, mark if number in judged else "")
    return table
