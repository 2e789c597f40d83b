"""What a search returns. Lines are 1-based and inclusive."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal, TypeAlias

Confidence: TypeAlias = Literal["strong", "likely", "weak"]
Method: TypeAlias = Literal["hybrid", "paper"]
# Shown equal; located, and no more is known; or one small edit from equal.
StepStatus: TypeAlias = Literal["same", "corresponds", "differs"]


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
    status: StepStatus = "corresponds"


@dataclass(frozen=True, slots=True)
class Difference:
    query_line: int
    path: str
    line: int
    message: str  # "the listing adds, the code subtracts"
    expected: str = ""  # the tokens that differ, as the listing has them
    found: str = ""  # and as the code has them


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
    missing_steps: tuple[int, ...]  # query lines that the code lacks, or does differently
    gamma: float | None = None  # the paper's group score; only its method has one
    reason: str = ""  # why it matched, in a line
    checked: bool = (
        False  # whether its steps were compared with the query's; if not, it claims nothing of them
    )
    differing_steps: tuple[Difference, ...] = ()
    unlocated_steps: tuple[int, ...] = ()  # query lines with no known counterpart: no claim, and no alarm
    accepted_steps: tuple[int, ...] = ()  # those of `missing_steps` that a comment says are meant
    variables: dict[str, str] = field(default_factory=dict, hash=False)  # the query's names to the code's
    cell: int | None = None  # in a notebook


class Cancelled(Exception):
    """The caller asked a search or a refresh to stop."""
