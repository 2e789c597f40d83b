"""Python."""

from __future__ import annotations

import re
from dataclasses import replace

import tree_sitter_python
from tree_sitter import Node

from beryllium_lsp.source.dialect import Dialect
from beryllium_lsp.source.lowering import expressions as ex
from beryllium_lsp.source.lowering import functions, literals
from beryllium_lsp.source.lowering import statements as st
from beryllium_lsp.source.lowering.state import MAX_ITEMS, Lowering, first_part, parts
from beryllium_lsp.source.lowering.switches import Arm, has_break, lower_switch
from beryllium_lsp.steps.expressions import (
    ABSENT,
    FALSE,
    NIL,
    SELF,
    TRUE,
    Assign,
    Binary,
    Conditional,
    Expr,
    Field,
    Over,
    Reduction,
    Slice,
    Tuple,
    Variable,
)
from beryllium_lsp.steps.procedures import LOOP_ELSE, Import, Kind, Step

_REDUCTIONS: dict[str, Reduction] = {
    "sum": "sum", "prod": "product", "min": "min", "max": "max", "any": "any", "all": "all",
}  # fmt: skip


_TOKEN = re.compile(
    rb"""(?P<string>\"\"\"(?:[^"\\]++|\\.|"(?!""))*+\"\"\"|'''(?:[^'\\]++|\\.|'(?!''))*+'''"""
    rb"""|"(?:[^"\\\n]++|\\.)*+"|'(?:[^'\\\n]++|\\.)*+')|#[^\n]*+|\\\n|[\[\](){}]"""
    rb"|\n(?P<definition>(?=[ \t]*+(?:def|class|cp?def) ))?",
    re.DOTALL,
)


def logical_lines(source: bytes) -> bytes:
    """Each statement on one line, with no comment, and nothing but blanks in its strings."""
    depth = 0

    def respelled(token: re.Match[bytes]) -> bytes:
        nonlocal depth
        text = token[0]
        if token["string"]:
            return b'"' + b" " * (len(text) - 2) + b'"'
        if text == b"\n":
            depth = depth if token["definition"] is None else 0  # a bracket was left open
            return b" " if depth else text
        if text[:1] in b"#\\":
            return b" " * len(text)
        depth = depth + 1 if text in b"([{" else max(0, depth - 1)
        return text

    return _TOKEN.sub(respelled, source)


def _function(lo: Lowering, node: Node) -> None:
    procedure = functions.define_named(lo, node)
    if procedure and procedure.parameters[:1] in (["self"], ["cls"]):
        procedure.parameters = procedure.parameters[1:]


def _imports(lo: Lowering, node: Node) -> None:
    module = lo.text(node.child_by_field_name("module_name"))
    if any(child.type == "wildcard_import" for child in node.named_children):
        lo.found.imports.append(Import(module, "*"))
    for item in node.children_by_field_name("name"):
        name, alias = (
            lo.text(item.child_by_field_name("name") or item),
            lo.text(item.child_by_field_name("alias")),
        )
        lo.found.imports.append(Import(module, name, alias) if module else Import(name, "", alias))


def _for(lo: Lowering, node: Node) -> None:
    _loop_else(lo, node, st.loop(lo, node, Kind.FOR, lo.field(node, "right"), lo.field(node, "left")))


def _while(lo: Lowering, node: Node) -> None:
    _loop_else(
        lo, node, st.loop(lo, node, Kind.WHILE, st.loop_test(lo, node.child_by_field_name("condition")))
    )


def _loop_else(lo: Lowering, node: Node, loop: Step) -> None:
    if clause := node.child_by_field_name("alternative"):
        body = clause.child_by_field_name("body")
        steps = lo.block(body)
        loop.end_line = max([loop.line, *(step.end_line for step in loop.body)])
        if has_break(loop.body):
            step = lo.emit(Kind.IF, clause, body=body)
            step.body, step.label = steps, LOOP_ELSE
        else:
            lo.out += steps


def _with_item(lo: Lowering, node: Node) -> None:
    lo.effect(node, lo.field(node, "value"))


def _alias(lo: Lowering, node: Node) -> Expr:
    alias = node.child_by_field_name("alias")
    value = ex.first_operand(lo, node)
    return Assign(lo.expression(first_part(alias)), value) if alias else value


def _match(lo: Lowering, node: Node) -> None:
    body = node.child_by_field_name("body")
    lower_switch(lo, node, lo.field(node, "subject"), parts(body) if body else [], _arm, takes_breaks=False)


def _arm(lo: Lowering, node: Node) -> Arm:
    patterns = [lo.expression(child) for child in node.named_children if child.type == "case_pattern"]
    value = patterns[0] if len(patterns) == 1 else Tuple(tuple(patterns))
    values = [] if value is ABSENT or isinstance(value, Variable) else [value]
    return Arm(node, values, node.children_by_field_name("consequence"), lo.field(node, "guard"))


def _dotted_name(lo: Lowering, node: Node) -> Expr:
    *owners, name = lo.text(node).split(".")
    return Field(Variable(owners[-1]), name) if owners else Variable(name)


