"""Java."""

from __future__ import annotations

import tree_sitter_java
from tree_sitter import Node

from beryllium_lsp.source.dialect import WRAPPER, Dialect
from beryllium_lsp.source.lowering import expressions as ex
from beryllium_lsp.source.lowering import functions, literals, results
from beryllium_lsp.source.lowering import statements as st
from beryllium_lsp.source.lowering.recovery import METHOD_HEAD
from beryllium_lsp.source.lowering.signatures import type_name
from beryllium_lsp.source.lowering.state import Lowering, first_part, parts
from beryllium_lsp.source.lowering.switches import Arm, lower_switch
from beryllium_lsp.steps.expressions import ABSENT, FALSE, NIL, SELF, TRUE, Call, Expr, Method, New, Variable
from beryllium_lsp.steps.procedures import Import, Kind


def _import(lo: Lowering, node: Node) -> None:
    path = lo.text(first_part(node))
    if any(child.type == "asterisk" for child in node.named_children):
        lo.found.imports.append(Import(path, "*"))
    else:
        module, _, name = path.rpartition(".")
        lo.found.imports.append(Import(module, name))


def _static_initializer(lo: Lowering, node: Node) -> None:
    functions.define(lo, node, "static", functions.body_of(lo, first_part(node), ""), None)


def _enum_constant(lo: Lowering, node: Node) -> None:
    lo.operands(node.child_by_field_name("arguments"))  # for the closures among them
    functions.members(lo, node.child_by_field_name("body"), lo.text(node.child_by_field_name("name")))


def _resource(lo: Lowering, node: Node) -> None:
    lo.effect(node, functions.bind(lo, lo.field(node, "name"), node.child_by_field_name("value")))


def _switch(lo: Lowering, node: Node) -> None:
    body = node.child_by_field_name("body")
    lower_switch(lo, node, lo.field(node, "condition"), parts(body) if body else [], _arm)


def _arm(lo: Lowering, node: Node) -> Arm:
    children = parts(node)
    values = [value for child in children if child.type == "switch_label" for value in lo.operands(child)]
    body = [child for child in children if child.type != "switch_label"]
    if node.type != "switch_rule":
        return Arm(node, values, body, falls_through=True)
    is_value = len(body) == 1 and body[0].type == "expression_statement"
    return Arm(node, values, parts(body[0]) if is_value else body)


def _yield(lo: Lowering, node: Node) -> None:
    lo.emit(Kind.DO, node, ex.first_operand(lo, node))
    lo.emit(Kind.BREAK, node)


def _call(lo: Lowering, node: Node) -> Expr:
    name, receiver = lo.text(node.child_by_field_name("name")), node.child_by_field_name("object")
    owner = lo.expression(receiver)
    arguments = lo.operands(node.child_by_field_name("arguments"))
    return Method(owner, name, arguments) if receiver else Call(name, arguments)


def _constructor_call(lo: Lowering, node: Node) -> Expr:
    name = lo.text(node.child_by_field_name("constructor"))
    return Call(name, lo.operands(node.child_by_field_name("arguments")))


def _new(lo: Lowering, node: Node) -> Expr:
    name = type_name(lo.text(node.child_by_field_name("type")))
    if (last := node.children[-1]).type == "class_body":
        functions.members(lo, last, name)
    return New(name, lo.operands(node.child_by_field_name("arguments")))


def _new_array(lo: Lowering, node: Node) -> Expr:
    if value := node.child_by_field_name("value"):
        return lo.expression(value)
    sizes = [ex.first_operand(lo, size) for size in node.named_children if size.type == "dimensions_expr"]
    return New("array", tuple(sizes))


def _instance_of(lo: Lowering, node: Node) -> Expr:
    name = type_name(lo.text(node.child_by_field_name("right")))
    return Call("isinstance", (lo.field(node, "left"), Variable(name) if name else ABSENT))


DIALECT: Dialect[Lowering] = Dialect(
    name="java",
    grammar=tree_sitter_java.language,
    statements={
        **st.STATEMENTS,
        "package_declaration module_declaration annotation_type_declaration": st.nothing,
        "import_declaration": _import,
        "class_declaration interface_declaration enum_declaration record_declaration": functions.container(),
        "enum_constant": _enum_constant,
        "method_declaration constructor_declaration compact_constructor_declaration": functions.function,
        "static_initializer": _static_initializer,
        "local_variable_declaration field_declaration constant_declaration": st.declaration,
        "enhanced_for_statement": st.for_each("name", "value"),
        "for_statement": st.for_loop("init"),
        "labeled_statement": st.labelled(has_goto=False, names_loops=True),
        "switch_expression": _switch,
        "yield_statement": _yield,
        "try_with_resources_statement": st.attempt,
        "resource": _resource,
        "synchronized_statement": st.inside("body"),
    },
    expressions={
        **ex.EXPRESSIONS,
        "decimal_integer_literal hex_integer_literal octal_integer_literal": literals.number,
        "binary_integer_literal decimal_floating_point_literal hex_floating_point_literal": literals.number,
        "string_literal character_literal": literals.string,
        "super": literals.variable,
        "field_access": ex.member("object", "field"),
        "array_access": ex.element("array", "index"),
        "method_invocation": _call,
        "explicit_constructor_invocation": _constructor_call,
        "object_creation_expression": _new,
        "array_creation_expression": _new_array,
        "array_initializer": ex.listing,
        "instanceof_expression": _instance_of,
        "switch_expression": results.block_value,
    },
    blocks="block constructor_body enum_body_declarations resource_specification",
    closures="lambda_expression",
    parameters="formal_parameter identifier",
    block_values="switch_expression",
    words={b"null": NIL, b"true": TRUE, b"false": FALSE, b"this": SELF},
    has_scripts=True,
    heads=METHOD_HEAD,
    wrappers=(("", ""), (f"class {WRAPPER} {{", "}")),
)
