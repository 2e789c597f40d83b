"""Results as an agent needs them: short, since every word takes room in its context."""

from __future__ import annotations

from typing import Any

from beryllium_lsp.reporting.answers import Answer, symbol_of
from beryllium_lsp.reporting.places import spell_line
from beryllium_lsp.reporting.requests import Request
from beryllium_lsp.reporting.step_map import Row, coverage, renamings, step_map
from beryllium_lsp.search.results import Match
from beryllium_lsp.workspace import Workspace

Record = dict[str, Any]

# A minified line would fill the context.
_LONGEST_CODE = 160


def answer_record(workspace: Workspace, answer: Answer) -> Record:
    """Code that is merely near is left out: an agent would take it for a result."""
    matches = [match_record(workspace, answer.request, match) for match in answer.shown]
    return filled(
        title=answer.request.title, verdict=answer.verdict, summary=answer.headline(), notes=answer.notes
    ) | {"matches": matches}


def match_record(workspace: Workspace, request: Request, match: Match) -> Record:
    faults = [row for row in step_map(request, match) if row.status in ("differs", "missing")]
    return place_record(match) | filled(
        also=[f"{part.path}:{part.start_line}-{part.end_line}" for part in match.fragments[1:]],
        steps=coverage(match),
        differences=[step_record(workspace, row) for row in faults],
    )


def place_record(match: Match) -> Record:
    return filled(
        path=match.path,
        start_line=match.start_line,
        end_line=match.end_line,
        cell=match.cell,
        symbol=symbol_of(match),
        confidence=match.confidence,
        reason=match.reason,
    )


def comparison_record(workspace: Workspace, request: Request, match: Match) -> Record:
    return filled(
        variables=dict(renamings(match)),
        step_map=[step_record(workspace, row) for row in step_map(request, match)],
    )


def step_record(workspace: Workspace, row: Row) -> Record:
    record = {"query_line": row.query_line, "step": row.display, "status": row.status}
    if row.step:
        path, line = row.step.path, row.step.line
        lines = workspace.lines(path)
        code = "".join(lines[line - 1 : line]).strip()[:_LONGEST_CODE]
        record |= {"at": f"{path}:{spell_line(path, lines, line)}", "code": code}
    return record | filled(message=row.difference and row.difference.message)


def filled(**fields: object) -> Record:
    return {name: value for name, value in fields.items() if value}
