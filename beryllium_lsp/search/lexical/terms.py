"""A text as the terms to look up, each with its rarity in code at large."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from beryllium_lsp.features.hashing import term_hash
from beryllium_lsp.features.model import Model
from beryllium_lsp.features.phrases import is_constant, pair_terms, token_term, tokens_of
from beryllium_lsp.features.schema import TermTable
from beryllium_lsp.features.tables import Array
from beryllium_lsp.features.words import pieces_of, word_terms
from beryllium_lsp.search.rarity import rarity

# The model counts no phrases, so their rarity is estimated. Letters and tiny numbers are everywhere.
_LETTER_RARITY, _MOST_RARITY = 1.5, 10.0


@dataclass(frozen=True, slots=True)
class Terms:
    terms: Array  # sorted, each once
    rarity: Array

    def __getitem__(self, kept: Array) -> Terms:
        return Terms(self.terms[kept], self.rarity[kept])


def counted_terms(model: Model, table: TermTable, found: Iterable[int]) -> Terms:
    """Terms of a table that the model has counts for."""
    terms = np.array(sorted(set(found)), np.uint32)
    return Terms(terms, rarity(model, table, terms))


def words_in(text: str, model: Model) -> Terms:
    return counted_terms(model, "word", word_terms(text))


def phrases_in(text: str, model: Model) -> Terms:
    """The pairs of neighbouring words within each line, and the numbers."""
    lines = [[token for piece in pieces_of(line) for token in tokens_of(piece)] for line in text.split("\n")]
    tokens = [token for line in lines for token in line]
    terms = np.array([token_term(token) for token in tokens], np.uint32)
    rarities = rarity(model, "word", np.array([term_hash(str(token)) for token in tokens], np.uint32))
    for at, token in enumerate(tokens):
        if isinstance(token, int):
            rarities[at] = _rarity_of_number(token)
        elif len(token) < 2 or token.isdigit():
            rarities[at] = _LETTER_RARITY
    line_of = np.repeat(np.arange(len(lines)), [len(line) for line in lines])
    together, constants = line_of[1:] == line_of[:-1], is_constant(terms)
    pair_rarities = (rarities[1:] + rarities[:-1]).clip(max=_MOST_RARITY)
    return joined(
        Terms(pair_terms(terms), pair_rarities)[together],
        Terms(terms, rarities)[constants],
    )


def joined(*parts: Terms) -> Terms:
    terms, firsts = np.unique(np.concatenate([part.terms for part in parts]), return_index=True)
    return Terms(terms, np.concatenate([part.rarity for part in parts])[firsts])


def _rarity_of_number(value: int) -> float:
    """Larger numbers are rarer, but powers of two, masks and powers of ten stay common."""
    is_round = value & (value - 1) == 0 or value & (value + 1) == 0 or str(value).rstrip("0") == "1"
    return min(_MOST_RARITY, _LETTER_RARITY + math.log1p(value) * (0.4 if is_round else 1.2))
