"""Expressions as written, with one spelling for each meaning."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass

from beryllium_lsp.checking.form.library import known_call, rounded_down
from beryllium_lsp.checking.form.trees import (
    MEMORY,
    MIRRORED,
    OPPOSITE,
    compared,
    field,
    length,
    negation,
    plus,
    whole_number,
)
from beryllium_lsp.steps.expressions import (
    EMPTY,
    FALSE,
    INFINITY,
    ONE,
    SELF,
    TRUE,
    ZERO,
    Binary,
    BinaryOperator,
    Call,
    Cast,
    Conditional,
    Expr,
    Field,
    Index,
    List,
    Method,
    New,
    Number,
    Operation,
    Unary,
    Variable,
)
from beryllium_lsp.steps.normalise.vocabulary import constant_named, made_by, operation_named

_WHOLE_TYPE = re.compile(r"int|long|short|size|^[iu]\d")
_CONTAINER_TYPE = re.compile(r"(?i)list|set|map|queue|deque|stack|heap|vec|dict|array")
_NAMESPACES = frozenset("math np numpy scipy torch std boost heapq heap random rand bits cmp mem".split())
_WORD_SIZES = (32, 64)
_ADVANCING = ("next", "read", "take")  # a method with such a name is no field: each call gives another value


@dataclass(frozen=True, slots=True)
class Speller:
    """Respells the expressions of one procedure."""

    language: str  # empty for a listing
    own_functions: frozenset[str]  # these stay calls, whatever their names suggest
    names: frozenset[str]  # the variables that it assigns or takes

    def term(self, written: Expr, for_effect: bool = False) -> Expr:
        match written:
            case Variable(name):
                is_constant = name.isupper() and len(name) > 2 and name not in self.names
                if self.language and name.lower().endswith("infinity"):
                    return INFINITY
                return (is_constant and constant_named(name)) or written
            case Field(owner, name):
                return self._field(owner, name)
            case Index(Call(macro, (array,)), position) if macro.isupper() and self.language:
                return Index(self.term(array), self.term(position))
            case Index(Field(_, name), position) if operation_named(name) == "neighbours":
                return Index(Variable("neighbours"), self.term(position))
            case Call(name, arguments):
                return self._call(name, None, arguments, for_effect)
            case Method(receiver, name, arguments):
                return self._call(name, receiver, arguments, for_effect)
            case Binary("and" | "or" as joint, left, right):
                return Binary(joint, self.test(left), self.test(right))
            case Binary(operator, left, right):
                return _binary(operator, self.term(left), self.term(right))
            case Unary("not", operand):
                return negation(self.test(operand))
            case Unary("deref", operand):
                pointer = self.term(operand)
                return pointer if self.language in ("rust", "go") else Index(MEMORY, pointer)
            case Conditional(test, then, otherwise):
                return choice(self.test(test), self.term(then), self.term(otherwise))
            case Cast(kind, value):
                inner = self.term(value)
                is_rounded = _WHOLE_TYPE.search(kind) and rounded_down(inner).label != "floor"
                return rounded_down(inner) if is_rounded else inner
            case List(()):
                return EMPTY
            case New(kind, ()) if is_container_type(kind) or kind == "object":
                return EMPTY
        operands = written.operands
        return written.rebuilt([self.term(operand) for operand in operands]) if operands else written

    def test(self, written: Expr) -> Expr:
        match test := self.term(written):
            case Operation("compare", (left, right)) if self.language == "cpp":
                return Binary("<", left, right)
            case Operation("length"):
                return Binary("!=", test, ZERO)
        return test

    def _field(self, owner: Expr, name: str) -> Expr:
        if owner == SELF:
            return Variable(f"self.{name}" if name in self.names else name)
        if operation_named(name) == "length":
            return length(self.term(owner))
        is_type = isinstance(owner, Variable) and (owner.name[0].isupper() or owner.name in _NAMESPACES)
        return (is_type and constant_named(name)) or field(self.term(owner), name)

    def _call(self, name: str, receiver: Expr | None, written: Sequence[Expr], for_effect: bool) -> Expr:
        arguments = [self.term(argument) for argument in written]
        if receiver is not None and self._is_namespace(receiver):
            if not arguments and name == "max":
                return INFINITY
            receiver = None
        if receiver is None and not arguments and (made := made_by(name)):
            return made
        holder = None if receiver is None else self.term(receiver)
        if name not in self.own_functions or holder not in (None, SELF):
            if known := known_call(name, holder, arguments, for_effect, self.language):
                return known
            is_getter = not (arguments or for_effect or name.startswith(_ADVANCING))
            if is_getter and holder is not None and name not in self.own_functions:
                return Variable(name) if holder == SELF else field(holder, name)
        return Call(name, tuple(arguments if holder in (None, SELF) else [holder or SELF, *arguments]))

    def _is_namespace(self, receiver: Expr) -> bool:
        """`Math.abs(x)` is `abs(x)`. Short capitals such as `Q` or `PQ` are variables."""
        match receiver:
            case Variable(name) if name not in self.names:
                return name in _NAMESPACES or (len(name) > 3 and name[0].isupper() and not name.isupper())
            case Field(owner):
                return isinstance(owner, Variable) and owner.name in _NAMESPACES
        return False


def is_container_type(name: str) -> bool:
    return _CONTAINER_TYPE.search(name) is not None


def _binary(operator: BinaryOperator, left: Expr, right: Expr) -> Expr:
    if operator in OPPOSITE:
        return _comparison(operator, left, right)
    match operator, left, right:
        case "|", _, Number("0"):  # how JavaScript rounds
            return left if rounded_down(left).label == "floor" else rounded_down(left)
        case "%", Operation("random", ()), _:
            return Operation("random", (ZERO, plus(right, -1)))
        case "|" | "^", Binary(way, word, bits), Binary(back, other, rest) if word == other:
            if {way[:2], back[:2]} == {"<<", ">>"} and _fill_a_word(bits, rest):
                return Operation("maths", (word, bits), "rotl" if way == "<<" else "rotr")
    return Binary(operator, left, right)


def _fill_a_word(bits: Expr, rest: Expr) -> bool:
    if isinstance(rest, Binary) and (rest.operator, rest.right) == ("-", bits):
        return whole_number(rest.left) in _WORD_SIZES
    return (whole_number(bits) or 0) + (whole_number(rest) or 0) in _WORD_SIZES


def _comparison(operator: BinaryOperator, left: Expr, right: Expr) -> Expr:
    if left in (ZERO, EMPTY, TRUE, FALSE):
        operator, left, right = MIRRORED[operator], right, left
    if operator in ("==", "!="):
        if right == EMPTY:
            return Binary(operator, length(left), ZERO)
        if right in (TRUE, FALSE):
            return left if (right == TRUE) == (operator == "==") else negation(left)
    if left.tag == "length" and (operator, right) in ((">", ZERO), (">=", ONE)):
        return Binary("!=", left, ZERO)
    return compared(operator, left, right)


def choice(test: Expr, then: Expr, otherwise: Expr) -> Expr:
    """`a < b ? a : b` is `min(a, b)`."""
    match test:
        case Binary("<" | "<=" | ">" | ">=" as operator, left, right) if {left, right} == {then, otherwise}:
            takes_less = (operator[0] == "<") == (left == then)
            return Operation("min" if takes_less else "max", (then, otherwise))
    return Conditional(test, then, otherwise)


def with_emptiness(test: Expr, containers: frozenset[Expr]) -> Expr:
    """`while queue` runs until the queue is empty."""
    match test:
        case Variable() if test in containers:
            return Binary("!=", length(test), ZERO)
        case Operation("compare", (left, right)):
            return Binary("!=", left, right)
        case Unary("not", operand):
            return negation(with_emptiness(operand, containers))
        case Binary("and" | "or" as joint, left, right):
            return Binary(joint, with_emptiness(left, containers), with_emptiness(right, containers))
    return test
