"""What a user asks for: a listing, a catalog entry, or just a name or a sentence."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from beryllium_lsp.catalog import UnknownAlgorithm
from beryllium_lsp.steps.procedures import Query
from beryllium_lsp.steps.text import split_lines
from beryllium_lsp.workspace import QueryError

if TYPE_CHECKING:
    from beryllium_lsp.catalog import Catalog, Entry
    from beryllium_lsp.pseudocode import Document

_LONGEST_PHRASE = 400
# A shorter line that is not the last was ended on purpose, as a step is, and not by wrapping.
_SHORTEST_WRAPPED_LINE = 50
_NOTATION = re.compile(r"[=←<>≤≥≠\[\]{}$@\\^|]|\w\(| \+ ")
_SUFFIX = re.compile(r"\.[A-Za-z]\w{0,7}(:\d+)*$")
_SECOND_SENTENCE = re.compile(r"[a-z]{2}[.;] +\w|^\W*\d+[.):] ")


@dataclass(frozen=True, slots=True)
class Request:
    title: str
    forms: Sequence[Query]  # only a catalog entry has several
    lines: Sequence[str]  # what the forms' line numbers refer to
    entry: Entry | None = None

    @property
    def by_words(self) -> bool:
        return not any(form.procedures for form in self.forms)


def for_listing(query: Query, lines: Sequence[str]) -> Request:
    return Request(query.title or query.label or query.heading, [query], lines)


def for_entry(entry: Entry) -> Request:
    return Request(entry.name, entry.queries, split_lines(entry.text), entry)


def for_phrase(phrase: str, catalog: Catalog) -> Request:
    """The catalog's entry of that name, or else a search by words."""
    try:
        return for_entry(catalog.find(phrase))
    except UnknownAlgorithm:
        return Request(phrase, [Query([], 1, 1, title=phrase, text=phrase)], [phrase])


def phrase_in(lines: Sequence[str]) -> str | None:
    """The text on one line, if it is only a name or a sentence and not pseudo code."""
    if sum(map(len, lines)) > _LONGEST_PHRASE:
        return None
    written = [line for line in lines if line.strip()]
    phrase = " ".join(" ".join(written).split()).removeprefix("\ufeff")
    is_wrapped = all(len(line.strip()) >= _SHORTEST_WRAPPED_LINE for line in written[:-1])
    if not is_wrapped or _NOTATION.search(phrase) or _SECOND_SENTENCE.search(phrase):
        return None
    return phrase if any(map(str.isalpha, phrase)) else None


def looks_like_a_path(argument: str) -> bool:
    """For an argument that names no file: whether it was meant to."""
    folder = os.path.dirname(argument)
    has_separator = "/" in argument or "\\" in argument
    return (
        argument.startswith((".", "~"))
        or bool(_SUFFIX.search(argument))
        or (has_separator and (" " not in argument or os.path.isdir(folder)))
    )


def choose_listing(
    document: Document, block: int | None = None, line: int | None = None, page: int | None = None
) -> Query:
    """The listing at a line, or else the Nth of the page or document. Raises `QueryError`."""
    if line is not None and (held := document.query_at(line, page)):
        return held  # It may be a lone formula, in a document with no listing.
    queries = document.queries
    if not queries:
        raise QueryError(document.error or "no pseudo code")
    if page is not None and queries[0].page is None:
        raise QueryError("only a PDF has pages; give a line")
    if page is not None and not (queries := [query for query in queries if query.page == page]):
        pages = ", ".join(dict.fromkeys(str(query.page) for query in document.queries))
        raise QueryError(f"no algorithm on page {page}; pages that have one: {pages}")
    if line is not None:
        nearest = min(queries, key=lambda query: abs(query.line - line))
        raise QueryError(f"no algorithm at line {line}; the nearest starts at line {nearest.line}")
    if (block or 1) > len(queries):
        raise QueryError(f"there is no block {block}; the last is {len(queries)}")
    return queries[(block or 1) - 1]
