"""What tells a slip from another way to write the algorithm."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TypeAlias

from beryllium_lsp.checking.form.nodes import Node, Routine
from beryllium_lsp.checking.meaning.absence import Absence
from beryllium_lsp.checking.meaning.comparison import Comparison
from beryllium_lsp.checking.meaning.edits import Edit
from beryllium_lsp.steps.expressions import walk

Signs: TypeAlias = dict[str, float]

_FAITHFUL = 0.7  # the share of equal steps in code that was written from the listing
# Another way to count, or a mirror image, shows as several slips of one family.
_FAMILIES = {
    "tie": "counting", "constant": "counting", "offset": "counting",
    "operator": "mirror", "comparison": "mirror", "negation": "mirror", "order": "mirror",
    "variable": "variable",
}  # fmt: skip


def of_difference(comparison: Comparison, step: Node, edit: Edit) -> Signs:
    translation = comparison.translations[step]
    own_line = [other for other in comparison.translations if other.line == step.line and other is not step]
    return _surroundings(comparison, step) | {
        "operator": edit.slip in ("operator", "comparison"),  # variants differ more in bounds and variables
        "in outline": not edit.is_exact,
        "its line is unequal": not comparison.equal.issuperset(own_line),  # as when a loop runs the other way
        "equal if counted plainly": translation.equal_sides(comparison.counting.convention) is not None,
        "related slip": any(
            _FAMILIES[other_edit.slip] == _FAMILIES[edit.slip]
            and not other.variables.isdisjoint(step.variables)
            for other, other_edit in comparison.slips.items()
            if other is not step and other.routine is step.routine
        ),
        "senseless": _is_senseless(translation.node),
        "starved": _is_starved(comparison, step, translation.node.routine),
        "pinned": comparison.pinned_share(step),
        "tie in a branch": edit.slip == "tie" and step.head == "test",  # either way is often right
    }


def of_absence(comparison: Comparison, step: Node, absence: Absence) -> Signs:
    return _surroundings(comparison, step) | {
        "absent": 1.0,
        "starved": _is_starved(comparison, step, absence.routine),
        "absent beside spare code": absence.has_spare_code,
    }


def _surroundings(comparison: Comparison, step: Node) -> Signs:
    located = [each for each in comparison.alignment.links if each is not step]
    procedure = [
        each for each in comparison.alignment.steps if each is not step and each.routine is step.routine
    ]
    procedure = [each for each in procedure if each not in comparison.alignment.carriers]
    near = sorted(procedure, key=lambda other: abs(other.order - step.order))[:3]
    shares = [_share([each in comparison.equal for each in group]) for group in (procedure, near, located)]
    return {
        "close": sum(shares),
        "faithful": shares[0] >= _FAITHFUL,
    }


def _is_starved(comparison: Comparison, step: Node, routine: Routine) -> bool:
    """Whether the code has the variable that the step changes, and nothing changes it in the step's loop."""
    links, mapping = (
        comparison.alignment.links,
        comparison.alignment.variables.mapping((step.routine, routine)),
    )
    changed = {mapping[name] for name in step.written if name in mapping and mapping[name].tag == "var"}
    loops = [links[loop].node for loop in step.loops if loop in links and links[loop].node.routine is routine]
    inside = (node for node in routine.nodes if not loops or loops[-1] in node.guards)
    return bool(changed) and all(changed.isdisjoint(node.written) for node in inside)


def _is_senseless(node: Node) -> bool:
    """As `x = x` and `a < a` are, whatever the listing says."""
    twins = (part for part in walk(node.value) if part.tag != "*" and len(part.operands) == 2)
    return node.target == node.value or any(
        part.operands[0] == part.operands[1] for part in twins if part.tag != "index"
    )


def _share(facts: Sequence[bool]) -> float:
    return sum(facts) / len(facts) if facts else 0.0
