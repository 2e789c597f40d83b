"""Identifiers as words."""

from __future__ import annotations

import re
from functools import lru_cache

_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[^\W\dA-Z_]+|\d+")


@lru_cache(maxsize=1 << 16)
def split_name(name: str) -> tuple[str, ...]:
    """`extractMin`, `EXTRACT-MIN` and `extract_min` all give ("extract", "min")."""
    return tuple(map(str.lower, _WORD.findall(name)))
