"""Constructors that give arithmetic and logic one spelling. Their operands are already normal."""

from __future__ import annotations

from itertools import islice
from typing import Literal

from beryllium_lsp.steps.expressions import (
    ABSENT,
    FALSE,
    ONE,
    TRUE,
    TWO,
    ZERO,
    Binary,
    BinaryOperator,
    Call,
    Conditional,
    Constant,
    Expr,
    Index,
    List,
    Number,
    Operation,
    Slice,
    Tuple,
    Unary,
    Variable,
    walk,
)
from beryllium_lsp.steps.normalise import bits

MINUS_ONE: Expr = Unary("neg", ONE)
# A record with such a name holds the variables of an algorithm, as `self` does.
_STATES = frozenset(map(Variable, "self state ctx context config cfg options opts params group".split()))
_MAX_REPEATED_NODES = 100
_MAX_DIGITS = 20  # of a 64-bit number
_MEMORY = Variable("*")


def binary(operator: BinaryOperator, left: Expr, right: Expr) -> Expr:
    match operator:
        case "+" | "-":
            return _sum(operator, left, right)
        case "<" | "<=" | "==" | "!=":
            return _comparison(operator, left, right)
        case ">" | ">=":
            return _comparison("<" if operator == ">" else "<=", right, left)
        case "and" | "or":
            return Binary(operator, as_test(left), as_test(right))
        case "*" if type(left) is Number:
            return bits.scaled("*", _as_factor(right), left)
        case "*" | "/":
            return bits.scaled(operator, _as_factor(left), _as_factor(right))
        case "//":
            return binary("/", left, right)
        case ">>>":
            return binary(">>", left, right)
        case "|" | ">>" | "<<" if right == ZERO:  # JavaScript's way to an integer
            return left
        case ">>" | "<<":
            return bits.shifted(operator, left, right)
        case "&":
            return bits.masked(left, right)
        case "%":
            return bits.remainder(left, right)
        case "|" | "^" if rotation := bits.as_rotation(left, right):
            return rotation
        case "|" if bits.are_disjoint(left, right) or bits.are_disjoint(right, left):
            return _sum("+", left, right)
        case "**":
            return _power(left, right)
    return Binary(operator, left, right)


def may_repeat(value: Expr) -> bool:
    """Whether a rule may write this operand twice. Nested uses of such rules would grow exponentially."""
    return not value.operands or next(islice(walk(value), _MAX_REPEATED_NODES, None), None) is None


def _power(base: Expr, exponent: Expr) -> Expr:
    match base, exponent:
        case Number("2"), _:
            return bits.power_of_two(exponent)
        case Call("norm", (x,)) | x, Number("2") if may_repeat(x):
            return Binary("*", x, x)
        case _, Number("0.5"):
            return root(base)
    return Binary("**", base, exponent)


def root(value: Expr) -> Expr:
    """The root of x·x is the norm of x."""
    match value:
        case Binary("*", x, y) if x == y:
            return Call("norm", (x,))
    return Operation("sqrt", (value,))


def _as_factor(value: Expr) -> Expr:
    """One product has many spellings: x·y, xᵀy, `x.T @ y` and ⟨x, y⟩."""
    if type(value) in (Variable, Number, Binary):
        return value
    match value:
        case Call("transpose" | "trans" | "adjoint" | "t", (matrix,)) | Index(Variable("T"), matrix, True):
            return matrix
        case Tuple((x, y)):
            return Binary("*", x, y)
    return value


def whole(number: Expr) -> int | None:
    """The value of a small whole number."""
    if type(number) is Number and len(number.text) <= _MAX_DIGITS and number.text.isdecimal():
        return int(number.text)
    return None


def _sum(operator: Literal["+", "-"], left: Expr, right: Expr) -> Expr:
    if operator == "+" and type(left) is Number:
        left, right = right, left
    match right:
        case List((Binary("<" | "<=" | "==" | "!=") as test,)):  # Iverson's bracket
            right = test
        case Unary("neg", negated):
            operator, right = "-" if operator == "+" else "+", negated
        case Binary("-", same, rest) if operator == "-" and same == left:  # 1 - (1 - β)
            return rest
        case Binary("*" | "/" as scaling, Unary("neg", negated), factor):
            operator, right = "-" if operator == "+" else "+", Binary(scaling, negated, factor)
    if right == ZERO:
        return left
    amount = whole(right)
    if amount is not None and (folded := _with_offset(left, amount if operator == "+" else -amount)):
        return folded
    if operator == "+":
        if left == right:
            return Binary("*", left, TWO)
        match right:  # the overflow-safe mean, a + (b - a) / 2
            case Binary("/", Binary("-", high, low), Number("2")) if low == left:
                return Binary("/", Binary("+", low, high), TWO)
    return Binary(operator, left, right)


def _with_offset(value: Expr, offset: int) -> Expr | None:
    """`value + offset`, where the value has a number to add it to."""
    match value:
        case Number() if (number := whole(value)) is not None and number + offset >= 0:
            return Number(str(number + offset))
        case Binary("+" | "-" as sign, base, amount) if (number := whole(amount)) is not None:
            total = offset + (number if sign == "+" else -number)
            return Binary("+" if total > 0 else "-", base, Number(str(abs(total)))) if total else base
    return None


