"""A match step by step: what is known of each line of the query, and no more."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, TypeAlias

from beryllium_lsp.reporting.maths import readable
from beryllium_lsp.steps.display import counted
from beryllium_lsp.steps.procedures import walk_steps

if TYPE_CHECKING:
    from beryllium_lsp.reporting.requests import Request
    from beryllium_lsp.search.results import Difference, Match, StepMatch

RowStatus: TypeAlias = Literal["same", "corresponds", "differs", "missing", "accepted", "unlocated"]

STATUS_WORDING: dict[RowStatus, str] = {
    "same": "✓ same",
    "corresponds": "corresponds",
    "differs": "✗ differs",
    "missing": "✗ missing",
    "accepted": "an accepted difference",
    "unlocated": "not located",
}


@dataclass(frozen=True, slots=True)
class Row:
    query_line: int
    display: str  # the step as people read it
    status: RowStatus
    step: StepMatch | None = None
    difference: Difference | None = None


def step_map(request: Request, match: Match) -> list[Row]:
    """In the query's order. A step that spans several statements has a row for each."""
    displays = _displays(request)
    differences = {difference.query_line: difference for difference in match.differing_steps}
    statuses: dict[int, RowStatus] = dict.fromkeys(match.unlocated_steps, "unlocated")
    statuses |= dict.fromkeys(match.missing_steps, "missing" if match.checked else "unlocated")
    located = {step.query_line for step in match.steps}

    def row(line: int, step: StepMatch | None) -> Row:
        status = "accepted" if line in match.accepted_steps else step.status if step else statuses[line]
        written = request.lines[line - 1].strip() if 0 < line <= len(request.lines) else ""
        return Row(line, displays.get(line, written), status, step, differences.get(line))

    without_code = [row(line, None) for line in statuses if line not in located]
    return sorted(
        [*(row(step.query_line, step) for step in match.steps), *without_code], key=lambda row: row.query_line
    )


def coverage(match: Match) -> str:
    """Such as "6 of 7 steps located, 4 the same, 1 differs"; empty after a search by words."""
    located = {step.query_line for step in match.steps}
    total = len(located.union(match.missing_steps, match.unlocated_steps))
    if not total:
        return ""
    same = located - {step.query_line for step in match.steps if step.status != "same"}
    parts = [f"{len(located)} of {counted(total, 'step')} located"]
    parts += [f"{len(same)} the same"] if same else []
    return ", ".join(parts + alarms(match))


def alarms(match: Match) -> list[str]:
    """Counts of the steps that were shown to differ or to be missing, without the accepted ones."""
    faulty = set(match.missing_steps if match.checked else ()) - set(match.accepted_steps)
    differing = len(faulty & {step.query_line for step in match.steps})
    counts = [
        (differing, "step differs", "steps differ"),
        (len(faulty) - differing, "step is missing", "steps are missing"),
    ]
    return [counted(*count) for count in counts if count[0]]


def renamings(match: Match) -> list[tuple[str, str]]:
    """The query's variables that the code calls something else."""
    return [(readable(ours), theirs) for ours, theirs in match.variables.items() if ours != theirs]


def _displays(request: Request) -> dict[int, str]:
    texts: defaultdict[int, list[str]] = defaultdict(list)
    for procedure in (procedure for form in request.forms for procedure in form.procedures):
        for step in walk_steps(procedure.body):
            if step.text and step.text not in texts[step.line]:
                texts[step.line].append(step.text)
    return {line: readable("; ".join(parts)) for line, parts in texts.items()}
