"""Which files to read first for a question that cannot wait for the whole index. Only their text is known."""

from __future__ import annotations

import re
import string
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from itertools import pairwise, zip_longest
from pathlib import Path
from typing import TypeAlias

import numpy as np

from beryllium_lsp.features.model import Model
from beryllium_lsp.features.words import stem, word_terms
from beryllium_lsp.index.discovery.disk import MAX_FILE_SIZE, read_file
from beryllium_lsp.search.rarity import rarity
from beryllium_lsp.steps.identifiers import split_name
from beryllium_lsp.steps.procedures import Query, walk_steps

# Strings to look for in folded text, each with its weight.
Clues: TypeAlias = Mapping[bytes, float]

# About a second of one core.
BUDGET_BYTES = 800_000
# Each clue costs a pass over all the text.
_TITLE_CLUES, _BODY_CLUES, _MOST_CLUES = 6, 3, 24
_BODY_WEIGHT = 0.3
_SHORTEST_WORD = 3
_PATH_WEIGHT = 1.0
# BM25's usual constants, and the usual size of a source file.
_SATURATION, _LENGTH_SHARE, _USUAL_BYTES = 1.2, 0.75, 10_000
_TESTS = re.compile(r"(?:^|[^A-Za-z])(?:tests?|specs?|examples?)(?![a-z])|Tests?(?![a-z])")
_TEST_SHARE = 0.5
_LOWER_CASE = bytes.maketrans(string.ascii_uppercase.encode(), string.ascii_lowercase.encode())


def clues_of(query: Query, model: Model) -> Clues:
    """The title, by words and with neighbours run together, and the rarest words and numbers of the rest."""

    def rarest(words: Iterable[str], count: int) -> list[str]:
        terms = {word: word_terms(word) for word in words if len(word) >= _SHORTEST_WORD}
        known = {word: np.array(some, np.uint32) for word, some in terms.items() if some or word.isdigit()}
        # A long number is as telling as any word.
        rarities = {
            w: rarity(model, "word", some).sum() if len(some) else 3 * len(w) for w, some in known.items()
        }
        return sorted(rarities, key=lambda word: (-rarities[word], word))[:count]

    titles = [split_name(name) for name in (query.title, *(each.name for each in query.procedures[:1]))]
    titles = titles if any(titles) else [split_name(query.heading)]
    pairs = [first + stem(second) for words in titles for first, second in pairwise(words)]
    named = [stem(word) for word in rarest((word for words in titles for word in words), _TITLE_CLUES // 2)]
    named += sorted(set(pairs), key=lambda pair: (not any(word in pair for word in named[:1]), pair))
    steps = (step.text for procedure in query.procedures for step in walk_steps(procedure.body))
    body = split_name(" ".join([query.text, query.notes, *steps]))
    named = named[:_TITLE_CLUES]
    others = rarest(
        (word for word in body if stem(word) not in named), _BODY_CLUES + (0 if named else _TITLE_CLUES)
    )
    weights = dict.fromkeys(named, 1.0) | dict.fromkeys(map(stem, others), _BODY_WEIGHT)
    return {_folded(clue.encode(errors="replace")): weight for clue, weight in weights.items()}


def likeliest(sizes: Mapping[Path, int], queries: Sequence[Clues], check: Callable[[], None]) -> list[Path]:
    """As many of some files as the budget allows, by BM25 on their text and by their paths.

    The queries take turns to choose clues and files.
    """
    files = sorted(sizes, key=str)
    by_turns = (clue for clues in zip_longest(*queries) for clue in clues if clue)
    clues = sorted(list(dict.fromkeys(by_turns))[:_MOST_CLUES], key=len)
    parts = [[n for n, part in enumerate(clues[:place]) if part in clue] for place, clue in enumerate(clues)]
    counts, in_path = np.zeros((2, len(files), len(clues)), np.float32)
    shares = np.ones(len(files))
    for number, file in enumerate(files):
        check()
        with suppress(OSError):
            counts[number] = _counts(_folded(read_file(file, MAX_FILE_SIZE)[0]), clues, parts)
        name = _folded("/".join(file.parts[-2:]).encode(errors="replace"))
        in_path[number] = [clue in name for clue in clues]
        shares[number] = _TEST_SHARE if _TESTS.search("/".join(file.parts[-3:])) else 1
    lengths = 1 - _LENGTH_SHARE + _LENGTH_SHARE * np.array([sizes[file] for file in files]) / _USUAL_BYTES
    rarities = np.log((1 + len(files)) / (1 + (counts + in_path > 0).sum(axis=0))) + 0.1
    evidence = (
        counts / (counts + _SATURATION * np.sqrt(lengths)[:, None]) + _PATH_WEIGHT * in_path
    ) * rarities
    scores = [shares * (evidence @ [each.get(clue, 0) for clue in clues]) for each in queries]
    turns = np.argsort(-np.array(scores), kind="stable").T.ravel().tolist()
    chosen, room = [], BUDGET_BYTES
    for file in dict.fromkeys(files[number] for number in turns):
        if sizes[file] <= room:
            chosen.append(file)
            room -= sizes[file]
            if room < _USUAL_BYTES:
                break
    return chosen


def _counts(text: bytes, clues: Sequence[bytes], parts: Sequence[Sequence[int]]) -> list[int]:
    """A clue is looked for only if the earlier ones that are parts of it were found."""
    counts: list[int] = []
    for clue, earlier in zip(clues, parts, strict=True):
        counts.append(text.count(clue) if all(map(counts.__getitem__, earlier)) else 0)
    return counts


def _folded(text: bytes) -> bytes:
    """`quick_sort`, `QuickSort` and "quick sort" become the same."""
    return text.translate(_LOWER_CASE, b" \t_-")
