"""Maths numbers the rounds of an iteration, `x_{k+1} ← x_k + d_k`, where code overwrites one variable."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

from beryllium_lsp.pseudocode.meaning.rounds import in_round, merge_rounds
from beryllium_lsp.pseudocode.meaning.words import is_greek, is_subscripted
from beryllium_lsp.steps.expressions import (
    ONE,
    Binary,
    Call,
    Expr,
    Index,
    Number,
    Over,
    Range,
    Tuple,
    Variable,
    walk,
)
from beryllium_lsp.steps.procedures import LOOPS, Kind, Step, walk_steps

_TIME = Variable("t")


def drop_round_numbers(block: Sequence[Step]) -> None:
    steps = list(walk_steps(block))
    loops = [step for step in steps if step.kind in LOOPS]
    scopes = [(counter, loop) for loop in loops for counter in _counters(loop)]
    if not loops:  # an update rule, whose loop goes without saying
        whole = Step(Kind.WHILE, 0, 0, body=block)
        scopes = [(counter, whole) for counter in _counters(whole)]
    for counter, loop in scopes:
        if iterates := _iterates(counter, loop, steps):
            for step in steps:
                step.value, step.target = (
                    _plain(part, iterates, counter) for part in (step.value, step.target)
                )
            merge_rounds(steps)


def _counters(loop: Step) -> list[Expr]:
    if loop.kind is Kind.FOR and isinstance(loop.value, Range):
        return [loop.target]
    stepped = [step.target for step in loop.body if step.value == Binary("+", step.target, ONE)]
    inner = {step.target for step in walk_steps([loop]) if step.kind in (Kind.FOR, Kind.ASSIGN)}
    return stepped or [counter for counter in map(Variable, "tk") if counter not in inner]


def _iterates(counter: Expr, loop: Step, steps: Sequence[Step]) -> set[Expr]:
    """The variables that the counter subscripts, if one of them recurs and it runs through no input."""
    inside = [node for step in walk_steps(loop.body) for node in (*walk(step.value), *walk(step.target))]
    numbered = {node.base for node in inside if isinstance(node, Index) and counter in walk(node.position)}
    targets = (node for step in walk_steps(loop.body) for node in (step.target, *step.target.operands))
    assigned = {target.base for target in targets if isinstance(target, Index)}
    schedules = {name for name in numbered - assigned if is_greek(name.label)}  # a step size, `α_k`
    inputs = numbered - assigned - schedules
    is_time = counter == _TIME or loop.kind is not Kind.FOR or len(numbered & assigned) > 2 * len(inputs)
    if not numbered & assigned or (inputs and not is_time):
        return set()
    beside = {counter, Binary("+", counter, ONE), Binary("-", counter, ONE)}
    # The last round is the result.
    last = [loop.value.last, *loop.value.last.operands[:1]] if isinstance(loop.value, Range) else []
    rounds = beside.union(last, (Binary("+", end, ONE) for end in last))
    positions = _positions(steps)
    # One variable can stand for two rounds in a row, but not for three.
    plain = {
        name
        for name in numbered
        if all(place in rounds or isinstance(place, Number) for place in positions[name])
        and len(positions[name] & beside) <= 2
    }
    recurs = any(len(positions[name] & beside) == 2 for name in plain & assigned)
    is_whole = plain >= numbered or len(plain & assigned) > 2
    return plain if is_whole and recurs else set()


def _positions(steps: Sequence[Step]) -> dict[Expr, set[Expr]]:
    """A position in brackets, `x[k]`, is never a round."""
    positions: dict[Expr, set[Expr]] = defaultdict(set)
    text = " ".join(step.text for step in steps)
    for step in steps:
        for node in (*walk(step.value), *walk(step.target)):
            if isinstance(node, Index):
                is_subscript = isinstance(node.base, Variable) and is_subscripted(node.base.name, text)
                positions[node.base].add(node.position if is_subscript else node)
            elif isinstance(node, Over) and isinstance(node.items, Range):  # a sum over all the rounds
                for term in walk(node.element):
                    if isinstance(term, Index) and term.position == node.variable:
                        positions[term.base].add(node)
    return positions


def _plain(node: Expr, iterates: set[Expr], counter: Expr) -> Expr:
    if isinstance(node, Index) and node.base in iterates:
        return in_round(node.base, node.position)
    if (
        isinstance(node, Call)
        and Variable(node.name) in iterates
        and counter in walk(Tuple(node.arguments[:1]))
    ):
        name = in_round(Variable(node.name), node.arguments[0]).label  # `Q_n(s, a)`
        node = Call(name, node.arguments[1:])
    return node.rebuilt([_plain(operand, iterates, counter) for operand in node.operands])
