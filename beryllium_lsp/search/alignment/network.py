"""The matcher: a small network over pairs of steps, in which neighbouring pairs support each other.

It sees only how alike steps are, never what they say, so it knows no algorithm. The same code runs on
numpy arrays for search and on torch tensors for training.
"""

from __future__ import annotations

from collections.abc import Mapping
from types import ModuleType
from typing import Any, NamedTuple

ROUNDS = 2


class Inputs(NamedTuple):
    pairs: Any  # [candidate, query step, slot, feature]
    query_steps: Any  # [query step, feature]
    source_steps: Any  # [candidate, slot, feature]
    query_relations: Any  # [relation, query step, query step]
    source_relations: Any  # [relation, candidate, slot, slot]
    present: Any  # [candidate, slot]: 0 for padding

    def of(self, candidates: slice) -> Inputs:
        return self._replace(
            pairs=self.pairs[candidates],
            source_steps=self.source_steps[candidates],
            source_relations=self.source_relations[:, candidates],
            present=self.present[candidates],
        )


class Outputs(NamedTuple):
    chances: Any  # [candidate, query step, slot]: that this step is the query step's counterpart
    altered: Any  # [candidate, query step, slot]: log odds that, as the counterpart, it does something else
    evidence: Any  # [candidate, query step]: how much the counterpart speaks for the candidate, 0 to 1
    importance: Any  # [query step]


def run_matcher(xp: ModuleType, weights: Mapping[str, Any], inputs: Inputs) -> Outputs:
    """`xp` is numpy or torch."""

    # Features come first, so that each is one long run of numbers, which numpy is quickest with.
    def dense(values: Any, name: str) -> Any:
        return (weights[name].T @ values.reshape(len(values), -1)).reshape(-1, *values.shape[1:])

    def odds(logits: Any) -> Any:
        return xp.exp(logits.clip(-15, 15)) * inputs.present[:, None, :]

    pairs, query_steps, source_steps = (xp.moveaxis(each, -1, 0) for each in inputs[:3])
    hidden = dense(pairs, "pairs")
    hidden += dense(query_steps, "query")[:, None, :, None]
    hidden += dense(source_steps, "source")[:, :, None]
    hidden = hidden.clip(0, None)
    width, candidates, steps, _ = hidden.shape
    for turn in range(ROUNDS):
        raw = odds(dense(hidden, f"odds{turn}")[0])
        by_query, by_source = raw / (1 + raw.sum(2)[:, :, None]), raw / (1 + raw.sum(1)[:, None, :])
        mutual = (by_query * by_source + 1e-6) ** 0.5
        support = inputs.query_relations[:, None] @ mutual @ inputs.source_relations.swapaxes(2, 3)
        messages = xp.concatenate([by_query[None], by_source[None], support])
        # How the candidate matches as a whole: one deviation means more where all else is exact.
        overall = hidden.reshape(width, candidates, -1).swapaxes(0, 1) @ mutual.reshape(candidates, -1, 1)
        hidden = dense(hidden, f"keep{turn}")
        hidden += dense(messages, f"messages{turn}")
        hidden += dense(overall.swapaxes(0, 1) / steps, f"overall{turn}")[..., None]
        hidden = hidden.clip(0, None)
    counterpart, worthy, altered = dense(hidden, "heads")
    raw, worth = odds(counterpart), odds(worthy)
    chances = raw / (1 + raw.sum(2)[:, :, None])
    stress = dense(dense(query_steps, "stress").clip(0, None), "importance")[0]
    return Outputs(chances, altered, (chances * worth / (1 + worth)).sum(2), xp.exp(stress.clip(-5, 5)))
