"""Signals that only rankers of version 1 name. They cost nothing unless one does."""

from __future__ import annotations

import numpy as np

from beryllium_lsp.features.schema import Column
from beryllium_lsp.features.tables import Array
from beryllium_lsp.index.vectors import nearest_steps
from beryllium_lsp.search.lexical.scoring import look_up
from beryllium_lsp.search.shortlist import Shortlist, Signal
from beryllium_lsp.search.signals.gists import gist
from beryllium_lsp.search.signals.structure import lacks_a_loop
from beryllium_lsp.search.signals.topic import title_in_names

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


def words(shortlist: Shortlist) -> Array:
    terms = shortlist.encoded.words
    shares = look_up(shortlist.snapshot, "word", terms).bm25(80, 0.75)[shortlist.ids]
    amounts: Array = np.log1p(shares * terms.rarity.sum() / 10)
    return amounts


def title_in_text(shortlist: Shortlist) -> Array:
    return shortlist.scores["title text"] * ~shortlist.is_test


SIGNALS: dict[str, Signal] = {
    NEEDS_STEP_VECTORS: nearest_step_vectors,
    "gist": gist,
    "lacks a loop": lacks_a_loop,
    "words": words,
    "title in text": title_in_text,
    "title's best match": lambda s: title_in_text(s).max(),
    "title in a caller's name": lambda s: s.best_caller(title_in_names(s)),
    "title backed by shapes": lambda s: title_in_names(s) * np.sqrt(s.scores["shared shapes"]),
}
