"""Copies of a procedure: with a step removed or changed, with only harmless differences, or of one part."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from random import Random

from beryllium_lsp.steps.expressions import (
    ABSENT,
    ONE,
    ZERO,
    Binary,
    BinaryOperator,
    Expr,
    Index,
    Number,
    Operation,
    Range,
    Variable,
    walk,
)
from beryllium_lsp.steps.flow import Flow, flow_of
from beryllium_lsp.steps.normalise.algebra import binary, negate
from beryllium_lsp.steps.procedures import LOOPS, Kind, Step, walk_steps

_WRONG_OPERATORS: dict[BinaryOperator, tuple[BinaryOperator, ...]] = {
    "+": ("-", "*"), "-": ("+",), "*": ("+", "/"), "/": ("*", "%"), "%": ("/",),
    "^": ("&", "|"), "&": ("|",), "|": ("&",), "<<": (">>",), ">>": ("<<",),
    "==": ("!=",), "!=": ("==",), "and": ("or",), "or": ("and",),
}  # fmt: skip
_FALLIBLE = frozenset({*_WRONG_OPERATORS, "<", "<=", "min", "max"})
_REVERSED_SHARE = 0.35
_OTHER_BASE = {ZERO: ONE, ONE: ZERO}


def with_liberties(flow: Flow, random: Random) -> Flow:
    """A copy that differs as right implementations do: in the bounds of its tests and where counts start."""
    nodes = (node for step in flow.steps for node in (*walk(step.value), *walk(step.target)))
    counters = {_counter_in(node.position) for node in nodes if isinstance(node, Index) and not node.is_field}
    names = sorted(counter.name for counter in counters if isinstance(counter, Variable))
    shifted: dict[Expr, BinaryOperator] = {
        Variable(name): random.choice(("+", "-")) for name in names if random.random() < 0.25
    }

    def varied(node: Expr) -> Expr:
        node = node.rebuilt([varied(operand) for operand in node.operands])
        match node:
            case Binary("<" | "<=" as operator, left, right) if random.random() < 0.4:
                node = Binary("<" if operator == "<=" else "<=", left, right)
        match node:
            case Binary("<" | "<=" | "==" | "!=", a, b) | Range(_, a, b) if random.random() < 0.3:
                return node.rebuilt([_OTHER_BASE.get(a, a), _OTHER_BASE.get(b, b), *node.operands[2:]])
            case Index(base, position, False) if direction := shifted.get(_counter_in(position)):
                return Index(base, binary(direction, position, ONE))
        return node

    def block(steps: Sequence[Step]) -> list[Step]:
        copies = [
            replace(s, value=varied(s.value), target=varied(s.target), body=block(s.body), tail=block(s.tail))
            for s in steps
        ]
        for step in copies:
            if step.kind is Kind.ASSIGN and isinstance(step.target, Variable) and random.random() < 0.2:
                step.value = _OTHER_BASE.get(step.value, step.value)
            if step.kind is Kind.ASSIGN and step.target in shifted and step.target not in walk(step.value):
                step.value = binary("-" if shifted[step.target] == "+" else "+", step.value, ONE)
        return copies

    return flow_of(replace(flow.procedure, body=block(flow.procedure.body)))


def _counter_in(position: Expr) -> Expr:
    match position:
        case Binary("+" | "-", counter, Number()):
            return counter
    return position


def with_fault(flow: Flow, random: Random) -> tuple[Flow, Step | None]:
    """A faulty copy, with the step that was changed; None when a step was removed instead."""
    if random.random() < 0.5:
        simple = [step for step in flow.steps if not step.body and not step.tail]
        return _exchanged(flow, random.choice(simple), None), None
    tests = [s for s in flow.steps if s.kind in (Kind.IF, Kind.WHILE) or _counts(s)]
    if tests and random.random() < _REVERSED_SHARE:
        victim = random.choice(tests)
        changed = _reversed(victim)
        return _exchanged(flow, victim, changed), changed
    others = [step for step in flow.steps if step.kind is not Kind.FOR] or flow.steps
    computing = [s for s in others if any(n.tag in _FALLIBLE for n in walk(s.value))]
    victim = random.choice(computing if computing and random.random() < 0.8 else others)
    nodes = list(walk(victim.value))
    operators = [node for node in nodes if node.tag in _FALLIBLE]
    old = random.choice(operators if operators and random.random() < 0.85 else nodes)
    variables = [node for step in flow.steps for node in walk(step.value) if isinstance(node, Variable)]
    new = _wrong(old, variables, random)
    changed = replace(victim, value=_substituted(victim.value, old, new))
    return (flow, None) if changed.value == victim.value else (_exchanged(flow, victim, changed), changed)


def as_helper(flow: Flow, random: Random) -> Flow | None:
    """The body of one loop, as if it had been moved to a function of its own."""
    bodies = [step.body for step in flow.steps if step.kind in LOOPS and len(list(walk_steps(step.body))) > 1]
    return flow_of(replace(flow.procedure, body=random.choice(bodies))) if bodies else None


def _counts(step: Step) -> bool:
    return step.kind is Kind.FOR and isinstance(step.value, Range)


def _reversed(step: Step) -> Step:
    """A test the wrong way round. A loop with one no longer counts, so it is a `while`."""
    span = step.value
    if not isinstance(span, Range):
        return replace(step, value=negate(step.value))
    update = binary("+" if span.direction == "up" else "-", step.target, span.stride)
    advance = Step(Kind.ASSIGN, step.line, step.line, update, step.target)
    test = binary(">" if span.direction == "up" else "<", step.target, span.last)
    return replace(step, kind=Kind.WHILE, value=test, target=ABSENT, body=[*step.body, advance])


def _wrong(node: Expr, variables: Sequence[Expr], random: Random) -> Expr:
    match node:
        case Binary("<" | "<=" as operator, left, right):
            return Binary(operator, right, left)
        case Binary(operator, left, right) if operator in _WRONG_OPERATORS:
            return Binary(random.choice(_WRONG_OPERATORS[operator]), left, right)
        case Operation("min" | "max" as extremum, arguments):
            return Operation("max" if extremum == "min" else "min", arguments)
        case Variable():
            return random.choice(variables)
    return Binary("+", node, ONE) if node.operands else Number(str(random.randrange(4)))


def _substituted(node: Expr, old: Expr, new: Expr) -> Expr:
    """Only that very node, not those equal to it."""
    return new if node is old else node.rebuilt([_substituted(each, old, new) for each in node.operands])


def _exchanged(flow: Flow, old: Step, new: Step | None) -> Flow:
    def block(steps: Sequence[Step]) -> list[Step]:
        copies = (new if s is old else replace(s, body=block(s.body), tail=block(s.tail)) for s in steps)
        return [step for step in copies if step]

    return flow_of(replace(flow.procedure, body=block(flow.procedure.body)))
