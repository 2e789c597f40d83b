"""Which steps are the same, differ or are missing. A false alarm costs more trust than a miss."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from beryllium_lsp.checking.alignment import Alignment
from beryllium_lsp.checking.form.nodes import Node
from beryllium_lsp.checking.meaning.absence import absent_steps
from beryllium_lsp.checking.meaning.comparison import Comparison
from beryllium_lsp.checking.meaning.edits import Edit
from beryllium_lsp.checking.meaning.signs import Signs, of_absence, of_difference

# In log odds that a suspect step is a bug. `python -m benchmarks.steps fit` prints them.
WEIGHTS = {
    "absent": -0.6,
    "absent call": -0.8,
    "absent with its variables": 1.0,
    "always": -0.9,
    "close": 0.2,
    "faithful": 0.9,
    "hinted": 0.7,
    "its line is unequal": -1.6,
    "operator": 2.1,
    "other suspects": -1.0,
    "stranger": -0.5,
}
# Lower catches more bugs, and flags more right code; docs/check.md has the figures at this value.
ALARM = -0.45


@dataclass(frozen=True, slots=True)
class Verdicts:
    same: frozenset[Node]
    differing: Mapping[Node, Edit]
    missing: Collection[Node]


def judge(alignment: Alignment) -> Verdicts:
    comparison = Comparison(alignment)
    alarming = [step for step, signs in suspects(comparison).items() if odds(signs) > ALARM]
    differing = {step: comparison.slips[step] for step in alarming if step in comparison.slips}
    return Verdicts(
        comparison.same | comparison.written_out(),
        differing,
        [step for step in alarming if step not in differing],
    )


def suspects(comparison: Comparison) -> dict[Node, Signs]:
    """The steps that are one slip from equal, or that nothing could carry, with what speaks for an alarm."""
    absent = absent_steps(comparison.alignment) if comparison.same else {}
    everyone = [*comparison.slips, *absent]
    found = {step: of_difference(comparison, step, edit, everyone) for step, edit in comparison.slips.items()}
    return found | {step: of_absence(comparison, step, anchor, everyone) for step, anchor in absent.items()}


def odds(signs: Signs, weights: Mapping[str, float] = WEIGHTS) -> float:
    return weights["always"] + sum(weights.get(name, 0.0) * value for name, value in signs.items())
