"""In a long function, the search's range may stop short of steps that the alignment has found."""

from __future__ import annotations

from dataclasses import replace

from beryllium_lsp.checking.alignment import Alignment
from beryllium_lsp.search.results import Match


def widened(match: Match, alignment: Alignment) -> Match:
    """The match with a range that holds the nearby statements that do steps, and the loops around them."""
    first, last, main = match.start_line, match.end_line, alignment.code.routines[0]
    for link in alignment.links.values():
        if link.node.routine is main and link.node.remoteness < 1 and not first <= link.node.line <= last:
            spans = [each.statement.step for each in (*link.node.loops, link.node) if each.routine is main]
            step = next(
                (each for each in spans if each.end_line < match.start_line or each.line > match.end_line),
                spans[-1],
            )
            first, last = min(first, step.line), max(last, step.end_line)
    fragments = replace(match.fragments[0], start_line=first, end_line=last), *match.fragments[1:]
    return replace(match, start_line=first, end_line=last, fragments=fragments)
