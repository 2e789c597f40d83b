"""Pairs of neighbouring words, and numbers, as terms: `beta_1`, `RFC 7541`, `0xEDB88320`."""

from __future__ import annotations

import re
from array import array
from collections.abc import Sequence

import numpy as np

from beryllium_lsp.features.hashing import term_hash
from beryllium_lsp.features.memo import Memo
from beryllium_lsp.features.tables import Array
from beryllium_lsp.features.words import FILLERS, short_stem
from beryllium_lsp.steps.identifiers import split_name

_NUMBER = re.compile(
    r"0[xX]([\da-fA-F_]{1,64})[uUlLn]*(?:[ui]\d+)?|(\d[\d_]{0,63})[uUlLn]*(?:[ui]\d+)?", re.A
)
# The lowest bit of a term says that it is a number. Smaller ones than this count only within a pair.
_SMALLEST_CONSTANT = 3
_PAIRING = np.uint32(0x9E3779B1)


def tokens_of(piece: bytes) -> list[str | int]:
    """A number by its value, or else an identifier's words, those of one letter too."""
    text = piece.decode(errors="replace")
    if number := _NUMBER.fullmatch(text):
        return [int((number[1] or number[2]).replace("_", "") or "0", 16 if number[1] else 10)]
    return [short_stem(word) for word in split_name(text) if word not in FILLERS]


def token_term(token: str | int) -> int:
    return term_hash(str(token)) & ~1 | (isinstance(token, int) and token >= _SMALLEST_CONSTANT)


def pair_terms(tokens: Array) -> Array:
    """A term for each token's term and the next."""
    bare = tokens >> 1
    pairs: Array = (bare[:-1] * _PAIRING + bare[1:]) << 1
    return pairs


def is_constant(terms: Array) -> Array:
    return (terms & 1).astype(bool)


_packed_tokens: Memo[bytes, bytes] = Memo(
    lambda piece: array("I", map(token_term, tokens_of(piece))).tobytes(), 1 << 17
)


def phrases_with_owners(texts: Sequence[Sequence[bytes]]) -> Array:
    """Each term as one number, with the position of its text in the upper half. A text is its pieces."""
    packed = [b"".join(map(_packed_tokens.__getitem__, pieces)) for pieces in texts]
    tokens = np.frombuffer(b"".join(packed), np.uint32)
    owners = (np.arange(len(texts)) << 32).repeat([len(each) // 4 for each in packed])
    pairs = (owners[1:] | pair_terms(tokens))[owners[1:] == owners[:-1]]
    return np.concatenate([pairs, (owners | tokens)[is_constant(tokens)]])
