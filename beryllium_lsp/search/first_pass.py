"""The first pass: cheap scores for every procedure of a snapshot."""

from __future__ import annotations

from functools import partial
from typing import NamedTuple

import numpy as np

from beryllium_lsp.features.schema import Column, TermTable
from beryllium_lsp.features.tables import Array, Tables
from beryllium_lsp.features.vectors.blocks import UNIT
from beryllium_lsp.index.snapshot import Snapshot
from beryllium_lsp.search.encoding import EncodedQuery
from beryllium_lsp.search.lexical.scoring import look_up, owners_of
from beryllium_lsp.search.lexical.terms import Terms

# Shapes that more than about one procedure in twelve holds say little and have the longest lists.
_COMMON_RARITY = 2.5
_FEWEST_SHAPES, _MOST_SHAPES = 30, 1500
# Most procedures are accessors and wrappers of a step or two, which shapes and names find well enough.
_FEWEST_STEPS = 4
_LENGTH_POWER = 0.3
_USUAL_TERMS = {"word": 80, "phrase": 80, "summary": 20, "header": 60}  # in one procedure's rows


class FirstPass(NamedTuple):
    scores: dict[str, Array]  # by procedure, from 0 to 1
    masses: dict[str, float]  # for a score that is a share of some terms, their summed rarity


class _Lookup(NamedTuple):
    table: TermTable
    terms: Terms
    length_share: float  # BM25's b: how much a longer text is marked down


def _lookups(encoded: EncodedQuery) -> dict[str, _Lookup]:
    return {
        "text": _Lookup("word", encoded.text_words, 0.6),
        "pairs": _Lookup("phrase", encoded.text_pairs, 0.4),
        "constants": _Lookup("phrase", encoded.constants, 0.3),
        "title summary": _Lookup("summary", encoded.title, 0.3),
        "title header": _Lookup("header", encoded.title, 0.3),
        "text header": _Lookup("header", encoded.text_words, 0.5),
        "topic header": _Lookup("header", encoded.topic, 0.3),
        "title text": _Lookup("word", encoded.title_words, 0.75),
    }


def first_pass(snapshot: Snapshot, encoded: EncodedQuery) -> FirstPass:
    found = FirstPass({}, {})
    owners = owners_of(snapshot)
    for name, lookup in _lookups(encoded).items():
        hits = look_up(snapshot, lookup.table, lookup.terms)
        scores = hits.bm25(_USUAL_TERMS[lookup.table], lookup.length_share)
        found.scores[name] = scores.take(owners) if lookup.table == "header" else scores
        found.masses[name] = float(hits.rarity.sum())
        if name == "text":
            found.scores["text owner"] = hits.share_of_owners()
            # For a short function that says little else.
            words = snapshot.memo("words", lambda: np.log(20 + snapshot.column(Column.PROCEDURE_WORD_ROWS)))
            found.scores["text density"] = hits.bm25(_USUAL_TERMS["word"], 1.0) / words
    shared = _shared_shapes(snapshot, encoded)
    # A long procedure holds many shapes by chance.
    lengths = snapshot.memo(
        "shape lengths", lambda: snapshot.column(Column.PROCEDURE_SHAPE_ROWS) ** _LENGTH_POWER
    )
    own_length = max(1, len(encoded.tables[Column.SHAPE_TERM])) ** _LENGTH_POWER
    found.scores.update(
        {
            "shapes": shared / np.maximum(1, lengths / own_length),
            "shared shapes": shared,
            "gist": _gist_cosines(snapshot, encoded),
            "names": look_up(snapshot, "name", encoded.spelt_names).share(),
        }
    )
    return found


def _shared_shapes(snapshot: Snapshot, encoded: EncodedQuery) -> Array:
    shapes = encoded.shapes
    count = np.clip((shapes.rarity > _COMMON_RARITY).sum(), _FEWEST_SHAPES, _MOST_SHAPES)
    return look_up(snapshot, "shape", shapes[np.argsort(-shapes.rarity, kind="stable")[:count]]).share(
        power=1.5
    )


def _gist_cosines(snapshot: Snapshot, encoded: EncodedQuery) -> Array:
    cosines = np.zeros(snapshot.size)
    for view in snapshot.segments:
        procedures, gists = view.segment.memo("gists", partial(_gists_worth_scanning, view.tables))
        # Both have length 127, so the products fit and are exact: equal procedures tie.
        products = np.einsum("ij,j->i", gists, encoded.gist, dtype=np.int16)
        cosines[view.first + procedures] = products.clip(0) / UNIT**2
    live: Array = cosines * snapshot.live
    return live


def _gists_worth_scanning(tables: Tables) -> tuple[Array, Array]:
    procedures = np.flatnonzero(tables[Column.PROCEDURE_STEP_ROWS] >= _FEWEST_STEPS)
    return procedures, tables[Column.PROCEDURE_GIST][procedures]
