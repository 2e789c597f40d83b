"""The gist of a procedure: one vector, near those of other implementations of the same thing.

It is a weighted sum of trained vectors for the procedure's shapes, words and names.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from beryllium_lsp.features.model import Part
from beryllium_lsp.features.schema import ROWS, TERMS, Column, TermTable
from beryllium_lsp.features.tables import Array, Tables, distinct
from beryllium_lsp.features.vectors.blocks import quantise

GIST_WIDTH = 128
GIST_TABLES: tuple[TermTable, ...] = ("shape", "word", "name")
# Keeps a few stray terms from weighing as much as a full procedure.
_NORM_FLOOR = 50.0


class Bag(NamedTuple):
    """The known terms of some procedures, ordered by procedure."""

    owners: Array
    rows: Array  # in the part's `vectors`
    weights: Array


def bag_of(owners: Array, terms: Array, table: TermTable, part: Part) -> Bag:
    """Each procedure's distinct terms from one table, with weights of about unit length."""
    known = part[f"{table}.terms"]
    pairs = distinct(terms.astype(np.uint64) << np.uint64(32) | owners.astype(np.uint64))
    terms = (pairs >> np.uint64(32)).astype(np.uint32)
    places = np.searchsorted(known, terms)
    kept = np.flatnonzero(known.take(places, mode="clip") == terms) if len(known) else places[:0]
    kept = kept[np.argsort(pairs[kept].astype(np.uint32), kind="stable")]
    owners, rows = pairs[kept].astype(np.uint32).astype(np.intp), places[kept] + part[f"{table}.first"]
    weights = part["rarity"][rows]
    norms = np.sqrt(np.bincount(owners, weights * weights) + _NORM_FLOOR)
    return Bag(owners, rows, (weights / norms[owners]).astype(np.float32))


def gist_of(terms: Mapping[TermTable, Array], part: Part) -> Array:
    """The gist of loose terms, by table."""
    columns = {Column.PROCEDURE_LINE: np.zeros(1)}
    for table in GIST_TABLES:
        columns[TERMS[table]] = own = terms.get(table, np.zeros(0, np.uint32))
        columns[ROWS[table]] = np.array([len(own)])
    gist: Array = gists(Tables(columns), part)[0]
    return gist


def gists(tables: Tables, part: Part) -> Array:
    """A vector per procedure, of length 127 in signed bytes."""
    sums = np.zeros((len(tables), part["vectors"].shape[1]), np.float32)
    for table in GIST_TABLES:
        bag = bag_of(tables.owners(table), tables[TERMS[table]], table, part)
        weights = bag.weights * part["scales"][bag.rows]
        ends = np.searchsorted(bag.owners, np.arange(len(tables) + 1)).tolist()
        for procedure in range(len(tables)):
            rows = slice(ends[procedure], ends[procedure + 1])
            sums[procedure] += weights[rows] @ part["vectors"].take(bag.rows[rows], axis=0)
    return quantise(sums)
