"""Traced documents as one page that needs no other file. All of a user's text goes through `_text`."""

from __future__ import annotations

import base64
import hashlib
from collections import defaultdict
from collections.abc import Iterator, Sequence
from html import escape
from importlib.resources import files
from itertools import count
from textwrap import dedent

from beryllium_lsp.cli.output.trace import name_of, position_of, tally
from beryllium_lsp.reporting.answers import grade_of, place_of, symbol_of
from beryllium_lsp.reporting.maths import readable
from beryllium_lsp.reporting.requests import for_listing
from beryllium_lsp.reporting.step_map import STATUS_WORDING, Row, coverage, step_map
from beryllium_lsp.search.results import Match
from beryllium_lsp.search.verdict import WORDING
from beryllium_lsp.steps.display import printable
from beryllium_lsp.workspace import Workspace
from beryllium_lsp.workspace.tracing import TracedListing

_LONGEST_FUNCTION = 80  # lines; of a longer one, only those around the located steps are shown
_CONTEXT = 2
_LONGEST_LINE = 400
_SCRIPT = """
function light(event) {
  const row = event.target.closest("[data-steps]");
  document.querySelectorAll(".lit").forEach((each) => each.classList.remove("lit"));
  for (const step of row ? row.dataset.steps.split(" ") : [])
    for (const each of row.closest("article").querySelectorAll(`[data-steps~="${step}"]`))
      each.classList.add("lit");
}
addEventListener("mouseover", light);
addEventListener("focusin", light);
"""


def trace_page(workspace: Workspace, traces: Sequence[tuple[str, Sequence[TracedListing]]], note: str) -> str:
    style = files(__package__).joinpath("trace_page.css").read_text("utf-8")
    policy = f"default-src 'none'; style-src {_digest(style)}; script-src {_digest(_SCRIPT)}"
    title = _text(f"{', '.join(name for name, _ in traces)} in {workspace.roots[0].name}")
    numbers = count(1)
    numbered = [
        (name, [(f"listing-{next(numbers)}", each) for each in listings]) for name, listings in traces
    ]
    body = [
        *(_summary(name, listings) for name, listings in numbered),
        f'<p class="aside">{_text(note)}</p>' * bool(note),
        *(_article(workspace, name, *each) for name, listings in numbered for each in listings),
    ]
    head = (
        '<meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">'
        f'<meta http-equiv="Content-Security-Policy" content="{policy}">'
        f"<title>{title}</title><style>{style}</style>"
    )
    content = "\n".join([f"<h1>{title}</h1>", *body, f"<script>{_SCRIPT}</script>"])
    return f'<!doctype html>\n<html lang="en"><head>{head}</head>\n<body>{content}</body></html>\n'


def _text(words: str) -> str:
    return escape(printable(words))


def _digest(source: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(source.encode()).digest()).decode()}'"


def _verdict(listing: TracedListing) -> str:
    return f'<span class="verdict {listing.verdict}">{WORDING[listing.verdict]}</span>'


def _spelled(match: Match) -> str:
    return f"<code>{_text(symbol_of(match))}</code> <span class=aside>{_text(place_of(match))}</span>"


def _summary(document: str, listings: Sequence[tuple[str, TracedListing]]) -> str:
    rows = "\n".join(
        f'<tr><td class="aside">{_text(position_of(listing, document))}</td>'
        f'<td><a href="#{anchor}">{_text(name_of(listing))}</a></td><td>{_verdict(listing)}</td>'
        f"<td>{_spelled(listing.matches[0]) if listing.verdict != 'absent' else ''}</td></tr>"
        for anchor, listing in listings
    )
    counts = tally([listing for _, listing in listings])
    return f'<p><b>{_text(document)}</b>: {counts}</p>\n<table class="summary">{rows}</table>'


