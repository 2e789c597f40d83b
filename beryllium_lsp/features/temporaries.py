"""Each step's expressions with the temporaries in them written out."""

from __future__ import annotations

from collections import Counter

from beryllium_lsp.steps.expressions import Binary, Expr, Index, Variable
from beryllium_lsp.steps.flow import Flow
from beryllium_lsp.steps.normalise.algebra import binary, element
from beryllium_lsp.steps.procedures import Kind

# A variable that holds one of these is a name for it. Others hold state, or the result of an effect.
_INLINED = frozenset("index + - * / % ** ^ & | << >> < <= == != compare length min max abs sqrt neg".split())
# Chains of temporaries could otherwise grow exponentially.
_MAX_GROWTH = 4


def inline_temporaries(flow: Flow, loops: list[int]) -> list[tuple[Expr, Expr] | None]:
    """The target and value of each step, or None where nothing changes. `loops` are the enclosing loops."""
    steps, parents = flow.steps, flow.parents
    assigned = [step.target.name for step in steps if type(step.target) is Variable]
    if not assigned:
        return [None] * len(steps)
    assignments: Counter[str] | None = None  # most procedures never need the count
    inliner = _Inliner()
    known = inliner.known
    scopes: list[tuple[int, str]] = []  # the block that each known temporary was set in
    results: list[tuple[Expr, Expr] | None] = []
    current_loop = -1
    for position, step in enumerate(steps):
        while scopes and scopes[-1][0] > parents[position]:
            known.pop(scopes.pop()[1], None)
        if loops[position] != current_loop:
            # What is assigned twice may change between the rounds of a loop.
            current_loop = loops[position]
            assignments = assignments or Counter(assigned)
            for name in [name for name in known if assignments[name] > 1]:
                del known[name]
        target, value = step.target, step.value
        inliner.growth = 0
        if known:
            value = inliner.visit(value)
            target = inliner.visit(target) if type(target) is Index else target
        results.append((target, value) if inliner.growth else None)
        if type(target) is Variable:
            known.pop(target.name, None)
            if value.tag in _INLINED and step.kind is Kind.ASSIGN and target not in step.value.operands:
                small = inliner.growth < _MAX_GROWTH
                known[target.name] = (value, inliner.growth + 1) if small else (step.value, 1)
                scopes.append((parents[position], target.name))
    return results


class _Inliner:
    __slots__ = ("growth", "known")

    def __init__(self) -> None:
        self.known: dict[str, tuple[Expr, int]] = {}
        self.growth = 0

    def visit(self, node: Expr) -> Expr:
        if type(node) is Variable:
            if (entry := self.known.get(node.name)) is None:
                return node
            self.growth += entry[1]
            return entry[0]
        before = self.growth
        if type(node) is Binary:
            operands = [self.visit(node.left), self.visit(node.right)]
        elif type(node) is Index:
            operands = [self.visit(node.base), self.visit(node.position)]
        else:
            operands = [*map(self.visit, node.operands)]
        if self.growth == before:
            return node
        match node:
            case Binary("<" | "<=" | "==" | "!=" as operator):
                return binary(operator, *operands)
            case Index(is_field=False):
                return element(*operands)
        return node.rebuilt(operands)
