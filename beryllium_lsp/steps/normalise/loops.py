"""Loops in normal form: whatever counts or iterates is a FOR."""

from __future__ import annotations

from beryllium_lsp.steps.expressions import (
    ONE,
    TRUE,
    ZERO,
    Binary,
    Call,
    Expr,
    New,
    Operation,
    Range,
    Tuple,
    Variable,
    replaced,
    walk,
)
from beryllium_lsp.steps.normalise.algebra import binary, has_items, negate, pointee
from beryllium_lsp.steps.procedures import Kind, Step, walk_steps

# How many steps back the counter's first value is looked for.
_START_REACH = 3


def normalise_while(loop: Step, earlier: list[Step]) -> Step:
    """Rewrite a WHILE whose parts are normal. The step that starts a counter is taken out of `earlier`."""
    if loop.value == TRUE and not loop.tail:
        _lift_exit_test(loop)
    if loop.kind is Kind.WHILE and not any(
        rule(loop, earlier) for rule in (_as_iteration, _as_count, _as_countdown)
    ):
        _spell_out_emptiness(loop)
    return loop


def _leaves(step: Step) -> bool:
    return step.kind is Kind.IF and len(step.body) == 1 and step.body[0].kind is Kind.BREAK and not step.tail


def _lift_exit_test(loop: Step) -> None:
    body = loop.body
    if len(body) > 1 and (_leaves(body[0]) or _leaves(body[-1])):
        test, loop.body = (body[0], body[1:]) if _leaves(body[0]) else (body[-1], body[:-1])
        loop.kind = Kind.WHILE if test is body[0] else Kind.REPEAT
        loop.value, loop.calls = negate(test.value), test.calls
        loop.absorbed = (test.line, test.body[0].line)


def _take_start(variable: Expr, loop: Step, earlier: list[Step]) -> Expr:
    """The variable's value on entering the loop, or the variable itself."""
    for back in range(1, min(_START_REACH, len(earlier)) + 1):
        step = earlier[-back]
        if step.kind is not Kind.ASSIGN:
            break
        if step.target == variable:
            del earlier[-back]
            loop.absorbed += (step.line,)
            loop.calls = (*(loop.calls or ()), *(step.calls or ()))
            return step.value
        if variable in walk(step.value):
            break
    return variable


def _as_iteration(loop: Step, earlier: list[Step]) -> bool:
    """`while it.hasNext(): x = it.next()`."""
    match loop.value:
        case Call(name, (iterator,)) if name.lower() in ("hasnext", "movenext"):
            loop.kind, loop.target, loop.value = Kind.FOR, iterator, _take_start(iterator, loop, earlier)
            match loop.body:
                case [Step(Kind.ASSIGN) as first, *rest] if first.value.operands[-1:] == (iterator,):
                    loop.target, loop.body, loop.absorbed = first.target, rest, (*loop.absorbed, first.line)
            return True
    return False


def _as_count(loop: Step, earlier: list[Step]) -> bool:
    """`while i < n: ...; i += 1`."""
    test = loop.value
    if not isinstance(test, Binary) or test.operator not in ("<", "<=", "!="):
        return False
    updates = list(loop.tail or loop.body[-1:])
    for update in updates:
        if (advance := _advance(update)) and update.target in (test.left, test.right):
            break
    else:
        return False
    counter, rising = update.target, advance.operator == "+"
    bound = test.right if test.left == counter else test.left
    if test.operator != "!=" and rising != (test.left == counter):
        return False
    if not loop.tail:
        # A `while` whose body also moves the counter or the bound is not counting.
        moved = (step.target for step in walk_steps(loop.body[:-1]))
        if any(target in (counter, bound) for target in moved) or len(loop.body) == 1:
            return False
        loop.body = loop.body[:-1]
    else:
        loop.tail = [step for step in updates if step is not update]
    last = bound if test.operator == "<=" else binary("-" if rising else "+", bound, ONE)
    first = _take_start(counter, loop, earlier)
    loop.kind, loop.target, loop.absorbed = Kind.FOR, counter, (*loop.absorbed, update.line)
    loop.value = Range("up" if rising else "down", first, last, advance.right)
    if test.operator == "!=":
        _read_through_iterator(loop, bound)
    return True


def _read_through_iterator(loop: Step, end: Expr) -> None:
    """`for (it = begin; it != end; ++it)` that uses `*it` is `for it in items`."""
    item = pointee(loop.target)
    users = [step for step in walk_steps(loop.body) if item in (*walk(step.value), *walk(step.target))]
    for step in users:
        step.target, step.value = (replaced(part, item, loop.target) for part in (step.target, step.value))
    if users:
        match end:
            case Call(_, (items,)) | items:
                loop.value = items


def _as_countdown(loop: Step, earlier: list[Step]) -> bool:
    """`while (n--)` and `while (n-- > 0)`."""
    if len(loop.body) < 2 or loop.body[0].line != loop.line:
        return False
    match _advance(loop.body[0]):
        case Binary("-", counter) if loop.value in (counter, Binary("<", ZERO, counter)):
            first = binary("-", _take_start(counter, loop, earlier), ONE)
            loop.kind, loop.target, loop.body = Kind.FOR, counter, loop.body[1:]
            loop.value = Range("down", first, ZERO, ONE)
            return True
    return False


def _advance(step: Step) -> Binary | None:
    """The value of `x = x + stride` or `x = x - stride`."""
    match step.value:
        case Binary("+" | "-", counter) as value if step.kind is Kind.ASSIGN and counter == step.target:
            return value
    return None


def _spell_out_emptiness(loop: Step) -> None:
    """`while queue` and `while x = pop(queue)` run until the queue is empty."""
    if not (isinstance(loop.value, (Variable, Tuple, New)) or loop.value.tag == "and"):
        return
    holders = {}
    for step in walk_steps(loop.body[:3]):
        for node in walk(step.value):
            match node:
                case Operation("pop" | "peek", (queue,)):
                    holders[queue] = queue
                    if step.line == loop.line:
                        holders[step.target] = queue

    def spelt(test: Expr) -> Expr:
        match test:
            case Binary("and", left, right):
                return Binary("and", spelt(left), spelt(right))
        return has_items(holders[test]) if test in holders else test

    loop.value = spelt(loop.value)
