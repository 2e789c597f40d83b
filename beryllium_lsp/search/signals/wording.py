"""What the listing's raw words, word pairs and constants say, whether or not its lines were understood."""

from __future__ import annotations

import numpy as np

from beryllium_lsp.features.schema import Column
from beryllium_lsp.features.tables import Array
from beryllium_lsp.search.lexical.scoring import look_up
from beryllium_lsp.search.rarity import rarity
from beryllium_lsp.search.shortlist import Shortlist, Signal

RARE_WORD = 10.0  # its rarity
_WORDS_A_STEP = 3  # a listing with this many new words a step is all sentences


def amount(score: str) -> Signal:
    """How many rare terms are shared. Not a share: one common word is a large share of a short text."""
    return lambda shortlist: np.log1p(shortlist.scores[score] * shortlist.masses[score] / RARE_WORD)


def beside_the_best(score: str) -> Signal:
    """As a share of the project's best, which fades when even that holds next to nothing."""

    def signal(shortlist: Shortlist) -> Array:
        floor = RARE_WORD / 2 / (shortlist.masses[score] + 1e-9)
        return shortlist.scores[score] / max(shortlist.bests[score], floor)

    return signal


def words(shortlist: Shortlist) -> Array:
    """How many rare words of the steps it holds, the title's apart."""
    terms = shortlist.encoded.words
    shares = look_up(shortlist.snapshot, "word", terms).bm25(80, 0.75)[shortlist.ids]
    amounts: Array = np.log1p(shares * terms.rarity.sum() / RARE_WORD)
    return amounts


def wordiness(shortlist: Shortlist) -> float:
    encoded = shortlist.encoded
    return min(1, len(encoded.words.terms) / len(encoded.tables[Column.STEP_KIND]) / _WORDS_A_STEP)


def same_vocabulary(shortlist: Shortlist) -> Array:
    """Each side's words are the other's. That tells a function from its siblings, in a listing of words."""
    tables, count = shortlist.tables, len(shortlist.ids)
    owners, words = tables.owners("word"), tables[Column.WORD_TERM]
    weights = rarity(shortlist.model, "word", words)
    weights[1:] *= (words[1:] != words[:-1]) | (owners[1:] != owners[:-1])
    shared = np.bincount(owners, weights * np.isin(words, shortlist.encoded.text_words.terms), count)
    own_share = shared / (np.bincount(owners, weights, count) + 3 * RARE_WORD)
    agreement: Array = wordiness(shortlist) * np.sqrt(own_share * shortlist.scores["text"])
    return agreement


SIGNALS: dict[str, Signal] = {
    "words": words,
    "pairs shared": amount("pairs"),
    "constants beside the best": beside_the_best("constants"),
    "words in its header": amount("text header"),
    "same vocabulary": same_vocabulary,
}
