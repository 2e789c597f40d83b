"""`beryllium trace`"""

from __future__ import annotations

import os
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from beryllium_lsp.cli.arguments import root_option, split_root
from beryllium_lsp.cli.inputs import Unreadable, label, open_input, report
from beryllium_lsp.cli.terminal import Refusal, print_json, progress_bar, say
from beryllium_lsp.cli.workspaces import index_options, open_workspace, update_index

if TYPE_CHECKING:
    from beryllium_lsp.pseudocode import Document
    from beryllium_lsp.workspace import Workspace
    from beryllium_lsp.workspace.tracing import TracedListing


@click.command(short_help="Find where each algorithm of a document is implemented.")
@click.argument("documents", metavar="DOCUMENT... [DIR]", nargs=-1, required=True)
@root_option
@click.option(
    "--limit", type=click.IntRange(min=1), metavar="N", help="The most matches for a listing; 3 by default."
)
@click.option("--json", "as_json", is_flag=True, help="Print one line of JSON per listing.")
@click.option(
    "--html",
    type=click.Path(dir_okay=False, path_type=Path),
    metavar="FILE",
    help="Also write a page with each listing beside its code.",
)
@index_options
def trace(
    documents: Sequence[str],
    root: Path | None,
    limit: int | None,
    as_json: bool,
    html: Path | None,
    **options: Any,
) -> None:
    """List every algorithm in the documents, with its verdict and its best match.

    DOCUMENT is a paper, a standard or a page: PDF, LaTeX, an RFC, HTML, Markdown, a notebook and so on, or -
    for standard input. DIR is the same as --root.
    """
    documents, root = split_root(documents, root)
    if html:
        _check_target(html, documents)
    workspace = open_workspace(root, **options)
    from beryllium_lsp.cli.output.trace import print_trace, trace_record
    from beryllium_lsp.reporting.answers import not_searched_note

    opened = [(name, _open(name, workspace, as_json)) for name in documents]
    has_listings = any(document and document.queries for _, document in opened)
    note = not_searched_note(update_index(workspace)) if has_listings else ""
    traces = []
    for name, document in opened:
        if document is None:
            continue
        traces.append((label(name), listings := _trace(workspace, document, name, limit)))
        for listing in listings if as_json else ():
            print_json(trace_record(listing))
        if not listings:
            say(
                f"{label(name)}: no algorithm was found; `beryllium search --line N` takes any passage as one"
            )
        elif not as_json:
            print_trace(workspace, label(name), listings)
    if note:
        say(note)
    if html and traces:
        _write_page(html, workspace, traces, note)
    if len(traces) < len(documents):
        click.get_current_context().exit(Unreadable.exit_code)


def _check_target(html: Path, documents: Sequence[str]) -> None:
    if not html.parent.is_dir():
        raise Refusal(f"{html.parent}: no such folder")
    if html.exists() and any(os.path.exists(name) and html.samefile(name) for name in documents):
        raise Refusal(f"{html}: --html would overwrite the document")


def _open(name: str, workspace: Workspace, as_json: bool) -> Document | None:
    try:
        document = open_input(name, workspace.model, guess=False)
        if document.is_refused:
            raise Unreadable(name, document.error or "")
    except Unreadable as error:
        error.show()
        if as_json:
            print_json({"document": name, "matches": [], "error": error.cause})
        return None
    report(name, document.omissions)
    return document


def _trace(workspace: Workspace, document: Document, name: str, limit: int | None) -> list[TracedListing]:
    from beryllium_lsp.workspace.tracing import MATCHES_PER_LISTING, trace_document

    with progress_bar("Tracing") as progress:
        return trace_document(workspace, document, name, limit or MATCHES_PER_LISTING, progress)


def _write_page(
    path: Path, workspace: Workspace, traces: Sequence[tuple[str, Sequence[TracedListing]]], note: str
) -> None:
    from beryllium_lsp.cli.output.trace_page import trace_page

    try:
        path.write_text(trace_page(workspace, traces, note), encoding="utf-8", errors="replace")
    except OSError as error:
        raise Refusal(f"{path}: {(error.strerror or str(error)).lower()}") from None
    say(f"Wrote {path}")
