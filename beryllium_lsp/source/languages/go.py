"""Go."""

from __future__ import annotations

import re
from collections.abc import Sequence

import tree_sitter_go
from tree_sitter import Node

from beryllium_lsp.source.dialect import WRAPPER, Dialect
from beryllium_lsp.source.lowering import expressions as ex
from beryllium_lsp.source.lowering import functions, literals
from beryllium_lsp.source.lowering import statements as st
from beryllium_lsp.source.lowering.signatures import type_name
from beryllium_lsp.source.lowering.state import Lowering, first_part, parts
from beryllium_lsp.source.lowering.switches import Arm, has_break, lower_switch
from beryllium_lsp.source.parsing import blank
from beryllium_lsp.steps.expressions import (
    ABSENT,
    FALSE,
    NIL,
    SELF,
    TRUE,
    ZERO,
    Binary,
    Call,
    Cast,
    Expr,
    List,
    New,
    Number,
    Slice,
    Tuple,
    Variable,
    bare,
)
from beryllium_lsp.steps.procedures import MAX_BLOCK_DEPTH, Import, Kind, Step

_BLANK = Variable("_")
_SIZES = ("", "8", "16", "32", "64")
_NUMBERS = {"uintptr", "byte", "rune", *(kind + size for kind in ("int", "uint", "float") for size in _SIZES)}
# How far back a variable's declaration is looked for, to tell a map from a slice.
_DECLARATION_BYTES = 4000
# The grammar does not know that a method may have type parameters of its own.
_METHOD_TYPES = re.compile(rb"(\nfunc\s*\([^()]{1,300}\)\s*\w+)(\[(?:[^\[\]]|\[[^\[\]]*\]){1,500}+\])(?=\()")


def _import(lo: Lowering, node: Node) -> None:
    module, alias = lo.field(node, "path").label, lo.text(node.child_by_field_name("name"))
    lo.found.imports.append(Import(module, "*") if alias == "." else Import(module, "", alias))


def _method(lo: Lowering, node: Node) -> None:
    receiver = first_part(node.child_by_field_name("receiver")) or node
    name = lo.text(receiver.child_by_field_name("name"))
    with lo.naming({name.encode(): SELF}):
        functions.define_named(lo, node, type_name(lo.text(receiver.child_by_field_name("type"))))


def _only(listed: Node | None) -> Node | None:
    return listed.named_child(0) if listed is not None and listed.named_child_count == 1 else listed


def _variables(lo: Lowering, node: Node) -> None:
    names = [lo.expression(name) for name in node.children_by_field_name("name") if name.is_named]
    target = names[0] if len(names) == 1 else Tuple(tuple(names))
    lo.effect(node, functions.bind(lo, target, _only(node.child_by_field_name("value"))))
    if node.child_by_field_name("value") is None and (
        zero := _zero(lo.text(node.child_by_field_name("type")))
    ):
        for name in names:
            lo.emit(Kind.ASSIGN, node, zero, name)


def _zero(kind: str) -> Expr | None:
    """What a variable of this type starts as, where an algorithm may count on it."""
    if kind in _NUMBERS:
        return Cast(kind, ZERO)
    return FALSE if kind == "bool" else List() if kind.startswith("[]") else None


def _assignment(lo: Lowering, node: Node) -> Expr:
    operator = node.child_by_field_name("operator")
    if operator is not None and operator.type != "=":
        return ex.assignment(lo, node)
    left = node.child_by_field_name("left")
    if left is None:
        return lo.field(node, "right")
    return functions.bind(lo, lo.expression(left), _only(node.child_by_field_name("right")))


def _expression_statement(lo: Lowering, node: Node) -> None:
    if lo.source.startswith(b"panic(", node.start_byte):
        st.throwing(lo, node)
    else:
        st.expression_statement(lo, node)


def _for(lo: Lowering, node: Node) -> None:
    header = first_part(node)
    if header is None or header.type == "block":
        st.loop(lo, node, Kind.WHILE, TRUE)
    elif header.type == "for_clause":
        st.three_part_loop(lo, node, header, "initializer", "update")
    elif header.type == "range_clause":
        st.loop(lo, node, Kind.FOR, *_range(lo, header))
    else:
        st.loop(lo, node, Kind.WHILE, lo.expression(header))


def _range(lo: Lowering, header: Node) -> tuple[Expr, Expr]:
    """What is run over, and the loop's variable."""
    items, names = lo.field(header, "right"), lo.operands(header.child_by_field_name("left")) or (_BLANK,)
    if len(names) > 1 and names[0] == _BLANK:
        return items, names[1]
    is_map = _is_map(lo, items, header.start_byte)
    if len(names) > 1:
        return (items if is_map else Call("enumerate", (items,))), Tuple(names)
    if is_map:
        return items, names[0]
    match bare(items):
        case Number() | Binary("+" | "-") | Call("len"):
            return ex.up_to(ZERO, items), names[0]
    return ex.up_to(ZERO, Call("len", (items,))), names[0]