def _comparison(operator: Literal["<", "<=", "==", "!="], left: Expr, right: Expr) -> Expr:
    if right == ZERO or left == ZERO:
        match left, right:
            case Operation("compare", (a, b)), Number():
                return Binary(operator, a, b)
            case Number(), Operation("compare", (a, b)):
                return Binary(operator, b, a)
            case Number(), Operation("length", (items,)) if operator == "<":
                return has_items(items)
    if operator in ("<", "<="):
        return Binary(operator, left, right)
    if type(left) in (Number, Constant):
        left, right = right, left
    if (equal := _equality(left, right)) is None:
        return Binary(operator, left, right)
    return equal if operator == "==" else negate(equal)


def _equality(left: Expr, right: Expr) -> Expr | None:
    """The plainer test that `left == right` stands for."""
    if type(right) not in (Constant, Number, Call):
        return None
    match right, left:
        case Constant("true"), _:
            return left
        case Constant("nil" | "false"), _:
            return negate(left)
        case Constant("empty"), _:
            return Operation("empty", (left,))
        case Number("0"), Operation("length", (items,)):
            return Operation("empty", (items,))
        case Number("1"), Binary("%", _, Number("2")):
            return Binary("!=", left, ZERO)
        case Call("end", (ended,)), Call("find", (items, key)) if ended == items:
            return negate(element(items, key))
    return None


def as_test(value: Expr) -> Expr:
    """The test that a value stands for in a condition."""
    if type(value) is Binary:
        return Binary("!=", value, ZERO) if value.operator in ("%", "&", "-", "+", "/") else value
    match value:
        case Operation("length", (items,)):
            return has_items(items)
        case Operation("compare", (a, b)):
            return Binary("<", a, b)
    return TRUE if value == ONE else value


def negate(value: Expr) -> Expr:
    test = as_test(value)
    match test:
        case Unary("not", negated):
            return negated
        case Binary("==" | "!=" as operator, a, b):
            return Binary("!=" if operator == "==" else "==", a, b)
        case Binary("<" | "<=" as operator, a, b):
            return Binary("<=" if operator == "<" else "<", b, a)
        case Binary("and" | "or" as operator, a, b):
            return Binary("or" if operator == "and" else "and", negate(a), negate(b))
    return FALSE if test == TRUE else TRUE if test == FALSE else Unary("not", test)


def choice(test: Expr, then: Expr, otherwise: Expr) -> Expr:
    match test:
        case Binary("<" | "<=", lesser, greater) if {then, otherwise} == {lesser, greater}:
            return Operation("min" if then == lesser else "max", (then, otherwise))
    return Conditional(test, then, otherwise)


def length(items: Expr) -> Expr:
    return Operation("length", (items,))


def has_items(items: Expr) -> Expr:
    return Unary("not", Operation("empty", (items,)))


def repeated(item: Expr, size: Expr) -> Expr:
    """`[item] * size`, the one spelling of a filled array."""
    return Binary("*", List((item,)), size)


def container(value: Expr) -> Expr:
    """A container that is a field, `state.heap`, without its owner."""
    return value.base if type(value) is Index and value.is_field else value


def element(base: Expr, position: Expr) -> Expr:
    base = container(base)
    if type(position) is Variable:
        return Index(base, position)
    match position:
        case Unary("neg", Number("1")):
            return Operation("peek", (base,))
        case Binary("-", Operation("length", (items,)), Number("1")) if items == base:
            return Operation("peek", (base,))
        case Binary("+", first, second):
            return _in_rows(base, first, second) or _in_rows(base, second, first) or Index(base, position)
    return Index(base, position)


def _in_rows(matrix: Expr, start: Expr, column: Expr) -> Expr | None:
    """A matrix stored row by row: `a[i * n + j]` is `a[i][j]`."""
    match start:
        case Binary("*", row, width) if Number not in (type(width), type(column)):
            return Index(Index(matrix, row), column)
    return None


def keyed(base: Expr, key: str) -> Expr | None:
    """`state["m"]` as `state.m`. Elsewhere, one letter is likelier to be a character than a name."""
    return field(key, base) if key.isidentifier() and (len(key) > 1 or base in _STATES) else None


def sliced(base: Expr, first: Expr, last: Expr) -> Expr:
    """A bound at an end of the sequence is left out, and with neither bound this is the sequence."""
    if first == ZERO:
        first = ABSENT
    if last == length(container(base)):
        last = ABSENT
    return base if first == last == ABSENT else Slice(base, first, last)


def store(target: Expr, value: Expr) -> Expr:
    return Operation("store", (target, value))


def pointee(pointer: Expr) -> Expr:
    match pointer:
        case Variable():
            return Index(_MEMORY, pointer)
        case Binary("+", array, offset):
            return element(array, offset)
    return pointer


def field(name: str, owner: Expr) -> Expr:
    """`x.key` as `key[x]`. The mark only tells `container` that it was a field."""
    return Variable(name) if owner in _STATES else Index(Variable(name), owner, True)
