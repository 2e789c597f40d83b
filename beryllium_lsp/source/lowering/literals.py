"""Names, numbers and strings."""

from __future__ import annotations

import re

from tree_sitter import Node

from beryllium_lsp.source.lowering.state import Lowering
from beryllium_lsp.steps.expressions import ABSENT, INFINITY, Expr, Number, String, Unary, Variable

_MAX_STRING = 60
# Wider numbers are data, and converting them to decimal is quadratic.
_MAX_DIGITS = 100
_BASED = re.compile(r"0x[0-9a-f]+|0b[01]+|0o[0-7]+")
_HEX_FLOAT = re.compile(r"0x[0-9a-f]*\.?[0-9a-f]*p[-+]?[0-9]{1,3}")
_DECIMAL = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[-+]?[0-9]+)?")
_OCTAL = re.compile(r"0[0-7]+")
_OPENING_QUOTE = re.compile(r"""[\w@$#]*(\"\"\"|'''|["'`])""")


def variable(lo: Lowering, node: Node) -> Expr:
    return Variable(lo.text(node)) if node.end_byte > node.start_byte else ABSENT


def number(lo: Lowering, node: Node) -> Expr:
    text = lo.text(node)[:_MAX_DIGITS]
    if text.isdecimal() and text[0] != "0":
        return Number(text)
    value = unsigned(text.lstrip("+-").lower().replace("_", "").replace("'", ""))
    return Unary("neg", value) if text.startswith("-") else value


def unsigned(text: str) -> Expr:
    if match := _HEX_FLOAT.match(text):
        try:
            return _real(float.fromhex(match[0]))
        except (ValueError, OverflowError):
            return ABSENT
    if match := _BASED.match(text):
        return Number(str(int(match[0], 0)))
    if not (match := _DECIMAL.match(text)):
        return ABSENT
    if match[0].isdecimal():
        return Number(str(int(match[0], 8 if _OCTAL.fullmatch(match[0]) else 10)))
    return _real(float(match[0]))


def _real(value: float) -> Expr:
    return INFINITY if value == float("inf") else Number(repr(value).removesuffix(".0"))


def string(lo: Lowering, node: Node) -> Expr:
    start, end = node.byte_range
    text = lo.source[start : min(end, start + 2 * _MAX_STRING)].decode("utf-8", "ignore")
    if opening := _OPENING_QUOTE.match(text):
        text = text[opening.end() :].removesuffix(opening[1])
    return String(text[:_MAX_STRING])
