"""How well a listing spells a candidate's names, and they its title: `SAC.train` and Soft Actor-Critic."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence, Set
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from beryllium_lsp.features.hashing import term_hash
from beryllium_lsp.features.model import Model
from beryllium_lsp.features.tables import Array
from beryllium_lsp.features.words import OWN_NAME, SURROUNDINGS, short_stem
from beryllium_lsp.index.snapshot import Snapshot
from beryllium_lsp.search.lexical.scoring import rarity_in
from beryllium_lsp.search.lexical.spelling import Run, runs_of, telling_words
from beryllium_lsp.search.lexical.subject import Subject
from beryllium_lsp.search.rarity import rarity
from beryllium_lsp.steps.identifiers import split_name

_SHORT_WORD = 3  # a shorter word is easily spelt by chance
_RARE_WORD = 9.0
_TITLE_FLOOR = 2.0  # keeps a title of one common word from being fully covered


class Names(NamedTuple):
    function: str
    scope: str
    file: str
    folder: str

    @staticmethod
    def of(path: str, symbol: str) -> Names:
        scope, _, function = symbol.rpartition(".")
        folder, file = f"/{path}".split("/")[-2:]
        # A constructor's name is its class's, and says nothing of what it does.
        return Names("" if function == scope else function, scope, file.rpartition(".")[0] or file, folder)


class Spelt(NamedTuple):
    """For each candidate: about 1 for a name of one rare word that is spelt, less for words left over."""

    function: Array
    place: Array  # the class or the file, whichever is spelt better


class Naming:
    def __init__(self, names: Sequence[Names], subject: Subject, snapshot: Snapshot, model: Model) -> None:
        self.names, self._subject = names, subject
        self._titles = [telling_words(line) for line in subject.title.split("\n")]
        self._distinct = {name for own in names for name in own}
        words = {word for name in self._distinct for word in split_name(name)}
        self._rarity = _rarity_in_names(sorted(words.union(*self._titles)), snapshot, model)

    @cached_property
    def by_title(self) -> Spelt:
        return self._spelt(self._subject.title_spellings)

    @cached_property
    def by_text(self) -> Spelt:
        return self._spelt(self._subject.text_spellings)

    @cached_property
    def title_covered(self) -> Array:
        """The share of a title, by rarity, that the candidate's names spell between them."""
        covered = np.zeros(len(self.names))
        for title in self._titles:
            runs, whole = runs_of(title, initials=True), self._weight(set(title)) + _TITLE_FLOOR
            spelt = {name: _words_spelt(runs, _spellings_of_name(name)) for name in self._distinct}
            shares = [self._weight(set().union(*map(spelt.__getitem__, own))) / whole for own in self.names]
            covered = np.maximum(covered, shares)
        return covered

    @cached_property
    def unspelt(self) -> Array:
        """How much the names say that the listing nowhere does: about 1 for two rare words."""
        known = self._subject.text_spellings
        masses = [
            sum(
                self._weight(set(split_name(name)) - _words_of(name, known))
                for name in (own.function, own.scope or own.file)
            )
            for own in self.names
        ]
        amounts: Array = np.sqrt(np.array(masses) / (2 * _RARE_WORD)).clip(max=2)
        return amounts

    @cached_property
    def _whole_weights(self) -> dict[str, float]:
        return {name: self._weight(set(split_name(name))) for name in self._distinct}

    def _spelt(self, known: Set[str]) -> Spelt:
        masses = {
            name: (self._weight(_words_of(name, known)), whole) for name, whole in self._whole_weights.items()
        }
        table = np.array([[masses[name] for name in own[:3]] for own in self.names])
        function, scope, file = table[:, 0], table[:, 1], table[:, 2]
        place = np.where((_fit(file) > _fit(scope))[:, None], file, scope)
        return Spelt(_fit(function), _fit(place))

    def _weight(self, words: Collection[str]) -> float:
        return sum(map(self._rarity.__getitem__, sorted(words))) if words else 0


def _fit(masses: Array) -> Array:
    spelt, whole = masses.T
    fit: Array = np.sqrt(spelt / _RARE_WORD) * spelt / (whole + 1e-9)
    return fit


def _words_spelt(runs: Sequence[Run], known: Collection[str]) -> set[str]:
    return {word for run in runs if run.spelling in known for word in run.words}


def _words_of(name: str, known: Set[str]) -> set[str]:
    """The words of a name that some known spelling spells."""
    return set() if known.isdisjoint(_spellings_of_name(name)) else _words_spelt(_runs_of_name(name), known)


@lru_cache(maxsize=1 << 12)
def _runs_of_name(name: str) -> Sequence[Run]:
    return runs_of(split_name(name), initials=False)


@lru_cache(maxsize=1 << 12)
def _spellings_of_name(name: str) -> frozenset[str]:
    return frozenset(run.spelling for run in _runs_of_name(name))


def _rarity_in_names(words: Sequence[str], snapshot: Snapshot, model: Model) -> Mapping[str, float]:
    """A project's own prefix is common in it, and so takes little from a name that is otherwise spelt."""
    stems = [short_stem(word) for word in words]
    marked = np.array(
        [term_hash(mark + stem) for stem in stems for mark in (OWN_NAME, SURROUNDINGS)], np.uint32
    )
    holders = snapshot.holders("name", marked).reshape(-1, 2).max(1)
    at_large = rarity(model, "word", np.array([term_hash(stem) for stem in stems], np.uint32))
    blended = rarity_in(snapshot, holders, at_large).tolist()
    return {word: each * min(1, len(word) / _SHORT_WORD) for word, each in zip(words, blended, strict=True)}
