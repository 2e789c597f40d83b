"""Steps and tests put in words."""

from __future__ import annotations

import tomllib
from functools import cache
from pathlib import Path

from beryllium_lsp.steps.expressions import (
    ONE,
    TRUE,
    TWO,
    Binary,
    Call,
    Constant,
    Expr,
    Index,
    New,
    Number,
    Operation,
    Unary,
    Variable,
    walk,
)
from beryllium_lsp.steps.identifiers import split_name
from beryllium_lsp.steps.procedures import Kind, Step
from beryllium_lsp.training.rendering.formulas import FormulaWriter

_OPERATIONS = frozenset("push pop peek remove rekey swap sort reverse random output min max length".split())
_UPDATES = {("+", ONE): "increment", ("-", ONE): "decrement", ("*", TWO): "double", ("/", TWO): "halve"}
# How often a loose author uses words: mostly for containers, seldom for arithmetic.
_OFTEN, _AT_TIMES, _SELDOM = 0.9, 0.4, 0.1


@cache
def _phrasings() -> dict[str, list[str]]:
    return tomllib.loads(Path(__file__).with_name("phrasings.toml").read_text(encoding="utf-8"))


class ProseWriter:
    """Each method gives an empty string when this author would write a formula instead."""

    def __init__(self, formulas: FormulaWriter) -> None:
        self.formulas = formulas
        self.style = formulas.style
        self.nouns = {
            slot: self.style.random.choice(_phrasings()[slot]) for slot in ("item", "items", "measure")
        }

    def statement(self, step: Step) -> str:
        if step.kind not in (Kind.ASSIGN, Kind.DO):
            return self._say("stop", _SELDOM) if step.kind is Kind.BREAK else ""
        match step.value:
            case Operation(operation, arguments, flavour) if operation in _OPERATIONS:
                if flavour == "queue" and self.style.random.random() < 0.3:
                    flavour = "heap"  # a plain queue in code is often a priority queue
                name = f"{operation}_{flavour}" if flavour else operation
                if step.kind is Kind.DO:
                    return self._say(name, _OFTEN, *arguments)
                rate = _AT_TIMES if operation == "length" else _OFTEN
                return self._say(f"take_{name}", rate, step.target, *arguments)
            case Call(name, arguments) if step.kind is Kind.DO:
                return self._say("call", _OFTEN, *arguments, words=name)
            case Call(name, arguments):
                return self._say("take_call", _AT_TIMES, step.target, *arguments, words=name)
        return self._assignment(step.target, step.value) if step.kind is Kind.ASSIGN else ""

    def _assignment(self, target: Expr, value: Expr) -> str:
        match target, value:
            case Index(table, key), Constant("true" | "false"):
                return self._say("mark" if value == TRUE else "unmark", _AT_TIMES, table, key)
            case _, Constant("empty") | New():
                return self._say("create", _OFTEN, target)
            case _, Binary("+" | "-" | "*" | "/" as operator, old, amount) if old == target:
                return self._say(_UPDATES.get((operator, amount), operator), 2 * _SELDOM, target, amount)
            case Index(Variable() as table, key), _ if self.style.sometimes(_SELDOM):
                return self._say("store", _OFTEN, table, key, value)
            case _, Index(Variable() as attribute, owner):
                return self._say("take_attribute", _SELDOM, target, attribute, owner)
        return self._say("assign", _SELDOM, target, value)

    def whole_loop(self, loop: Step) -> str:
        only = loop.body[0] if loop.body else loop
        if len(loop.body) > 1 or loop.kind is not Kind.FOR or only.kind is not Kind.ASSIGN:
            return ""
        match only.target, only.value:
            case Index(table), Number() | Constant() | Unary("neg"):
                return self._say("fill", _OFTEN, table, only.value)
            case Index(table), Index(source):
                return self._say("copy", _OFTEN, table, source)
        return ""

    def test(self, test: Expr) -> str:
        prefix = ""
        match test:
            case Unary("not", negated):
                prefix, test = "not_", negated
        match test:
            case Operation("empty", arguments):
                return self._say(prefix + "empty", _OFTEN, *arguments)
            case Index(table, key):
                return self._say(prefix + "marked", _OFTEN, table, key)
            case Call(name, arguments):
                return self._say(prefix + "holds", _AT_TIMES, *arguments, words=name)
            case Variable():
                return self._say(prefix + "present", _AT_TIMES, test)
            case Binary("==" | "!=" as operator, Binary("%", number, divisor), Number("0")):
                kind = "even" if divisor == TWO else "divisible"
                return self._say(kind if operator == "==" else f"not_{kind}", _OFTEN, number, divisor)
            case Binary("<" | "<=" | "==" | "!=" as comparison, left, right):
                return self._say(comparison, _SELDOM, left, right)
        return ""

    def iteration(self, variable: Expr, items: Expr) -> str:
        if isinstance(items, Index):
            return self._say("each_of", _OFTEN, variable, items.base, items.position)
        return self._say("each", _AT_TIMES, variable, items)

    def _say(self, meaning: str, rate: float, *operands: Expr, words: str = "") -> str:
        if not self.style.sometimes(rate) or any(len(list(walk(operand))) > 8 for operand in operands):
            return ""
        usable = [text for text in _phrasings().get(meaning, ()) if not _needs_more(text, len(operands))]
        if not usable:
            return ""
        written = map(self.formulas.write, operands)
        return self.style.random.choice(usable).format(
            *written, words=" ".join(split_name(words)), **self.nouns
        )


def _needs_more(phrasing: str, operands: int) -> bool:
    return any(f"{{{slot}}}" in phrasing for slot in range(operands, 4))
