"""Says the same steps another way: other temporaries, other loops, another order, counting from one."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from beryllium_lsp.steps.expressions import (
    ONE,
    ZERO,
    Binary,
    Expr,
    Index,
    Number,
    Range,
    Unary,
    Variable,
    walk,
)
from beryllium_lsp.steps.normalise.algebra import length
from beryllium_lsp.steps.procedures import Kind, Step, walk_steps
from beryllium_lsp.training.rendering.style import Style

_EFFECTS = frozenset({"pop", "push", "recurse", "random", "const", "num", "new", "list"})
_WORTH_NAMING = frozenset({"+", "-", "*", "/", "%", "index", "min", "max"})
_MAX_INLINED_NODES = 8


def restate(body: Sequence[Step], style: Style) -> list[Step]:
    assigned = Counter(step.target for step in walk_steps(body))
    block = _block(body, style, assigned)
    lengths = [node for node in _nodes(block) if node.tag == "length"]
    if lengths and Variable("n") not in _nodes(block) and style.sometimes(0.8):
        block = _substituted(block, lengths[0], Variable("n"))
    return _rewritten(block, _from_one) if style.one_based else block


def _block(block: Sequence[Step], style: Style, assigned: Counter[Expr]) -> list[Step]:
    done: list[Step] = []
    rest = list(block)
    while rest:
        step = rest.pop(0)
        if _is_temporary(step, rest, assigned) and style.sometimes(0.6):
            rest = _substituted(rest, step.target, step.value)
            continue
        if step.kind is Kind.FOR and style.sometimes(0.4):
            step = _other_loop(step)
        if step.body:
            step = replace(
                step, body=_block(step.body, style, assigned), tail=_block(step.tail, style, assigned)
            )
        if step.kind is Kind.IF and step.tail and step.tail[0].kind is not Kind.IF and style.sometimes(0.25):
            step = replace(step, value=Unary("not", step.value), body=step.tail, tail=step.body)
        if step.kind in (Kind.ASSIGN, Kind.IF) and style.sometimes(0.15):
            done += _with_temporary(step, style)
        elif done and _are_independent(done[-1], step) and style.sometimes(0.3):
            done.insert(-1, step)
        else:
            done.append(step)
    return done


def _is_temporary(step: Step, rest: Sequence[Step], assigned: Counter[Expr]) -> bool:
    if step.kind is not Kind.ASSIGN or not isinstance(step.target, Variable) or assigned[step.target] != 1:
        return False
    nodes = list(walk(step.value))
    if step.value.tag in _EFFECTS or len(nodes) > _MAX_INLINED_NODES or step.target in nodes:
        return False
    overwritten = any(later.kind is Kind.ASSIGN and later.target in nodes for later in walk_steps(rest))
    return not overwritten and 0 < sum(node == step.target for node in _nodes(rest)) <= 3


def _with_temporary(step: Step, style: Style) -> list[Step]:
    parts = [part for part in step.value.operands if part.tag in _WORTH_NAMING and part != step.target]
    if not parts:
        return [step]
    part, name = style.random.choice(parts), Variable(f"t{step.line % 7}")
    value = step.value.rebuilt([name if operand == part else operand for operand in step.value.operands])
    return [Step(Kind.ASSIGN, step.line, step.line, part, name), replace(step, value=value)]


def _are_independent(first: Step, second: Step) -> bool:
    if not first.kind is second.kind is Kind.ASSIGN:
        return False
    return all(
        next(node for node in (*walk(one.target), one.target) if not node.operands) not in _nodes([other])
        for one, other in ((first, second), (second, first))
    )


def _other_loop(loop: Step) -> Step:
    """A loop over positions as one over items, or the other way round."""
    match loop.target, loop.value:
        case Variable(), Variable() as items:
            position = Variable(f"i{loop.line % 7}")
            span = Range("up", ZERO, Binary("-", length(items), ONE), ONE)
            body = _substituted(loop.body, loop.target, Index(items, position))
            return replace(loop, target=position, value=span, body=body)
        case Variable() as counter, Range("up", Number("0")):
            elements = (n for n in _nodes(loop.body) if isinstance(n, Index) and n.position == counter)
            if element := next(elements, None):
                item = Variable(f"x{loop.line % 7}")
                body = _substituted(loop.body, element, item)
                if counter not in _nodes(body) and all(step.target != item for step in walk_steps(body)):
                    return replace(loop, target=item, value=element.base, body=body)
    return loop


def _from_one(node: Expr) -> Expr:
    match node:
        case Range(direction, first, last, stride):
            return Range(direction, _later(first), _later(last), stride)
        case Index(base, Number("0"), is_field):
            return Index(base, ONE, is_field)
    return node


def _later(bound: Expr) -> Expr:
    """A bound that is tied to the array's start or size, one further on."""
    match bound:
        case Number(digit) if digit.isdecimal() and len(digit) == 1:
            return Number(str(int(digit) + 1))
        case Binary("-", size, Number("1" | "2" as offset)) if not size.label.startswith(("i", "j", "k")):
            return size if offset == "1" else Binary("-", size, ONE)
    return bound


def _nodes(block: Sequence[Step]) -> Iterator[Expr]:
    return (node for step in walk_steps(block) for part in (step.target, step.value) for node in walk(part))


def _substituted(block: Sequence[Step], old: Expr, new: Expr) -> list[Step]:
    return _rewritten(block, lambda node: new if node == old else node)


def _rewritten(block: Sequence[Step], change: Callable[[Expr], Expr]) -> list[Step]:
    def visit(node: Expr) -> Expr:
        match node:
            case Index(name, owner, True):  # the field's name is not a variable
                return change(Index(name, visit(owner), True))
        return change(node.rebuilt([visit(operand) for operand in node.operands]))

    return [
        Step(
            s.kind,
            s.line,
            s.end_line,
            visit(s.value),
            visit(s.target),
            _rewritten(s.body, change),
            _rewritten(s.tail, change),
        )
        for s in block
    ]
