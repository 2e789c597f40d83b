"""Arrays that are read and written with parentheses, as in Fortran, MATLAB and C++ matrix classes."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce

from beryllium_lsp.steps.expressions import Call, Expr, Variable
from beryllium_lsp.steps.normalise.algebra import element
from beryllium_lsp.steps.procedures import Step, walk_steps


def subscript_calls(body: Sequence[Step], arrays: set[str]) -> None:
    """What is assigned to as `A(i, j)` is an array wherever it stands."""

    def visit(node: Expr) -> Expr:
        operands = [visit(operand) for operand in node.operands]
        if type(node) is Call and node.name in arrays and operands:
            array: Expr = Variable(node.name)
            return reduce(element, operands, array)
        return node.rebuilt(operands)

    for step in walk_steps(body):
        step.target, step.value = visit(step.target), visit(step.value)
