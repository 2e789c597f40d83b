"""Reading pseudo code from files and standard input."""

from __future__ import annotations

import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeVar

import click

from beryllium_lsp.cli.terminal import Refusal, say
from beryllium_lsp.steps.text import NotText, decode

if TYPE_CHECKING:
    from beryllium_lsp.features.model import Model
    from beryllium_lsp.pseudocode import Document
    from beryllium_lsp.steps.procedures import Diagnostic, Query

MAX_INPUT_BYTES = 10_000_000
MAX_DIAGNOSTICS = 10

block_option = click.option(
    "--block", type=click.IntRange(min=1), metavar="N", help="Take the Nth algorithm of a file with several."
)
_line_option = click.option(
    "--line", type=click.IntRange(min=1), metavar="N", help="Take the algorithm at line N of a document."
)
_page_option = click.option(
    "--page", type=click.IntRange(min=1), metavar="N", help="Take the algorithm on page N of a PDF."
)

Command = TypeVar("Command", bound=Callable[..., Any])


def listing_options(command: Command) -> Command:
    """Adds --block, --line and --page, whose values `read_query` takes."""
    return block_option(_line_option(_page_option(command)))


@dataclass(frozen=True, slots=True)
class Chosen:
    query: Query
    lines: Sequence[str]  # what the query's line numbers refer to
    file: str  # the one given, or the one that it includes and that holds the query


class Unreadable(Refusal):
    def __init__(self, file: str, cause: str) -> None:
        super().__init__(f"{label(file)}: {cause}")
        self.cause = cause


def label(file: str) -> str:
    return "standard input" if file == "-" else file


def read_text(file: str) -> str:
    try:
        data = _read_bytes(file)
        if len(data) > MAX_INPUT_BYTES:
            raise Unreadable(file, f"larger than the limit of {MAX_INPUT_BYTES // 1_000_000} MB")
        return decode(data)
    except IsADirectoryError:
        raise Unreadable(file, "a folder, not a file of pseudo code") from None
    except OSError as error:
        raise Unreadable(file, (error.strerror or str(error)).lower()) from None
    except NotText as error:
        raise Unreadable(file, str(error)) from None


def open_input(file: str, model: Model, guess: bool = True) -> Document:
    """A file of any kind, or standard input."""
    from beryllium_lsp.workspace import QueryError
    from beryllium_lsp.workspace.documents import open_document, read_data

    try:
        if file == "-":
            return read_data(_read_bytes(file), "", model, guess)
        return open_document(file, model, guess=guess)
    except QueryError as error:
        raise Unreadable(file, str(error)) from None


def read_query(
    file: str,
    model: Model,
    block: int | None = None,
    line: int | None = None,
    page: int | None = None,
    document: Document | None = None,
) -> Chosen:
    """The one query that the options name. With --page, --block counts within that page."""
    from beryllium_lsp.reporting.requests import choose_listing
    from beryllium_lsp.workspace import QueryError

    document = document or open_input(file, model)
    try:
        query = choose_listing(document, block, line, page)
    except QueryError as error:
        raise Unreadable(file, str(error)) from None
    origin = document.origin_of(query)
    choose_query(origin.name or file, [query] if block or line or page else document.queries, None)
    return Chosen(query, origin.lines, origin.name or file)


def choose_query(file: str, queries: Sequence[Query], block: int | None) -> Query:
    """Says what else the file holds, and what could not be read of the chosen query."""
    if block is not None and block > len(queries):
        raise Unreadable(file, f"there is no block {block}; the last is {len(queries)}")
    if block is None and len(queries) > 1:
        say(
            f"note: {label(file)} holds {len(queries)} algorithms; taking the first. --block N picks another:"
        )
        for number, query in enumerate(queries[:MAX_DIAGNOSTICS], 1):
            say(f"  {number}: {query.title or 'untitled'} (line {query.line})")
    query = queries[(block or 1) - 1]
    report(file, query.diagnostics)
    return query


def report(file: str, diagnostics: Sequence[Diagnostic]) -> None:
    for each in diagnostics[:MAX_DIAGNOSTICS]:
        say(f"{label(file)}:{each.line}:{each.column + 1}: {each.severity}: {each.message}")
    if len(diagnostics) > MAX_DIAGNOSTICS:
        say(f"{label(file)}: and {len(diagnostics) - MAX_DIAGNOSTICS} more")


def _read_bytes(file: str) -> bytes:
    if file != "-":
        with open(file, "rb") as stream:
            return stream.read(MAX_INPUT_BYTES + 1)
    if sys.stdin is None:
        return b""
    if sys.stdin.isatty():
        say(f"Paste the pseudo code, then press {'Ctrl-Z' if sys.platform == 'win32' else 'Ctrl-D'}.")
    return sys.stdin.buffer.read(MAX_INPUT_BYTES + 1)
