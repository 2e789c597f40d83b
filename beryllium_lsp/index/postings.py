"""Inverted lists: the procedures of one segment that hold each term."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from beryllium_lsp.features.schema import TERMS, TermTable
from beryllium_lsp.features.tables import Array, Tables, spans

MAX_COUNT = 255  # counts are stored in a byte; no ranking tells larger ones apart


class Postings(NamedTuple):
    terms: Array  # sorted, each once
    starts: Array  # where each term's list starts, and then the total length
    procedures: Array
    counts: Array

    def bounds(self, terms: Array) -> tuple[Array, Array]:
        """Where the list of each term starts and ends; a term that nobody holds has an empty one."""
        return (
            self.starts.take(self.terms.searchsorted(terms, "left")).astype(np.intp),
            self.starts.take(self.terms.searchsorted(terms, "right")).astype(np.intp),
        )

    def look_up(self, terms: Array) -> tuple[Array, Array, Array]:
        """For each pair of a term and a procedure that holds it: position in `terms`, procedure, count."""
        starts, ends = self.bounds(terms)
        rows = spans(starts, ends)
        procedures = self.procedures.take(rows).astype(np.intp)
        return np.arange(len(terms)).repeat(ends - starts), procedures, self.counts.take(rows)


def invert(tables: Tables, table: TermTable) -> Postings:
    # Sorting a term and its procedure as one number is several times faster than an argsort.
    pairs = tables[TERMS[table]].astype(np.uint64)
    pairs <<= np.uint64(32)
    pairs |= tables.owners(table).view(np.uint32)
    pairs.sort()
    runs = _runs(pairs)
    counts = np.minimum(np.diff(runs), MAX_COUNT).astype(np.uint8)
    pairs = pairs[runs[:-1]]
    procedures = pairs.astype(np.uint16 if len(tables) <= 1 << 16 else np.int32)
    pairs >>= np.uint64(32)
    starts = _runs(pairs)
    return Postings(pairs[starts[:-1]].astype(np.uint32), starts, procedures, counts)


def _runs(values: Array) -> Array:
    """Where each run of equal values starts, and then their number."""
    is_start = np.ones(len(values) + 1, bool)
    np.not_equal(values[1:], values[:-1], out=is_start[1:-1])
    return np.flatnonzero(is_start).astype(np.uint32)
