"""Values do not tell `/` from a division that rounds down, since in most languages one sign is both."""

from __future__ import annotations

from beryllium_lsp.checking.form.nodes import Routine
from beryllium_lsp.checking.form.trees import tags, variables
from beryllium_lsp.checking.meaning.edits import Edit
from beryllium_lsp.checking.meaning.translation import Sides, Translation
from beryllium_lsp.steps.expressions import Binary, Expr, walk

_ROUNDING = frozenset({"//", ">>", ">>>"})
_ON_WHOLE_NUMBERS = _ROUNDING | {"%", "&", "<<"}
_NEVER_ROUNDS = frozenset({"python", "javascript", "typescript", "julia", "matlab"})  # with `/`


def lost_rounding(translation: Translation, sides: Sides) -> Edit | None:
    """The listing rounds a quotient down, and the code is known not to."""
    must_round = "//" in tags(translation.step.value) and translation.node.routine.language in _NEVER_ROUNDS
    if must_round and _ROUNDING.isdisjoint(tags(sides.theirs.value)):
        for part in walk(sides.theirs.value):
            if isinstance(part, Binary) and part.operator == "/":
                return Edit("operator", part, Binary("//", part.left, part.right))
    return None


def gains_rounding(translation: Translation, sides: Sides) -> bool:
    """The code rounds a quotient down, and nothing says that the listing's numbers are whole."""
    step, ours = translation.step, tags(sides.ours.value)
    if "/" not in ours or not _ROUNDING.isdisjoint(ours) or _ROUNDING.isdisjoint(tags(sides.theirs.value)):
        return False
    return step.variables.isdisjoint(_whole_numbers(step.routine))


def _whole_numbers(routine: Routine) -> set[Expr]:
    found: set[Expr] = set()
    for part in (part for node in routine.nodes for tree in (node.target, node.value) for part in walk(tree)):
        if part.tag in _ON_WHOLE_NUMBERS:
            found |= variables(part)
        elif part.tag == "index" and part.operands[1].tag != "index":
            # A counter is whole, but what is divided by it need not be.
            found |= variables(part.operands[1]) - {node.target for node in routine.nodes if node.is_loop}
    return found
