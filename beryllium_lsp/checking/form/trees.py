"""Small questions about expression trees, and ways to build them."""

from __future__ import annotations

from collections.abc import Mapping
from functools import lru_cache

from beryllium_lsp.steps.expressions import (
    FALSE,
    TRUE,
    ZERO,
    Binary,
    BinaryOperator,
    Expr,
    Index,
    Number,
    Operation,
    Unary,
    Variable,
)

# `*p` is `MEMORY[p]`, so that a listing's array may stand for whatever a pointer walks over.
MEMORY = Variable("*")
UNKNOWN = Variable("?")  # for a term of the listing that nothing in the code stands for
OPPOSITE: dict[str, BinaryOperator] = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "=="}
MIRRORED: dict[str, BinaryOperator] = {"<": ">", "<=": ">=", ">": "<", ">=": "<=", "==": "==", "!=": "!="}
_REMEMBERED = 1 << 14


@lru_cache(maxsize=_REMEMBERED)
def size(tree: Expr) -> int:
    return 1 + sum(map(size, tree.operands))


@lru_cache(maxsize=_REMEMBERED)
def variables(tree: Expr) -> frozenset[Expr]:
    if isinstance(tree, Variable):
        return frozenset({tree})
    return frozenset[Expr]().union(*map(variables, tree.operands))


@lru_cache(maxsize=_REMEMBERED)
def tags(tree: Expr) -> frozenset[str]:
    return frozenset({tree.tag}).union(*map(tags, tree.operands))


def root(place: Expr) -> Expr:
    """The variable that `a[i][j]` is a part of."""
    while isinstance(place, Index):
        place = place.base
    return place


def field(owner: Expr, name: str) -> Expr:
    """`x.key` is `key[x]`, since a listing writes either for the other."""
    return Index(Variable(f".{name}"), owner, True)


def callee(name: str) -> Expr:
    """A function's name as something that can be mapped like a variable."""
    return Variable(f"{name}()")


def length(items: Expr) -> Expr:
    return Operation("length", (items,))


def whole_number(tree: Expr) -> int | None:
    match tree:
        case Number(text) if text.isascii() and text.isdigit() and len(text) < 40:
            return int(text)
        case Unary("neg", operand) if (number := whole_number(operand)) is not None:
            return -number
    return None


def literal(number: int) -> Expr:
    return Number(str(number)) if number >= 0 else Unary("neg", Number(str(-number)))


def plus(tree: Expr, amount: int) -> Expr:
    """`tree + amount`, folded into a constant that the tree ends with."""
    if not amount:
        return tree
    if (number := whole_number(tree)) is not None:
        return literal(number + amount)
    match tree:
        case Binary("+" | "-" as sign, left, right) if (number := whole_number(right)) is not None:
            return plus(left, amount + (number if sign == "+" else -number))
    return Binary("+" if amount > 0 else "-", tree, Number(str(abs(amount))))


def negation(test: Expr) -> Expr:
    match test:
        case Unary("not", operand):
            return operand
        case Binary("and" | "or" as joint, left, right):
            return Binary("or" if joint == "and" else "and", negation(left), negation(right))
        case Binary(operator, left, right) if operator in OPPOSITE:
            return Binary(OPPOSITE[operator], left, right)
    return FALSE if test == TRUE else TRUE if test == FALSE else Unary("not", test)


def joined(tree: Expr, operator: str) -> list[Expr]:
    """The operands of a chain such as `a and b and c`."""
    if tree.tag != operator:
        return [tree]
    return [leaf for operand in tree.operands for leaf in joined(operand, operator)]


def compared(operator: BinaryOperator, left: Expr, right: Expr) -> Expr:
    """`compare(a, b) < 0` is `a < b`."""
    match left:
        case Operation("compare", (first, second)) if right == ZERO:
            return Binary(operator, first, second)
    return Binary(operator, left, right)


def substituted(tree: Expr, values: Mapping[Expr, Expr], depth: int = 1) -> Expr:
    """The tree with variables replaced by their values, and theirs in turn, `depth` times over."""
    if not depth or values.keys().isdisjoint(variables(tree)):
        return tree
    if isinstance(tree, Variable):
        return substituted(values[tree], values, depth - 1)
    operands = [substituted(operand, values, depth) for operand in tree.operands]
    if isinstance(tree, Binary) and tree.operator in OPPOSITE:
        return compared(tree.operator, *operands)
    return tree.rebuilt(operands)
