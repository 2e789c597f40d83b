"""Whether a project implements a listing, in the words that every front end uses."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal, TypeAlias

from beryllium_lsp.search.results import Match

Verdict: TypeAlias = Literal["implemented", "probable", "unsure", "absent"]

WORDING: dict[Verdict, str] = {
    "implemented": "Implemented here",
    "probable": "Probably here",
    "unsure": "Unsure",
    "absent": "Nothing close",
}
# Below this score, even the first match is no guess worth showing in full.
UNSURE = 0.01


def verdict_of(matches: Sequence[Match]) -> Verdict:
    """`matches` are in rank order."""
    if not matches:
        return "absent"
    first = matches[0]
    if first.confidence != "weak":
        return "implemented" if first.confidence == "strong" else "probable"
    return "unsure" if first.score >= UNSURE else "absent"
