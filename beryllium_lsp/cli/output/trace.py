"""A traced document: for the terminal, and as JSON."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import Any

from rich.text import Text

from beryllium_lsp.cli.output.places import place
from beryllium_lsp.cli.output.records import match_record
from beryllium_lsp.cli.terminal import print_cropped, results_console
from beryllium_lsp.reporting.answers import symbol_of
from beryllium_lsp.reporting.step_map import alarms
from beryllium_lsp.search.verdict import WORDING
from beryllium_lsp.steps.display import counted, printable
from beryllium_lsp.workspace import Workspace
from beryllium_lsp.workspace.tracing import TracedListing

_STYLES = {"implemented": "bold green", "probable": "yellow", "unsure": "", "absent": "dim"}
_WIDEST_NAME = 44


def trace_record(listing: TracedListing) -> dict[str, Any]:
    query = listing.query
    return {
        "document": listing.document,
        "title": query.title,
        "label": query.label,
        "start_line": query.line,
        "end_line": query.end_line,
        **({} if query.page is None else {"page": query.page}),
        "verdict": listing.verdict,
        "matches": [match_record(match) for match in listing.matches],
        "unread_lines": list(query.unread_lines),
    }


def name_of(listing: TracedListing) -> str:
    return " ".join(filter(None, [listing.query.label, listing.query.title])) or "untitled"


def position_of(listing: TracedListing, document: str) -> str:
    """Within `document`, or in the file that it includes."""
    if listing.query.page is not None:
        return f"page {listing.query.page}"
    return (
        f"line {listing.query.line}"
        if listing.document in (document, "-")
        else f"{listing.document}:{listing.query.line}"
    )


def tally(listings: Sequence[TracedListing]) -> str:
    counts = Counter(listing.verdict for listing in listings)
    parts = [f"{counts[verdict]} {words.lower()}" for verdict, words in WORDING.items() if counts[verdict]]
    return "; ".join(
        [counted(len(listings), "algorithm"), ", ".join(parts)] if parts else ["no algorithm was found"]
    )


def print_trace(workspace: Workspace, document: str, listings: Sequence[TracedListing]) -> None:
    console = results_console()
    print_cropped(console, Text.assemble((printable(document), "bold"), f": {tally(listings)}"))
    positions = [printable(position_of(listing, document)) for listing in listings]
    names = [Text(printable(name_of(listing))) for listing in listings]
    width = min(max(name.cell_len for name in names), _WIDEST_NAME)
    for listing, position, name in zip(listings, positions, names, strict=True):
        name.truncate(width, overflow="crop" if console.options.ascii_only else "ellipsis", pad=True)
        verdict = Text(
            WORDING[listing.verdict].ljust(max(map(len, WORDING.values()))), _STYLES[listing.verdict]
        )
        cells = [Text(f"  {position.ljust(max(map(len, positions)))}", "dim"), name, verdict]
        remarks = [f"{counted(len(listing.query.unread_lines), 'line')} not read"] * bool(
            listing.query.unread_lines
        )
        if listing.verdict != "absent":
            best = listing.matches[0]
            cells += [place(workspace, best.path, best.start_line), Text(printable(symbol_of(best)), "bold")]
            remarks = alarms(best) + remarks
        row = Text("  ").join(cells + [Text(f"({', '.join(remarks)})")] * bool(remarks))
        row.rstrip()
        print_cropped(console, row)
