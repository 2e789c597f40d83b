"""Statements that give a value, such as Rust's blocks and Java's switch expressions."""

from __future__ import annotations

from collections.abc import Sequence

from tree_sitter import Node

from beryllium_lsp.source.lowering.state import Lowering
from beryllium_lsp.steps.expressions import ABSENT, TRUE, Conditional, Expr, Tuple, Variable, walk
from beryllium_lsp.steps.procedures import Kind, Step

UNIT: Expr = Tuple()
_TEMPORARY: Expr = Variable("value")


def deliver(block: Sequence[Step], kind: Kind, target: Expr = ABSENT) -> None:
    """Turn the expression that ends each path through a block into a return or an assignment."""
    if not block:
        return
    last = block[-1]
    if last.kind is Kind.DO:
        last.kind, last.target = kind, target
        if last.value is UNIT and kind is Kind.RETURN:
            last.value = ABSENT
    elif last.kind in (Kind.IF, Kind.CASE):
        deliver(last.body, kind, target)
        deliver(last.tail, kind, target)
    elif last.kind is Kind.TRY:
        for path in (last, *last.tail):
            deliver(path.body, kind, target)
    elif last.kind is Kind.SWITCH:
        for case in last.body:
            deliver(case.body, kind, target)
    elif last.kind is Kind.WHILE and last.value == TRUE:
        _deliver_breaks(last, kind, target)


def _deliver_breaks(outer: Step, kind: Kind, target: Expr) -> None:
    """`break value` is lowered as the value and then a break, both on one line."""
    for block in (outer.body, outer.tail):
        for position, step in enumerate(block):
            if step.kind is Kind.BREAK and position and block[position - 1].text == step.text:
                deliver(block[:position], kind, target)
            elif step.kind in (Kind.IF, Kind.SWITCH, Kind.CASE):
                _deliver_breaks(step, kind, target)


def returning_variables(block: Sequence[Step], result: Expr, end_line: int) -> list[Step]:
    """For a function whose result is whatever some variables hold when it ends."""
    steps = _with_result([*block, Step(Kind.RETURN, end_line, end_line, text="return")], result)
    return steps if block else []


def _with_result(block: Sequence[Step], result: Expr) -> list[Step]:
    steps: list[Step] = []
    for step in block:
        if step.kind is not Kind.RETURN:
            step.body, step.tail = _with_result(step.body, result), _with_result(step.tail, result)
            steps.append(step)
        elif assignments := _last_assignments(steps, result):
            for last in assignments:
                last.kind, last.target = Kind.RETURN, ABSENT
        else:
            step.value = result
            steps.append(step)
    return steps


def _last_assignments(block: Sequence[Step], result: Expr) -> list[Step]:
    """The steps that end each path through a block, if they all leave it or give the result afresh."""
    last = block[-1] if block else None
    if last and last.kind is Kind.IF:
        then, otherwise = _last_assignments(last.body, result), _last_assignments(last.tail, result)
        return [*then, *otherwise] if then and otherwise else []
    if last and last.kind is Kind.ASSIGN and last.target == result and result not in walk(last.value):
        return [last]
    return [last] if last and last.kind is Kind.RETURN else []


def as_statement(lo: Lowering, node: Node) -> Expr:
    """For a jump or a loop in the place of an expression."""
    lower_into(lo, node, Kind.DO)
    return ABSENT


def lower_into(lo: Lowering, node: Node, kind: Kind, target: Expr = ABSENT) -> None:
    """Add the steps of a statement whose value is returned or assigned."""
    lo.side_effects += 1
    depth, lo.expression_depth = lo.expression_depth, 0
    lo.block_depth += depth  # both kinds of nesting use up the one call stack
    steps = lo.block(node)
    lo.block_depth -= depth
    lo.expression_depth = depth
    deliver(steps, kind, target)
    lo.out += steps


def block_value(lo: Lowering, node: Node) -> Expr:
    """A statement inside an expression: its steps come first, unless it is only a choice of values."""
    count = len(lo.out)
    lower_into(lo, node, Kind.ASSIGN, _TEMPORARY)
    if simple := _as_expression(lo.out[count:]):
        del lo.out[count:]
    return simple or _TEMPORARY


def _as_expression(block: Sequence[Step]) -> Expr | None:
    if len(block) != 1:
        return None if block else ABSENT
    step = block[0]
    if step.kind is Kind.IF and (then := _as_expression(step.body)):
        otherwise = _as_expression(step.tail)
        return otherwise and Conditional(step.value, then, otherwise)
    return step.value if step.target is _TEMPORARY else None
