"""The operators, functions and constants of mathematical notation."""

from __future__ import annotations

from collections.abc import Iterable
from functools import reduce
from typing import get_args

from beryllium_lsp.pseudocode.vocabulary import vocabulary
from beryllium_lsp.steps.expressions import (
    ABSENT,
    EMPTY,
    FALSE,
    INFINITY,
    MAX_EXPRESSION_DEPTH,
    NIL,
    ONE,
    TRUE,
    Binary,
    BinaryOperator,
    Call,
    Expr,
    Index,
    Number,
    Prose,
    Range,
    Reduction,
    Unary,
    Variable,
    walk,
)

CONCATENATION = "⧺"
_LEVELS = (
    "? if",
    "or ||",
    "and",
    "= == != < <= > >= in ∉ ⊆ ⊈ ⊇ ≈ <-",
    ".. ..<",
    f"| ∪ \\ {CONCATENATION}",
    "xor",
    "& ∩",
    "<< >> >>> shl shr leftshift rightshift rol ror rotl rotr <<<",
    "+ - ± ∘ ++",
    "* / // % mod div modulo rem",
    "^ **",
)
BINARY = {operator: 2 * n for n, operators in enumerate(_LEVELS, 1) for operator in operators.split()}
del BINARY["rem"]  # far more often a variable
COMPARISON, RANGE, SUM, PRODUCT, POWER = (BINARY[operator] for operator in ("=", "..", "+", "*", "^"))
COMPARISONS = frozenset(operator for operator, level in BINARY.items() if level == COMPARISON)
_OPERATORS: dict[str, BinaryOperator] = {
    operator: operator for group in get_args(BinaryOperator) for operator in get_args(group)
}
_OPERATORS |= {"=": "==", "≈": "==", "||": "or", "^": "**", "xor": "^", "shl": "<<", "shr": ">>", "\\": "-"}
_OPERATORS |= {"mod": "%", "modulo": "%", "div": "//", "±": "+", "∘": "+", "++": "+"}
_OPERATORS |= {"leftshift": "<<", "rightshift": ">>"}
_AS_CALLS = {"∪": "union", "∩": "intersection", "⊆": "subset", "⊇": "superset"}
_AS_CALLS |= {"rol": "rotl", "rotl": "rotl", "<<<": "rotl", "ror": "rotr", "rotr": "rotr"}

CONDITIONS = vocabulary("== != < <= > >= in not and or")
_NUMERIC = vocabulary("num + - neg << >> ^ & ~")  # `and` and `or` on these are bitwise

FUNCTIONS = vocabulary("""log lg ln exp sin cos tan tanh sqrt det tr diag min max argmin argmax gcd sign sgn
    abs floor ceil softmax""")
BIG_OPERATORS: dict[str, Reduction] = {"∑": "sum", "Σ": "sum", "sum": "sum"}
BIG_OPERATORS |= {"∏": "product", "Π": "product", "prod": "product"}
BIG_OPERATORS |= {"min": "min", "max": "max", "argmin": "argmin", "argmax": "argmax"}
BIG_OPERATORS |= {"⋃": "list", "⋁": "any", "⋀": "all"}
CONSTANTS = {
    word: constant
    for constant, spellings in (
        (NIL, "nil null none nullptr undefined nothing ⊥"),
        (TRUE, "true ⊤"),
        (FALSE, "false"),
        (INFINITY, "∞ inf infinity infinite infty"),
        (EMPTY, "∅ ø empty emptyset"),
    )
    for word in spellings.split()
}


def combine(operator: str, left: Expr, right: Expr) -> Expr:
    if operator in _AS_CALLS:
        return Call(_AS_CALLS[operator], (left, right))
    match operator, left, right:
        case "or", Binary("==", subject), Number():  # "n is 0 or 1"
            return Binary("or", left, Binary("==", subject, right))
        case "and" | "or", _, _ if _are_bits(left, right):
            return Binary("&" if operator == "and" else "|", left, right)
        case "⧺", Call("concat", parts), _:
            return Call("concat", (*parts, right))
        case "⧺", _, _:
            return Call("concat", (left, right))
        case "/", Call("partial", [function]), Call("partial"):
            return Call("gradient", (function,))
        case "/", Binary("*", Variable("d"), function), Binary("*", Variable("d"), Variable()):
            return Call("gradient", (function,))
        case "⊈", _, _:
            return negate(combine("⊆", left, right))
        case "∉", _, _:
            return negate(Binary("in", left, right))
        case "<-", _, _:
            return Binary("<", left, Unary("neg", right))
        case ".." | "..<", _, _:
            return Range("up", left, right if operator == ".." else Binary("-", right, ONE), ONE)
    return Binary(_OPERATORS[operator], left, right)


def _are_bits(left: Expr, right: Expr) -> bool:
    kinds = {left.tag, right.tag}
    return bool(kinds & _NUMERIC) and kinds <= _NUMERIC | {"var", "index", "field"}


def negate(test: Expr) -> Expr:
    return Unary("not", test)


def number(text: str) -> Expr:
    if text == "½":
        return Number("0.5")
    if text[:2].lower() == "0x":
        text = text.rstrip("uUlL").replace(".", "F")  # `0xFF..FF` is all ones
    is_based = text[:2].lower() in ("0x", "0b") and len(text) < 200
    return Number(str(int(text, 0)) if is_based else text)


def element_of(table: Expr, positions: Iterable[Expr]) -> Expr:
    return reduce(Index, positions, table)


def table_of(element: Expr) -> tuple[Expr, list[Expr]]:
    """The `A` and the positions of `A[i][j]`."""
    if not isinstance(element, Index):
        return element, []
    table, positions = table_of(element.base)
    return table, [*positions, element.position]


def is_prose(expression: Expr) -> bool:
    return isinstance(expression, Prose)


def has_prose(expression: Expr) -> bool:
    return any(map(is_prose, walk(expression)))


def within_depth(expression: Expr, room: int = MAX_EXPRESSION_DEPTH - 2) -> Expr:
    if not expression.operands:
        return expression
    if room == 0:
        return ABSENT
    return expression.rebuilt([within_depth(operand, room - 1) for operand in expression.operands])
