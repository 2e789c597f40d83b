"""The result of a check, for people and as JSON."""

from __future__ import annotations

from typing import Any

from rich.console import Console
from rich.text import Text

from beryllium_lsp.cli.inputs import Chosen, label
from beryllium_lsp.cli.output.explanation import marked_source, print_side_by_side
from beryllium_lsp.cli.output.places import headline, place
from beryllium_lsp.cli.output.records import match_record
from beryllium_lsp.cli.terminal import results_console
from beryllium_lsp.reporting.step_map import alarms
from beryllium_lsp.search.results import Match
from beryllium_lsp.steps.display import counted, printable
from beryllium_lsp.workspace import Workspace
from beryllium_lsp.workspace.checks import CAVEAT, Check


def step_counts(match: Match) -> dict[str, int]:
    statuses = [step.status for step in match.steps]
    counts = {status: statuses.count(status) for status in ("same", "corresponds", "differs")}
    missing = len(match.missing_steps) - counts["differs"]
    return counts | {"missing": missing, "unlocated": len(match.unlocated_steps)}


def check_record(chosen: Chosen, result: Check) -> dict[str, Any]:
    match = result.match
    return {
        "query": chosen.file,
        "passes": result.passes,
        "match": match_record(match) if match else None,
        "counts": step_counts(match) if match else {},
        "unread_lines": list(chosen.query.unread_lines),
        "note": CAVEAT,
    }


def print_check(workspace: Workspace, chosen: Chosen, result: Check, explain: bool) -> None:
    console, title = results_console(), printable(chosen.query.title or label(chosen.file))
    if (match := result.match) is None:
        console.print(f"{title}: no implementation found.", style="bold red", soft_wrap=True)
        for nearest in result.others:
            console.print(Text.assemble("The nearest code: ", headline(workspace, nearest)), soft_wrap=True)
        return
    where = place(workspace, match.path, match.start_line)
    console.print(
        Text.assemble((title, "bold"), f" against {printable(match.symbol)} at ", where), soft_wrap=True
    )
    console.print()
    if explain:
        print_side_by_side(console, workspace, chosen.lines, match)
        console.print()
    else:
        for line in result.faults:
            _print_fault(console, workspace, chosen, match, line)
    outcome = ", ".join(alarms(match)) or "No difference found"
    accepted = f", {len(match.accepted_steps)} accepted" if match.accepted_steps else ""
    console.print(f"{outcome}{accepted}.", style="bold green" if result.passes else "bold red")
    for note in (_coverage(match), *_notes(chosen, result), CAVEAT):
        console.print(note, soft_wrap=True)


def _print_fault(console: Console, workspace: Workspace, chosen: Chosen, match: Match, line: int) -> None:
    written = printable("".join(chosen.lines[line - 1 : line]).strip())
    source = f"{printable(label(chosen.file))}:{line}"
    difference = next((each for each in match.differing_steps if each.query_line == line), None)
    if difference is None:
        rows = [
            Text.assemble(f"{source}: ", ("missing", "bold red"), ": no code does this step"),
            Text(f"    {written}"),
        ]
    else:
        where = place(workspace, difference.path, difference.line)
        code = marked_source(console, workspace.lines(difference.path), difference.line, match, difference)
        rows = [
            Text.assemble(
                where, ": ", ("differs", "bold red"), f" from {source}: {printable(difference.message)}"
            ),
            Text(f"    listing: {written}"),
            Text.assemble("    code:    ", code),
        ]
    for row in [*rows, Text()]:
        console.print(row, soft_wrap=True)


def _coverage(match: Match) -> str:
    counts = step_counts(match)
    compared = counts["same"] + counts["differs"] + counts["missing"]
    parts = [f"{counts['same']} the same"]
    parts += [f"{counts['corresponds']} more located but not shown equal"] * bool(counts["corresponds"])
    parts += [f"{counts['unlocated']} not located"] * bool(counts["unlocated"])
    return f"Compared {compared} of {counted(sum(counts.values()), 'step')}: {', '.join(parts)}."


def _notes(chosen: Chosen, result: Check) -> list[str]:
    notes = []
    if unread := chosen.query.unread_lines:
        numbers = ", ".join(map(str, unread))
        notes.append(f"Not read: {'line' if len(unread) == 1 else 'lines'} {numbers} of the listing.")
    if result.others:
        notes.append(
            f"Not checked: {counted(len(result.others), 'other implementation')}; name one with --against."
        )
    return notes
