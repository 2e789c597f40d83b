"""C#."""

from __future__ import annotations

import tree_sitter_c_sharp
from tree_sitter import Node

from beryllium_lsp.source.dialect import WRAPPER, Dialect
from beryllium_lsp.source.lowering import expressions as ex
from beryllium_lsp.source.lowering import functions, literals, results
from beryllium_lsp.source.lowering import statements as st
from beryllium_lsp.source.lowering.directives import without_directives
from beryllium_lsp.source.lowering.recovery import METHOD_HEAD
from beryllium_lsp.source.lowering.signatures import type_name
from beryllium_lsp.source.lowering.state import Lowering, first_part, parts
from beryllium_lsp.source.lowering.switches import Arm, lower_switch
from beryllium_lsp.steps.expressions import (
    ABSENT,
    FALSE,
    NIL,
    SELF,
    TRUE,
    Assign,
    Binary,
    Call,
    Constant,
    Expr,
    Field,
    Index,
    Keyword,
    List,
    Method,
    New,
    Number,
    Slice,
    String,
    Unary,
    Variable,
)
from beryllium_lsp.steps.procedures import Import, Kind

_CLOSURES = "lambda_expression anonymous_method_expression"


def _using(lo: Lowering, node: Node) -> None:
    alias, module = lo.text(node.child_by_field_name("name")), lo.text((parts(node) or [node])[-1])
    lo.found.imports.append(Import(module, "", alias) if alias else Import(module, "*"))


def _rest_of_file(lo: Lowering, node: Node) -> None:
    lo.out += lo.block(*parts(node)[1:])


def _extension(lo: Lowering, node: Node) -> None:
    """Its members belong to the class around it."""
    for body in (child for child in node.named_children if child.type == "extension_body"):
        lo.statements(body)


def _operator(lo: Lowering, node: Node) -> None:
    if procedure := functions.define_named(lo, node):
        procedure.name = "operator" + lo.text(node.child_by_field_name("operator"))


def _property(lo: Lowering, node: Node) -> None:
    """Each accessor with a body is a procedure of the property's name."""
    name = lo.text(node.child_by_field_name("name")) or "this[]"
    listed, value = node.child_by_field_name("accessors"), node.child_by_field_name("value")
    bodies = [(part, part.child_by_field_name("body")) for part in parts(listed)] if listed else []
    if value is not None and value.type == "arrow_expression_clause":
        bodies.append((node, value))
    for holder, body in bodies:
        if body is not None:
            steps = functions.body_of(lo, body, name)
            functions.define(lo, holder, name, steps, node.child_by_field_name("parameters"))


def _declaration(lo: Lowering, node: Node) -> None:
    declarators = [child for child in node.named_children if child.type == "variable_declarator"]
    for declarator in declarators:
        name, *rest = parts(declarator) or [declarator]
        if rest:
            lo.effect(
                node if len(declarators) == 1 else declarator,
                functions.bind(lo, lo.expression(name), rest[-1]),
            )


def _yield(lo: Lowering, node: Node) -> None:
    if value := first_part(node):
        lo.emit(Kind.DO, node, Call("yield", (lo.expression(value),)))
    else:
        lo.emit(Kind.RETURN, node)


def _switch(lo: Lowering, node: Node) -> None:
    body = node.child_by_field_name("body")
    arms = [child for child in body.named_children if child.type == "switch_section"] if body else []
    lower_switch(lo, node, lo.field(node, "value"), arms, _arm)


def _switch_expression(lo: Lowering, node: Node) -> None:
    arms = [child for child in node.named_children if child.type == "switch_expression_arm"]
    lower_switch(lo, node, ex.first_operand(lo, node), arms, _arm)


def _arm(lo: Lowering, node: Node) -> Arm:
    divider = max((child.start_byte for child in node.children if child.type in (":", "=>")), default=0)
    children = parts(node)
    heads = [child for child in children if child.start_byte < divider]
    values = [lo.expression(head) for head in heads if head.type not in ("when_clause", "discard")]
    guard = next((ex.first_operand(lo, head) for head in heads if head.type == "when_clause"), ABSENT)
    return Arm(node, values, children[len(heads) :], guard, falls_through=node.type == "switch_section")


def _argument(lo: Lowering, node: Node) -> Expr:
    name, value = node.child_by_field_name("name"), ex.last_operand(lo, node)
    return Keyword(lo.text(name), value) if name else value


def _element(lo: Lowering, node: Node) -> Expr:
    return ex.indexed(lo.field(node, "expression"), lo.operands(node.child_by_field_name("subscript")))


def _range(lo: Lowering, node: Node) -> Expr:
    ends = [node.children[0], node.children[-1]] if node.child_count else [node, node]
    return Slice(ABSENT, *[lo.expression(end) if end.is_named else ABSENT for end in ends])


