"""What a search returns. Lines are 1-based and inclusive."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, TypeAlias

Confidence: TypeAlias = Literal["strong", "likely", "weak"]
Method: TypeAlias = Literal["hybrid", "paper"]


@dataclass(frozen=True, slots=True)
class Fragment:
    path: str
    start_line: int
    end_line: int


@dataclass(frozen=True, slots=True)
class StepMatch:
    query_line: int
    path: str
    line: int


@dataclass(frozen=True, slots=True)
class Match:
    path: str
    start_line: int
    end_line: int
    symbol: str
    language: str
    score: float
    confidence: Confidence
    fragments: tuple[Fragment, ...]
    steps: tuple[StepMatch, ...]
    missing_steps: tuple[int, ...]
    gamma: float | None = None  # the paper's group score; only its method has one
    reason: str = ""  # why it matched, in a line


class Cancelled(Exception):
    """The caller asked a search or a refresh to stop."""
