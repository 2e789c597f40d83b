"""Arrays as Julia, MATLAB and Fortran write them. Positions stay as written: from 1, both ends included."""

from __future__ import annotations

from collections.abc import Sequence

from beryllium_lsp.source.lowering.expressions import indexed
from beryllium_lsp.source.lowering.state import MAX_ITEMS
from beryllium_lsp.steps.expressions import (
    ABSENT,
    ONE,
    Binary,
    Call,
    Expr,
    Number,
    Range,
    Slice,
    Unary,
    Variable,
    replaced,
    walk,
)

END: Expr = Variable("end")
ALL: Expr = Slice(ABSENT, ABSENT, ABSENT)  # a bare colon
LAST: Expr = Unary("neg", ONE)
# An array that is spelled out again for each `end` must be small, or nesting them doubles the size each time.
_MAX_REPEATED_NODES = 12


def length(items: Expr, *_: Expr) -> Expr:
    return Call("length", (items,))


def positions(items: Expr, *_: Expr) -> Expr:
    return Range("up", ONE, length(items), ONE)


def span(first: Expr, last: Expr, stride: Expr = ONE) -> Expr:
    match stride:
        case Unary("neg", back):
            return Range("down", first, last, back)
    return Range("up", first, last, stride)


def subscripted(base: Expr, subscripts: Sequence[Expr]) -> Expr:
    """`a(:)` is `a`, a range is a slice, and a position counted from `end` is negative."""
    if all(subscript == ALL for subscript in subscripts):
        return base
    if tuple(subscripts) == (Range("down", END, ONE, ONE),):
        return Call("reverse", (base,))
    is_small = next((False for count, _ in enumerate(walk(base)) if count > _MAX_REPEATED_NODES), True)
    size = length(base if is_small else ABSENT)
    return indexed(base, [_position(subscript, size) for subscript in subscripts[: MAX_ITEMS // 2]])


def _position(subscript: Expr, size: Expr) -> Expr:
    match subscript:
        case Variable():
            return LAST if subscript == END else subscript
        case Binary("-", Variable("end"), Number(back)) if back.isdecimal():
            return Unary("neg", Number(str(int(back) + 1)))
        case Range(_, first, last):
            return Slice(ABSENT, _sized(first, size), ABSENT if last == END else _sized(last, size))
    return _sized(subscript, size)


def _sized(position: Expr, size: Expr) -> Expr:
    return replaced(position, END, size) if END in walk(position) else position