def _article(workspace: Workspace, document: str, anchor: str, listing: TracedListing) -> str:
    best = listing.matches[0] if listing.verdict != "absent" else None
    steps = step_map(for_listing(listing.query, listing.lines), best) if best else []
    shown = list(_code_lines(best, steps)) if best else []
    targets = {place: f"{anchor}-{at}" for at, place in enumerate(shown)}
    where = position_of(listing, document)
    where = where if ":" in where else f"{document}, {where}"
    left = f"<h3>{_text(where)}</h3>{_listing(listing, steps, targets)}"
    right = '<p class="aside">No function here resembles this listing.</p>'
    if best:
        facts = "; ".join(filter(None, [grade_of(best), coverage(best)]))
        right = (
            f'<h3>{_spelled(best)}</h3>{_code(workspace, targets, steps)}<p class="aside">{_text(facts)}</p>'
        )
    if best and (others := listing.matches[1:]):
        right += f'<p><span class="aside">Also near:</span> {", ".join(map(_spelled, others))}</p>'
    heading = f"<h2>{_text(name_of(listing))} {_verdict(listing)}</h2>"
    sides = f'<div class="sides"><div>{left}</div><div>{right}</div></div>'
    return f'<article id="{anchor}">{heading}{sides}</article>'


def _listing(listing: TracedListing, steps: Sequence[Row], targets: dict[tuple[str, int], str]) -> str:
    lines = dedent("\n".join(chars.expandtabs(4) for _, chars in listing.typeset)).split("\n")
    located = {row.query_line: row for row in reversed(steps)}
    rows = []
    for (number, _), chars in zip(listing.typeset, lines, strict=False):
        row = located.get(number)
        remark = (
            "not read" if number in listing.query.unread_lines else STATUS_WORDING[row.status] if row else ""
        )
        remark = _text(f"{remark}: {row.difference.message}" if row and row.difference else remark)
        if row and row.step:
            remark = f'<a href="#{targets[row.step.path, row.step.line]}">{remark} → {row.step.line}</a>'
        indent = " " * (len(chars) - len(chars.lstrip()))
        marks = f' class="{row.status}" data-steps="{number}"' if row else ""
        rows.append(
            f'<tr{marks}><td class="number">{number}</td>'
            f'<td class="text">{indent}{_text(readable(chars.strip()))}</td>'
            f'<td class="status">{remark}</td></tr>'
        )
    return '<table class="lines">' + "\n".join(rows) + "</table>"


def _code_lines(match: Match, steps: Sequence[Row]) -> Iterator[tuple[str, int]]:
    last = (
        match.end_line
        if match.end_line - match.start_line < _LONGEST_FUNCTION
        else match.start_line + _CONTEXT
    )
    wanted = {(match.path, line) for line in range(match.start_line, last + 1)}
    for step in (row.step for row in steps if row.step):
        near = range(max(1, step.line - _CONTEXT), step.line + _CONTEXT + 1)
        is_shown = step.path == match.path and match.start_line <= step.line <= last
        wanted |= set() if is_shown else {(step.path, line) for line in near}
    yield from sorted(wanted, key=lambda place: (place[0] != match.path, place))


def _code(workspace: Workspace, targets: dict[tuple[str, int], str], steps: Sequence[Row]) -> str:
    done_by: defaultdict[tuple[str, int], list[Row]] = defaultdict(list)
    for row in steps:
        if row.step:
            done_by[row.step.path, row.step.line].append(row)
    sources = {path: workspace.lines(path) for path in {path for path, _ in targets}}
    places = [(path, line) for path, line in targets if line <= len(sources[path])]
    lines = dedent("\n".join(sources[path][line - 1][:_LONGEST_LINE].expandtabs(4) for path, line in places))
    rows = []
    for above, (path, line), chars in zip([None, *places], places, lines.split("\n"), strict=False):
        if above and above != (path, line - 1):
            rows.append(
                f'<tr><td class="number">⋮</td><td class="aside">{_text(path) * (path != above[0])}</td></tr>'
            )
        done = done_by[path, line]
        marks = (
            f' class="{done[0].status}" data-steps="{" ".join(str(row.query_line) for row in done)}"'
            if done
            else ""
        )
        rows.append(
            f'<tr id="{targets[path, line]}"{marks}><td class="number">{line}</td>'
            f'<td class="text">{_text(chars)}</td></tr>'
        )
    return '<table class="lines">' + "\n".join(rows) + "</table>"
