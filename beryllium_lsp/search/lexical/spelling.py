"""The ways in which a name may spell a run of words: `RMS prop` is `rmsprop`, Soft Actor-Critic is `SAC`."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from beryllium_lsp.features.words import short_stem, stem
from beryllium_lsp.steps.identifiers import split_name

_SMALL_WORDS = frozenset(
    "a an and for of the to with in on by algorithm pseudocode proc procedure function method our".split()
)
SYMBOLS = {"*": "star", "+": "plus"}  # as the end of a name: A*, k-means++
_LONGEST_RUN = 4


class Run(NamedTuple):
    spelling: str
    words: Sequence[str]


def telling_words(text: str) -> list[str]:
    words = split_name(text)
    # "A" is no article when a symbol's name follows it.
    return [
        word
        for word, after in zip(words, [*words[1:], ""], strict=False)
        if word not in _SMALL_WORDS or (len(word) == 1 and after in SYMBOLS.values())
    ]


def runs_of(words: Sequence[str], initials: bool) -> list[Run]:
    runs: list[Run] = []
    for start, word in enumerate(words):
        if len(word) > 1:
            runs += (Run(stem(word), (word,)), Run(short_stem(word), (word,)))
        for end in range(start + 2, min(start + _LONGEST_RUN, len(words)) + 1):
            run = words[start:end]
            runs.append(Run(stem("".join(run)), run))
            if initials and all(len(each) > 1 and each.isalpha() for each in run):
                runs.append(Run("".join(each[0] for each in run), run))
    return runs


def spellings_of(text: str, initials: bool) -> frozenset[str]:
    """No run spans two lines."""
    return frozenset(
        run.spelling for line in text.split("\n") for run in runs_of(telling_words(line), initials)
    )
