"""A difference that is meant is accepted by a comment, in the code or in the listing."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from beryllium_lsp.checking.form.programs import Source
from beryllium_lsp.search.results import Match
from beryllium_lsp.steps.procedures import Query
from beryllium_lsp.steps.text import split_lines

_MARK = re.compile(r"\bberyllium: ?accept\b(?: lines? (?P<lines>\d{1,9}(?:, ?\d{1,9})*))?", re.IGNORECASE)


def with_accepted(query: Query, match: Match, sources: Mapping[str, Source]) -> Match:
    listing = split_lines(query.text)
    accepted = {line for line in match.missing_steps if _is_marked(listing, line - query.line + 1)}
    accepted |= {
        each.query_line for each in match.differing_steps if _is_marked(sources[each.path].lines, each.line)
    }
    # A missing step has no line in the code, so a comment there names the listing's.
    for fragment in match.fragments:
        for text in sources[fragment.path].lines[max(fragment.start_line - 2, 0) : fragment.end_line]:
            if (mark := _MARK.search(text)) and mark["lines"]:
                accepted.update(map(int, mark["lines"].split(",")))
    return replace(match, accepted_steps=tuple(line for line in match.missing_steps if line in accepted))


def _is_marked(lines: Sequence[str], number: int) -> bool:
    """By a comment on the line, or alone on the line above."""
    if not 0 < number <= len(lines):
        return False
    own, above = _MARK.search(lines[number - 1]), _MARK.search(lines[number - 2]) if number > 1 else None
    is_alone = above is not None and not re.search(r"\w", above.string[: above.start()])
    return bool((own and not own["lines"]) or (above and is_alone and not above["lines"]))
