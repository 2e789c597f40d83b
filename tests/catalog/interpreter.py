"""Runs steps, so that the catalog's pseudo code can be checked against known answers."""

import operator
from fractions import Fraction

from beryllium_lsp.steps.expressions import (
    ABSENT,
    Binary,
    Call,
    Constant,
    Field,
    Index,
    Number,
    Range,
    String,
    Tuple,
    Variable,
    show,
)
from beryllium_lsp.steps.procedures import Kind
from tests.catalog.library import CONSTANTS, FUNCTIONS, PROPERTIES, Table

MAX_STEPS = 200_000


def divide(a, b):
    """Exact for integers, however large."""
    if not (isinstance(a, int) and isinstance(b, int)):
        return a / b
    return a // b if a % b == 0 else Fraction(a, b)


OPERATORS = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "/": divide, "//": operator.floordiv,
    "%": operator.mod,
    "**": operator.pow, "&": operator.and_, "|": operator.or_, "^": operator.xor,
    "<<": operator.lshift, ">>": operator.rshift, "<": operator.lt, "<=": operator.le,
    ">": operator.gt, ">=": operator.ge, "==": operator.eq, "!=": operator.ne,
    "neg": operator.neg, "not": operator.not_, "in": lambda item, items: item in items,
    "index": operator.getitem, "slice": lambda items, first, last: items[first : last + 1],
    "tuple": lambda *items: items, "list": lambda *items: list(items),
}  # fmt: skip


class Leave(Exception):
    """A return, break or continue on its way out."""

    def __init__(self, kind, value=None):
        self.kind, self.value = kind, value


class Program:
    def __init__(self, procedures):
        self.procedures = {procedure.name: procedure for procedure in procedures}
        self.steps = 0

    def call(self, name, *arguments):
        if name not in self.procedures:
            return FUNCTIONS[name](*arguments)
        procedure = self.procedures[name]
        frame = Frame(self, dict(zip(procedure.parameters, arguments, strict=True)))
        try:
            frame.run(procedure.body)
        except Leave as leave:
            assert leave.kind is Kind.RETURN
            return leave.value
        return None


class Frame:
    def __init__(self, program, variables):
        self.program, self.variables = program, variables

    def run(self, block):
        for step in block:
            self.program.steps += 1
            assert self.program.steps < MAX_STEPS, f"still running at line {step.line}"
            self.step = step
            self.execute(step)

    def execute(self, step):
        match step.kind:
            case Kind.ASSIGN:
                self.assign(step.target, self.value(step.value))
            case Kind.DO:
                self.value(step.value)
            case Kind.IF:
                self.run(step.body if self.value(step.value) else step.tail)
            case Kind.WHILE:
                while self.value(step.value) and self.goes_on(step.body):
                    self.run(step.tail)
            case Kind.REPEAT:
                while self.goes_on(step.body) and self.value(step.value):
                    pass
            case Kind.FOR:
                for item in list(self.value(step.value)):
                    self.assign(step.target, item)
                    if not self.goes_on(step.body):
                        break
            case Kind.RETURN | Kind.BREAK | Kind.CONTINUE:
                raise Leave(step.kind, None if step.value == ABSENT else self.value(step.value))
            case _:
                raise AssertionError(f"line {step.line} is not maths: {step.text}")

    def goes_on(self, body):
        try:
            self.run(body)
        except Leave as leave:
            if leave.kind is Kind.RETURN:
                raise
            return leave.kind is Kind.CONTINUE
        return True

    def assign(self, target, value):
        match target:
            case Variable(name):
                self.variables[name] = value
            case Field(base, name):
                setattr(self.value(base), name, value)
            case Index(base, position):
                self.container(base)[self.value(position)] = value
            case Tuple(targets):
                for part, item in zip(targets, value, strict=True):
                    self.assign(part, item)
            case _:
                raise AssertionError(f"cannot assign to {show(target)}")

    def container(self, expression):
        """Pseudo code does not declare its tables: the first store makes one."""
        if isinstance(expression, Variable):
            return self.variables.setdefault(expression.name, Table())
        if isinstance(expression, Index) and isinstance(rows := self.container(expression.base), Table):
            return rows.setdefault(self.value(expression.position), Table())
        return self.value(expression)

    def value(self, expression):
        match expression:
            case Variable(name):
                return self.variables[name] if name in self.variables else CONSTANTS[name]
            case Constant("empty"):  # steps have one empty container; the text says which is meant
                return [] if "[]" in self.step.text else Table()
            case Constant(name):
                return CONSTANTS[name]
            case Number(text):
                return int(text) if text.isdigit() else float(text)
            case String(text):
                return text
            case Field(base, name):
                return PROPERTIES.get(name, operator.attrgetter(name))(self.value(base))
            case Binary("and", left, right):
                return self.value(left) and self.value(right)
            case Binary("or", left, right):
                return self.value(left) or self.value(right)
            case Range(direction):
                first, last, stride = map(self.value, expression.operands)
                sign = 1 if direction == "up" else -1
                return range(first, last + sign, sign * stride)
            case Call("swap", (a, b)):
                return self.assign(Tuple((a, b)), (self.value(b), self.value(a)))
            case Call(name, arguments):
                values = [self.value(argument) for argument in arguments]
                given = self.variables.get(name)
                return given(*values) if callable(given) else self.program.call(name, *values)
            case Index(base, position):
                items, at = self.value(base), self.value(position)
                assert isinstance(items, dict) or at >= 0, f"{show(expression)} lies before the start"
                return items[at]
            case _ if expression.tag in OPERATORS:
                return OPERATORS[expression.tag](*map(self.value, expression.operands))
        raise AssertionError(f"not maths: {show(expression)}")
