"""A step that works on one element after another, as the vector formula that a listing would write."""

from __future__ import annotations

from beryllium_lsp.steps.expressions import ABSENT, Binary, Expr, Index, Variable, walk
from beryllium_lsp.steps.flow import Flow
from beryllium_lsp.steps.procedures import Kind

_ARITHMETIC = frozenset("+-*/^")


def vector_form(flow: Flow, loop: int, target: Expr, value: Expr) -> tuple[Expr, Expr] | None:
    """`x[i] = x[i] + a * p[i]` as `x = x + a * p`, and `s = s + x[i] * y[i]` as `s = x * y`.

    `loop` is the innermost one around the assignment.
    """
    if type(value) is not Binary or target == ABSENT or value.operator not in _ARITHMETIC:
        return None
    counters = _counters(flow, loop)
    if not counters:
        return None
    whole_target = _without(target, counters)
    if whole_target == target:
        match value:
            case Binary("+", total, Binary("*") as product) if total == target:
                value = product
            case _:
                return None
    whole_value = _without(value, counters)
    if whole_value == value or not counters.isdisjoint((*walk(whole_value), *walk(whole_target))):
        return None  # the position itself counts, as in `x[i - 1]`
    return whole_target, whole_value


def _counters(flow: Flow, loop: int) -> set[Expr]:
    """Those of the loop, and of the loops that hold nothing else."""
    counters: set[Expr] = set()
    while loop >= 0 and (step := flow.steps[loop]).kind is Kind.FOR and type(step.target) is Variable:
        if counters and len(step.body) > 1:
            break
        counters.add(step.target)
        loop = flow.parents[loop]
    return counters


def _without(node: Expr, counters: set[Expr]) -> Expr:
    if type(node) is Index and not node.is_field and node.position in counters:
        return _without(node.base, counters)
    return (
        node.rebuilt([_without(each, counters) for each in operands]) if (operands := node.operands) else node
    )
