"""Matches as the editor needs them: URIs, ranges and source lines. Call these on a work thread."""

from __future__ import annotations

from dataclasses import fields as fields_of
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from lsprotocol import types

from beryllium_lsp.server.documents import TextDocument
from beryllium_lsp.server.positions import PlainRange, line_at
from beryllium_lsp.server.state import Server

if TYPE_CHECKING:
    from beryllium_lsp.reporting.step_map import Row
    from beryllium_lsp.search.results import Match
    from beryllium_lsp.server.subjects import Subject
    from beryllium_lsp.workspace import Workspace


class Locator:
    """Serves one request, and reads each file once."""

    def __init__(self, server: Server, workspace: Workspace) -> None:
        self._positions = server.positions
        self.lines = cache(workspace.lines)
        self.uri = cache(lambda path: workspace.locate(path).as_uri())
        self._json_lines = cache(lambda path: _json_lines_of(workspace.locate(path)))

    def location(self, path: str, first: int, last: int) -> types.Location:
        """Plain LSP cannot name a notebook's cell, so it gets the lines of the notebook's JSON."""
        from beryllium_lsp.reporting.places import is_notebook

        if not is_notebook(path):
            return types.Location(self.uri(path), self._positions.range_of(self.lines(path), first, last))
        start, end = (types.Position(self.file_line(path, line) - 1, 0) for line in (first, last))
        return types.Location(self.uri(path), types.Range(start, end))

    def file_line(self, path: str, line: int) -> int:
        """The line at which a text editor shows this one. Only in a notebook is that another."""
        from beryllium_lsp.reporting.places import in_cell

        if (found := in_cell(path, self.lines(path), line)) is None:
            return line
        cells, (cell, row) = self._json_lines(path), found
        return cells[cell - 1][:row][-1] if cell <= len(cells) else 1

    def opening(self, match: Match) -> types.Location:
        """An empty range at the first step: the top of a function may be a page of documentation."""
        from beryllium_lsp.reporting.places import first_step_line

        line = first_step_line(match)
        start = self.location(match.path, line, line).range.start
        return types.Location(self.uri(match.path), types.Range(start, start))

    def describe(self, match: Match, subject: Subject) -> dict[str, Any]:
        """A valid `Location` with the command line's fields."""
        from beryllium_lsp.reporting.places import first_step_line
        from beryllium_lsp.reporting.step_map import coverage, step_map
        from beryllium_lsp.search.verdict import verdict_of

        origin = subject.origin
        fields = _record(match)
        for name in ("fragments", "steps", "differing_steps"):
            fields[name] = [_record(each) for each in fields[name]]
        for part in (fields, *fields["fragments"]):
            part |= self._place(part["path"], part["start_line"], part["end_line"])
        for step in (*fields["steps"], *fields["differing_steps"]):
            step |= self._source_line(step["path"], step["line"])
            step["query_range"] = self._query_range(origin, step["query_line"])
            step["query_text"] = line_at(origin.lines, step["query_line"]).strip()
        fields["missing_ranges"] = [self._query_range(origin, line) for line in match.missing_steps]
        fields["missing_texts"] = [line_at(origin.lines, line).strip() for line in match.missing_steps]
        fields["step_map"] = [self._row(row, origin) for row in step_map(subject.request, match)]
        first_step = self._place(match.path, line := first_step_line(match), line)
        start = (first_step if first_step.get("cell") == fields.get("cell") else fields)["range"]["start"]
        if "cell" in fields:
            fields["file_line"] = first_step["file_line"]
        fields["opens_at"] = {"start": start, "end": start}
        fields |= {"verdict": verdict_of([match]), "coverage": coverage(match)}
        if origin.uri:
            fields["query_uri"] = origin.uri
        return fields

    def _row(self, row: Row, origin: TextDocument) -> dict[str, object]:
        fields: dict[str, object] = {
            "query_line": row.query_line,
            "display": row.display,
            "status": row.status,
        }
        fields["query_range"] = self._query_range(origin, row.query_line)
        if row.step:
            fields |= self._source_line(row.step.path, row.step.line)
        if row.difference:
            fields |= {name: getattr(row.difference, name) for name in ("message", "expected", "found")}
        return fields

    def _source_line(self, path: str, line: int) -> dict[str, object]:
        text = line_at(self.lines(path), line).strip()
        return {"path": path, "line": line, "text": text} | self._place(path, line, line)

    def _place(self, path: str, first: int, last: int) -> dict[str, Any]:
        from beryllium_lsp.reporting.places import in_cell

        place = {"uri": self.uri(path), "range": self._range(path, first, last)}
        found = in_cell(path, self.lines(path), first)
        return place | {"cell": found[0], "file_line": self.file_line(path, first)} if found else place

    def _range(self, path: str, first: int, last: int) -> PlainRange:
        """In a notebook, within the cell of the first line."""
        from beryllium_lsp.reporting.places import in_cell

        lines = self.lines(path)
        if (start := in_cell(path, lines, first)) is None:
            return self._positions.plain_range_of(lines, first, last)
        while last > first and (in_cell(path, lines, last) or start)[0] != start[0]:
            last -= 1
        above = first - start[1]
        return self._positions.plain_range_of(lines[above:], start[1], last - above)

    def _query_range(self, origin: TextDocument, line: int) -> PlainRange:
        return self._positions.plain_range_of(origin.lines, line, line)


def _record(result: Any) -> dict[str, Any]:
    """A dataclass's fields that are set. `asdict` would copy each value, at ten times the cost."""
    values = ((field.name, getattr(result, field.name)) for field in fields_of(result))
    return {name: value for name, value in values if value is not None}


def _json_lines_of(notebook: Path) -> list[list[int]]:
    from beryllium_lsp.source import json_lines

    try:
        return json_lines(notebook.read_bytes().decode(errors="replace"))
    except OSError:
        return []
