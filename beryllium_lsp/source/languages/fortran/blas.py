"""BLAS calls on rows and columns of a matrix, as the loops that they stand for.

In `dscal(n, c, a(i, j), 1)`, `a(i, j)` is no element but where a column starts. Calls on whole vectors are
left to the normal form, which reads them as formulas.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial, reduce
from typing import NamedTuple

from beryllium_lsp.steps.expressions import (
    ABSENT,
    ONE,
    ZERO,
    Assign,
    Binary,
    Call,
    Expr,
    Index,
    Number,
    Over,
    Range,
    String,
    Variable,
)

# No name in Fortran starts with an underscore.
_ROW, _COLUMN = Variable("_i"), Variable("_j")


class Loop(NamedTuple):
    counter: Expr
    first: Expr
    size: Expr

    @property
    def positions(self) -> Expr:
        return Range("up", self.first, _sum([self.first, self.size], less=ONE), ONE)

    def position(self, first: Expr) -> Expr:
        """Where the counter is in an array that it enters at `first`."""
        return _sum([self.counter, first], less=self.first)


class Vector(NamedTuple):
    """With a stride of 1 it runs down a column, and with any other along a row."""

    start: Expr
    stride: Expr

    def loop(self, counter: Expr, size: Expr) -> Loop:
        match self.start:
            case Index(Index(_, row), column):
                return Loop(counter, row if self.stride == ONE else column, size)
        return Loop(counter, self.start.position if isinstance(self.start, Index) else ONE, size)

    def item(self, loop: Loop) -> Expr:
        match self.start:
            case Index(Index(matrix, row), column) if self.stride == ONE:
                return Index(Index(matrix, loop.position(row)), column)
            case Index(array, first):
                return Index(array, loop.position(first))
        return Index(self.start, loop.position(ONE))


def as_loops(call: Expr) -> tuple[Sequence[Loop], Expr] | None:
    """The loops, outermost first, and the effect within them."""
    match _routine(call), call.operands:
        case "scal", (size, factor, y, stride):
            loop, item = _each(Vector(y, stride), size)
            return [loop], Assign(item, Binary("*", item, factor))
        case "copy" | "swap" as name, (size, x, x_stride, y, stride):
            loop, item = _each(Vector(y, stride), size)
            other = Vector(x, x_stride).item(loop)
            return [loop], Assign(item, other) if name == "copy" else Call("swap", (other, item))
        case "axpy", (size, factor, x, x_stride, y, stride):
            loop, item = _each(Vector(y, stride), size)
            return [loop], _increased(item, factor, Vector(x, x_stride).item(loop))
        case "ger" | "geru" | "gerc", (height, width, factor, x, x_stride, y, stride, corner, _):
            rows, columns, item = _block(corner, height, width)
            product = Binary("*", Vector(x, x_stride).item(rows), Vector(y, stride).item(columns))
            return [rows, columns], _increased(item, factor, product)
        case "gemv", (String(how), height, width, factor, corner, _, x, x_stride, Number("1"), y, stride):
            rows, columns, item = _block(corner, height, width)
            outer, inner = (rows, columns) if how.lower().startswith("n") else (columns, rows)
            product = Binary("*", item, Vector(x, x_stride).item(inner))
            return [outer, inner], _increased(Vector(y, stride).item(outer), factor, product)
    return None


def as_sum(call: Expr) -> Expr:
    """A dot product as a sum over its items; anything else as it is."""
    match _routine(call), call.operands:
        case "dot" | "dotu" | "dotc", (size, x, x_stride, y, stride):
            loop, item = _each(Vector(x, x_stride), size)
            product = Binary("*", item, Vector(y, stride).item(loop))
            return Over("sum", product, loop.counter, loop.positions, ABSENT)
    return call


def _routine(call: Expr) -> str:
    """Its name without the letter for the type of number, if it is given a part of a matrix."""
    if isinstance(call, Call) and call.name[:1] in "sdcz" and any(map(_is_in_matrix, call.arguments)):
        return call.name[1:]
    return ""


def _is_in_matrix(argument: Expr) -> bool:
    return isinstance(argument, Index) and isinstance(argument.base, Index)


def _each(vector: Vector, size: Expr) -> tuple[Loop, Expr]:
    loop = vector.loop(_ROW, size)
    return loop, vector.item(loop)


def _block(corner: Expr, height: Expr, width: Expr) -> tuple[Loop, Loop, Expr]:
    matrix, row, column = corner, ONE, ONE
    if isinstance(corner, Index) and isinstance(corner.base, Index):
        matrix, row, column = corner.base.base, corner.base.position, corner.position
    return Loop(_ROW, row, height), Loop(_COLUMN, column, width), Index(Index(matrix, _ROW), _COLUMN)


def _increased(item: Expr, factor: Expr, amount: Expr) -> Expr:
    is_negative = factor.tag == "neg"
    factor = factor.operands[0] if is_negative else factor
    amount = amount if factor == ONE else Binary("*", factor, amount)
    return Assign(item, Binary("-" if is_negative else "+", item, amount))


def _sum(added: Sequence[Expr], less: Expr) -> Expr:
    """Without the terms that cancel, so that n - j items from j + 1 end at n."""
    terms = [*(term for each in added for term in _terms(each, True)), *_terms(less, False)]
    plus, minus = [term for term, is_added in terms if is_added], []
    for term in (term for term, is_added in terms if not is_added):
        if term in plus:
            plus.remove(term)
        else:
            minus.append(term)
    return reduce(partial(Binary, "-"), minus, reduce(partial(Binary, "+"), plus or [ZERO]))


def _terms(total: Expr, is_added: bool) -> Iterator[tuple[Expr, bool]]:
    match total:
        case Binary("+" | "-" as sign, left, right):
            yield from _terms(left, is_added)
            yield from _terms(right, is_added == (sign == "+"))
        case _:
            yield total, is_added
