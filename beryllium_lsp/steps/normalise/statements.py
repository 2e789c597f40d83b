"""Simple statements in normal form: one effect a step."""

from __future__ import annotations

from dataclasses import dataclass, field

from beryllium_lsp.steps.expressions import (
    ABSENT,
    EMPTY,
    FALSE,
    INFINITY,
    ONE,
    TRUE,
    ZERO,
    Binary,
    Call,
    Conditional,
    Constant,
    Expr,
    Index,
    List,
    Number,
    Operation,
    Over,
    Range,
    Slice,
    Tuple,
    Unary,
    Variable,
    bare,
)
from beryllium_lsp.steps.normalise.algebra import binary, choice
from beryllium_lsp.steps.normalise.rewriting import Rewritten, rewrite, rewrite_within
from beryllium_lsp.steps.procedures import CallSite, Kind, Procedure, Step

POSITION: Expr = Variable("i")
_STARTS = {"sum": ZERO, "product": ONE, "list": EMPTY, "any": FALSE, "all": TRUE}


@dataclass(slots=True)
class Context:
    """The procedure being normalised, and what has been learnt about it so far."""

    procedure: Procedure
    sets: set[Expr] = field(default_factory=set)
    arrays: set[str] = field(default_factory=set)  # the names that are assigned to as if called
    has_list_literal: bool = False
    self_calls: int = 0

    def rewrite(self, expression: Expr, for_effect: bool = False) -> Rewritten:
        result = rewrite(expression, for_effect)
        for call in result.calls:
            if call.name == self.procedure.name:  # only then does the procedure matter
                result = rewrite_within(expression, self.procedure, for_effect)
                self.self_calls += result.self_calls
                break
        if result.sets:
            self.sets.update(result.sets)
        return result


def derived(origin: Step, kind: Kind, value: Expr, target: Expr = ABSENT, *body: Step) -> Step:
    """A step that stands for part of another, on the same lines."""
    return Step(kind, origin.line, origin.end_line, value, target, body, (), "", origin.text, (), ())


def on_first_line(origin: Step, kind: Kind, value: Expr = ABSENT, target: Expr = ABSENT) -> Step:
    """A step, still to normalise, for something that another's first line does."""
    return Step(kind, origin.line, origin.line, value, target, text=origin.text)


def written_out(origin: Step, target: Expr, value: Expr) -> list[Step]:
    """An assignment inside an expression, or a comprehension, as plain steps still to normalise."""
    over = bare(value)
    if not isinstance(over, Over):
        return [on_first_line(origin, Kind.ASSIGN, value, target)]
    is_filtered = over.test not in (ABSENT, TRUE)
    match over.how, bare(over.element):
        case "list", Number() | Constant() | Unary("neg") if not is_filtered:
            filling = _filling(origin, target, over.variable, over.element)
            return [derived(origin, Kind.FOR, over.items, over.variable, filling)]
    inner = _one_round(origin, target, over)
    if is_filtered:
        inner = derived(origin, Kind.IF, over.test, ABSENT, inner)
    start = derived(origin, Kind.ASSIGN, _STARTS.get(over.how, INFINITY), target)
    return [start, derived(origin, Kind.FOR, over.items, over.variable, inner)]


def _one_round(origin: Step, target: Expr, over: Over) -> Step:
    """What a comprehension does to its result for one element."""
    match over.how, over.element:
        case "sum", term:
            return derived(origin, Kind.ASSIGN, Binary("+", target, term), target)
        case "product", factor:
            return derived(origin, Kind.ASSIGN, Binary("*", target, factor), target)
        case "list", Tuple((key, item)) if key == over.variable:  # a dictionary
            return _filling(origin, target, key, item)
        case "list", item:
            return derived(origin, Kind.DO, Call("push", (target, item)))
        case "any", test:
            return derived(origin, Kind.IF, test, ABSENT, derived(origin, Kind.ASSIGN, TRUE, target))
        case "all", test:
            return derived(
                origin, Kind.IF, Unary("not", test), ABSENT, derived(origin, Kind.ASSIGN, FALSE, target)
            )
    best = Variable("best") if over.how.startswith("arg") else target
    updates = [derived(origin, Kind.ASSIGN, over.element, best)]
    if best != target:
        updates.append(derived(origin, Kind.ASSIGN, over.variable, target))
    return derived(
        origin, Kind.IF, Binary("<" if "min" in over.how else ">", over.element, best), ABSENT, *updates
    )


def _filling(origin: Step, array: Expr, position: Expr, item: Expr) -> Step:
    return derived(origin, Kind.ASSIGN, item, Index(array, position))


