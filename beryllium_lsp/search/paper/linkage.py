"""Complete-linkage clustering, by the chain of nearest neighbours."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from beryllium_lsp.features.tables import Array

_NEVER = np.iinfo(np.int32).max


class Merge(NamedTuple):
    """Two clusters, each named by its last point."""

    earlier: int
    later: int
    diameter: int


def merges_of(distances: Array) -> list[Merge]:
    """From single points to one cluster, the tightest first."""
    distances = distances.astype(np.int32)
    np.fill_diagonal(distances, _NEVER)
    floors = np.zeros(len(distances), np.int32)  # hides the clusters that were merged into others
    merges: list[Merge] = []
    chain: list[int] = []
    while len(merges) < len(distances) - 1:
        chain = chain or [int(floors.argmin())]
        row = np.maximum(distances[chain[-1]], floors)
        nearest = int(row.argmin())
        if len(chain) == 1 or row[nearest] < row[chain[-2]]:
            chain.append(nearest)
            continue
        earlier, later = sorted((chain.pop(), chain.pop()))
        merges.append(Merge(earlier, later, int(row[nearest])))
        distances[later] = distances[:, later] = np.maximum(distances[earlier], distances[later])
        floors[earlier] = _NEVER
    return sorted(merges, key=lambda merge: merge.diameter)
