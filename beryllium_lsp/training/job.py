"""What a training stage is given, and what it hands back.

A stage is a module with `train(job: Job) -> Trained`, listed in `pipeline.STAGES`.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeAlias

from beryllium_lsp.features.model import Model, Part

Progress: TypeAlias = Callable[[str, int, int], None]  # activity, done, total


class TrainingError(Exception):
    """Training cannot go on; the message says why."""


@dataclass(frozen=True, slots=True)
class Job:
    sources: Sequence[Path]  # folders of code to learn from
    model: Model  # the parts trained so far, over the shipped ones
    seed: int = 0
    pairs: Path | None = None  # lines of pseudo code with their source statements, in SPoC's format
    effort: float = 1.0  # scales the length of training; tests use a small fraction
    encoder: str | None = None  # a transformers model to use as the text encoder
    progress: Progress = lambda activity, done, total: None
    labelled: Sequence[Path] = ()  # labelled sets, for the ranker


@dataclass(frozen=True, slots=True)
class Trained:
    arrays: Part
    figures: Mapping[str, float] = field(default_factory=dict)  # measured on held-out data
