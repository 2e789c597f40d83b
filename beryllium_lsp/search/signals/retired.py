"""Signals that only rankers of version 1 name. They cost nothing unless one does."""

from __future__ import annotations

import numpy as np

from beryllium_lsp.features.schema import Column
from beryllium_lsp.features.tables import Array
from beryllium_lsp.features.words import OWN_NAME, SURROUNDINGS, name_terms
from beryllium_lsp.index.vectors import nearest_steps
from beryllium_lsp.search.encoding import titles_of
from beryllium_lsp.search.lexical.scoring import look_up
from beryllium_lsp.search.lexical.terms import counted_terms
from beryllium_lsp.search.shortlist import Shortlist, Signal
from beryllium_lsp.search.signals.gists import gist
from beryllium_lsp.search.signals.structure import lacks_a_loop

_NEIGHBOURS, _MOST_VECTORS, _SCANNED_STEPS = 40, 12, 6000
NEEDS_STEP_VECTORS = "nearest step vectors"


def nearest_step_vectors(shortlist: Shortlist) -> Array:
    """How many of the query's largest steps have a near neighbour in the candidate."""
    snapshot, query = shortlist.snapshot, shortlist.encoded.tables
    rows = np.argsort(-query[Column.STEP_SHAPES], kind="stable")[:_MOST_VECTORS]
    nearest = nearest_steps(snapshot, shortlist.model, query, _NEIGHBOURS, rows, scanned=_SCANNED_STEPS)
    is_own = nearest.procedures == shortlist.ids[:, None, None]
    votes: Array = (is_own * nearest.cosines.clip(0)).max(2, initial=0).mean(1)
    return votes


def title_in_names(shortlist: Shortlist) -> Array:
    def share(mark: str) -> Array:
        spelt = (term for title in titles_of(shortlist.encoded.query) for term in name_terms(title, mark))
        terms = counted_terms(shortlist.model, "name", spelt)
        shares: Array = look_up(shortlist.snapshot, "name", terms).share()[shortlist.ids]
        return shares

    either: Array = np.sqrt(np.maximum(share(OWN_NAME), share(SURROUNDINGS))) * ~shortlist.is_test
    return either


def title_in_text(shortlist: Shortlist) -> Array:
    return shortlist.scores["title text"] * ~shortlist.is_test


SIGNALS: dict[str, Signal] = {
    NEEDS_STEP_VECTORS: nearest_step_vectors,
    "gist": gist,
    "lacks a loop": lacks_a_loop,
    "title in text": title_in_text,
    "title's best match": lambda s: title_in_text(s).max(),
    "title in a caller's name": lambda s: s.best_caller(title_in_names(s)),
    "title backed by steps": lambda s: title_in_names(s) * np.sqrt(s.alignment.share),
    "title backed by shapes": lambda s: title_in_names(s) * np.sqrt(s.scores["shared shapes"]),
}
