"""Maths numbers the rounds of an iteration, `x_{k+1} ← x_k + d_k`, where code overwrites one variable."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

from beryllium_lsp.steps.expressions import ONE, Binary, Expr, Index, Number, Range, Variable, walk
from beryllium_lsp.steps.procedures import LOOPS, Kind, Step, walk_steps


def drop_round_numbers(block: Sequence[Step]) -> None:
    steps = list(walk_steps(block))
    for loop in (step for step in steps if step.kind in LOOPS):
        for counter in _counters(loop):
            if iterates := _iterates(counter, loop, steps):
                for step in steps:
                    step.value, step.target = _plain(step.value, iterates), _plain(step.target, iterates)


def _counters(loop: Step) -> list[Expr]:
    if loop.kind is Kind.FOR:
        return [loop.target] if isinstance(loop.value, Range) else []
    return [step.target for step in loop.body if step.value == Binary("+", step.target, ONE)]


def _iterates(counter: Expr, loop: Step, steps: Sequence[Step]) -> set[Expr]:
    """The variables that the counter subscripts, if it subscripts only such and one of them recurs."""
    inside = [node for step in walk_steps(loop.body) for node in (*walk(step.value), *walk(step.target))]
    numbered = {node.base for node in inside if isinstance(node, Index) and counter in walk(node.position)}
    assigned = {step.target.base for step in walk_steps(loop.body) if isinstance(step.target, Index)}
    if not numbered or not numbered <= assigned:
        return set()
    beside = Binary("+", counter, ONE), Binary("-", counter, ONE)
    rounds = {counter, *beside}
    positions: dict[Expr, set[Expr]] = defaultdict(set)
    for step in steps:
        for node in (*walk(step.value), *walk(step.target)):
            if isinstance(node, Index):
                is_subscript = isinstance(node.base, Variable) and f"{node.base.name}[" not in step.text
                positions[node.base].add(node.position if is_subscript else node)
    if isinstance(loop.value, Range):
        rounds.add(loop.value.last)  # the last round is the result
    is_plain = all(
        place in rounds or isinstance(place, Number) for name in numbered for place in positions[name]
    )
    # One variable can stand for two rounds in a row, but not for three.
    recurs = max(len(positions[name] & {counter, *beside}) for name in numbered) == 2
    return numbered if is_plain and recurs else set()


def _plain(node: Expr, iterates: set[Expr]) -> Expr:
    if isinstance(node, Index) and node.base in iterates:
        return node.base
    return node.rebuilt([_plain(operand, iterates) for operand in node.operands])