def _is_map(lo: Lowering, items: Expr, offset: int) -> bool:
    """Whether a declaration nearby gives it a map or a channel as its type."""
    name = bare(items).label.encode()
    before = lo.source[max(0, offset - _DECLARATION_BYTES) : offset]
    if not name or (b"map[" not in before and b"chan " not in before):
        return False
    return name in re.findall(rb"\b(\w+)(?: +| :?= (?:make\()?)(?:map\[|(?:<-)?chan )", before)


def _switch(lo: Lowering, node: Node) -> None:
    lo.nested(node.child_by_field_name("initializer"))
    subject = lo.field(node, "value")
    arms = [child for child in node.named_children if child.type.endswith("_case")]
    is_tests = subject is ABSENT and node.type == "expression_switch_statement"
    # As ifs, each case is a level deeper than the one before.
    levels = len(arms) if is_tests and lo.block_depth + len(arms) < MAX_BLOCK_DEPTH // 2 else 0
    lo.block_depth += levels
    switch = lower_switch(lo, node, TRUE if is_tests else subject, arms, _arm)
    lo.block_depth -= levels
    if levels and not any(case.label or has_break(case.body) for case in switch.body):
        lo.out[-1:] = _as_ifs(switch.body)


def _as_ifs(cases: Sequence[Step]) -> Sequence[Step]:
    chain = next((case.body for case in cases if case.value is ABSENT), ())
    for case in reversed(cases):
        if case.value is not ABSENT:
            test, *others = case.value.items if isinstance(case.value, Tuple) else [case.value]
            for other in others:
                test = Binary("or", test, other)
            end_line = max([case.end_line, *(step.end_line for step in chain)])
            chain = [Step(Kind.IF, case.line, end_line, test, body=case.body, tail=chain, text=case.text)]
    return chain


def _arm(lo: Lowering, node: Node) -> Arm:
    colon = next((child.start_byte for child in node.children if child.type == ":"), 0)
    children = parts(node)
    heads = [child for child in children if child.start_byte < colon]
    values = lo.operands(heads[0]) if heads and node.type == "expression_case" else map(lo.expression, heads)
    falls_through = (
        lo.source[max(colon, node.end_byte - 30) : node.end_byte].rstrip().endswith(b"fallthrough")
    )
    return Arm(node, list(values), children[len(heads) :], falls_through=falls_through)


def _kind_of(lo: Lowering, kind: Node | None) -> str:
    text = lo.text(kind)
    return "array" if text.startswith("[") else "map" if text.startswith("map[") else type_name(text)


def _call(lo: Lowering, node: Node) -> Expr:
    match value := ex.call(lo, node):
        case Call("make" | "new", arguments):
            return New(_kind_of(lo, first_part(node.child_by_field_name("arguments"))), arguments[1:2])
    return value


def _composite(lo: Lowering, node: Node) -> Expr:
    name, items = (
        _kind_of(lo, node.child_by_field_name("type")),
        lo.operands(node.child_by_field_name("body")),
    )
    return List(items) if name in ("array", "map") else New(name, items)


def _slice(lo: Lowering, node: Node) -> Expr:
    return Slice(lo.field(node, "operand"), lo.field(node, "start"), lo.field(node, "end"))


DIALECT: Dialect[Lowering] = Dialect(
    name="go",
    grammar=tree_sitter_go.language,
    statements={
        **st.STATEMENTS,
        "package_clause type_declaration fallthrough_statement": st.nothing,
        "import_spec": _import,
        "function_declaration": functions.function,
        "method_declaration": _method,
        "var_spec const_spec": _variables,
        "expression_statement go_statement defer_statement": _expression_statement,
        "for_statement": _for,
        "labeled_statement": st.labelled(has_goto=True, names_loops=True),
        "expression_switch_statement type_switch_statement select_statement": _switch,
    },
    expressions={
        **ex.EXPRESSIONS,
        "int_literal float_literal imaginary_literal": literals.number,
        "interpreted_string_literal raw_string_literal rune_literal": literals.string,
        "blank_identifier iota": literals.variable,
        "assignment_statement short_var_declaration receive_statement": _assignment,
        "inc_statement dec_statement": ex.unary,
        "send_statement": ex.named_call("send"),
        "expression_list": ex.grouping,
        "selector_expression": ex.member("operand", "field"),
        "index_expression": ex.element("operand", "index"),
        "slice_expression": _slice,
        "call_expression": _call,
        "type_conversion_expression type_assertion_expression": ex.inner("operand"),
        "literal_element variadic_argument": ex.first_operand,
        "keyed_element": ex.last_operand,
        "composite_literal": _composite,
        "pointer_type qualified_type channel_type slice_type map_type array_type": ex.absent,
        "literal_value": ex.listing,
        "func_literal": functions.closure,
    },
    blocks="block statement_list var_declaration var_spec_list const_declaration import_declaration "
    "import_spec_list",
    closures="func_literal",
    parameters="parameter_declaration",
    prepare=lambda source: _METHOD_TYPES.sub(lambda match: match[1] + blank(match[2]), source),
    heads=rb"func\s*(?:\([^()\n]*\)\s*)?(?P<name>\w+)\s*[(\[]",
    words={b"nil": NIL, b"true": TRUE, b"false": FALSE},
    casts=frozenset({*_NUMBERS, "string"}),
    wrappers=((f"func {WRAPPER}() {{", "}"), ("", "")),
)
