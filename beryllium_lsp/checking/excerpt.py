"""The part of a file that a check needs. Reading all of a file would take longer than the check itself."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from beryllium_lsp.checking.form.programs import CONSTRUCTORS, NEAREST_CALLERS
from beryllium_lsp.search.results import Fragment

_SHORT_FILE = 60  # lines
_CALLED = re.compile(r"(\w+)(?:(?:::)?<[^<>()]*>)?\s?\(")
_PREAMBLE = re.compile(r"\s*(?:template\b|typename\b|class \w+\s*[,>]|@\w|#\[|export$)")


class Span(NamedTuple):
    """Where a named function lies."""

    scope: str
    name: str
    first: int
    last: int


def excerpt(lines: Sequence[str], spans: Sequence[Span], fragments: Sequence[Fragment]) -> list[str]:
    """The file with blank lines in place of the functions that can do no step for the fragments."""
    text = list(lines)
    if len(lines) <= _SHORT_FILE:
        return text
    kept = {line for span in _needed(lines, spans, fragments) for line in range(span.first, span.last + 1)}
    for _, _, first, last in spans:
        if kept.isdisjoint(range(first, last + 1)):
            while first > 1 and first - 1 not in kept and _PREAMBLE.match(text[first - 2]):
                first -= 1
            text[first - 1 : last] = [""] * len(text[first - 1 : last])
    return text


def _needed(lines: Sequence[str], spans: Sequence[Span], fragments: Sequence[Fragment]) -> list[Span]:
    """The fragments' own functions, their callees two calls deep, constructors, and near callers."""

    def called(first: int, last: int) -> set[str]:
        return set(_CALLED.findall("\n".join(lines[first - 1 : last])))

    own = [
        span
        for span in spans
        for each in fragments
        if span.first <= each.end_line and each.start_line <= span.last
    ]
    start = fragments[0].start_line
    around = [span for span in own if span.first <= start]
    scope, name, *_ = max(around, key=lambda span: span.first, default=Span("", "", 0, 0))
    others = sorted(
        set(spans) - set(own), key=lambda span: (span.scope != scope, abs(span.first - start), span)
    )
    nearest = {span.name: span for span in reversed(others)}
    needed, names = list(own), {span.name for span in own}
    callers = [(each.start_line, each.end_line) for each in fragments] + [
        (span.first, span.last) for span in own
    ]
    for _ in range(2):
        callees = [
            nearest[each]
            for each in (set[str]().union(*(called(*at) for at in callers)) - names) & nearest.keys()
        ]
        needed += callees
        names |= {span.name for span in callees}
        callers = [(span.first, span.last) for span in callees]
    needed += [
        span for span in others if scope and span.scope == scope and span.name in {*CONSTRUCTORS, scope}
    ][:2]
    return needed + [span for span in others[:NEAREST_CALLERS] if name in called(span.first + 1, span.last)]
