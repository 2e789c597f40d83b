"""The declarators of C and C++: functions and variables."""

from __future__ import annotations

import re

from tree_sitter import Node

from beryllium_lsp.source.languages.c import macros
from beryllium_lsp.source.lowering import functions
from beryllium_lsp.source.lowering.signatures import declared, type_name
from beryllium_lsp.source.lowering.state import Lowering, first_part, parts
from beryllium_lsp.steps.expressions import ABSENT, Assign, Expr, New, Tuple, Variable

_SCALARS = frozenset({"primitive_type", "sized_type_specifier", "placeholder_type_specifier"})
_SCALAR_NAMES = ("size_t", "size_type", "ptrdiff_t", "difference_type", "8_t", "16_t", "32_t", "64_t")
_KEYWORDS = frozenset({"if", "while", "for", "switch", "catch"})
_TEMPLATE_ARGUMENTS = re.compile(r"<.*>", re.DOTALL)


def function(lo: Lowering, node: Node) -> None:
    body = node.child_by_field_name("body")
    head = node.child_by_field_name("declarator")
    while head is not None and not head.type.endswith("function_declarator"):
        head = head.child_by_field_name("declarator") or first_part(head)
    if body is None:
        return
    if head is None or lo.text(head.child_by_field_name("declarator")) in _KEYWORDS:
        # A macro hid a class, a namespace or a statement.
        lo.out += lo.block(body)
        return
    if lo.in_procedure and node.child_by_field_name("type") is None:
        macros.loop(lo, node, body)
        return
    scope, name = split_name(lo.text(head.child_by_field_name("declarator")))
    steps = functions.body_of(lo, body, name)
    functions.define(lo, node, name, steps, head.child_by_field_name("parameters"), scope)


def split_name(written: str) -> tuple[str, str]:
    """The scope and the name in `A<T>::f`, `(*f)` or `PASTE(a, b)`."""
    if written.isidentifier():
        return "", written
    head, keyword, sign = written[:300].partition("operator")
    if keyword and not sign[:1].isalnum() and not sign.startswith("_") and not head[-1:].isalnum():
        return type_name(head), keyword + "".join(sign.split())
    *scopes, name = _TEMPLATE_ARGUMENTS.sub("", written[:300]).split("::")
    if pasted := macros.pasted_name(name):
        return "", pasted
    return type_name(scopes[-1]) if scopes else "", "~" * ("~" in name) + type_name(name.split(")")[0])


def declaration(lo: Lowering, node: Node) -> None:
    kind = node.child_by_field_name("type")
    if kind is not None and kind.child_by_field_name("body"):
        lo.nested(kind)
    if not lo.in_procedure and lo.source.find(b"]", *node.byte_range) < 0:  # no lambda in it
        return
    declarators = node.children_by_field_name("declarator")
    for declarator in declarators:
        where = node if len(declarators) == 1 else declarator
        if value := declarator.child_by_field_name("value"):
            name = variable(lo, declarator.child_by_field_name("declarator"))
            lo.effect(where, _initialised(lo, name, kind, value))
        elif declarator.type == "function_declarator" and lo.dialect.name != "c":
            lo.effect(where, _constructed(lo, declarator, kind))


def variable(lo: Lowering, declarator: Node | None) -> Expr:
    while declarator is not None and declarator.type == "reference_declarator":
        declarator = first_part(declarator)
    if declarator is not None and declarator.type == "structured_binding_declarator":
        return Tuple(lo.operands(declarator))
    return lo.expression(declared(declarator))


def _initialised(lo: Lowering, name: Expr, kind: Node | None, value: Node) -> Expr:
    is_direct = value.type == "initializer_list" and not _follows_equals(lo, value)
    if value.type == "argument_list" or is_direct:
        arguments = lo.operands(value)
        return Assign(name, _made(lo, kind, arguments))
    return functions.bind(lo, name, value)


def _made(lo: Lowering, kind: Node | None, arguments: tuple[Expr, ...]) -> Expr:
    written = lo.text(kind)
    is_scalar = kind is not None and (kind.type in _SCALARS or written.endswith(_SCALAR_NAMES))
    return arguments[0] if is_scalar and len(arguments) == 1 else New(type_name(written), arguments)


def _follows_equals(lo: Lowering, node: Node) -> bool:
    return lo.source[max(0, node.start_byte - 40) : node.start_byte].rstrip().endswith(b"=")


def _constructed(lo: Lowering, declarator: Node, kind: Node | None) -> Expr:
    """Inside a function, `T x(a, b);` makes an object, though it parses as a prototype."""
    listed = declarator.child_by_field_name("parameters")
    names = [lo.text(part) for part in parts(listed)] if listed else []
    if not names:
        return ABSENT
    arguments = tuple(Variable(name) if name.isidentifier() else ABSENT for name in names)
    return Assign(variable(lo, declarator), _made(lo, kind, arguments))
