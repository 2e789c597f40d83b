"""Places in source. A notebook's lines are those of its cells as one script, which no user ever sees."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from beryllium_lsp.source import cell_at

if TYPE_CHECKING:
    from beryllium_lsp.search.results import Match


def is_notebook(path: str) -> bool:
    return path.lower().endswith(".ipynb")


def in_cell(path: str, lines: Sequence[str], line: int) -> tuple[int, int] | None:
    """The cell and the line in it, if the file is a notebook."""
    return cell_at(lines, line) if is_notebook(path) else None


def spell_line(path: str, lines: Sequence[str], line: int) -> str:
    """What follows the colon after a path: `12`, or `cell 3:2`."""
    found = in_cell(path, lines, line)
    return f"cell {found[0]}:{found[1]}" if found else str(line)


def first_step_line(match: Match) -> int:
    own = [step.line for step in match.steps if step.path == match.path]
    return min((line for line in own if match.start_line <= line <= match.end_line), default=match.start_line)
