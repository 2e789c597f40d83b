"""One mapping of variables: whether two steps use corresponding variables in the same roles."""

from __future__ import annotations

from math import prod

import numpy as np

from beryllium_lsp.features.tables import Array, spans
from beryllium_lsp.search.alignment.axes import ByWantedCandidateSlot
from beryllium_lsp.search.alignment.windows import Window


def agreement(
    query: Window, window: Window, likeness: ByWantedCandidateSlot
) -> tuple[ByWantedCandidateSlot, ...]:
    """Three shares of a query step's variables.

    They count those whose role the other step fills at all; those whose role it fills with the variable that
    corresponds to them throughout the candidate; and those of the latter that changed sides in a comparison.
    """
    wanted, used = query.uses, window.uses
    order = np.argsort(wanted.roles, kind="stable")
    firsts = np.searchsorted(wanted.roles[order], used.roles, "left")
    ends = np.searchsorted(wanted.roles[order], used.roles, "right")
    left, right = order[spans(firsts, ends)], np.repeat(np.arange(len(used.roles)), ends - firsts)

    candidates, size = window.rows.shape
    owners, theirs, ours = used.slots[right] // size, used.variables[right], wanted.variables[left]
    shape = candidates, wanted.most_variables, used.most_variables
    links = np.ravel_multi_index((owners, ours, theirs), shape)
    pairs = wanted.slots[left] * window.rows.size + used.slots[right]
    uses = np.bincount(wanted.slots, minlength=len(likeness)).clip(1)[:, None, None]

    def share(weights: Array | None) -> Array:
        found: Array = np.bincount(pairs, weights, likeness.size).reshape(likeness.shape) / uses
        return found.clip(None, 1)

    votes = likeness.ravel()[pairs] ** 2
    for _ in range(2):
        affinity = np.bincount(links, votes, prod(shape)).reshape(shape)
        rivals = affinity.max(2)[owners, ours] * affinity.max(1)[owners, theirs]
        corresponds = affinity.ravel()[links] ** 2 / (rivals + 1e-4)
        consistent = share(corresponds)
        votes = votes * (0.1 + consistent.ravel()[pairs])
    return share(None), consistent, share(corresponds * (wanted.sides[left] * used.sides[right] < 0))
