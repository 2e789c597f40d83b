"""Switches and matches."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from tree_sitter import Node

from beryllium_lsp.source.lowering.state import MAX_ITEMS, Lowering
from beryllium_lsp.steps.expressions import ABSENT, Binary, Expr, Tuple
from beryllium_lsp.steps.procedures import FALLS_THROUGH, LOOPS, PASSES_BREAKS, Kind, Step

_JUMPS = frozenset({Kind.RETURN, Kind.THROW, Kind.BREAK, Kind.CONTINUE, Kind.GOTO})


class Arm(NamedTuple):
    node: Node
    values: Sequence[Expr]  # none for the default
    body: Sequence[Node]
    guard: Expr = ABSENT
    falls_through: bool = False


def lower_switch(
    lo: Lowering,
    node: Node,
    subject: Expr,
    arms: Sequence[Node],
    read_arm: Callable[[Lowering, Node], Arm],
    takes_breaks: bool = True,
) -> Step:
    """Labels that share a body become one case, and the break that ends a case leaves no step."""
    switch = lo.emit(Kind.SWITCH, node, subject, body=arms[0] if arms else None)
    cases: list[Step] = []
    values: list[Expr] = []
    is_default = False
    lo.block_depth += 1
    for position, arm in enumerate([read_arm(lo, child) for child in arms], 1):
        values += arm.values
        is_default = is_default or not arm.values
        if arm.falls_through and not arm.body and position < len(arms):
            continue
        value = ABSENT if is_default else values[0] if len(values) == 1 else Tuple(tuple(values[:MAX_ITEMS]))
        if arm.guard is not ABSENT:
            value = arm.guard if value is ABSENT else Binary("and", value, arm.guard)
        case = lo.emit(Kind.CASE, arm.node, value, body=arm.body[0] if arm.body else None)
        cases.append(lo.out.pop())
        case.body = steps = lo.block(*arm.body)
        if arm.body:
            case.end_line = max(case.end_line, lo.line_at(arm.body[-1].end_byte - 1))
        if takes_breaks and steps and steps[-1].kind is Kind.BREAK and not steps[-1].label:
            steps.pop()
        elif arm.falls_through and position < len(arms) and not (steps and steps[-1].kind in _JUMPS):
            case.label = FALLS_THROUGH
        values, is_default = [], False
    lo.block_depth -= 1
    switch.body = cases
    if not takes_breaks and any(has_break(case.body) for case in cases):
        switch.label = PASSES_BREAKS
    return switch


def has_break(block: Sequence[Step]) -> bool:
    """Whether a break with no label leaves this block."""
    return any(
        not step.label
        if step.kind is Kind.BREAK
        else step.kind not in LOOPS
        and (step.kind is not Kind.SWITCH or step.label == PASSES_BREAKS)
        and (has_break(step.body) or has_break(step.tail))
        for step in block
    )
