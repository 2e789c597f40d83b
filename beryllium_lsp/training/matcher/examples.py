"""Pseudo code or quoted steps beside their code, faulty copies, namesakes, and procedures that look alike."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from random import Random
from typing import NamedTuple

import numpy as np

from beryllium_lsp.features.describe import describe_flows
from beryllium_lsp.features.model import Model
from beryllium_lsp.features.schema import Column, Table
from beryllium_lsp.features.tables import Array, Tables, join
from beryllium_lsp.index.postings import invert
from beryllium_lsp.search.alignment.network import Inputs
from beryllium_lsp.search.alignment.pairs import pair_up
from beryllium_lsp.search.encoding import EncodedQuery, encode
from beryllium_lsp.search.overlap import overlap_of
from beryllium_lsp.search.rarity import rarity
from beryllium_lsp.training.job import Job
from beryllium_lsp.training.lessons import Library, as_query
from beryllium_lsp.training.matcher.copies import as_helper, with_fault, with_liberties
from beryllium_lsp.training.rendering import render

EXAMPLES = 8000
_QUOTED_SHARE = 0.15  # at most, beside the rendered ones
_QUERY_STEPS = range(3, 26)
_NAMESAKES, _RIVALS = 3, 8
_NAMESAKE_ODDS = 25
_POOL, _SIBLING_POOL = 500, 16
_HELPER_SHARE = 0.25
_WORKSPACE_SHARE = 0.05  # the size of a usual workspace beside the training code
# A rival that shares a name term this rare with the origin may well be the same algorithm.
_TELLING_NAME = 6.0
_COMMON_SHAPE = 3.0
_WITHOUT_VECTORS = 0.1  # so that the matcher also works beside another text encoder
_TABLES: tuple[Table, ...] = ("step", "shape", "use", "absorbed")


@dataclass(frozen=True, slots=True)
class Example:
    """The candidates are the origin, a faulty or partial copy, the namesakes, and then the rivals."""

    inputs: Inputs
    namesakes: int
    stands_for: Array  # as in `_Company`
    package: int
    truth: Array  # [origin or faulty copy, query step, slot]: the counterparts
    known: Array  # [query step]: whether its line in the origin is known
    altered: Array  # [slot]: the changed step of the faulty copy


class _Company(NamedTuple):
    namesakes: list[int]
    rivals: list[int]
    stands_for: Array  # [rival]: the logarithm of how many procedures of a workspace it stands for


def make_examples(library: Library, job: Job) -> list[Example]:
    maker = _Maker(library, job)
    sizes = library.tables[Column.PROCEDURE_STEP_ROWS][library.substantial]
    shared = np.array([len(maker.namesakes[number]) > 1 for number in library.substantial])
    # Pseudo code is short, and only namesakes show how independent implementations differ.
    odds = np.where(shared, _NAMESAKE_ODDS, 1) / np.maximum(sizes, 20)
    count = max(8, round(EXAMPLES * job.effort))
    examples = []
    for done, origin in enumerate(
        maker.random.choices(library.substantial.tolist(), odds.tolist(), k=count), 1
    ):
        job.progress("Pairing steps", done, count)
        if example := maker.example(origin):
            examples.append(example)
    quoting = maker.random.sample(
        list(library.quotations), min(len(library.quotations), round(_QUOTED_SHARE * count))
    )
    for done, origin in enumerate(quoting, 1):
        job.progress("Pairing quoted steps", done, len(quoting))
        if example := maker.quoted_example(origin):
            examples.append(example)
    return examples


class _Maker:
    def __init__(self, library: Library, job: Job) -> None:
        self.library, self.random, self.namesakes = library, Random(job.seed), library.namesakes()
        self.model = Model({name: job.model.parts[name] for name in ("text", "background", "gist")}, "")
        self.indexer = Model({"text": job.model.parts["text"]}, "")
        self.shapes, self.names = invert(library.tables, "shape"), invert(library.tables, "name")

    def example(self, origin: int) -> Example | None:
        rendering = render(self.library.procedures[origin], self.random.getrandbits(32))
        if not rendering:
            return None
        return self._example(
            origin, rendering.text, [(line,) for line in rendering.source_lines], self.company
        )

    def quoted_example(self, origin: int) -> Example | None:
        quotation = self.library.quotations[origin]
        return self._example(
            origin, quotation.listing, [step.lines for step in quotation.steps], self.siblings
        )

    def _example(
        self,
        origin: int,
        text: str,
        source_lines: Sequence[Collection[int]],
        company: Callable[[EncodedQuery, int], _Company],
    ) -> Example | None:
        """`source_lines` has, for each line of the text, the lines of the origin that do it."""
        library = self.library
        if not (query := as_query(text)):
            return None
        encoded = encode(query, self.model)
        right = with_liberties(library.flows[origin], self.random)
        helper = as_helper(right, self.random) if self.random.random() < _HELPER_SHARE else None
        faulty, changed = (helper, None) if helper else with_fault(right, self.random)
        if not len(encoded.tables) or len(encoded.tables[Column.STEP_KIND]) not in _QUERY_STEPS:
            return None
        if self.random.random() < _WITHOUT_VECTORS:
            encoded.tables[Column.STEP_TEXT_VECTOR][:] = 0
        others, rivals, stands_for = company(encoded, origin)
        rest = library.tables.take(np.array(others + rivals, np.int64), _TABLES)
        copies = describe_flows([right, faulty], (), "", self.indexer).take(np.arange(2), _TABLES)
        candidates = join([copies, rest])
        window, inputs = pair_up(encoded, candidates, overlap_of(encoded, candidates, self.model), self.model)
        lines = [source_lines[line - 1] for line in encoded.tables[Column.STEP_LINE]]
        truth = np.array([_on_lines(candidates, n, window[n], lines) for n in range(2)])
        altered = np.isin(window[1], [n for n, step in enumerate(faulty.steps) if step is changed])
        compact = Inputs(*(array.astype(np.float16) for array in inputs))
        return Example(
            compact, len(others), stands_for, library.packages[origin], truth, truth[0].any(1), altered
        )

    def shared_shapes(self, encoded: EncodedQuery, procedures: Array) -> Array:
        """The procedures, with those first that share most shapes with the query."""
        tables, shapes = self.library.tables, encoded.shapes
        rare = shapes.rarity > _COMMON_SHAPE
        which, holders, _ = self.shapes.look_up(shapes.terms[rare])
        scores = np.bincount(holders, shapes.rarity[rare][which] ** 1.5, len(tables))[procedures]
        sizes = np.maximum(tables[Column.PROCEDURE_SHAPE_ROWS][procedures], len(shapes.terms))
        ranked: Array = procedures[np.argsort(-scores / sizes**0.3)]
        return ranked

    def siblings(self, encoded: EncodedQuery, origin: int) -> _Company:
        """The rivals of a quoting function are others in its package: they are worded and coded alike."""
        library, listing = self.library, self.library.quotations[origin].listing
        quoting = np.array(list(library.quotations))
        pool = self.shared_shapes(encoded, quoting[library.packages[quoting] == library.packages[origin]])
        others = [n for n in pool[:_SIBLING_POOL].tolist() if library.quotations[n].listing != listing]
        rivals = self.random.sample(others, min(len(others), _RIVALS // 2))
        return _Company([], rivals, np.zeros(len(rivals), np.float32))

    def company(self, encoded: EncodedQuery, origin: int) -> _Company:
        """Namesakes and rivals in other packages.

        Both come from one pool, the procedures that share most shapes with the query. Were namesakes taken
        from anywhere, the matcher would learn that the less alike is the better.
        """
        library, tables = self.library, self.library.tables
        pool = self.shared_shapes(encoded, library.substantial)[:_POOL]
        pool = pool[library.packages[pool] != library.packages[origin]]
        is_namesake = library.groups[pool] == library.groups[origin]
        namesakes = pool[is_namesake].tolist()
        names = tables[Column.NAME_TERM][slice(*tables.starts("name")[origin : origin + 2])]
        related = self.names.look_up(names[rarity(self.model, "name", names) > _TELLING_NAME])[1]
        pool = pool[~is_namesake & ~np.isin(pool, related)]
        odds = 1 / (np.arange(len(pool)) + 10)
        count = min(len(pool), _RIVALS if namesakes else _RIVALS // 4)
        picked = np.array(self.random.choices(range(len(pool)), odds.tolist(), k=count) if count else [], int)
        stands_for = np.log(_WORKSPACE_SHARE * odds.sum() / (odds[picked] * count)).astype(np.float32)
        return _Company(
            self.random.sample(namesakes, min(len(namesakes), _NAMESAKES)),
            pool[picked].tolist(),
            stands_for,
        )


def _on_lines(tables: Tables, procedure: int, window: Array, lines: Sequence[Collection[int]]) -> Array:
    """[query step, slot]: whether the step in the slot stands on one of the query step's source lines."""

    def among(found: Array) -> Array:
        return np.array([np.isin(found, list(wanted)) for wanted in lines])

    own = among(tables[Column.STEP_LINE][tables.starts("step")[procedure] + window])
    rows = slice(*tables.starts("absorbed")[procedure : procedure + 2])
    merged = among(tables[Column.ABSORBED_LINE][rows]) @ (
        tables[Column.ABSORBED_STEP][rows][:, None] == window
    )
    found: Array = (own | merged) & (window >= 0)
    return found
