"""The shapes that a query and its candidates share."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from beryllium_lsp.features.model import Model
from beryllium_lsp.features.schema import Column
from beryllium_lsp.features.tables import Array, Tables
from beryllium_lsp.features.trees import FAMILY_BITS
from beryllium_lsp.search.encoding import EncodedQuery
from beryllium_lsp.search.rarity import rarity

FAMILIES = 1 << FAMILY_BITS
_SIEVE_BITS = 16


@dataclass(frozen=True, slots=True)
class Overlap:
    steps: Array  # the candidate step of each shared shape
    terms: Array  # its position among the query's shapes
    masses: Array  # [family, candidate step]: the summed rarity of all its shapes


def family_of(shapes: Array) -> Array:
    return (shapes & (FAMILIES - 1)).astype(np.intp)


def step_of_shapes(tables: Tables) -> Array:
    return np.repeat(np.arange(len(tables[Column.STEP_SHAPES])), tables[Column.STEP_SHAPES])


def step_masses(tables: Tables, model: Model) -> Array:
    shapes, count = tables[Column.SHAPE_TERM], len(tables[Column.STEP_SHAPES])
    cells = family_of(shapes) * count + step_of_shapes(tables)
    masses = np.bincount(cells, rarity(model, "shape", shapes), FAMILIES * count)
    return masses.reshape(FAMILIES, count).astype(np.float32)


def overlap_of(encoded: EncodedQuery, candidates: Tables, model: Model) -> Overlap:
    wanted, shapes = encoded.shapes.terms, candidates[Column.SHAPE_TERM]
    # Most shapes are not the query's, and a bitmap rules them out faster than a binary search.
    sieve = np.zeros(1 << _SIEVE_BITS, bool)
    sieve[wanted >> (32 - _SIEVE_BITS)] = True
    rows = np.flatnonzero(sieve.take(shapes >> (32 - _SIEVE_BITS)))
    terms = np.minimum(np.searchsorted(wanted, shapes[rows]), len(wanted) - 1)
    shared = wanted[terms] == shapes[rows]
    return Overlap(step_of_shapes(candidates)[rows[shared]], terms[shared], step_masses(candidates, model))
