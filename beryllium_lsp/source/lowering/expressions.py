"""Handlers for the expressions that most languages have."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from itertools import islice
from typing import get_args

from tree_sitter import Node

from beryllium_lsp.source.lowering.functions import bind, closure
from beryllium_lsp.source.lowering.literals import variable
from beryllium_lsp.source.lowering.signatures import type_name
from beryllium_lsp.source.lowering.state import TOO_DEEP, ExpressionHandler, Lowering, first_part, parts
from beryllium_lsp.steps.expressions import (
    ABSENT,
    ONE,
    Assign,
    Binary,
    BinaryOperator,
    Call,
    Cast,
    Conditional,
    Expr,
    Field,
    Index,
    Keyword,
    List,
    Method,
    New,
    Other,
    Post,
    Range,
    Slice,
    Tuple,
    Unary,
    UnaryOperator,
    Variable,
    bare,
    walk,
)

BINARY: dict[str, BinaryOperator] = {
    **{same: same for group in get_args(BinaryOperator) for same in get_args(group)},
    "&&": "and",
    "||": "or",
    "??": "or",
    "@": "*",
    "===": "==",
    "!==": "!=",
    "<>": "!=",
    "is": "==",
    "is not": "!=",
    "not_eq": "!=",
    "bitand": "&",
    "bitor": "|",
    "xor": "^",
}
_MAX_REPEATED_NODES = 100
_PLAIN_TYPE = re.compile(r"[\w :.]{1,60}")
_UNARY: dict[str, UnaryOperator] = {
    "-": "neg", "!": "not", "not": "not", "~": "~", "compl": "~", "^": "~", "*": "deref",
}  # fmt: skip
_NAMED_UNARY = {"typeof": "typeof", "<-": "receive"}


def absent(lo: Lowering, node: Node) -> Expr:
    return ABSENT


def first_operand(lo: Lowering, node: Node) -> Expr:
    """For syntax that leaves no trace around its first part."""
    return lo.expression(first_part(node))


def last_operand(lo: Lowering, node: Node) -> Expr:
    children = parts(node)
    return lo.expression(children[-1]) if children else ABSENT


def inner(field: str) -> ExpressionHandler:
    return lambda lo, node: lo.field(node, field)


def combine(operator: str, left: Expr, right: Expr) -> Expr:
    if known := BINARY.get(operator):
        return Binary(known, left, right)
    if operator == "not in":
        return Unary("not", Binary("in", left, right))
    if operator == "&^":
        return Binary("&", left, Unary("~", right))
    if operator == "instanceof":
        return Call("isinstance", (left, right))
    return Other((left, right))


def _infix(node: Node) -> Sequence[Node | None]:
    """The slow way to the parts, for when comments or errors stand among them."""
    return [node.child_by_field_name(name) for name in ("left", "operator", "right")]


def repeatable(lo: Lowering, node: Node, operand: Expr) -> Expr:
    """For an operand that is spelled out twice, as in `a += b`: nesting those doubles the size each time."""
    inside = operand.operands
    if not inside or (len(inside) == 1 and not inside[0].operands):
        return operand
    changes = [isinstance(part, Post | Assign) for part in islice(walk(operand), _MAX_REPEATED_NODES)]
    if len(changes) < _MAX_REPEATED_NODES and sum(changes) < 3:
        return operand
    lo.lose(node, TOO_DEEP)
    return ABSENT


def binary(lo: Lowering, node: Node) -> Expr:
    left, operator, right = node.children if node.child_count == 3 else _infix(node)
    return combine(operator.type if operator else "", lo.expression(left), lo.expression(right))


def assignment(lo: Lowering, node: Node) -> Expr:
    left, operator, right = node.children if node.child_count == 3 else _infix(node)
    target = lo.expression(left)
    sign = operator.type if operator else "="
    if sign == "=" or sign == ":=":
        return bind(lo, target, right)
    target = repeatable(lo, node, target)
    return Assign(target, combine(sign[:-1], target, lo.expression(right)))


def unary(lo: Lowering, node: Node) -> Expr:
    """An operator before or after its operand, `++` and `--` included."""
    children = node.children
    if len(children) < 2:
        return ABSENT
    first, last = children[0], children[-1]
    if first.is_named:
        sign, operand = last.type, lo.expression(first)
        if sign not in ("++", "--"):
            return operand
        return Post("+" if sign == "++" else "-", repeatable(lo, node, operand))
    sign, operand = first.type, lo.expression(last)
    if sign in ("++", "--"):
        operand = repeatable(lo, node, operand)
        return Assign(operand, combine(sign[0], operand, ONE))
    if sign in _UNARY:
        return Unary(_UNARY[sign], operand)
    if sign == "delete":
        return removal(operand)
    return Call(_NAMED_UNARY[sign], (operand,)) if sign in _NAMED_UNARY else operand


def removal(element: Expr) -> Expr:
    return Call("remove", element.operands) if isinstance(element, Index) else Call("delete", (element,))


def conditional(lo: Lowering, node: Node) -> Expr:
    test, then = lo.field(node, "condition"), lo.field(node, "consequence")
    return Conditional(test, then, lo.field(node, "alternative"))


def member(base: str, name: str) -> ExpressionHandler:
    def lower(lo: Lowering, node: Node) -> Expr:
        label = lo.text(node.child_by_field_name(name))
        if not label.isidentifier():
            label = label.partition("<")[0].removeprefix("template ").strip("# ")
        return Field(lo.field(node, base), label)

    return lower


def element(base: str, position: str) -> ExpressionHandler:
    def lower(lo: Lowering, node: Node) -> Expr:
        return indexed(lo.field(node, base), [lo.field(node, position)])

    return lower


def indexed(base: Expr, positions: Sequence[Expr]) -> Expr:
    """A position may be a slice with no base yet."""
    for position in positions:
        if isinstance(position, Slice) and position.base is ABSENT:
            base = Slice(base, position.first, position.last)
        else:
            base = Index(base, position)
    return base


def call(lo: Lowering, node: Node) -> Expr:
    return apply(lo, lo.field(node, "function"), lo.operands(node.child_by_field_name("arguments")))


def apply(lo: Lowering, callee: Expr, arguments: tuple[Expr, ...]) -> Expr:
    match bare(callee):
        case Variable(name):
            if len(arguments) == 1 and name in lo.dialect.casts:
                return Cast(name, arguments[0])
            if len(arguments) == 1 and name in lo.dialect.transparent:
                return arguments[0]
            known = lo.dialect.library.get((name, len(arguments)))
            return known(*arguments) if known else Call(name, arguments)
        case Field(receiver, name):
            return Method(receiver, name, arguments)
    return ABSENT if callee is ABSENT and not arguments else Other((callee, *arguments))


def cast(lo: Lowering, node: Node) -> Expr:
    """For a node with the fields `type` and `value`."""
    return converted(lo.text(node.child_by_field_name("type")), lo.field(node, "value"))


def converted(kind: str, value: Expr) -> Expr:
    """A cast to a pointer, a container or nothing cannot change a value, and leaves no trace."""
    is_plain = kind != "void" and _PLAIN_TYPE.fullmatch(kind) and value is not ABSENT
    return Cast(kind, value) if is_plain else value


def keyword(name: str, value: str) -> ExpressionHandler:
    return lambda lo, node: Keyword(lo.text(node.child_by_field_name(name)), lo.field(node, value))


def calling(name: str) -> Callable[..., Expr]:
    """For a library's function that has another name here."""
    return lambda *arguments: Call(name, arguments)


