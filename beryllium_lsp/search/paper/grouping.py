"""Complete-linkage grouping of hits. Every merge gives a candidate, scored by gamma."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from beryllium_lsp.features.tables import Array
from beryllium_lsp.search.paper.graphs import Graph, component_labels, distances_among
from beryllium_lsp.search.paper.hits import Hits
from beryllium_lsp.search.paper.linkage import merges_of


@dataclass(frozen=True, slots=True)
class Group:
    members: Array  # hits
    covered: int  # the query steps that have one of them among their nearest
    diameter: int
    similarity: float  # the sum of those steps' best cosines; it only breaks ties

    @property
    def gamma(self) -> float:
        return self.covered + 1 / self.diameter


@dataclass(frozen=True, slots=True)
class Component:
    """Hits that paths join. No group spans two components."""

    members: Array
    nodes: Array  # a mask over the ICFG
    covered: int


def components_of(hits: Hits, icfg: Graph) -> Iterator[Component]:
    """Those with more than one hit, in falling order of the query steps that they cover."""
    labels = component_labels(icfg)
    used, places, sizes = np.unique(labels[hits.rows], return_inverse=True, return_counts=True)
    best = np.full((len(used), hits.cosines.shape[1]), -np.inf, np.float32)
    np.maximum.at(best, places, hits.cosines)
    covered = np.isfinite(best).sum(axis=1)
    for place in np.argsort(-covered, kind="stable").tolist():
        if sizes[place] > 1:
            yield Component(np.flatnonzero(places == place), labels == used[place], covered[place])


def groups_in(component: Component, hits: Hits, icfg: Graph) -> list[Group]:
    wanted = np.searchsorted(np.flatnonzero(component.nodes), hits.rows[component.members])
    merges = merges_of(distances_among(icfg.within(component.nodes), wanted))
    members, cosines = list(component.members[:, None]), hits.cosines[component.members]
    merged, best = [], np.empty((len(merges), cosines.shape[1]), cosines.dtype)
    for number, (earlier, later, _) in enumerate(merges):
        members[later] = np.concatenate([members[earlier], members[later]])
        best[number] = cosines[later] = np.maximum(cosines[earlier], cosines[later])
        merged.append(members[later])
    found = np.isfinite(best)
    covered, similarities = found.sum(axis=1).tolist(), np.where(found, best, 0).sum(axis=1).tolist()
    return list(map(Group, merged, covered, (merge.diameter for merge in merges), similarities))
