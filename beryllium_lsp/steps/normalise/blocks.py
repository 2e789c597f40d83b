"""The walk over a procedure's blocks that applies every other rule."""

from __future__ import annotations

from collections.abc import Sequence

from beryllium_lsp.steps.expressions import (
    ABSENT,
    Call,
    Expr,
    List,
    Operation,
    Over,
    Slice,
    String,
    Unary,
    Variable,
    bare,
)
from beryllium_lsp.steps.normalise.algebra import as_test, container, negate
from beryllium_lsp.steps.normalise.idioms import spelt_out
from beryllium_lsp.steps.normalise.loops import normalise_while
from beryllium_lsp.steps.normalise.statements import (
    Context,
    as_extremum,
    assignments,
    derived,
    merge_pop,
    merge_swap,
    on_first_line,
    returns,
    written_out,
)
from beryllium_lsp.steps.normalise.vocabulary import is_failure
from beryllium_lsp.steps.procedures import LOOPS, Kind, Step

# Turning a guard into a branch nests the rest of its block, so it stops at this depth.
_MAX_GUARD_DEPTH = 30
_EXITS = frozenset({Kind.RETURN, Kind.THROW, Kind.BREAK})
_TESTS = frozenset({Kind.IF, Kind.WHILE, Kind.REPEAT})
_HEADERS = _TESTS | {Kind.FOR}
_ASSIGN = Kind.ASSIGN  # a member of an enum is slow to look up


def normalise_block(
    block: Sequence[Step], context: Context, depth: int, skip: Kind | None = None
) -> list[Step]:
    """`skip` is the jump, a continue or a bare return, that does the same as reaching the block's end."""
    done: list[Step] = []
    block = [each for step in block for each in (step.body and spelt_out(step)) or (step,)]
    for position, step in enumerate(block):
        if step.kind is _ASSIGN:
            _assignment(step, done, context, depth)
            continue
        is_last = position + 1 == len(block)
        if skip and not is_last and depth < _MAX_GUARD_DEPTH and _is_guard(step, skip):
            _compound(_guarded(step, block[position + 1 :]), done, context, depth, skip)
            break
        if step.body or step.tail or step.kind in _HEADERS:
            _compound(step, done, context, depth, skip if is_last else None)
        else:
            _simple(step, done, context, depth)
    return done


def _is_guard(step: Step, skip: Kind) -> bool:
    if step.kind is not Kind.IF or step.tail or not step.body:
        return False
    jump = step.body[-1]
    return jump.kind is skip and not jump.label and jump.value == ABSENT


def _guarded(guard: Step, rest: Sequence[Step]) -> Step:
    """`if t: continue`, then the rest, as `if not t: rest`."""
    *skipping, skip = guard.body
    test, body, tail = (guard.value, skipping, rest) if skipping else (Unary("not", guard.value), rest, [])
    return Step(
        Kind.IF, guard.line, rest[-1].end_line, test, ABSENT, body, tail, "", guard.text, (skip.line,)
    )


def _effects(origin: Step, effects: Sequence[tuple[Expr, Expr]], context: Context, depth: int) -> list[Step]:
    steps = [step for target, value in effects for step in written_out(origin, target, value)]
    return normalise_block(steps, context, depth)


def _assignment(step: Step, done: list[Step], context: Context, depth: int) -> None:
    if type(step.target) is Variable and type(bare(step.value)) is Over:
        done += _effects(step, [(step.target, step.value)], context, depth)
        return
    target, value = context.rewrite(step.target), context.rewrite(step.value)
    if type(target.value) is Call:
        context.arrays.add(target.value.name)
    if type(value.value) is List:
        context.has_list_literal = True
    if target.before or value.before:
        done += _effects(step, value.before + target.before, context, depth)
    if value.calls or target.value != value.value:
        done += assignments(step, target.value, value.value, value.calls + target.calls)
    if target.after or value.after:
        done += _effects(step, value.after + target.after, context, depth)
    elif len(done) > 2 and type(value.value) is Variable and done[-1].kind is Kind.ASSIGN:
        merge_swap(done)
    elif len(done) > 1 and type(value.value) is Slice:
        merge_pop(done)


def _simple(step: Step, done: list[Step], context: Context, depth: int) -> None:
    rewritten = context.rewrite(step.value, for_effect=step.kind is Kind.DO)
    value = rewritten.value
    if rewritten.before:
        done += _effects(step, rewritten.before, context, depth)
    if type(value) is Operation and value.name == "store":
        target, stored = value.arguments
        done += assignments(step, target, stored, rewritten.calls)
    elif step.kind is Kind.RETURN:
        done += returns(step, value, rewritten.calls)
    elif type(value) is Call and _fails(value):
        done.append(derived(step, Kind.THROW, ABSENT))
    elif step.kind is not Kind.DO or rewritten.calls or not (rewritten.before or rewritten.after):
        # What an error says differs in every implementation.
        plain = derived(step, step.kind, ABSENT if step.kind is Kind.THROW else value)
        plain.label, plain.calls = step.label, rewritten.calls
        done.append(plain)
        if len(done) > 1 and value.tag in ("pop", "remove") and step.kind is Kind.DO:
            merge_pop(done)
    if rewritten.after and step.kind is not Kind.RETURN:
        done += _effects(step, rewritten.after, context, depth)


def _fails(call: Call) -> bool:
    return bool(call.arguments) and type(call.arguments[0]) is String and is_failure(call.name)


def _compound(step: Step, done: list[Step], context: Context, depth: int, skip: Kind | None) -> None:
    kind = step.kind
    header = context.rewrite(step.value)
    result = derived(step, kind, as_test(header.value) if kind in _TESTS else header.value)
    result.label, result.calls, result.absorbed = step.label, header.calls, step.absorbed
    skip = skip if kind is Kind.IF else None
    body = normalise_block(step.body, context, depth + 1, Kind.CONTINUE if kind in LOOPS else skip)
    tail = normalise_block(step.tail, context, depth + 1, skip) if step.tail else []
    after: list[Step] = []
    if header.before or header.after:
        line = on_first_line(step, kind)
        before = _effects(line, header.before, context, depth)
        after = _effects(line, header.after, context, depth)
        if kind is Kind.WHILE:
            body, after = before + after + body, []
        elif kind is Kind.REPEAT:
            body, after = body + before + after, []
        else:
            done += before
    result.body, result.tail = body, tail
    if kind is Kind.WHILE:
        result = normalise_while(result, done)
        result.body, result.tail = [*result.body, *result.tail], ()
    elif kind is Kind.FOR:
        result.target, result.value = context.rewrite(step.target).value, container(result.value)
    elif kind is Kind.IF:
        if tail and not body:
            result.value, result.body, result.tail = negate(result.value), tail, ()
        result = as_extremum(result)
        if result.tail and result.body[-1].kind in _EXITS:  # an `else` after a jump adds nothing
            after, result.tail = [*after, *result.tail], ()
            result.end_line = result.body[-1].end_line
    done += [result, *after]
