"""The part `gist`: contrastive training of one vector per shape, word and name.

A procedure, or pseudo code made from it, is pulled towards a namesake from another package (or another view
of itself) and towards its names. Comments, names and variable names are hidden at random, so that no one of
them is relied on.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import torch
from torch.nn.functional import cross_entropy, embedding_bag, normalize

from beryllium_lsp.features.describe import describe_flows
from beryllium_lsp.features.gist import GIST_TABLES, GIST_WIDTH, bag_of, gists
from beryllium_lsp.features.model import Model, Part
from beryllium_lsp.features.schema import TERMS, TermTable
from beryllium_lsp.features.tables import Array, Tables, join, spans
from beryllium_lsp.features.words import word_terms
from beryllium_lsp.index.postings import invert
from beryllium_lsp.training.job import Job, Trained
from beryllium_lsp.training.lessons import Library, read_library, rendered_flows

_STEPS, _BATCH = 700, 256
_TEMPERATURE = 0.13
_LEARNING_RATE, _START = 0.05, 0.1
_DROPPED = 0.45  # the share of terms hidden in each lesson
_NAMESAKE_ODDS = 6.0  # only namesakes show how independent implementations differ
# Procedures of one package share a style, so contrasting them teaches what they do instead.
_FROM_FEW_PACKAGES = 0.25
_FEWEST_HOLDERS, _MOST_TERMS = 4, 60_000
_RENDERINGS_OF_NAMESAKES = 4
_MOST_LANDMARKS = 2500


class _View:
    """One kind of term for each of many procedures."""

    def __init__(self, owners: Array, terms: Array, table: TermTable, part: Part, count: int) -> None:
        self.bag = bag_of(owners, terms, table, part)
        self.starts = np.searchsorted(self.bag.owners, np.arange(count + 1))

    @classmethod
    def of(cls, tables: Tables, table: TermTable, part: Part) -> _View:
        return cls(tables.owners(table), tables[TERMS[table]], table, part, len(tables))


@dataclass(frozen=True, slots=True)
class Material:
    library: Library
    queries: Tables
    origins: Array  # the procedure that each query was made from


def train(job: Job) -> Trained:
    return fit(gather(read_library(job), job), job)


def gather(library: Library, job: Job) -> Material:
    namesakes, flows, origins = library.namesakes(), [], []
    for done, number in enumerate(library.substantial.tolist(), 1):
        job.progress("Writing pseudo code", done, len(library.substantial))
        for turn in range(_RENDERINGS_OF_NAMESAKES if len(namesakes[number]) > 1 else 1):
            rendered = rendered_flows(library.procedures[number], hash((job.seed, number, turn)))
            flows += rendered
            origins += [number] * len(rendered)
    batches = (flows[start : start + 500] for start in range(0, len(flows) + 1, 500))
    queries = join([describe_flows(batch, (), "", Model({}, "")) for batch in batches])
    return Material(library, queries, np.array(origins, np.int64))


def fit(material: Material, job: Job) -> Trained:
    part = _vocabulary(material.library.tables)
    lessons = _Lessons(material, part, np.random.default_rng(job.seed))
    torch.manual_seed(job.seed)
    vectors = (torch.randn(len(part["rarity"]), GIST_WIDTH) * _START).requires_grad_()
    optimiser = torch.optim.Adagrad([vectors], _LEARNING_RATE, fused=True)
    steps = max(2, round(_STEPS * job.effort))
    for step in range(steps):
        job.progress("Training gists", step + 1, steps)
        (rows, offsets, weights), alike = lessons.batch()
        sums = embedding_bag(rows, vectors, offsets, mode="sum", per_sample_weights=weights)
        anchors, partners, names = normalize(sums, dim=1).chunk(3)
        loss = _contrast(anchors, partners, alike) + _contrast(anchors, names, alike)
        optimiser.zero_grad()
        torch.autograd.backward(loss)
        optimiser.step()
    trained = vectors.detach().numpy()
    scales = np.abs(trained).max(1, initial=1e-9) / 127
    part |= {"vectors": np.rint(trained / scales[:, None]).astype(np.int8), "scales": scales}
    return Trained(part | {"landmarks": landmarks(material.library, part)})


def landmarks(library: Library, part: Part) -> Array:
    """The gists of what is implemented again and again."""
    repeated = np.flatnonzero([len(group) > 1 for group in library.namesakes()])
    chosen = repeated if len(repeated) else library.substantial
    return gists(library.tables.take(chosen[:: 1 + len(chosen) // _MOST_LANDMARKS], GIST_TABLES), part)


def _vocabulary(tables: Tables) -> dict[str, Array]:
    part: dict[str, Array] = {}
    rarities: list[Array] = []
    for table in GIST_TABLES:
        postings = invert(tables, table)
        holders = np.diff(postings.starts)
        commonest = np.argsort(-holders.astype(np.int64), kind="stable")[:_MOST_TERMS]
        kept = np.sort(commonest[holders[commonest] >= min(_FEWEST_HOLDERS, holders.max(initial=0))])
        part[f"{table}.terms"], part[f"{table}.first"] = (
            postings.terms[kept],
            np.array(sum(map(len, rarities))),
        )
        rarities.append(np.log((len(tables) + 4) / (holders[kept] + 3)))
    return part | {"rarity": np.concatenate(rarities).astype(np.float32)}


def _contrast(left: torch.Tensor, right: torch.Tensor, alike: torch.Tensor) -> torch.Tensor:
    logits = (left @ right.T / _TEMPERATURE).masked_fill(alike, -1e4)
    own = torch.arange(len(left))
    return cross_entropy(logits, own) + cross_entropy(logits.T, own)


class _Lessons:
    def __init__(self, material: Material, part: Part, random: np.random.Generator) -> None:
        library, tables = material.library, material.library.tables
        self.random, self.library, self.namesakes = random, library, library.namesakes()
        self.shapes, self.words, self.names = (_View.of(tables, table, part) for table in GIST_TABLES)
        self.query_shapes, self.query_words = (_View.of(material.queries, t, part) for t in ("shape", "word"))
        bare = [word_terms(" ".join(step.text for step in flow.steps)) for flow in library.flows]
        owners = np.repeat(np.arange(len(bare)), [len(terms) for terms in bare])
        self.bare_words = _View(
            owners, np.array([t for terms in bare for t in terms]), "word", part, len(bare)
        )
        self.query_starts = np.searchsorted(material.origins, np.arange(len(tables) + 1))
        self.odds = np.zeros(len(tables))
        self.odds[library.substantial] = 1
        self.odds[[len(group) > 1 for group in self.namesakes]] = _NAMESAKE_ODDS

    def batch(self) -> tuple[list[torch.Tensor], torch.Tensor]:
        """Bags for anchors, their partners and the partners' names; and the pairs that are no negatives."""
        random, library = self.random, self.library
        packages = library.packages[random.choice(len(self.odds), 3, p=self.odds / self.odds.sum())]
        local = self.odds * np.isin(library.packages, packages)
        odds = (
            1 - _FROM_FEW_PACKAGES
        ) * self.odds / self.odds.sum() + _FROM_FEW_PACKAGES * local / local.sum()
        anchors = np.unique(random.choice(len(odds), _BATCH, p=odds))
        partners = np.array([random.choice(self.namesakes[anchor]) for anchor in anchors])
        count = len(anchors)

        def chance(share: float) -> Array:
            return random.random(count) < share

        choices = np.diff(self.query_starts)[anchors]
        rendered, documented = chance(0.5) & (choices > 0), chance(0.5)
        queries = self.query_starts[anchors] + (random.random(count) * choices).astype(int)
        always = np.ones(count, bool)
        parts = [
            (0, self.query_shapes, queries, rendered),
            (0, self.query_words, queries, rendered),
            (0, self.shapes, anchors, ~rendered),
            (0, self.bare_words, anchors, ~rendered & chance(0.6)),
            (0, self.words, anchors, chance(0.3) & (anchors != partners)),
            (1, self.shapes, partners, always),
            (1, self.words, partners, documented),
            (1, self.names, partners, documented),
            (1, self.bare_words, partners, ~documented & chance(0.7)),
            (2, self.names, partners, always),
        ]
        bags, rows, weights = [], [], []
        for side, view, numbers, shown in parts:
            starts, ends = view.starts[numbers[shown]], view.starts[numbers[shown] + 1]
            picked = spans(starts, ends)
            kept = random.random(len(picked)) > _DROPPED
            bags.append(np.repeat(side * count + np.flatnonzero(shown), ends - starts)[kept])
            rows.append(view.bag.rows[picked[kept]])
            weights.append(view.bag.weights[picked[kept]])
        owners = np.concatenate(bags)
        order = np.argsort(owners.astype(np.int16), kind="stable")
        offsets = np.searchsorted(owners[order], np.arange(3 * count))
        arrays = np.concatenate(rows)[order], offsets, np.concatenate(weights)[order]
        alike = (library.groups[anchors][:, None] == library.groups[partners]) & ~np.eye(count, dtype=bool)
        return [torch.from_numpy(array) for array in arrays], torch.from_numpy(alike)
