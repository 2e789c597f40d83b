"""Readings that depend on the rest of the procedure."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from itertools import zip_longest

from beryllium_lsp.pseudocode.meaning.operators import (
    BIG_OPERATORS,
    CONDITIONS,
    element_of,
    table_of,
    within_depth,
)
from beryllium_lsp.pseudocode.vocabulary import vocabulary
from beryllium_lsp.steps.expressions import (
    ABSENT,
    Binary,
    Call,
    Expr,
    Field,
    Index,
    Number,
    Over,
    Tuple,
    Variable,
    walk,
)
from beryllium_lsp.steps.procedures import Kind, Step, walk_steps

_OPERATIONS = vocabulary("length size min max sum neighbours output copy push abs")
_EDGE_SETS = vocabulary("e edges arcs")


def resolve_names(block: Sequence[Step]) -> None:
    """`dist(v)` is an element if some `dist(u)` is assigned to, and `A_key` is if `key` is a variable.

    `|x|` is no size if x is also multiplied.
    """
    steps = list(walk_steps(block))
    variables = {variable.name for step in steps for variable in _variables(step)}
    ranks: dict[str, int] = defaultdict(int)  # how many positions each table is assigned at
    for table, positions in (table_of(step.target) for step in steps):
        if isinstance(table, Variable) and table.name not in _OPERATIONS:
            ranks[table.name] = max(ranks[table.name], len(positions))

    text = " ".join(step.text for step in steps)
    scalars = {
        operand
        for step in steps
        for node in walk(step.value)
        if node.tag in ("*", "/", "**", "neg")
        for operand in node.operands
    }

    def resolve(expression: Expr) -> Expr:
        operands = [resolve(operand) for operand in expression.operands]
        match expression:
            case Variable(name) if name[1:2] == "_" and name[2:] in variables:
                return Index(Variable(name[0]), Variable(name[2:]))
            case Call("length", [Variable(name) as x]) if (
                x in scalars and name.islower() and f"|{name}|" in text
            ):
                return Call("abs", (x,))
            case Call("random", [_]) if bounds := _uniform(operands[0]):
                return Call("random", bounds)
            case Over("list", Call(name, [_])) if name in ("argmin", "argmax"):  # `argmax f(x) ∀ x ∈ S`
                return Over(BIG_OPERATORS[name], operands[0].operands[0], *operands[1:])
            case Call("I" | "Ind", [test]) if test.tag in CONDITIONS:  # an indicator
                return operands[0]
            case Call("gradient", [Variable(name)]) if f"∇{name}" in variables:
                return Variable(f"∇{name}")
            case Call(name, arguments) if 0 < len(arguments) <= ranks[name]:
                return element_of(Variable(name), operands)
        return expression.rebuilt(operands)

    for step in steps:
        step.value, step.target = within_depth(resolve(step.value)), within_depth(resolve(step.target))


def _uniform(law: Expr) -> tuple[Expr, ...]:
    """The bounds of `U(a, b)` and `Unif[a, b]`."""
    name, bounds = (law, law.arguments) if isinstance(law, Call) else table_of(law)
    return tuple(bounds) if name.label.lower() in ("u", "unif", "uniform") else ()


def resolve_additions(block: Sequence[Step]) -> None:
    """ "Add x to s" is arithmetic if s is given a number anywhere."""
    steps = list(walk_steps(block))
    numbers = {step.target for step in steps if step.kind is Kind.ASSIGN and _is_number(step.value)}
    for step in steps:
        match step.kind, step.value:
            case Kind.DO, Call("push", [total, amount]) if total in numbers:
                step.kind, step.target, step.value = Kind.ASSIGN, total, Binary("+", total, amount)


def _is_number(value: Expr) -> bool:
    return isinstance(value, Number) or (isinstance(value, Call | Field) and value.name in ("length", "size"))


def with_results_returned(block: Sequence[Step], is_last: bool = True) -> list[Step]:
    """ "Output x" returns x where nothing follows it, or only "stop"."""
    steps: list[Step] = []
    for step, following in zip_longest(block, block[1:]):
        if steps and steps[-1].kind is Kind.RETURN and _only_stops(step):
            continue
        ends = _only_stops(following) if following else is_last
        is_branch = ends and step.kind is Kind.IF and bool(step.tail)
        step.body, step.tail = (with_results_returned(part, is_branch) for part in (step.body, step.tail))
        match step.value:
            case Call("output" | "Output", [result]) if (
                ends and step.kind is Kind.DO and "output" in step.text.lower()
            ):
                step.kind, step.value = Kind.RETURN, result
        steps.append(step)
    return steps


def _only_stops(step: Step) -> bool:
    return step.kind is Kind.RETURN and step.value == ABSENT


def resolve_edge_loops(block: Sequence[Step], known: frozenset[Expr] = frozenset()) -> None:
    """`for each (u, v) ∈ E` runs over the neighbours of u if u has a value already, and v has none."""
    for step in block:
        match step.kind, step.target:
            case Kind.FOR, Tuple([start, end]) if step.value.label.lower() in _EDGE_SETS:
                if start in known and end not in known:
                    step.target, step.value = end, Call("neighbours", (start,))
        own = known.union(_variables(step))
        resolve_edge_loops(step.body, own)
        resolve_edge_loops(step.tail, own)
        known = known if step.kind is Kind.FOR else own


def _variables(step: Step) -> list[Variable]:
    return [node for part in (step.value, step.target) for node in walk(part) if isinstance(node, Variable)]
