"""The value of a tree on seeded random numbers, modulo a large prime.

Arithmetic is exact, so two ways to write one formula agree. Anything else is a random function of its
operands. Trees with the same value mean the same, but for a chance of about one in 2**61.
"""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from functools import lru_cache
from hashlib import blake2b

from beryllium_lsp.checking.form.trees import MEMORY, OPPOSITE, joined
from beryllium_lsp.steps.expressions import (
    TRUE,
    Binary,
    Conditional,
    Constant,
    Expr,
    Index,
    Number,
    Operation,
    Unary,
    Variable,
)

_PRIME = 2**61 - 1
_LOGICAL = frozenset({*OPPOSITE, "and", "or", "not"})
_UNORDERED = frozenset({"min", "max", "swap", "&", "|", "^"})
_CONSTANTS = {"nil": 0, "false": 0, "true": 1}
_WIDEST_MASK, _HIGHEST_POWER = 1 << 60, 4096


@lru_cache(maxsize=1 << 14)
def _seeded(name: str) -> int:
    return int.from_bytes(blake2b(name.encode(errors="replace"), digest_size=8).digest()) % _PRIME


def _function(name: str, *operands: int) -> int:
    return hash((_seeded(name), *operands)) % _PRIME


@lru_cache(maxsize=1 << 10)
def _number(text: str) -> int:
    try:
        # An exponent of many digits would take minutes to spell out.
        number = Fraction(text if len(text.lower().partition("e")[2]) < 5 else "")
        return number.numerator * pow(number.denominator, -1, _PRIME) % _PRIME
    except (ValueError, ZeroDivisionError):
        return _seeded(text)


def _is_positive(number: int) -> int:
    """The truth of `number > 0` among whole numbers. Negating a test negates its truth."""
    odd = (2 * number - 1) % _PRIME
    return _function(">", odd) if 2 * odd < _PRIME else -_function(">", _PRIME - odd) % _PRIME


def _is_not_zero(number: int) -> int:
    return _function("!=", number * number % _PRIME)


class Evaluator:
    """Evaluates at one statement, where some variables are known to hold other trees."""

    def __init__(self, known: Mapping[Expr, Expr]) -> None:
        self._known = known
        self._values: dict[Expr, int] = {MEMORY: 0}

    def value(self, tree: Expr) -> int:
        if (value := self._values.get(tree)) is None:
            value = self._values[tree] = self._evaluate(tree) % _PRIME
        return value

    def truth(self, test: Expr) -> int:
        while test in self._known:
            test = self._known[test]
        return self.value(test) if test.tag in _LOGICAL else _is_not_zero(self.value(test))

    def _evaluate(self, tree: Expr) -> int:
        match tree:
            case Variable(name):
                return self.value(self._known[tree]) if tree in self._known else _seeded(name)
            case Index(base, position):
                return _function("load", (self.value(base) + self.value(position)) % _PRIME)
            case Number(text):
                return _number(text)
            case Binary("and" | "or" as joint):
                sign = 1 if joint == "and" else -1
                truths = {sign * self.truth(part) % _PRIME for part in joined(tree, joint)}
                return sign * _function("and", *sorted(truths))
            case Binary(operator, left, right) if operator in OPPOSITE:
                return self._comparison(operator, left, right)
            case Binary(operator, left, right):
                if (value := _arithmetic(operator, self.value(left), self.value(right))) is not None:
                    return value
            case Unary("not", operand):
                return -self.truth(operand)
            case Unary("neg", operand):
                return -self.value(operand)
            case Constant(name) if name in _CONSTANTS:
                return _CONSTANTS[name]
            case Operation("compare", (left, right)):
                return self.value(left) - self.value(right)
            case Operation("random", (first, last), ""):
                return self.value(first) + _function(
                    "random", (self.value(last) - self.value(first)) % _PRIME
                )
            case Conditional(test, then, otherwise):
                truth, arms = self.truth(test), [self.value(then), self.value(otherwise)]
                return _function("?", *min([truth, *arms], [_PRIME - truth, *arms[::-1]]))
        if tree.tag in _UNORDERED:
            return _function(tree.tag, *sorted(map(self.value, joined(tree, tree.tag))))
        return _function(f"{tree.tag} {tree.label}", *map(self.value, tree.operands))

    def _comparison(self, operator: str, left: Expr, right: Expr) -> int:
        excess = self.value(left) - self.value(right)
        match operator:
            case ">" | ">=":
                return _is_positive(excess + (operator == ">="))
            case "<" | "<=":
                return _is_positive(-excess + (operator == "<="))
        sign = 1 if operator == "!=" else -1
        if self.value(right) == 1 and (right == TRUE or self._is_bit(left)):
            return -sign * _is_not_zero(self.value(left))
        return sign * _is_not_zero(excess)

    def _is_bit(self, tree: Expr) -> bool:
        return isinstance(tree, Binary) and (tree.operator, self.value(tree.right)) in (("%", 2), ("&", 1))


def _power(base: int, exponent: int) -> int:
    return pow(base, exponent, _PRIME) if exponent <= _HIGHEST_POWER else _function("**", base, exponent) or 1


def _arithmetic(operator: str, left: int, right: int) -> int | None:
    """Division does not round here: whether both sides round is asked apart."""
    match operator:
        case "+":
            return left + right
        case "-":
            return left - right
        case "*":
            return left * right
        case "/" | "//" if right:
            return left * pow(right, -1, _PRIME)
        case "**":
            return _power(left, right)
        case "<<":
            return left * _power(2, right)
        case ">>" | ">>>":
            return left * pow(_power(2, right), -1, _PRIME)
        case "&" if right < _WIDEST_MASK and not right & (right + 1):
            return _function("% ", left, right + 1)
    return None
