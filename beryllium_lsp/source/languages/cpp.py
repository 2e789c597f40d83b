"""C++: C, with classes, templates, lambdas and more ways to make an object."""

from __future__ import annotations

from dataclasses import replace

import tree_sitter_cpp
from tree_sitter import Node

from beryllium_lsp.source.dialect import WRAPPER
from beryllium_lsp.source.languages.c import DIALECT as C
from beryllium_lsp.source.languages.c import declarations, macros, respelling
from beryllium_lsp.source.lowering import expressions as ex
from beryllium_lsp.source.lowering import functions, literals
from beryllium_lsp.source.lowering import statements as st
from beryllium_lsp.source.lowering.signatures import type_name
from beryllium_lsp.source.lowering.state import Lowering
from beryllium_lsp.steps.expressions import SELF, Assign, Call, Expr, Field, New, Variable
from beryllium_lsp.steps.procedures import Kind

_CASTS = {"static_cast", "dynamic_cast", "reinterpret_cast", "const_cast"}
_SCALARS = frozenset({"int", "long", "unsigned", "char", "bool", "float", "double", "size_t"})


def _range_loop(lo: Lowering, node: Node) -> None:
    lo.nested(node.child_by_field_name("initializer"))
    variable = declarations.variable(lo, node.child_by_field_name("declarator"))
    st.loop(lo, node, Kind.FOR, lo.field(node, "right"), variable)


def _condition(lo: Lowering, node: Node) -> Expr:
    if setup := node.child_by_field_name("initializer"):
        lo.side_effects += 1
        lo.nested(setup)
    return lo.field(node, "value")


def _declared_in_test(lo: Lowering, node: Node) -> Expr:
    return Assign(declarations.variable(lo, node.child_by_field_name("declarator")), lo.field(node, "value"))


def _qualified(lo: Lowering, node: Node) -> Expr:
    space, name = "", node
    while name.type == "qualified_identifier" and (inner := name.child_by_field_name("name")):
        space, name = type_name(lo.text(name.child_by_field_name("scope"))), inner
    label = type_name(lo.text(name))
    return Field(Variable(space), label) if space else Variable(label)


def _call(lo: Lowering, node: Node) -> Expr:
    match value := macros.call(lo, node):
        case Call(name, (argument,)) if name in _CASTS:
            kind = lo.text(node.child_by_field_name("function")).partition("<")[2].removesuffix(">")
            return ex.converted(kind.strip(), argument)
    return value


def _subscript(lo: Lowering, node: Node) -> Expr:
    return ex.indexed(lo.field(node, "argument"), lo.operands(node.child_by_field_name("indices")))


def _new(lo: Lowering, node: Node) -> Expr:
    if size := node.child_by_field_name("declarator"):
        return New("array", (lo.field(size, "length"),))
    return ex.creation("type")(lo, node)


DIALECT = replace(
    C,
    name="cpp",
    grammar=tree_sitter_cpp.language,
    statements={
        **C.statements,
        "using_declaration alias_declaration namespace_alias_definition static_assert_declaration "
        "concept_definition template_instantiation access_specifier": st.nothing,
        "namespace_definition": st.inside("body"),
        "class_specifier struct_specifier union_specifier": functions.container(),
        "template_declaration friend_declaration init_statement": st.last_part,
        "field_declaration type_definition": declarations.declaration,
        "for_range_loop": _range_loop,
        "co_return_statement": st.returning,
    },
    expressions={
        **C.expressions,
        "primitive_type": literals.variable,
        "raw_string_literal": literals.string,
        "qualified_identifier": _qualified,
        "template_function user_defined_literal": ex.first_operand,
        "co_await_expression parameter_pack_expansion": ex.first_operand,
        "condition_clause": _condition,
        "declaration": _declared_in_test,
        "call_expression": _call,
        "subscript_expression": _subscript,
        "new_expression": _new,
        "compound_literal_expression": ex.creation("type", "value"),
        "delete_expression": ex.named_call("free"),
        "co_yield_statement": ex.named_call("yield"),
    },
    closures="lambda_expression",
    parameters="parameter_declaration optional_parameter_declaration",
    words={**C.words, b"this": SELF, b"*this": SELF},
    casts=_SCALARS,
    wrappers=(("", ""), (f"void {WRAPPER}() {{", "}")),
    refine=None,
    prepare=respelling.respell_cpp,
)
