"""Normalised expressions as an author would write them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from beryllium_lsp.steps.expressions import (
    ABSENT,
    Binary,
    Conditional,
    Constant,
    Expr,
    Index,
    Lambda,
    List,
    Number,
    Operation,
    Other,
    Prose,
    Slice,
    String,
    Tuple,
    Unary,
    Variable,
)
from beryllium_lsp.steps.identifiers import split_name
from beryllium_lsp.training.rendering.style import Style

_LEVELS = ("or", "and", "not", "< <= > >= == != in", "| ^ & << >>", "+ -", "* / %", "neg ~", "**")
_PRECEDENCE = {operator: level for level, group in enumerate(_LEVELS) for operator in group.split()}
_TIGHTEST = len(_LEVELS)
_MIRRORED = {"<": ">", "<=": ">="}
_PREFIXES = {"not": "not ", "neg": "-", "~": "~"}
_CONSTANTS = {"empty": "[]", "inf": "infinity"}
_MAX_ARGUMENTS = 4
_FUNCTIONS = {
    ("push", ""): ("push", "append", "insert"),
    ("push", "queue"): ("enqueue",),
    ("push", "heap"): ("insert",),
    ("pop", "queue"): ("dequeue",),
    ("pop", "heap"): ("extract_min", "delete_min"),
    ("peek", ""): ("top", "peek"),
    ("rekey", ""): ("decrease_key",),
    ("empty", ""): ("is_empty",),
}


class FormulaWriter:
    def __init__(self, style: Style, names: Mapping[str, str], own_name: str) -> None:
        self.style = style
        self.names = names
        self.own_name = own_name

    def write(self, node: Expr, context: int = 0) -> str:
        """`context` is the precedence below which the text needs parentheses."""
        if not isinstance(node, (Binary, Unary)):
            return self._operand(node)
        level = _PRECEDENCE[node.operator]
        if isinstance(node, Unary):
            text = _PREFIXES[node.operator] + self.write(node.operand, _TIGHTEST)
        else:
            text = self._binary(node, level)
        return f"({text})" if level < context else text

    def sign(self, symbol: str) -> str:
        return self.style.notation.signs.get(symbol, symbol)

    def _binary(self, node: Binary, level: int) -> str:
        operator: str = node.operator
        left, right = node.left, node.right
        if operator in _MIRRORED and (
            isinstance(left, Number) or (not isinstance(right, Number) and self.style.random.random() < 0.4)
        ):
            operator, left, right = _MIRRORED[operator], right, left
        elif operator in ("*", "+") and not isinstance(right, Number) and self.style.sometimes(0.2):
            left, right = right, left
        # Nobody remembers how bit operators rank, so their operands are always bracketed.
        inner = _TIGHTEST if level == _PRECEDENCE["&"] else level
        return f"{self.write(left, inner)} {self.sign(operator)} {self.write(right, inner + 1)}"

    def _operand(self, node: Expr) -> str:
        match node:
            case Variable(name):
                return self.names.get(name, "x")
            case Number(text):
                return text
            case Constant(name):
                return self.style.notation.signs.get(name) or _CONSTANTS.get(name) or name
            case String(text):
                return f'"{text[:12] if text.isalnum() else ""}"'
            case Index():
                return self._element(node)
            case Operation("length", (items,)):
                return self.style.notation.length.format(self.write(items, _TIGHTEST))
            case Tuple(parts):
                return f"({self._list(parts)})"
            case List(parts):
                return f"[{self._list(parts)}]"
            case Slice(base, first, last):
                start, end = (self.write(bound) if bound != ABSENT else "n" for bound in (first, last))
                return f"{self.write(base, _TIGHTEST)}[{start}..{end}]"
            case Conditional():
                test, then, otherwise = map(self.write, node.operands)
                return f"({then} if {test} else {otherwise})"
            case Other() | Lambda() | Prose():
                return self.write(node.operands[0], _TIGHTEST) if node.operands else "x"
        return f"{self._function(node.tag, node.label)}({self._list(node.operands)})"

    def _function(self, operator: str, label: str) -> str:
        if operator == "recurse":
            return self.own_name
        if operator not in ("call", "new", "maths"):
            return self.style.random.choice(_FUNCTIONS.get((operator, label), (operator,)))
        words = split_name(label) or ("f",)
        if operator == "call" and self.style.sometimes(0.4):
            words = (
                words[-1:] if words[-1].isalpha() and len(words) > 1 else (self.style.random.choice("fgh"),)
            )
        return "".join(word.title() for word in words[-3:]) if len(words) > 1 else words[0]

    def _element(self, node: Index) -> str:
        match node:
            case Index(Variable() as name, owner, True):
                return self.style.field.format(owner=self.write(owner, _TIGHTEST), name=self.write(name))
            case Index(Index(matrix, row, False), column) if self.style.joins_subscripts:
                return f"{self.write(matrix, _TIGHTEST)}[{self.write(row)}, {self.write(column)}]"
        return f"{self.write(node.base, _TIGHTEST)}[{self.write(node.position)}]"

    def _list(self, items: Sequence[Expr]) -> str:
        return ", ".join(map(self.write, items[:_MAX_ARGUMENTS]))
