"""Undirected graphs as arrays of edges: their components, and shortest paths between a few of their nodes."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from beryllium_lsp.features.tables import Array, spans

# Removing a node joins all its neighbours, so only those with few are removed.
_MOST_NEIGHBOURS = 6
# A round that removes a smaller share of the nodes is not worth another.
_LEAST_PROGRESS = 0.03
_SMALL_GRAPH = 40
_GOLDEN_RATIO = 0.618034


class Graph(NamedTuple):
    """Each edge stands once in either direction, in the order of sources."""

    size: int
    sources: Array
    targets: Array
    lengths: Array

    def within(self, kept: Array) -> Graph:
        """The nodes that a mask keeps, numbered afresh."""
        numbers, edges = np.cumsum(kept) - 1, kept[self.sources] & kept[self.targets]
        return Graph(
            int(kept.sum()), numbers[self.sources[edges]], numbers[self.targets[edges]], self.lengths[edges]
        )


def graph_of(size: int, sources: Array, targets: Array) -> Graph:
    ends = np.concatenate([sources, targets]), np.concatenate([targets, sources])
    return _simplified(Graph(size, *ends, np.ones(len(ends[0]), np.int32)))


def component_labels(graph: Graph) -> Array:
    """For each node, the first node of its component."""
    labels = np.arange(graph.size)
    while (labels[graph.sources] != labels[graph.targets]).any():
        np.minimum.at(labels, labels[graph.sources], labels[graph.targets])
        while (labels[labels] != labels).any():
            labels = labels[labels]
    return labels


def distances_among(graph: Graph, wanted: Array) -> Array:
    """The length of the shortest path between each pair of wanted nodes, in a connected graph."""
    while (going := _removable(graph, wanted)).sum() > _LEAST_PROGRESS * graph.size:
        graph, wanted = _bypassing(graph, going), (np.cumsum(~going) - 1)[wanted]
    distances: Array = _all_distances(graph)[wanted][:, wanted]
    return distances


def _all_distances(graph: Graph) -> Array:
    """Solves a smaller graph, and then puts back the nodes that were removed from it."""
    going = _removable(graph, np.zeros(0, np.int64))
    if graph.size <= _SMALL_GRAPH or going.sum() <= _LEAST_PROGRESS * graph.size:
        return _floyd_warshall(graph)
    among_rest = _all_distances(_bypassing(graph, going))
    leaving = going[graph.sources]
    neighbours, lengths = (np.cumsum(~going) - 1)[graph.targets[leaving]], graph.lengths[leaving, None]
    firsts = np.flatnonzero(np.diff(graph.sources[leaving], prepend=-1))
    to_rest = _least_by_group(among_rest[neighbours] + lengths, firsts)
    among_going = _least_by_group(np.ascontiguousarray(to_rest.T)[neighbours] + lengths, firsts)
    np.fill_diagonal(among_going, 0)
    places = np.argsort(np.argsort(going, kind="stable"))
    distances: Array = np.block([[among_rest, to_rest.T], [to_rest, among_going]])[places].take(
        places, axis=1
    )
    return distances


def _least_by_group(rows: Array, firsts: Array) -> Array:
    """As `np.minimum.reduceat`, which is slow across rows."""
    least, sizes = rows[firsts], np.diff(firsts, append=len(rows))
    for rank in range(1, sizes.max()):
        longer = np.flatnonzero(sizes > rank)
        least[longer] = np.minimum(least[longer], rows[firsts[longer] + rank])
    return np.asarray(least)


def _floyd_warshall(graph: Graph) -> Array:
    distances = np.full((graph.size, graph.size), 1 << 29, np.int32)
    distances[graph.sources, graph.targets] = graph.lengths
    np.fill_diagonal(distances, 0)
    for row in distances:
        np.minimum(distances, row[:, None] + row, out=distances)
    return distances


def _removable(graph: Graph, wanted: Array) -> Array:
    """A mask of unwanted nodes with few neighbours, no two of them neighbours."""
    # The fraction scatters the choice along a chain of steps.
    costs = np.bincount(graph.sources, minlength=graph.size) + np.arange(graph.size) * _GOLDEN_RATIO % 1
    costs[wanted] = np.inf
    going: Array = costs < _MOST_NEIGHBOURS + 1
    going[graph.sources[costs[graph.targets] <= costs[graph.sources]]] = False
    return going


def _bypassing(graph: Graph, going: Array) -> Graph:
    """Without some nodes, whose neighbours are joined directly instead. Distances stay."""
    size, sources, targets, lengths = graph
    degrees = np.bincount(sources, minlength=size)
    starts = np.cumsum(degrees) - degrees
    leaving = np.flatnonzero(going[sources])
    hubs = sources[leaving]
    first, second = np.repeat(leaving, degrees[hubs]), spans(starts[hubs], starts[hubs] + degrees[hubs])
    bypassed = Graph(
        size,
        np.concatenate([sources, targets[first]]),
        np.concatenate([targets, targets[second]]),
        np.concatenate([lengths, lengths[first] + lengths[second]]),
    )
    return _simplified(bypassed.within(~going))


def _simplified(graph: Graph) -> Graph:
    """The edges in order, without loops, and only the shortest of those that join the same nodes."""
    size, sources, targets, lengths = graph
    keys = np.where(sources == targets, -1, sources * size + targets)
    order = np.argsort(keys, kind="stable")
    firsts = np.flatnonzero(np.diff(keys[order], prepend=-1))
    return Graph(
        size, sources[order[firsts]], targets[order[firsts]], np.minimum.reduceat(lengths[order], firsts)
    )
