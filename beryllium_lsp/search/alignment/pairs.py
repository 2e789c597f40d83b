"""What the matcher is told about each pair of a query step and a candidate's step."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from beryllium_lsp.features.model import Model
from beryllium_lsp.features.schema import Column
from beryllium_lsp.features.tables import Array, Tables, spans
from beryllium_lsp.features.trees import Family
from beryllium_lsp.search.alignment.axes import (
    ByCandidateSlot,
    ByGroupSlot,
    ByWantedCandidateSlot,
    ByWantedStep,
)
from beryllium_lsp.search.alignment.network import Inputs
from beryllium_lsp.search.alignment.operators import operator_differences
from beryllium_lsp.search.alignment.relations import relations
from beryllium_lsp.search.alignment.variables import agreement
from beryllium_lsp.search.alignment.windows import Window, choose_window, whole
from beryllium_lsp.search.encoding import EncodedQuery
from beryllium_lsp.search.overlap import FAMILIES, Overlap, family_of, step_masses, step_of_shapes
from beryllium_lsp.steps.procedures import LOOPS, Kind

_KIND_GROUPS = ({Kind.ASSIGN}, {Kind.DO}, {Kind.PROSE}, {Kind.IF}, LOOPS, {Kind.FOR}, {Kind.RETURN})
_KIND_FLAGS = np.array([[kind in group for group in _KIND_GROUPS] for kind in Kind], np.float32)
_IS_LOOP = np.array([kind in LOOPS for kind in Kind])
# Added to a step's mass, so that sharing one common shape is not a full match.
_MASS_FLOOR = 2.0
_PAIR_FEATURES = 2 * FAMILIES + 13


def pair_up(
    encoded: EncodedQuery, candidates: Tables, overlap: Overlap, model: Model
) -> tuple[ByCandidateSlot, Inputs]:
    """The window of `Alignment`, and the matcher's inputs."""
    query = encoded.tables
    masses = step_masses(query, model)
    families, query_steps, steps, weights = _shared_shapes(encoded, overlap)
    count, total = masses.shape[1], overlap.masses.shape[1]
    shared = np.bincount(query_steps * total + steps, weights, count * total).reshape(count, total)
    sizes = (masses.sum(0)[:, None] + _MASS_FLOOR) * (overlap.masses.sum(0) + _MASS_FLOOR)
    cosines: ByWantedStep = _unit_vectors(query) @ _unit_vectors(candidates).T
    likeness: ByWantedStep = shared.astype(np.float32) / np.sqrt(sizes) + 0.5 * cosines.clip(0) ** 2
    window, own = choose_window(candidates, likeness), whole(query)

    slots = window.slot_of[steps]
    cells = ((families * count + query_steps) * window.rows.size + slots)[slots >= 0]
    sums = np.bincount(cells, weights[slots >= 0], FAMILIES * count * window.rows.size).astype(np.float32)
    by_family = sums.reshape(FAMILIES, count, *window.rows.shape)
    kinds, source_kinds = query[Column.STEP_KIND][:, None, None], candidates[Column.STEP_KIND][window.rows]
    deeper = (
        candidates[Column.STEP_LOOP_DEPTH][window.rows].astype(np.float32)
        - query[Column.STEP_LOOP_DEPTH][:, None, None]
    )
    in_window: ByWantedCandidateSlot = likeness[:, window.rows] * window.present

    def features() -> Iterator[ByWantedCandidateSlot]:
        """One at a time, since all together would be most of a search's memory."""
        for mass in (masses[:, :, None, None], overlap.masses[:, None, window.rows]):
            yield from map(np.divide, by_family, mass + _MASS_FLOOR)
        yield np.log1p(by_family.sum(0)) / 4
        yield cosines[:, window.rows]
        yield in_window
        yield kinds == source_kinds
        yield _IS_LOOP[kinds] & _IS_LOOP[source_kinds]
        yield deeper.clip(0, 2) / 2
        yield (-deeper).clip(0, 2) / 2
        yield from agreement(own, window, in_window)
        yield from operator_differences(query[Column.STEP_TALLY], candidates[Column.STEP_TALLY][window.rows])

    pairs = np.empty((_PAIR_FEATURES, *in_window.swapaxes(0, 1).shape), np.float32)  # as the matcher reads it
    for plane, feature in zip(pairs, features(), strict=True):
        plane[:] = feature.swapaxes(0, 1)
    return window.positions, Inputs(
        np.moveaxis(pairs, 0, -1),
        _step_features(own, masses)[0],
        _step_features(window, overlap.masses),
        relations(own, averaged=True)[:, 0],
        relations(window, averaged=False),
        window.present.astype(np.float32),
    )


def _shared_shapes(encoded: EncodedQuery, overlap: Overlap) -> tuple[Array, Array, Array, Array]:
    """Family, query step, candidate step and rarity, for each shape that two steps share."""
    shapes = encoded.shapes
    terms = np.searchsorted(shapes.terms, encoded.tables[Column.SHAPE_TERM])
    order = np.argsort(terms, kind="stable")
    starts = np.searchsorted(terms[order], np.arange(len(shapes.terms) + 1))
    firsts, ends = starts[overlap.terms], starts[overlap.terms + 1]
    rows = order[spans(firsts, ends)]
    return (
        family_of(shapes.terms)[terms[rows]],
        step_of_shapes(encoded.tables)[rows],
        np.repeat(overlap.steps, ends - firsts),
        shapes.rarity[terms[rows]],
    )


def _unit_vectors(tables: Tables) -> Array:
    vectors: Array = tables[Column.STEP_TEXT_VECTOR] * np.float32(1 / 127)
    return vectors


def _step_features(window: Window, masses: Array) -> Array:
    tables, rows = window.tables, window.rows
    depth = tables[Column.STEP_LOOP_DEPTH][rows]
    nested = tables[Column.STEP_LAST][rows] - window.positions
    features: list[ByGroupSlot] = [
        *np.moveaxis(_KIND_FLAGS[tables[Column.STEP_KIND][rows]], -1, 0),
        *(np.log1p(masses[family][rows]) / 4 for family in (Family.TREE, Family.CONSTANT, Family.REPEAT)),
        np.log1p(masses.sum(0)[rows]) / 4,
        depth > 0,
        depth.clip(0, 3) / 3,
        np.log1p(nested.clip(0)) / 3,
        np.ones(rows.shape),
    ]
    return np.stack(features, -1, dtype=np.float32)
