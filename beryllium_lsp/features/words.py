"""Words of code, comments and names, as terms."""

from __future__ import annotations

import re
from array import array
from collections.abc import Iterable
from functools import lru_cache
from itertools import pairwise

from beryllium_lsp.features.hashing import term_hash
from beryllium_lsp.features.memo import Memo
from beryllium_lsp.steps.identifiers import split_name

_IDENTIFIER = re.compile(r"[^\W\d]\w+")
# Makes a space of each byte that no identifier holds; splitting there is far quicker than searching.
_SEPARATE = re.sub(rb"[^\w\x80-\xff]", b" ", bytes(range(256)))
# Programmers abbreviate by cutting a word short, so its start stands for it.
_STEM_LENGTH = 6
_ENDINGS = (("ices", "ex"), ("ies", "y"), ("ss", "ss"), ("s", ""), ("ing", ""), ("ed", ""), ("e", ""))
FILLERS = frozenset(
    "algorithm an and are as at be by def do downto each else elseif end for from function if in int is it "
    "let not of on or proc procedure return self that the then this to var void while with".split()
)
# Marks that keep a function's own name apart from those of its class and file.
OWN_NAME, SURROUNDINGS = "n:", "s:"


@lru_cache(maxsize=1 << 14)
def stem(word: str) -> str:
    for ending, replacement in _ENDINGS:
        if word.endswith(ending) and len(word) - len(ending) > 2:
            return word[: -len(ending)] + replacement
    return word


@lru_cache(maxsize=1 << 14)
def short_stem(word: str) -> str:
    return stem(word)[:_STEM_LENGTH]


def pieces_of(text: str) -> list[bytes]:
    """Its identifiers and numbers."""
    return text.encode(errors="replace").translate(_SEPARATE).split()


def _piece_terms(piece: bytes) -> bytes:
    terms = [
        term_hash(short_stem(word))
        for identifier in _IDENTIFIER.findall(piece.decode())
        for word in split_name(identifier)
        if len(word) > 1 and word not in FILLERS
    ]
    return array("I", terms).tobytes()


_pieces = Memo(_piece_terms, 1 << 17)


def packed_word_terms(pieces: Iterable[bytes]) -> bytes:
    """A term for each word, repeats included, in four bytes each."""
    return b"".join(map(_pieces.__getitem__, pieces))


def word_terms(text: str) -> list[int]:
    return array("I", packed_word_terms(pieces_of(text))).tolist()


def spellings(name: str) -> set[str]:
    """The ways a name may be written: by words, with two run together, and by initials."""
    words = split_name(name)
    found = {short_stem(word) for word in words if len(word) > 1 and word not in FILLERS}
    found.update(stem(word) for word in words if len(word) > _STEM_LENGTH)
    found.update(stem(first + second) for first, second in pairwise(words))
    initials = "".join(word[0] for word in words)
    found.update(initials[start : start + 3] for start in range(len(initials) - 2))
    return found


@lru_cache(maxsize=1 << 12)
def name_terms(name: str, mark: str) -> tuple[int, ...]:
    return tuple(sorted(term_hash(mark + spelling) for spelling in spellings(name)))
