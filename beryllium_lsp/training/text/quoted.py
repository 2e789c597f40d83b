"""Pairs of a step as a standard words it and the statement that does it."""

from __future__ import annotations

from collections.abc import Iterator

from beryllium_lsp.features.words import word_terms
from beryllium_lsp.pseudocode import read_document
from beryllium_lsp.steps.procedures import Kind, Step
from beryllium_lsp.training.quotations import Quotation
from beryllium_lsp.training.text.pairs import Pair, do_alike, normal_steps, prose_step


def quoted_pairs(quotation: Quotation) -> Iterator[Pair]:
    """In order, so that the steps of one function are each other's hard negatives."""
    coded = normal_steps(quotation.procedure)
    queries = read_document(quotation.listing).queries
    read = [step for query in queries for procedure in query.procedures for step in normal_steps(procedure)]
    for line, quoted in enumerate(quotation.steps, 1):
        stretch = [step for step in coded if step.line in quoted.lines]
        for written in (step for step in read if step.line == line):
            if partner := _partner(
                quoted.text, [step for step in stretch if do_alike(written, step)], stretch
            ):
                yield written, partner
                # The reader knows only some phrasings, so the words must carry the meaning without it too.
                if written.kind in (Kind.ASSIGN, Kind.DO):
                    yield prose_step(quoted.text), partner


def _partner(text: str, alike: list[Step], stretch: list[Step]) -> Step | None:
    """The one that has most of the step's words. Among several statements, one with none is a guess."""
    words = set(word_terms(text))

    def shared(step: Step) -> int:
        return len(words.intersection(word_terms(step.text)))

    best = max(alike, key=shared, default=None)
    return best if best and (shared(best) or len(stretch) == 1) else None