def _prefix(lo: Lowering, node: Node) -> Expr:
    match value := ex.unary(lo, node):
        case Unary("~", from_the_end) if lo.text(node).startswith("^"):
            return Unary("neg", from_the_end)
    return value


def _conditional_access(lo: Lowering, node: Node) -> Expr:
    """`a?.b` is `a.b`: the chain after the question mark gets `a` as its innermost base."""
    base, *chain = lo.operands(node) or [ABSENT]

    def rooted(part: Expr) -> Expr:
        if not isinstance(part, Field | Method | Index):
            return base if part is ABSENT else part
        owner, *rest = part.operands
        return part.rebuilt([rooted(owner), *rest])

    return rooted(chain[0]) if chain else base


def _is(lo: Lowering, node: Node) -> Expr:
    subject, pattern = lo.field(node, "expression"), node.child_by_field_name("pattern")
    is_negated = pattern is not None and pattern.type == "negated_pattern"
    pattern = first_part(pattern) if is_negated else pattern
    value = lo.expression(pattern)
    if isinstance(value, Constant | Number | String):
        return Binary("!=" if is_negated else "==", subject, value)
    test = Call("isinstance", (subject, value))
    return Unary("not", test) if is_negated else test


def _new(lo: Lowering, node: Node) -> Expr:
    kind = node.child_by_field_name("type")
    lists = [part for part in parts(node) if part.type in ("argument_list", "initializer_expression")]
    items = tuple(item for listed in lists for item in lo.operands(listed))
    if kind is not None and kind.type == "array_type":
        return List(items) if items else New("array", lo.operands(kind.child_by_field_name("rank")))
    values = tuple(item.value if isinstance(item, Assign) else item for item in items)
    return New(type_name(lo.text(kind)), values)


DIALECT: Dialect[Lowering] = Dialect(
    name="csharp",
    grammar=tree_sitter_c_sharp.language,
    statements={
        **st.STATEMENTS,
        "enum_declaration delegate_declaration event_field_declaration global_attribute modifier": st.nothing,
        "extern_alias_directive": st.nothing,
        "attribute_list shebang_directive": st.nothing,
        "using_directive": _using,
        "file_scoped_namespace_declaration": _rest_of_file,
        "namespace_declaration": st.inside("body"),
        "class_declaration struct_declaration interface_declaration "
        "record_declaration": functions.container(),
        "extension_declaration": _extension,
        "method_declaration constructor_declaration destructor_declaration "
        "local_function_statement": functions.function,
        "operator_declaration conversion_operator_declaration": _operator,
        "property_declaration indexer_declaration event_declaration": _property,
        "variable_declaration": _declaration,
        "arrow_expression_clause lock_statement checked_statement unsafe_statement": st.last_part,
        "foreach_statement": st.for_each("left", "right"),
        "labeled_statement": st.labelled(has_goto=True, names_loops=False),
        "switch_statement": _switch,
        "switch_expression": _switch_expression,
        "yield_statement": _yield,
        "throw_expression": st.throwing,
    },
    expressions={
        **ex.EXPRESSIONS,
        "predefined_type discard implicit_parameter": literals.variable,
        "integer_literal real_literal": literals.number,
        "string_literal verbatim_string_literal raw_string_literal character_literal "
        "interpolated_string_expression": literals.string,
        "prefix_unary_expression": _prefix,
        "postfix_unary_expression": ex.unary,
        "member_access_expression member_binding_expression": ex.member("expression", "name"),
        "element_access_expression": _element,
        "element_binding_expression": lambda lo, node: ex.indexed(ABSENT, lo.operands(node)),
        "conditional_access_expression": _conditional_access,
        "range_expression": _range,
        "invocation_expression": ex.call,
        "generic_name as_expression checked_expression ref_expression constant_pattern": ex.first_operand,
        "collection_element expression_element declaration_pattern": ex.first_operand,
        "argument": _argument,
        "declaration_expression": ex.last_operand,
        "tuple_expression tuple_pattern parenthesized_variable_designation or_pattern": ex.grouping,
        "initializer_expression collection_expression": ex.listing,
        "implicit_array_creation_expression": ex.last_operand,
        "object_creation_expression implicit_object_creation_expression array_creation_expression "
        "stackalloc_expression": _new,
        "is_pattern_expression": _is,
        "is_expression": ex.named_call("isinstance"),
        "switch_expression": results.block_value,
        _CLOSURES: functions.closure,
    },
    blocks="block declaration_list global_statement local_declaration_statement field_declaration "
    "using_statement fixed_statement",
    closures=_CLOSURES,
    parameters="parameter",
    block_values="switch_expression",
    words={b"null": NIL, b"true": TRUE, b"false": FALSE, b"this": SELF, b"base": Variable("super")},
    variadic=rb"\bparams\s",
    has_scripts=True,
    heads=METHOD_HEAD,
    prepare=without_directives,
    wrappers=(("", ""), (f"class {WRAPPER} {{", "}")),
)
