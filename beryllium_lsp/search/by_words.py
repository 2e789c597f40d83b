"""A name or a sentence as the query: it is searched for as a titled listing of one line."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from beryllium_lsp.features.model import Model
from beryllium_lsp.index.snapshot import Snapshot
from beryllium_lsp.search.encoding import encode
from beryllium_lsp.search.hybrid import search_hybrid
from beryllium_lsp.search.ranking import STRONG, confidence_of
from beryllium_lsp.search.reasons import with_steps
from beryllium_lsp.search.results import Match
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
    return [_without_steps(match) for match in matches]


def _without_steps(match: Match) -> Match:
    # Words alone never show that code does the steps.
    score = round(min(match.score, 0.99 * STRONG), 4)
    bare = replace(match, score=score, confidence=confidence_of(score), steps=(), missing_steps=())
    return with_steps(bare)
