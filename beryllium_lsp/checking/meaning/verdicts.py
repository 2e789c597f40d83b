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
    "absent": -0.5,
    "absent beside spare code": -0.5,
    "always": -1.3,
    "close": 1.0,
    "equal if counted plainly": -0.9,
    "faithful": 0.4,
    "in outline": -0.1,
    "its line is unequal": -0.8,
    "operator": 0.5,
    "pinned": 1.3,
    "related slip": -2.1,
    "senseless": 0.7,
    "starved": 0.8,
    "tie in a branch": -0.4,
}
# Lower catches more bugs, and flags more right code; docs/check.md has the figures at this value.
ALARM = 1.0


@dataclass(frozen=True, slots=True)
class Verdicts:
    same: frozenset[Node]
    differing: Mapping[Node, Edit]
    missing: Collection[Node]


def judge(alignment: Alignment) -> Verdicts:
    comparison = Comparison(alignment)
    suspected = suspects(comparison)
    alarming = [step for step, signs in suspected.items() if odds(signs) > ALARM]
    differing = {step: comparison.slips[step] for step in alarming if "absent" not in suspected[step]}
    return Verdicts(
        comparison.same | comparison.written_out(),
        differing | comparison.through_temporaries(differing),
        [step for step in alarming if step not in differing],
    )


def suspects(comparison: Comparison) -> dict[Node, Signs]:
    """The steps that are one slip from equal, or that nothing could carry, with what speaks for an alarm."""
    absent = absent_steps(comparison) if comparison.same else {}
    found = {step: of_difference(comparison, step, edit) for step, edit in comparison.slips.items()}
    return found | {step: of_absence(comparison, step, absence) for step, absence in absent.items()}


def odds(signs: Signs, weights: Mapping[str, float] = WEIGHTS) -> float:
    return weights["always"] + sum(weights.get(name, 0.0) * value for name, value in signs.items())
