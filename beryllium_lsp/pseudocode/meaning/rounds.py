"""`x^{(t)}`, a variable in one round of a loop, keeps the round in its name until all steps are read."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Sequence

from beryllium_lsp.steps.expressions import Binary, Call, Expr, Index, Number, Variable, walk
from beryllium_lsp.steps.procedures import Step

_MARK = "⁽"
_OFFSET = re.compile(rf"{_MARK}(-?\d+)")


def in_round(value: Expr, number: Expr) -> Expr:
    """Only how far the round is from the counter matters."""
    match value, number:
        case Index(table, position), _:
            return Index(in_round(table, number), position)
        case Variable(name), Binary("+" | "-" as sign, Variable(), Number(gap)) if gap.isdigit():
            return Variable(f"{name}{_MARK}{int(sign + gap)}")
        case Variable(name), Variable():
            return Variable(f"{name}{_MARK}0")
    return value


def without_rounds(expression: Expr) -> Expr:
    """Where a formula reads two rounds, code has kept the earlier one: it becomes `x_old`."""
    rounds: dict[str, set[int]] = defaultdict(set)
    for node in walk(expression):
        if isinstance(node, Variable | Call) and (offset := _OFFSET.search(node.name)):
            rounds[_OFFSET.sub("", node.name)].add(int(offset[1]))

    def plain(node: Expr) -> Expr:
        node = node.rebuilt([plain(operand) for operand in node.operands])
        if not isinstance(node, Variable | Call) or not (offset := _OFFSET.search(node.name)):
            return node
        name = _OFFSET.sub("", node.name)
        name += "_old" * (int(offset[1]) < max(rounds[name]))
        return Call(name, node.arguments) if isinstance(node, Call) else Variable(name)

    return plain(expression) if rounds else expression


def merge_rounds(steps: Sequence[Step]) -> None:
    for step in steps:
        step.value, step.target = without_rounds(step.value), without_rounds(step.target)
