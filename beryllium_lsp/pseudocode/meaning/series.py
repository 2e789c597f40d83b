"""What an ellipsis leaves out: `a_1 + … + a_n`, `x_1, …, x_n`, and a recurrence given by its first rows."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from beryllium_lsp.pseudocode.meaning.rounds import without_rounds
from beryllium_lsp.steps.expressions import (
    ABSENT,
    INFINITY,
    ONE,
    Binary,
    Call,
    Expr,
    Index,
    Number,
    Over,
    Range,
    Reduction,
    Slice,
    Tuple,
    Variable,
    replaced,
    walk,
)
from beryllium_lsp.steps.procedures import Kind, Step

_REDUCTIONS: dict[str, Reduction] = {"+": "sum", "*": "product", "or": "any", "and": "all"}


def series(operator: str, first: Expr, last: Expr) -> Expr | None:
    """The terms from `first` to `last`, which differ in one position. A comma only lists them."""
    first, last = without_rounds(first), without_rounds(last)
    ends = _difference(first, last)
    if ends is None:
        return first if operator == "," and first == last else None
    counter = _counter(last)
    term, span = replaced(last, ends[1], counter), Range("up", *ends, ONE)
    match operator, term:
        case ",", Index(base, position) if position == counter:
            return Slice(base, *ends)
        case ",", _:
            return Over("list", term, counter, span, ABSENT)
    terms = Over(_REDUCTIONS.get(operator, "list"), term, counter, span, ABSENT)
    return terms if operator in _REDUCTIONS else Call(operator, (terms,))


def _difference(first: Expr, last: Expr) -> tuple[Expr, Expr] | None:
    if first == last:
        return None
    if isinstance(first, Number):
        return first, last
    if (first.tag, first.label, len(first.operands)) != (last.tag, last.label, len(last.operands)):
        return None
    pairs = [(a, b) for a, b in zip(first.operands, last.operands, strict=True) if a != b]
    if isinstance(first, Index) and pairs == [(first.position, last.operands[1])]:
        return pairs[0]
    return _difference(*pairs[0]) if pairs else None


def _counter(*taken: Expr) -> Expr:
    used = {node for expression in taken for node in walk(expression)}
    return next((Variable(name) for name in "ijk" if Variable(name) not in used), Variable("_"))


def fold_recurrence(above: list[Step], below: Sequence[Step]) -> int:
    """Turn the last rows of `above` into a loop. Returns how many steps of `below` it takes in."""
    rows = [Tuple((step.target, step.value)) for step in above[-8:] if step.kind is Kind.ASSIGN]
    if len(rows) < 2 or any(step.kind is not Kind.ASSIGN for step in above[-2:]):
        return 0
    numbers = [node for node in walk(above[-1].target) if isinstance(node, Number) and node.text.isdigit()]
    if not numbers:
        return 0
    counter, count = _counter(*rows), int(numbers[0].text)
    closing = below[0] if below and below[0].kind is Kind.ASSIGN else None
    ends = _difference(above[-1].target, closing.target) if closing else None
    if closing and ends and ends[0] == numbers[0]:
        last, rule = ends[1], replaced(Tuple((closing.target, closing.value)), ends[1], counter)
    else:
        closing, last = None, _bound(above[-1].target, [*above, *below])
        rule = _generalised(rows[-2], rows[-1], count, counter)
    taken = 0
    while taken < min(len(rows), len(above)) and _instance(rule, counter, count - taken) == rows[-1 - taken]:
        taken += 1
    if taken < 2 - bool(closing):
        return 0
    first, final = above[-taken], closing or above[-1]
    body = replace(final, target=rule.operands[0], value=rule.operands[1], line=first.line)
    span = Range("up", Number(str(count - taken + 1)), last, ONE)
    above[-taken:] = [Step(Kind.FOR, first.line, final.end_line, span, counter, [body], text=first.text)]
    return int(closing is not None)


def _generalised(before: Expr, row: Expr, count: int, counter: Expr) -> Expr:
    """The row, with the counter wherever a number has grown since the row before."""
    if isinstance(row, Number) and row != before and row.text.isdigit():
        gap = int(row.text) - count
        return Binary("+" if gap > 0 else "-", counter, Number(str(abs(gap)))) if gap else counter
    if len(before.operands) != len(row.operands):
        return row
    pairs = zip(before.operands, row.operands, strict=True)
    return row.rebuilt([_generalised(old, new, count, counter) for old, new in pairs])


def _instance(rule: Expr, counter: Expr, count: int) -> Expr:
    match rule:
        case Binary("+" | "-" as sign, left, Number(gap)) if left == counter and gap.isdigit():
            return Number(str(count + int(sign + gap)))
    if rule == counter:
        return Number(str(count))
    return rule.rebuilt([_instance(operand, counter, count) for operand in rule.operands])


def _bound(target: Expr, steps: Sequence[Step]) -> Expr:
    """How far another step reads the sequence, as `T(1) + … + T(n)` does."""
    name = target.operands[0].label if target.operands else ""
    for node in (node for step in steps for node in walk(step.value)):
        match node:
            case Over(_, term, _, Range(last=last)) if any(part.label == name for part in walk(term)):
                return last
            case Slice(Variable(base), _, last) if base == name:
                return last
    return INFINITY