def assignments(origin: Step, target: Expr, value: Expr, calls: tuple[CallSite, ...]) -> list[Step]:
    """The steps for `target = value`, both already normal."""
    steps = _assignments(origin, target, value)
    steps[0].calls = calls
    return steps


def _assignments(origin: Step, target: Expr, value: Expr) -> list[Step]:
    # Most values fit no rule, and a `match` would take long to find that out.
    if type(value) not in (Binary, Tuple, List, Operation, Conditional) or not value.operands:
        return [derived(origin, Kind.ASSIGN, value, target)]
    match value, target:
        case Binary("*", List((item,)), size), _:
            positions = Range("up", ZERO, binary("-", size, ONE), ONE)
            return [derived(origin, Kind.FOR, positions, POSITION, _filling(origin, target, POSITION, item))]
        case Binary("|", held, List((item,))), _ if held == target:  # S ∪ {x}
            return [derived(origin, Kind.DO, Operation("push", (target, item)))]
        case Binary(), _:
            pass
        case Tuple(values) | List(values), Tuple(places) | List(places) if len(places) == len(values):
            if len(places) == 2 and places == values[::-1]:
                return [derived(origin, Kind.DO, Operation("swap", places))]
            return [step for pair in zip(places, values, strict=True) for step in _assignments(origin, *pair)]
        case Operation("min" | "max" as extremum, (a, b)), _ if target in (a, b):
            other = b if a == target else a
            test = Binary("<", other, target) if extremum == "min" else Binary("<", target, other)
            return [derived(origin, Kind.IF, test, ABSENT, derived(origin, Kind.ASSIGN, other, target))]
        case Operation("push", (held, _)), _ if held == target:  # s = append(s, x)
            return [derived(origin, Kind.DO, value)]
        case List((Variable() | Tuple() as item,)), Variable():
            push = Operation("push", (target, item))
            return [derived(origin, Kind.ASSIGN, EMPTY, target), derived(origin, Kind.DO, push)]
        case Conditional(condition, then, otherwise), _:
            branch = derived(origin, Kind.IF, condition, ABSENT, *_assignments(origin, target, then))
            branch.tail = _assignments(origin, target, otherwise) if otherwise != target else ()
            return [branch]
    return [derived(origin, Kind.ASSIGN, value, target)]


def returns(origin: Step, value: Expr, calls: tuple[CallSite, ...]) -> list[Step]:
    if type(value) is not Conditional:
        steps = [derived(origin, Kind.RETURN, value)]
    else:
        early = derived(origin, Kind.IF, value.test, ABSENT, *returns(origin, value.then, ()))
        steps = [early, *returns(origin, value.otherwise, ())]
    steps[0].calls = calls
    return steps


def as_extremum(branch: Step) -> Step:
    """`if a < b: x = a else: x = b` as `x = min(a, b)`; any other branch as it is."""
    if len(branch.body) == len(branch.tail) == 1:
        then, otherwise = branch.body[0], branch.tail[0]
        if then.kind is otherwise.kind is Kind.ASSIGN and then.target == otherwise.target:
            value = choice(branch.value, then.value, otherwise.value)
            if not isinstance(value, Conditional):
                step = derived(branch, Kind.ASSIGN, value, then.target)
                step.absorbed, step.calls = (then.line, otherwise.line), branch.calls
                return step
    return branch


def merge_pop(block: list[Step]) -> None:
    """Replace the reading of an element and its removal, at the end of a block, with one pop."""
    read, removal = block[-2:]
    if read.kind is not Kind.ASSIGN or read.value.operands[:1] != removal.value.operands[:1]:
        return
    match read.value, removal.value:
        case Operation("peek"), Operation("pop", (holder,), flavour):
            pass
        case Operation("peek"), Slice(holder, first) if removal.target == holder and first in (ABSENT, ZERO):
            flavour = ""
        case Index(_, Number("0")), Slice(holder, Number("1")) if removal.target == holder:
            flavour = "queue"
        case Operation("min" | "max"), Operation("remove", (holder, item)) if item == read.target:
            flavour = "heap"
        case _:
            return
    read.value, read.end_line = Operation("pop", (holder,), flavour), removal.end_line
    read.absorbed = (*read.absorbed, removal.line)
    del block[-1]


def merge_swap(block: list[Step]) -> None:
    """Replace `t = a; a = b; b = t` at the end of a block with one swap."""
    saved, moved, restored = block[-3:]
    if (
        restored.value == saved.target
        and saved.kind is moved.kind is Kind.ASSIGN
        and saved.value == moved.target
        and moved.value == restored.target
    ):
        swap = derived(saved, Kind.DO, Operation("swap", (moved.target, restored.target)))
        swap.end_line, swap.absorbed = restored.end_line, (moved.line, restored.line)
        block[-3:] = [swap]
