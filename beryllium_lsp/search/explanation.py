"""One candidate as a match: its lines, its helpers, and the counterpart of each line of the query."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from beryllium_lsp.features.schema import Column
from beryllium_lsp.features.tables import Array, Tables
from beryllium_lsp.search.alignment.operators import has_opposite
from beryllium_lsp.search.ranges import extent_of
from beryllium_lsp.search.ranking import confidence_of
from beryllium_lsp.search.reasons import reason_for, with_steps
from beryllium_lsp.search.results import Fragment, Match, StepMatch
from beryllium_lsp.search.shortlist import Shortlist

# The chance at which a step that nothing else explains is a counterpart, and at which one step does two.
_UNCLAIMED, _SHARED = 0.06, 0.5
# A counterpart that does something else, with more than these log odds, is none.
_ALTERED = 0.5
# A helper, or another method of the class, is part of a match when it adds this share of the evidence.
_HELPER_GAIN = 0.06
_CALLER_SHARE = 0.5  # a caller must add twice as much, since most callers only use the algorithm
_MOST_HELPERS = 6
_SETTLED = 0.95  # a step that the candidate does with this chance needs no helper


class _Member(NamedTuple):
    candidate: int
    fragment: Fragment
    steps: Array  # for each query step, its likeliest counterpart within the fragment
    chances: Array
    altered: Array  # whether that counterpart does something else


def explain(shortlist: Shortlist, candidate: int, score: float) -> Match:
    parts = [_part(shortlist, member, wanted) for member, wanted in members(shortlist, candidate)]
    lines = _counterparts(shortlist, parts)
    main, file = parts[0].fragment, shortlist.snapshot.file_of(int(shortlist.ids[candidate]))
    match = Match(
        main.path,
        main.start_line,
        main.end_line,
        symbol=shortlist.tables.symbol(candidate) or "(top level)",
        language=file.language,
        score=round(score, 4),
        confidence=confidence_of(score),
        fragments=tuple(part.fragment for part in parts),
        steps=tuple(step for _, step in sorted(lines.items()) if step),
        missing_steps=tuple(line for line, step in sorted(lines.items()) if not step),
        reason=reason_for(shortlist, candidate),
    )
    return with_steps(match)


def members(shortlist: Shortlist, candidate: int) -> list[tuple[int, Array]]:
    """The candidate and the procedures that complete it, each with the query steps that it does best."""
    alignment = shortlist.alignment
    chosen, best = [candidate], alignment.evidence[candidate]
    is_open = alignment.chances[candidate].sum(1) < _SETTLED
    # Evidence is low in a procedure that does little else, as one method of several is bound to.
    found = alignment.chances.sum(2)
    offered = np.where(
        shortlist.classmates[candidate, :, None] & (found >= _SHARED), found, alignment.evidence
    )
    is_wanted = ~shortlist.classmates[candidate, :, None] | (found[candidate] < _SHARED)
    while len(chosen) <= _MOST_HELPERS:
        gains = ((offered - best).clip(0) * is_wanted) @ (alignment.weights * is_open)
        is_near = shortlist.calls[chosen].any(0) | shortlist.classmates[candidate]
        gains *= np.maximum(is_near, _CALLER_SHARE * shortlist.calls[:, candidate])
        if gains.max() < _HELPER_GAIN:
            break
        chosen.append(int(gains.argmax()))
        best = np.maximum(best, offered[chosen[-1]])
    # A step's own procedure decides close calls, so that a procedure of the query stays in one piece.
    owners = shortlist.encoded.tables.owners("step")
    found = found[chosen]
    company = np.array([np.bincount(owners, row) / np.bincount(owners) for row in found])[:, owners]
    winners = (found * (0.3 + company)).argmax(0)
    return [(member, winners == n) for n, member in enumerate(chosen) if not n or (winners == n).any()]


def _part(shortlist: Shortlist, candidate: int, wanted: Array) -> _Member:
    alignment, tables = shortlist.alignment, shortlist.tables
    window, chances = alignment.window[candidate], alignment.chances[candidate] * wanted[:, None]
    importance = np.sqrt(alignment.importance / alignment.importance.mean())
    present, size = window >= 0, tables[Column.PROCEDURE_STEP_ROWS][candidate]
    matched = np.bincount(window[present], (importance @ chances)[present], size)
    depths = shortlist.encoded.tables[Column.STEP_LOOP_DEPTH][wanted]
    extent = extent_of(tables, candidate, matched, int(np.ptp(depths)) if len(depths) else 0)
    chances = chances * ((window >= extent.first_step) & (window <= extent.last_step))
    path = shortlist.snapshot.file_of(int(shortlist.ids[candidate])).path
    fragment = Fragment(path, extent.start_line, extent.end_line)
    slots, strengths = _assign(chances)
    altered = alignment.altered[candidate, np.arange(len(slots)), slots] > _ALTERED
    tallies = tables[Column.STEP_TALLY][tables.starts("step")[candidate] + window[slots]]
    altered |= has_opposite(shortlist.encoded.tables[Column.STEP_TALLY], tallies)
    return _Member(candidate, fragment, window[slots], strengths, altered)


def _assign(chances: Array) -> tuple[Array, Array]:
    """Each query step's slot, and the chance of it; 0 for a step with no counterpart."""
    slots, strengths = np.zeros(len(chances), np.intp), np.zeros(len(chances))
    claimed = set()
    pairs = (chances >= _UNCLAIMED).nonzero()
    likely = zip(chances[pairs].tolist(), *(each.tolist() for each in pairs), strict=True)
    for chance, step, slot in sorted(likely, reverse=True):
        if not strengths[step] and (slot not in claimed or chance >= _SHARED):
            slots[step], strengths[step] = slot, chance
            claimed.add(slot)
    return slots, strengths


def _counterparts(shortlist: Shortlist, parts: list[_Member]) -> dict[int, StepMatch | None]:
    """For each line of the query that holds a step, where it is done. One altered step spoils its line."""
    query = shortlist.encoded.tables
    lines: dict[int, StepMatch | None] = {}
    spoilt: set[int] = set()
    asked = [own for procedure in range(len(query)) for own in _lines_of(query, procedure)]
    written = [_lines_of(shortlist.tables, part.candidate) for part in parts]
    doers = np.argmax([part.chances for part in parts], axis=0).tolist()
    for row, (query_lines, doer) in enumerate(zip(asked, doers, strict=True)):
        part = parts[doer]
        found = part.chances[row] > 0
        if found and part.altered[row]:
            spoilt.update(query_lines)
        source_lines = written[doer][part.steps[row]] if found else []
        for number, line in enumerate(query_lines):
            if not found:
                lines.setdefault(line, None)
            elif not lines.get(line):
                source_line = source_lines[number if len(source_lines) == len(query_lines) else 0]
                lines[line] = StepMatch(line, part.fragment.path, source_line)
    return lines | dict.fromkeys(spoilt)


def _lines_of(tables: Tables, procedure: int) -> list[list[int]]:
    """Each step's own line, and those of the steps merged into it."""
    lines = [[line] for line in tables.rows(Column.STEP_LINE, procedure).tolist()]
    absorbed = (
        tables.rows(each, procedure).tolist() for each in (Column.ABSORBED_STEP, Column.ABSORBED_LINE)
    )
    for step, line in zip(*absorbed, strict=True):
        lines[step].append(line)
    return lines
