"""Pairs of steps that say the same thing, drawn from source code alone."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from random import Random
from typing import TypeAlias

from beryllium_lsp.pseudocode import read_document
from beryllium_lsp.steps.expressions import Prose
from beryllium_lsp.steps.normalise import normalise
from beryllium_lsp.steps.procedures import Kind, Procedure, Step, walk_steps
from beryllium_lsp.training.corpus.files import CorpusFile
from beryllium_lsp.training.rendering import render

Pair: TypeAlias = tuple[Step, Step]  # a step as described, then the source step; both normalised

_COMMENT = re.compile(r"(?:^|\s)(?:#|//+|/\*+)\s+([A-Za-z][^;{}=@]*?)[\s*/.]*$")
_COMMENT_WORDS = range(2, 13)
_REMARKS = re.compile(r"todo|fixme|note\b|xxx|hack|noqa|lint|pragma|type:|see |http", re.IGNORECASE)
_SIMPLE = frozenset({Kind.ASSIGN, Kind.DO, Kind.PROSE})
_SENTENCE = re.compile(r"[a-z]{2,} [a-z]{2,} ")


def normal_steps(procedure: Procedure) -> list[Step]:
    return list(walk_steps(normalise(procedure).body))


def prose_step(text: str) -> Step:
    return Step(Kind.PROSE, 1, 1, Prose(text), text=text)


def comment_pairs(file: CorpusFile) -> Iterator[Pair]:
    """A short comment, with the statement beside or under it."""
    for procedure in file.source.procedures:
        comments = {
            step.line: comment
            for step in walk_steps(procedure.body)
            if (comment := _comment_for(step.line, file.lines))
        }
        for step in normal_steps(procedure) if comments else ():
            if comment := comments.pop(step.line, ""):
                yield prose_step(comment), step


def _comment_for(line: int, lines: Sequence[str]) -> str:
    found = _COMMENT.search(lines[line - 1])
    # The last line of a longer comment is only half a sentence.
    if not found and line > 2 and not lines[line - 3].lstrip().startswith(("#", "//")):
        found = _COMMENT.match(lines[line - 2].lstrip())
    if not found or len(found[1].split()) not in _COMMENT_WORDS or _REMARKS.search(found[1]):
        return ""
    return found[1]


def rendered_pairs(procedure: Procedure, random: Random) -> Iterator[Pair]:
    """The steps of a procedure, rendered as pseudo code and read back, with their originals."""
    rendering = render(procedure, random.getrandbits(32))
    queries = read_document(rendering.text).queries if rendering else ()
    if rendering is None or not queries:
        return
    originals: dict[int, list[Step]] = defaultdict(list)
    for step in normal_steps(procedure):
        originals[step.line].append(step)
    lines = rendering.text.split("\n")
    for step in normal_steps(queries[0].procedures[0]):
        alike = [s for s in originals[rendering.source_lines[step.line - 1]] if do_alike(step, s)]
        if len(alike) == 1:
            yield step, alike[0]
            # The reader knows only some phrasings, so the words must carry the meaning without it too.
            if step.kind in _SIMPLE - {Kind.PROSE} and _SENTENCE.search(lines[step.line - 1]):
                yield prose_step(lines[step.line - 1].strip()), alike[0]


def do_alike(first: Step, second: Step) -> bool:
    return first.kind is second.kind or (first.kind in _SIMPLE and second.kind in _SIMPLE)