def _delete(lo: Lowering, node: Node) -> None:
    deleted = ex.first_operand(lo, node)
    for item in deleted.items if isinstance(deleted, Tuple) else [deleted]:
        if not isinstance(item, Variable):
            lo.emit(Kind.DO, node, ex.removal(item))


def _assignment(lo: Lowering, node: Node) -> Expr:
    return functions.bind(lo, lo.field(node, "left"), node.child_by_field_name("right"))


def _walrus(lo: Lowering, node: Node) -> Expr:
    return Assign(lo.field(node, "name"), lo.field(node, "value"))


def _comparison(lo: Lowering, node: Node) -> Expr:
    children = [child for child in node.children[: 2 * MAX_ITEMS] if not child.is_extra]
    operands = [lo.expression(child) for child in children[::2]]
    operands[1:-1] = [ex.repeatable(lo, node, operand) for operand in operands[1:-1]]
    whole = ABSENT
    for operator, left, right in zip(children[1::2], operands, operands[1:], strict=False):
        test = ex.combine(operator.type, left, right)
        whole = test if whole is ABSENT else Binary("and", whole, test)
    return whole


def _conditional(lo: Lowering, node: Node) -> Expr:
    then, test, otherwise = [*lo.operands(node), ABSENT, ABSENT, ABSENT][:3]
    return Conditional(test, then, otherwise)


def _subscript(lo: Lowering, node: Node) -> Expr:
    base, *positions = lo.operands(node) or [ABSENT]
    return ex.indexed(base, positions)


def _slice(lo: Lowering, node: Node) -> Expr:
    bounds = [ABSENT]
    for child in node.children:
        if child.type == ":":
            bounds.append(ABSENT)
        elif not child.is_extra:
            bounds[-1] = lo.expression(child)
    return Slice(ABSENT, *[*bounds, ABSENT][:2])


def _call(lo: Lowering, node: Node) -> Expr:
    callee, listed = lo.field(node, "function"), node.child_by_field_name("arguments")
    is_generator = listed is not None and listed.type == "generator_expression"
    arguments = (lo.expression(listed),) if is_generator else lo.operands(listed)
    match arguments:
        case (Over("list", element, variable, items, test),) if callee.label in _REDUCTIONS:
            return Over(_REDUCTIONS[callee.label], element, variable, items, test)
    return ex.apply(lo, callee, arguments)


def _comprehension(lo: Lowering, node: Node) -> Expr:
    value, test = lo.field(node, "body"), ABSENT
    for clause in reversed(node.named_children[:MAX_ITEMS]):
        if clause.type == "if_clause":
            condition = ex.first_operand(lo, clause)
            test = condition if test is ABSENT else Binary("and", condition, test)
        elif clause.type == "for_in_clause":
            value = Over("list", value, lo.field(clause, "left"), lo.field(clause, "right"), test)
            test = ABSENT
    return value


DIALECT: Dialect[Lowering] = Dialect(
    name="python",
    grammar=tree_sitter_python.language,
    statements={
        **st.STATEMENTS,
        "pass_statement global_statement nonlocal_statement future_import_statement": st.nothing,
        "type_alias_statement line_continuation decorator": st.nothing,
        "import_statement import_from_statement": _imports,
        "function_definition": _function,
        "class_definition": functions.container(),
        "decorated_definition": st.inside("definition"),
        "for_statement": _for,
        "while_statement": _while,
        "with_item": _with_item,
        "match_statement": _match,
        "raise_statement": st.throwing,
        "delete_statement": _delete,
    },
    expressions={
        **ex.EXPRESSIONS,
        "integer float": literals.number,
        "string concatenated_string": literals.string,
        "dotted_name": _dotted_name,
        "binary_operator boolean_operator": ex.binary,
        "unary_operator not_operator": ex.unary,
        "comparison_operator": _comparison,
        "conditional_expression": _conditional,
        "assignment": _assignment,
        "augmented_assignment": ex.assignment,
        "named_expression": _walrus,
        "as_pattern": _alias,
        "attribute": ex.member("object", "attribute"),
        "subscript": _subscript,
        "slice": _slice,
        "call": _call,
        "keyword_argument": ex.keyword("name", "value"),
        "await list_splat dictionary_splat list_splat_pattern case_pattern if_clause": ex.first_operand,
        "tuple expression_list pattern_list tuple_pattern list_pattern union_pattern pair": ex.grouping,
        "list set dictionary": ex.listing,
        "list_comprehension set_comprehension dictionary_comprehension generator_expression": _comprehension,
        "lambda": functions.closure,
        "yield": ex.named_call("yield"),
        "print_statement": ex.named_call("print"),
    },
    blocks="block with_statement with_clause",
    closures="lambda",
    parameters="identifier typed_parameter default_parameter typed_default_parameter",
    words={b"None": NIL, b"True": TRUE, b"False": FALSE, b"cls": SELF},
    variadic=rb"[(,]\s*\*+\w",
    line_comment="#",
    has_scripts=True,
    fallback=lambda: _IN_LOGICAL_LINES,
    heads=rb"(?:async +)?def +(?P<name>[\w\x80-\xff]+)",
)
# The grammar ends a block at a line in brackets that is indented less than its statement.
_IN_LOGICAL_LINES: Dialect[Lowering] = replace(DIALECT, prepare=logical_lines, fallback=None)
