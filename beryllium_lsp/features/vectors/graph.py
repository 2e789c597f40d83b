"""The encoder half of the graph autoencoder, in numpy: two GCN layers over the ICFG of one file."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import accumulate

import numpy as np

from beryllium_lsp.features.model import Part
from beryllium_lsp.features.tables import Array, distinct
from beryllium_lsp.features.vectors.batches import group_sums, product
from beryllium_lsp.features.vectors.blocks import UNIT
from beryllium_lsp.steps.flow import Flow


def icfg_edges(flows: Sequence[Flow], calls: Sequence[tuple[int, int]]) -> Array:
    """Two rows of file-wide step numbers: each edge once in either direction, sorted, without loops."""
    firsts = list(accumulate((len(flow.steps) for flow in flows), initial=0))
    pairs = [
        (first + a, first + b) for first, flow in zip(firsts, flows, strict=False) for a, b in flow.edges
    ]
    pairs += [(step, firsts[callee] + flows[callee].entry) for step, callee in calls if flows[callee].steps]
    sources, targets = np.array(pairs, np.int64).reshape(-1, 2).T
    return undirected(sources, targets, firsts[-1])


def undirected(sources: Array, targets: Array, nodes: int) -> Array:
    count = max(nodes, 1)
    keys = distinct(np.concatenate([sources * count + targets, targets * count + sources]))
    edges = np.stack(np.divmod(keys, count))
    return edges[:, edges[0] != edges[1]]


def graph_input(blocks: Mapping[str, Array], flows: Sequence[Flow], gists: Array) -> Array:
    """Each step's text and maths vectors, then the gist of its procedure.

    Two layers see two steps away, which is too little to tell one `i = i + 1` from all the others.
    """
    context = np.repeat(gists * np.float32(1 / UNIT), [len(flow.steps) for flow in flows], axis=0)
    return np.hstack([blocks["text"], blocks["maths"], context])


def graph_output(features: Array, edges: Array, part: Part) -> Array:
    """What the trained layers give for steps with this `graph_input`, joined by `icfg_edges`."""
    nodes = np.arange(len(features))
    sources, targets = np.concatenate([edges[0], nodes]), np.concatenate([edges[1], nodes])
    neighbours = targets[np.argsort(sources, kind="stable")]
    degrees = np.bincount(sources, minlength=len(nodes))
    scale = degrees.astype(np.float32)[:, None] ** -0.5

    def convolve(values: Array, layer: int) -> Array:
        """D^-1/2 (A + I) D^-1/2 X W + b."""
        messages = product(values, part[f"weight{layer}"]) * scale
        output: Array = group_sums(messages, neighbours, degrees) * scale + part[f"bias{layer}"]
        return output

    return convolve(np.maximum(convolve(features, 1), 0), 2)
