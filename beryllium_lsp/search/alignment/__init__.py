"""Which step of a candidate does each step of the query."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from beryllium_lsp.features.model import Model
from beryllium_lsp.features.tables import Array, Tables
from beryllium_lsp.search.alignment.axes import (
    ByCandidate,
    ByCandidateSlot,
    ByCandidateWanted,
    ByCandidateWantedSlot,
    ByWanted,
)
from beryllium_lsp.search.alignment.network import run_matcher
from beryllium_lsp.search.alignment.pairs import pair_up
from beryllium_lsp.search.encoding import EncodedQuery
from beryllium_lsp.search.overlap import Overlap

_PAIRS_AT_ONCE = 30_000  # the matcher takes a few hundred bytes for each


@dataclass(frozen=True, slots=True)
class Alignment:
    window: ByCandidateSlot  # the steps that were compared, by position in their procedure; -1 pads
    # The rest are the matcher's `Outputs`.
    chances: ByCandidateWantedSlot
    altered: ByCandidateWantedSlot
    evidence: ByCandidateWanted
    importance: ByWanted

    @property
    def weights(self) -> ByWanted:
        """Each query step's share of the importance."""
        shares: Array = self.importance / self.importance.sum()
        return shares

    @property
    def share(self) -> ByCandidate:
        """For each candidate, the share of the query that it gives evidence of."""
        shares: Array = self.evidence @ self.weights
        return shares


def align(encoded: EncodedQuery, candidates: Tables, overlap: Overlap, model: Model) -> Alignment:
    window, inputs = pair_up(encoded, candidates, overlap, model)
    count = max(1, _PAIRS_AT_ONCE // inputs.pairs[0, ..., 0].size)
    parts = [
        run_matcher(np, model.parts["matcher"], inputs.of(slice(first, first + count)))
        for first in range(0, len(window), count)
    ]
    chances, altered, evidence, importance = zip(*parts, strict=True)
    return Alignment(window, np.vstack(chances), np.vstack(altered), np.vstack(evidence), importance[0])
