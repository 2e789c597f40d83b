"""All the pairs that an encoder can learn from before it has any weights, in sensible proportions."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from random import Random

from beryllium_lsp.steps.expressions import Expr
from beryllium_lsp.steps.procedures import Kind
from beryllium_lsp.training.corpus.files import CorpusFile
from beryllium_lsp.training.job import Job, TrainingError
from beryllium_lsp.training.namesakes import is_substantial
from beryllium_lsp.training.quotations import quotations_in
from beryllium_lsp.training.text.pairs import Pair, comment_pairs, rendered_pairs
from beryllium_lsp.training.text.quoted import quoted_pairs
from beryllium_lsp.training.text.spoc import DescribedLine, described_pairs, read_described_lines

_RENDERINGS = 16_000  # at full effort
_RENDERINGS_PER_PROCEDURE = 8
_MIN_PAIRS = 8
# Beyond this many pairs of one shape, such as `x = 0`, their number grows as a square root.
_PAIRS_PER_SHAPE = 100


def described_lines(job: Job) -> list[DescribedLine]:
    return [line for line in read_described_lines(job.pairs) if not line.is_held_out] if job.pairs else []


def example_pairs(job: Job, files: Sequence[CorpusFile], lines: Sequence[DescribedLine]) -> list[Pair]:
    """Pairs from comments, quoted standards, renderings and described lines. A procedure's stand together."""
    random = Random(job.seed)
    pairs = [pair for file in files for pair in comment_pairs(file)] + renderings(job, files, random)
    quotations = [each for file in files for each in quotations_in(file) if random.random() < job.effort]
    for done, quotation in enumerate(quotations, 1):
        pairs += quoted_pairs(quotation)
        job.progress("Reading quoted steps", done, len(quotations))
    described: list[Pair] = []
    for done, line in enumerate(lines, 1):
        if random.random() < job.effort:
            described += described_pairs(line)
        job.progress("Reading pairs", done, len(lines))
    pairs += thinned(described, random)
    if len(pairs) < _MIN_PAIRS:
        folders = ", ".join(map(str, job.sources))
        raise TrainingError(f"too little to learn from in {folders}: it needs functions that loop or recurse")
    return pairs


def renderings(job: Job, files: Sequence[CorpusFile], random: Random) -> list[Pair]:
    found = [(f.package, p) for f in files for p in f.source.procedures if is_substantial(p)]
    if not found:
        return []
    # Large libraries would drown the small collections, where most algorithms are.
    sizes = Counter(package for package, _ in found)
    weights = [sizes[package] ** -0.5 for package, _ in found]
    total = min(_RENDERINGS_PER_PROCEDURE * len(found), max(_MIN_PAIRS, round(_RENDERINGS * job.effort)))
    pairs: list[Pair] = []
    for done, (_, procedure) in enumerate(random.choices(found, weights, k=total), 1):
        pairs += rendered_pairs(procedure, random)
        job.progress("Rendering pseudo code", done, total)
    return thinned(pairs, random)


def thinned(pairs: Sequence[Pair], random: Random) -> list[Pair]:
    shapes = [
        (one.kind is Kind.PROSE, other.kind, _shape(other.target), _shape(other.value))
        for one, other in pairs
    ]
    counts = Counter(shapes)
    return [
        pair
        for pair, shape in zip(pairs, shapes, strict=True)
        if random.random() ** 2 * counts[shape] < _PAIRS_PER_SHAPE
    ]


def _shape(node: Expr) -> str:
    return f"{node.tag}({','.join(map(_shape, node.operands))})"
