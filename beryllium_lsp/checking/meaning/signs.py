"""What tells a slip from another way to write the algorithm."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import TypeAlias

from beryllium_lsp.checking.form.nodes import Node
from beryllium_lsp.checking.meaning.comparison import Comparison
from beryllium_lsp.checking.meaning.edits import Edit

Signs: TypeAlias = dict[str, float]

_FAITHFUL = 0.7  # the share of equal steps in code that was written from the listing


def of_difference(comparison: Comparison, step: Node, edit: Edit, suspects: Collection[Node]) -> Signs:
    translation = comparison.translations[step]
    own_line = [other for other in comparison.translations if other.line == step.line and other is not step]
    is_variable = edit.slip == "variable" and edit.found.tag == "var"
    return _surroundings(comparison, step, suspects) | {
        "operator": edit.slip in ("operator", "comparison"),  # variants differ more in bounds and variables
        "stranger": is_variable and edit.found not in translation.mapping.values(),  # it may hold the same
        "its line is unequal": not comparison.equal.issuperset(own_line),  # as when a loop runs the other way
        "hinted": translation.link.is_hinted or step.statement.is_implied,
    }


def of_absence(comparison: Comparison, step: Node, anchor: Node, suspects: Collection[Node]) -> Signs:
    mapping = comparison.alignment.variables.mapping((step.routine, anchor.routine))
    return _surroundings(comparison, step, suspects) | {
        "absent": 1.0,
        "absent call": step.head == "do",
        "absent with its variables": _share([name in mapping for name in step.variables]),
    }


def _surroundings(comparison: Comparison, step: Node, suspects: Collection[Node]) -> Signs:
    located = [each for each in comparison.alignment.links if each is not step]
    procedure = [
        each for each in comparison.alignment.steps if each is not step and each.routine is step.routine
    ]
    near = sorted(procedure, key=lambda other: abs(other.order - step.order))[:3]
    shares = [_share([each in comparison.equal for each in group]) for group in (procedure, near, located)]
    return {
        "close": sum(shares),
        "faithful": shares[0] >= _FAITHFUL,
        "other suspects": min(
            sum(other is not step and other.routine is step.routine for other in suspects), 3
        )
        / 2,
    }


def _share(facts: Sequence[bool]) -> float:
    return sum(facts) / len(facts) if facts else 0.0
