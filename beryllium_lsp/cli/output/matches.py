"""A search's answer, for people."""

from __future__ import annotations

from collections.abc import Iterator

from rich.console import Console
from rich.text import Text

from beryllium_lsp.cli.inputs import label
from beryllium_lsp.cli.output.explanation import print_side_by_side
from beryllium_lsp.cli.output.places import headline, place
from beryllium_lsp.cli.output.snippets import snippet
from beryllium_lsp.cli.terminal import print_cropped, results_console
from beryllium_lsp.reporting.answers import Answer, symbol_of
from beryllium_lsp.reporting.requests import Request
from beryllium_lsp.reporting.step_map import coverage, renamings, step_map
from beryllium_lsp.search.results import Fragment, Match
from beryllium_lsp.search.verdict import Verdict
from beryllium_lsp.steps.display import printable
from beryllium_lsp.workspace import Workspace

VERDICT_STYLES: dict[Verdict, str] = {
    "implemented": "bold green",
    "probable": "bold yellow",
    "unsure": "bold",
    "absent": "bold",
}
# With nothing close, a long list would only suggest that something is.
NEAREST_SHOWN = 3


def print_answer(workspace: Workspace, answer: Answer, name: str, explain: bool) -> None:
    """The verdict, the matches that it rests on in full, and the others a line each."""
    console, request = results_console(), answer.request
    title = request.title or label(name)
    if request.entry:
        title += f" (the catalog's entry {request.entry.id})"
    console.print(printable(title), style="bold", soft_wrap=True)
    verdict = answer.headline(
        lambda match: f"{symbol_of(match)} at {place(workspace, match.path, match.start_line).plain}"
    )
    console.print(printable(verdict), style=VERDICT_STYLES[answer.verdict], soft_wrap=True)
    for note in answer.notes:
        console.print(printable(note), soft_wrap=True)
    console.print()

    for match in answer.shown:
        console.print(headline(workspace, match), soft_wrap=True)
        if match.reason:
            console.print(printable(f"  Why: {match.reason}"), soft_wrap=True)
        if explain and not request.by_words:
            print_side_by_side(console, workspace, request.lines, match)
        else:
            _print_code(console, workspace, match)
            for line in _comparison(workspace, request, match):
                console.print(Text.assemble("  ", line), soft_wrap=True)
        console.print()
    if others := answer.matches[len(answer.shown) :] if answer.shown else answer.matches[:NEAREST_SHOWN]:
        console.print("Weak matches:" if answer.shown else "The nearest code:", style="bold")
        for match in others:
            console.print(Text.assemble("  ", headline(workspace, match)), soft_wrap=True)
        console.print()


def _print_code(console: Console, workspace: Workspace, match: Match) -> None:
    main = Fragment(match.path, match.start_line, match.end_line)
    for fragment in (main, *match.fragments[1:]):
        if fragment is not main:
            where = place(workspace, fragment.path, fragment.start_line)
            console.print(Text.assemble("  with ", where), soft_wrap=True)
        steps = {step.line for step in match.steps if step.path == fragment.path}
        for line in snippet(console, workspace.lines(fragment.path), fragment, match.language, steps):
            print_cropped(console, line)


def _comparison(workspace: Workspace, request: Request, match: Match) -> Iterator[Text]:
    if summary := coverage(match):
        yield Text(summary, "dim")
    for row in {row.query_line: row for row in step_map(request, match)}.values():
        step = printable(f" line {row.query_line} of the query, {row.display}")
        if row.status == "missing":
            yield Text.assemble(("Missing:", "bold red"), step)
        elif row.difference and row.status != "accepted":
            where = place(workspace, row.difference.path, row.difference.line)
            message = printable(row.difference.message)
            yield Text.assemble(("Differs:", "bold red"), step, ", at ", where, f": {message}")
    if names := renamings(match):
        yield Text(
            printable("Variables: " + ", ".join(f"{ours} is {theirs}" for ours, theirs in names)), "dim"
        )
