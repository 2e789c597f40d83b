"""Steps as written, as statements with one effect each. A counted loop becomes its start, test and update."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, TypeAlias

from beryllium_lsp.checking.form.terms import Speller
from beryllium_lsp.checking.form.trees import MEMORY, MIRRORED, length, negation, plus, tags, variables
from beryllium_lsp.checking.form.trees import field as field_of
from beryllium_lsp.steps.expressions import (
    ABSENT,
    EMPTY,
    ONE,
    TRUE,
    ZERO,
    Assign,
    Binary,
    BinaryOperator,
    Call,
    Conditional,
    Expr,
    Index,
    Keyword,
    List,
    New,
    Number,
    Operation,
    Post,
    Range,
    Slice,
    Tuple,
    Variable,
    replaced,
)
from beryllium_lsp.steps.identifiers import split_name
from beryllium_lsp.steps.normalise.vocabulary import is_failure
from beryllium_lsp.steps.procedures import Kind, Step

# "loop" runs while its value holds, and "each" runs over its value's items.
Head: TypeAlias = Literal["assign", "do", "test", "loop", "each", "return", "throw", "break", "continue"]
EXITS = frozenset({"return", "throw", "break", "continue"})
_PLAIN: dict[Kind, Head] = {Kind.THROW: "throw", Kind.BREAK: "break", Kind.CONTINUE: "continue"}
_LONGEST_CHAIN = 5
_DIAGNOSTICS = frozenset({"log", "debug", "trace"})
_ORDERINGS: dict[str, BinaryOperator] = {".Less": "<", ".Equal": "==", ".Greater": ">"}


@dataclass(slots=True)
class Statement:
    head: Head
    step: Step
    value: Expr = ABSENT
    target: Expr = ABSENT  # for a counted loop, its counter
    body: list[Statement] = field(default_factory=list)
    otherwise: list[Statement] = field(default_factory=list)
    lines: tuple[int, ...] = ()  # of the other steps that were merged into it
    is_implied: bool = False  # the start or the update of a `for`, which has no step of its own


def statements(block: Sequence[Step], speller: Speller) -> list[Statement]:
    found: list[Statement] = []
    for step in block:
        for statement in _statements_of(step, speller):
            found.append(statement)
            _merge_swap(found)
            _merge_pop(found)
            _spread_three_ways(found)
    return found


def _statements_of(step: Step, speller: Speller) -> list[Statement]:
    match step.kind:
        case Kind.ASSIGN:
            before, (target, value), after = _effects(
                step, speller.term(step.target), speller.term(step.value)
            )
            return [*before, *_assignments(step, target, value), *after]
        case Kind.DO | Kind.PROSE:
            return _done(step, speller.term(step.value, for_effect=True), speller.language)
        case Kind.RETURN:
            before, (value,), _ = _effects(step, speller.term(step.value))
            return [*before, *_returns(step, value)]
        case Kind.IF if step.value != ABSENT:
            before, (test,), after = _effects(step, speller.test(step.value))
            body, otherwise = statements(step.body, speller), statements(step.tail, speller)
            return [*before, Statement("test", step, test, ABSENT, [*after, *body], otherwise)]
        case Kind.WHILE | Kind.REPEAT:
            return [_while(step, speller)]
        case Kind.FOR:
            return _for(step, speller)
        case Kind.SWITCH:
            return _cases(speller.term(step.value), step.body, speller)
        case kind if kind in _PLAIN:
            return [Statement(_PLAIN[kind], step, speller.term(step.value))]
        case Kind.GOTO:
            return [Statement("break", step)]
        case Kind.CATCH:
            return [Statement("test", step, ABSENT, ABSENT, statements(step.body, speller))]
    return statements([*step.body, *step.tail], speller)


def _effects(step: Step, *trees: Expr) -> tuple[list[Statement], list[Expr], list[Statement]]:
    """The assignments inside some expressions that come before them, what is left, and those that follow."""
    before: list[Statement] = []
    after: list[Statement] = []

    def without(tree: Expr) -> Expr:
        if tags(tree).isdisjoint(("assign", "post")):
            return tree
        match tree := tree.rebuilt([without(operand) for operand in tree.operands]):
            case Assign(target, value):
                before.extend(_assignments(step, target, value))
                return target
            case Post(operator, target):
                after.append(Statement("assign", step, Binary(operator, target, ONE), target))
                return target
        return tree

    left = [without(tree) for tree in trees]
    # `a[i++] += x` was spelt out with its target twice.
    return before, left, list({statement.target: statement for statement in after}.values())


def _done(step: Step, effect: Expr, language: str) -> list[Statement]:
    before, (value,), after = _effects(step, effect)
    if isinstance(effect, Assign | Post):
        return [*before, *after]
    if step.kind is Kind.DO and language and _is_diagnostic(value):
        return []
    is_throw = isinstance(value, Call) and is_failure(value.name)
    return [*before, Statement("throw" if is_throw else "do", step, value), *after]


def _is_diagnostic(effect: Expr) -> bool:
    """Logging does no step, though it has the words of many."""
    return isinstance(effect, Call) and not _DIAGNOSTICS.isdisjoint(
        split_name(effect.name)[-1:] + split_name(effect.name)[:1]
    )


def _assignments(step: Step, target: Expr, value: Expr) -> list[Statement]:
    if isinstance(target, New):  # a pattern
        target = Tuple(target.arguments)
    match target, value:
        case Tuple(places) | List(places), Tuple(values) | List(values) if len(places) == len(values):
            if len(places) == 2 and places == values[::-1]:
                return [Statement("do", step, Operation("swap", places))]
            return [each for pair in zip(places, values, strict=True) for each in _assignments(step, *pair)]
        case _, Conditional(test, then, otherwise):
            arms = [_assignments(step, target, arm) if arm != target else [] for arm in (then, otherwise)]
            return [Statement("test", step, test, ABSENT, arms[0], arms[1])]
        case _, Operation("push", (holder, *_)) if holder == target:  # s = append(s, x)
            return [Statement("do", step, value)]
        case _, Call("union", (holder, List((item,)))) | Binary("|", holder, List((item,))) if (
            holder == target
        ):
            return [Statement("do", step, Operation("push", (holder, item)))]
        case Variable(), Call(name, arguments) | New(name, arguments) if name[:1].isupper():
            named = [each for each in arguments if isinstance(each, Keyword)]  # Node(left=a) sets a field
            fields = [Statement("assign", step, each.value, field_of(target, each.name)) for each in named]
            return [Statement("assign", step, value, target), *fields]
        case Variable(), List((Variable() as item,)):
            push = Operation("push", (target, item))
            return [Statement("assign", step, EMPTY, target), Statement("do", step, push)]
    return [Statement("assign", step, value, target)]


def _returns(step: Step, value: Expr) -> list[Statement]:
    if isinstance(value, Conditional):
        arms = _returns(step, value.then), _returns(step, value.otherwise)
        return [Statement("test", step, value.test, ABSENT, *arms)]
    return [Statement("return", step, value)]


def _while(step: Step, speller: Speller) -> Statement:
    written = speller.test(step.value)
    before, (test,), after = _effects(step, written)
    match written:
        case Assign(_, Operation("pop", (holder,))):
            test = Binary("!=", length(holder), ZERO)
    body, updates = statements(step.body, speller), statements(step.tail, speller)
    counted = [update.target for update in updates if isinstance(update.target, Variable)]
    counter = next((name for name in counted if name in variables(test)), ABSENT)
    loop = Statement("loop", step, test, counter, [*before, *after, *body, *updates])
    if speller.language == "cpp" and test.tag == "!=" and counter != ABSENT:
        _read_through(body, counter)
    if test == TRUE and len(body) > 1:
        _lift_exit(loop, body)
    return loop


def _read_through(block: Sequence[Statement], iterator: Expr) -> None:
    """An iterator stands for the item that it is at."""
    item = Index(MEMORY, iterator)
    for each in block:
        each.target, each.value = (replaced(tree, item, iterator) for tree in (each.target, each.value))
        _read_through([*each.body, *each.otherwise], iterator)


def _lift_exit(loop: Statement, body: Sequence[Statement]) -> None:
    """An endless loop that begins or ends with `if test: break` has that test."""
    for end in (body[0], body[-1]):
        if end.head == "test" and not end.otherwise and [each.head for each in end.body] == ["break"]:
            loop.lines = (loop.step.line, end.body[0].step.line)
            loop.step, loop.value = end.step, negation(end.value)
            loop.body = [each for each in loop.body if each is not end]
            return


def _for(step: Step, speller: Speller) -> list[Statement]:
    target, items, body = speller.term(step.target), speller.term(step.value), statements(step.body, speller)
    match target, items:
        case Tuple((position, item)), Call("enumerate", (sequence,)):
            body = [Statement("assign", step, Index(sequence, position), item), *body]
            target, items = position, Range("up", ZERO, plus(length(sequence), -1), ONE)
    if isinstance(items, Range) and not variables(target):
        target = Variable("_")
    if not (isinstance(items, Range) and isinstance(target, Variable)):
        return [Statement("each", step, items, target, body)]
    rises = items.direction == "up"
    match items.last:
        case Binary(sign, _, Number()) as last if sign == ("-" if rises else "+"):  # as `range` has it
            test = Binary("<" if rises else ">", target, plus(last, 1 if rises else -1))
        case last:
            test = Binary("<=" if rises else ">=", target, last)
    update = Statement("assign", step, Binary("+" if rises else "-", target, items.stride), target)
    start = Statement("assign", step, items.first, target, is_implied=True)
    return [start, Statement("loop", step, test, target, [*body, replace(update, is_implied=True)])]


def _cases(subject: Expr, cases: Sequence[Step], speller: Speller) -> list[Statement]:
    """A test for each case. Those of a long switch follow one another, so as not to nest deeply."""
    found: list[Statement] = []
    block, is_chain = found, len(cases) <= _LONGEST_CHAIN
    for case in cases:
        value, body = speller.term(case.value), statements(case.body, speller)
        body = body[:-1] if body and body[-1].step.kind is Kind.BREAK else body
        match subject, value:
            case Operation("compare", (left, right)), Index(Variable(name)) if name in _ORDERINGS:
                test: Expr = Binary(_ORDERINGS[name], left, right)
            case _ if subject in (ABSENT, TRUE) or value == ABSENT:
                test = value
            case _:
                test = Binary("==", subject, value)
        is_all_that_is_left = value == ABSENT or (subject.tag == "compare" and case is cases[-1])
        if is_chain and is_all_that_is_left and block is not found:
            block += body
        else:
            block.append(Statement("test", case, test, ABSENT, body))
            block = block[-1].otherwise if is_chain else block
    return found


def _merge_swap(block: list[Statement]) -> None:
    """`t = a; a = b; b = t` at the end of a block is one swap."""
    if len(block) < 3 or any(each.head != "assign" for each in block[-3:]):
        return
    saved, moved, restored = block[-3:]
    if (restored.value, saved.value, moved.value) == (saved.target, moved.target, restored.target):
        swap = Operation("swap", (moved.target, restored.target))
        block[-3:] = [Statement("do", saved.step, swap, lines=(moved.step.line, restored.step.line))]


def _merge_pop(block: list[Statement]) -> None:
    """Reading a container's end and then removing it, at the end of a block, is one pop."""
    if len(block) < 2 or block[-2].head != "assign":
        return
    read, removal = block[-2:]
    match read.value, removal.head, removal.value:
        case Operation("peek", (holder,), end), "do", Operation("pop", (other,)) if holder == other:
            pass
        case Index(holder, position), "assign", Slice(other, first, _) if (
            holder == other == removal.target and (position, first) == (ZERO, ONE)
        ):
            end = "front"
        case _:
            return
    block[-2:] = [replace(read, value=Operation("pop", (holder,), end), lines=(removal.step.line,))]


def _spread_three_ways(block: list[Statement]) -> None:
    """Less, equal and greater get a test each, at the end of a block, since any order of them is as good."""
    first = block[-1]
    if first.head != "test" or len(first.otherwise) != 1:
        return
    second = first.otherwise[0]
    match first.value, second.head, second.value:
        case Binary(one, left, right), "test", Binary(other, a, b) if {left, right} == {
            a,
            b,
        } and second.otherwise:
            left_over = {"<", "==", ">"} - {one, other if left == a else MIRRORED.get(other, "")}
            if len(left_over) == 1:
                test = Binary(MIRRORED[left_over.pop()], right, left)
                third = Statement("test", second.step, test, ABSENT, second.otherwise)
                block[-1:] = [replace(first, otherwise=[]), replace(second, otherwise=[]), third]