def operating(operator: BinaryOperator) -> Callable[[Expr, Expr], Expr]:
    """For a library's function that is an operator here."""
    return lambda left, right: Binary(operator, left, right)


def filled(item: Expr, size: Expr) -> Expr:
    return Binary("*", List((item,)), size)


def named_call(name: str) -> ExpressionHandler:
    """For a keyword that acts on its operands."""
    return lambda lo, node: Call(name, lo.operands(node))


def creation(kind: str, arguments: str = "arguments") -> ExpressionHandler:
    def lower(lo: Lowering, node: Node) -> Expr:
        name = type_name(lo.text(node.child_by_field_name(kind)))
        return New(name, lo.operands(node.child_by_field_name(arguments)))

    return lower


def listing(lo: Lowering, node: Node) -> Expr:
    return List(lo.operands(node))


def grouping(lo: Lowering, node: Node) -> Expr:
    """A tuple, or the one item of a list of expressions."""
    items = lo.operands(node)
    return items[0] if len(items) == 1 else Tuple(items)


def up_to(first: Expr, end: Expr) -> Expr:
    """The range that stops before `end`."""
    return Range("up", first, Binary("-", end, ONE), ONE)


EXPRESSIONS: dict[str, ExpressionHandler] = {
    "identifier type_identifier field_identifier": variable,
    "parenthesized_expression await_expression": first_operand,
    "binary_expression": binary,
    "assignment_expression": assignment,
    "unary_expression update_expression": unary,
    "conditional_expression ternary_expression": conditional,
    "call_expression": call,
    "cast_expression": cast,
    "lambda_expression": closure,
}
