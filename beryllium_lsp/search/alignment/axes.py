"""The alignment's arrays, named by their axes.

    wanted      a step of the query
    candidate   a procedure on the shortlist
    slot        one of the steps of a candidate that are compared: see `windows`
    step        a step of any candidate, as a row of their table `step`
    group       a candidate, or the query as a whole

A type checker takes them all for `Array`; they are for the reader.
"""

from __future__ import annotations

from typing import TypeAlias

from beryllium_lsp.features.tables import Array

ByWanted: TypeAlias = Array
ByCandidate: TypeAlias = Array
ByStep: TypeAlias = Array
ByGroupSlot: TypeAlias = Array
ByCandidateSlot: TypeAlias = Array
ByCandidateWanted: TypeAlias = Array
ByWantedStep: TypeAlias = Array
ByWantedCandidateSlot: TypeAlias = Array
ByCandidateWantedSlot: TypeAlias = Array
ByRelationGroupSlotSlot: TypeAlias = Array
