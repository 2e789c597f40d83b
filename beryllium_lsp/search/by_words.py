"""A name or a sentence as the query: it is searched for as a titled listing of one line."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from itertools import takewhile

from beryllium_lsp.features.model import Model
from beryllium_lsp.index.snapshot import Snapshot
from beryllium_lsp.search.encoding import encode
from beryllium_lsp.search.hybrid import search_hybrid
from beryllium_lsp.search.ranking import STRONG, confidence_of
from beryllium_lsp.search.reasons import with_steps
from beryllium_lsp.search.results import Match
from beryllium_lsp.search.verdict import UNSURE
from beryllium_lsp.steps.expressions import Prose
from beryllium_lsp.steps.procedures import Kind, Procedure, Query, Step


def as_listing(query: Query) -> Query:
    words = query.text or query.title
    step = Step(Kind.PROSE, query.line, query.line, Prose(words), text=words)
    return replace(
        query, procedures=[Procedure("", query.line, query.line, [step])], title=query.title or words
    )


def search_by_words(
    snapshot: Snapshot, query: Query, model: Model, limit: int, cancelled: Callable[[], bool]
) -> list[Match]:
    matches = search_hybrid(snapshot, encode(as_listing(query), model), model, limit, cancelled)
    bare = [with_steps(replace(match, steps=(), missing_steps=())) for match in matches]
    # Words alone never show that code does the steps, but code that holds them is worth a look.
    held = len(list(takewhile(lambda match: match.reason, bare)))
    return [_within(match, UNSURE if rank < held else 0, 0.99 * STRONG) for rank, match in enumerate(bare)]


def _within(match: Match, least: float, most: float) -> Match:
    score = round(min(max(match.score, least), most), 4)
    return replace(match, score=score, confidence=confidence_of(score))
