"""How much of some terms each procedure of a snapshot holds."""

from __future__ import annotations

from functools import partial
from typing import NamedTuple

import numpy as np

from beryllium_lsp.features.schema import ROWS, Column, TermTable
from beryllium_lsp.features.tables import Array
from beryllium_lsp.index.segment import Segment
from beryllium_lsp.index.snapshot import Snapshot
from beryllium_lsp.search.lexical.terms import Terms

# The shipped statistics count as this many procedures beside the workspace's own.
_BACKGROUND_SIZE = 1000
_SATURATION = 1.2  # BM25's usual constant


class Hits(NamedTuple):
    """For each pair of a term and a procedure that holds it, which term, which procedure and how often."""

    snapshot: Snapshot
    table: TermTable
    which: Array
    ids: Array
    counts: Array
    rarity: Array  # of each term, in this workspace

    def share(self, power: float = 1.0) -> Array:
        """The share of the terms that each procedure holds, by rarity."""
        weights = self.rarity**power
        return self._sum((weights / (weights.sum() + 1e-9))[self.which])

    def bm25(self, usual_length: int, length_share: float) -> Array:
        """As a share of the most possible."""
        lengths = self.snapshot.column(ROWS[self.table]).take(self.ids) * (length_share / usual_length)
        filled = self.counts / (self.counts + _SATURATION * (1 - length_share + lengths))
        return self._sum((self.rarity / (self.rarity.sum() + 1e-9))[self.which] * filled)

    def share_of_owners(self) -> Array:
        """For each procedure, the share that its whole class or file holds."""
        owners = owners_of(self.snapshot)
        holders = owners[self.ids]
        # A term's procedures are in order, so those of one class stand together.
        is_new = np.ones(len(holders), bool)
        is_new[1:] = (holders[1:] != holders[:-1]) | (self.which[1:] != self.which[:-1])
        weights = (self.rarity / (self.rarity.sum() + 1e-9))[self.which[is_new]]
        shares: Array = np.bincount(holders[is_new], weights, self.snapshot.size).clip(max=1).take(owners)
        return shares

    def _sum(self, weights: Array) -> Array:
        return np.bincount(self.ids, weights, self.snapshot.size).astype(np.float64, copy=False)


def look_up(snapshot: Snapshot, table: TermTable, terms: Terms) -> Hits:
    which, ids, counts = snapshot.postings(table, terms.terms)
    holders = np.bincount(which, minlength=len(terms.terms))
    return Hits(snapshot, table, which, ids, counts, rarity_in(snapshot, holders, terms.rarity))


def rarity_in(snapshot: Snapshot, holders: Array, at_large: Array) -> Array:
    if snapshot.is_partial:  # its files were picked for the query's words, which therefore look common
        return at_large
    size = live_count(snapshot)
    blended: Array = np.log((size + _BACKGROUND_SIZE) / (holders + _BACKGROUND_SIZE * np.exp(-at_large)))
    return blended


def live_count(snapshot: Snapshot) -> int:
    return snapshot.memo("live procedures", lambda: int(snapshot.live.sum()))


def owners_of(snapshot: Snapshot) -> Array:
    """For each procedure, the first one of its class, or of its file when it is in no class."""

    def firsts(segment: Segment) -> Array:
        keys = segment.file_numbers.astype(np.int64) << 32 | segment.tables[Column.PROCEDURE_SCOPE_HASH]
        _, starts, numbers = np.unique(keys, return_index=True, return_inverse=True)
        return starts[numbers]

    def joined() -> Array:
        views = snapshot.segments
        return np.concatenate([v.segment.memo("owners", partial(firsts, v.segment)) + v.first for v in views])

    return snapshot.memo("owners", joined)
