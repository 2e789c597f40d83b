"""Holds code to a listing: finds the implementation, or takes the one that is named, and compares the two."""

from __future__ import annotations

import difflib
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from beryllium_lsp.search.verdict import verdict_of
from beryllium_lsp.workspace.answers import with_cell, with_check
from beryllium_lsp.workspace.workspace import QueryError

if TYPE_CHECKING:
    from beryllium_lsp.index.snapshot import Snapshot
    from beryllium_lsp.search.results import Match
    from beryllium_lsp.steps.procedures import Query
    from beryllium_lsp.workspace.workspace import Workspace

CAVEAT = "This is a review aid, not a proof: it compares steps one by one, and runs nothing."
# Code that is named, but is no likely match, counts as an implementation if this share of the steps is in it.
_LEAST_LOCATED = 0.4
_MOST_CANDIDATES = 200


class CheckError(QueryError):
    """The check could not be made; the message says why."""


@dataclass(frozen=True, slots=True)
class Check:
    match: Match | None  # the implementation; None when there is none
    others: Sequence[Match] = ()  # other implementations; with none at all, the nearest code

    @property
    def faults(self) -> list[int]:
        """The listing's lines that differ or are missing, and were not accepted."""
        match = self.match
        return [line for line in match.missing_steps if line not in match.accepted_steps] if match else []

    @property
    def passes(self) -> bool:
        return self.match is not None and not self.faults


def check(workspace: Workspace, query: Query, against: str | None = None) -> Check:
    """`against` is FILE or FILE:FUNCTION, from the first root or absolute. Raises `CheckError`."""
    if not any(procedure.body for procedure in query.procedures):
        raise CheckError("the listing has no steps to check")
    if against is None:
        matches = workspace.search(query, method="hybrid")
        if verdict_of(matches) not in ("implemented", "probable"):
            return Check(None, matches[:1])
        return Check(_compared(matches[0]), [each for each in matches[1:] if each.confidence == "strong"])
    snapshot = workspace.snapshot
    match = with_cell(workspace, _best_of(workspace, snapshot, query, against))
    match = _compared(with_check(workspace, snapshot, query, match))
    steps = {*(step.query_line for step in match.steps), *match.missing_steps, *match.unlocated_steps}
    is_there = match.confidence != "weak" or len(match.steps) >= _LEAST_LOCATED * len(steps)
    return Check(match) if is_there else Check(None, [match])


def _compared(match: Match) -> Match:
    if not match.checked:
        raise CheckError(
            f"{match.path} could not be compared: it has just changed, or the listing is too long"
        )
    return match


def _best_of(workspace: Workspace, snapshot: Snapshot, query: Query, against: str) -> Match:
    from beryllium_lsp.search import search
    from beryllium_lsp.search.encoding import encode
    from beryllium_lsp.search.hybrid import search_hybrid

    file, colon, function = against.rpartition(":")
    if not colon or workspace.locate(against).is_file():
        file, function = against, ""
    elif "::" in against:  # FILE:Class::method
        file, _, scope = against.partition("::")[0].rpartition(":")
        function = ".".join([scope, *against.split("::")[1:]])
    path, ids = _procedures_in(workspace, snapshot, file)
    tables = snapshot.take(ids, ["procedure", "symbol"])
    symbols = {procedure: tables.symbol(row) for row, procedure in enumerate(ids)}
    named = (
        [each for each, symbol in symbols.items() if f".{symbol}".endswith(f".{function}")]
        if function
        else list(ids)
    )
    if not named:
        nearest = difflib.get_close_matches(function, symbols.values(), n=1, cutoff=0.5)
        raise CheckError(
            f"{file} has no function {function}" + (f"; did you mean {nearest[0]}?" if nearest else "")
        )
    wanted = {symbols[each] for each in named}

    def first_wanted(matches: Sequence[Match]) -> Match | None:
        return next(
            (each for each in matches if each.path == path and (not function or each.symbol in wanted)), None
        )

    # The usual search brings in helpers from other files, but may not return this code at all.
    if match := first_wanted(search(snapshot, query, workspace.model, 25)):
        return match
    among = named[:_MOST_CANDIDATES]
    return search_hybrid(snapshot, encode(query, workspace.model), workspace.model, 1, among=among)[0]


def _procedures_in(workspace: Workspace, snapshot: Snapshot, file: str) -> tuple[str, range]:
    """The file's path as results show it, and its procedures."""
    location = workspace.locate(file)
    if not location.is_file():
        raise CheckError(f"{file}: {'a folder, not a file' if location.is_dir() else 'no such file'}")
    real, root = location.resolve(), workspace.roots[0].resolve()
    spellings = [real.relative_to(root).as_posix()] if real.is_relative_to(root) else []
    for path in [*spellings, location.as_posix(), real.as_posix()]:
        if ids := snapshot.procedures_in(path):
            return path, ids
    raise CheckError(
        f"{file}: not searched: it holds no code that can be read, is left out, or lies outside the root"
    )
