"""Rust, where blocks, ifs and matches give values."""

from __future__ import annotations

import tree_sitter_rust
from tree_sitter import Node

from beryllium_lsp.source.dialect import WRAPPER, Dialect
from beryllium_lsp.source.languages.rust import macros
from beryllium_lsp.source.lowering import expressions as ex
from beryllium_lsp.source.lowering import functions, literals, results
from beryllium_lsp.source.lowering import statements as st
from beryllium_lsp.source.lowering.callbacks import lower_iteration
from beryllium_lsp.source.lowering.signatures import type_name
from beryllium_lsp.source.lowering.state import MAX_ITEMS, Lowering, first_part, parts
from beryllium_lsp.source.lowering.switches import Arm, lower_switch
from beryllium_lsp.steps.expressions import (
    ABSENT,
    FALSE,
    NIL,
    ONE,
    SELF,
    TRUE,
    Assign,
    Binary,
    Constant,
    Expr,
    Field,
    Index,
    New,
    Number,
    Range,
    Slice,
    Tuple,
    Unary,
    Variable,
)
from beryllium_lsp.steps.procedures import Import, Kind, Step

_BLOCK_VALUES = "if_expression match_expression block unsafe_block async_block const_block loop_expression"


def _use(lo: Lowering, node: Node) -> None:
    pending = [("", node.child_by_field_name("argument"))]
    while pending:
        prefix, item = pending.pop()
        if item is None:
            continue
        if item.type == "scoped_use_list":
            path = lo.text(item.child_by_field_name("path"))
            pending.append((f"{prefix}{path}::"[-200:], item.child_by_field_name("list")))
        elif item.type == "use_list":
            pending += [(prefix, child) for child in reversed(parts(item))]
        else:
            path, _, alias = lo.text(item).partition(" as ")
            module, _, name = (prefix + path).removesuffix("::self").rpartition("::")
            lo.found.imports.append(Import(module, name, alias) if module else Import(name, "", alias))


def _function(lo: Lowering, node: Node) -> None:
    procedure = functions.define_named(lo, node)
    if procedure and node.child_by_field_name("return_type"):
        results.deliver(procedure.body, Kind.RETURN)


def _let(lo: Lowering, node: Node) -> None:
    target, value = lo.field(node, "pattern"), node.child_by_field_name("value")
    if otherwise := node.child_by_field_name("alternative"):
        test = Unary("not", Assign(target, lo.expression(value)))
        lo.emit(Kind.IF, node, test, body=otherwise).body = lo.block(otherwise)
    else:
        lo.effect(node, functions.bind(lo, target, value))


def _let_condition(lo: Lowering, node: Node) -> Expr:
    pattern, value = lo.field(node, "pattern"), lo.field(node, "value")
    is_fixed = isinstance(pattern, Constant | Number | Field)
    return Binary("==", value, pattern) if is_fixed else Assign(pattern, value)


def _let_chain(lo: Lowering, node: Node) -> Expr:
    test, *others = lo.operands(node) or [ABSENT]
    for other in others:
        test = Binary("and", test, other)
    return test


def _label(lo: Lowering, node: Node) -> str:
    first = first_part(node)
    return lo.text(first)[1:] if first is not None and first.type == "label" else ""


def _loop(lo: Lowering, node: Node) -> None:
    if node.type == "for_expression":
        step = st.loop(lo, node, Kind.FOR, lo.field(node, "value"), lo.field(node, "pattern"))
    else:
        step = st.loop(lo, node, Kind.WHILE, st.loop_test(lo, node.child_by_field_name("condition")))
    step.label = _label(lo, node)


def _jump(lo: Lowering, node: Node) -> None:
    for value in parts(node):
        if value.type != "label":
            lo.emit(Kind.DO, node, lo.expression(value))
    lo.emit(Kind.BREAK if node.type == "break_expression" else Kind.CONTINUE, node).label = _label(lo, node)


def _match(lo: Lowering, node: Node) -> None:
    body = node.child_by_field_name("body")
    arms = [arm for arm in body.named_children if arm.type == "match_arm"] if body else []
    switch = lower_switch(lo, node, lo.field(node, "value"), arms, _arm, takes_breaks=False)
    if len(arms) == 2 and lo.text(arms[0]).startswith(("Some(", "None")):
        lo.out[-1] = _option_test(switch, is_none_first=lo.text(arms[0]).startswith("None"))


def _option_test(switch: Step, is_none_first: bool) -> Step:
    """A match on `Some(x)` and `None` is the `if let` that it spells out."""
    some, none = reversed(switch.body) if is_none_first else switch.body
    if not isinstance(some.value, Variable | Tuple):
        return switch
    test = Assign(some.value, switch.value)
    first, second = switch.body
    return Step(
        Kind.IF,
        switch.line,
        switch.end_line,
        Unary("not", test) if none is first else test,
        body=first.body,
        tail=second.body,
        text=switch.text,
    )


def _arm(lo: Lowering, node: Node) -> Arm:
    pattern = node.child_by_field_name("pattern") or node
    head = pattern.children[0] if pattern.child_count else pattern
    is_default = head.type == "_" or (head.type == "identifier" and lo.text(head).islower())
    values = [] if is_default else [lo.expression(head)]
    return Arm(node, values, node.children_by_field_name("value"), lo.field(pattern, "condition"))


def _call_statement(lo: Lowering, node: Node) -> None:
    if not lower_iteration(lo, node):
        lo.effect(node, lo.expression(node))


def _array(lo: Lowering, node: Node) -> Expr:
    if length := node.child_by_field_name("length"):
        return ex.filled(ex.first_operand(lo, node), lo.expression(length))
    return ex.listing(lo, node)


def _path(lo: Lowering, node: Node) -> Expr:
    space, name = (
        type_name(lo.text(node.child_by_field_name("path"))),
        lo.text(node.child_by_field_name("name")),
    )
    return Field(SELF if space == "Self" else Variable(space), name) if space else Variable(name)


def _field(lo: Lowering, node: Node) -> Expr:
    name, base = lo.text(node.child_by_field_name("field")), lo.field(node, "value")
    return Index(base, Number(name)) if name.isdecimal() else Field(base, name)


def _bounds(lo: Lowering, node: Node) -> tuple[Expr, Expr, bool]:
    """The first and the last operand of a range, and whether it includes the last."""
    children = [child for child in node.children if not child.is_extra] or [node]
    first, last = (lo.expression(end) if end.is_named else ABSENT for end in (children[0], children[-1]))
    return first, last, any(child.type in ("..=", "...") for child in children)


def _range(lo: Lowering, node: Node) -> Expr:
    first, last, is_inclusive = _bounds(lo, node)
    return Range("up", first, last, ONE) if is_inclusive or last is ABSENT else ex.up_to(first, last)


def _index(lo: Lowering, node: Node) -> Expr:
    base, *positions = parts(node)[:MAX_ITEMS] or [node]
    if positions and positions[0].type == "range_expression":
        first, last, is_inclusive = _bounds(lo, positions[0])
        return Slice(lo.expression(base), first, Binary("+", last, ONE) if is_inclusive else last)
    return ex.indexed(lo.expression(base), [lo.expression(position) for position in positions])


def _dereference(lo: Lowering, node: Node) -> Expr:
    """`*x` only undoes a borrow, which leaves no trace either."""
    match value := ex.unary(lo, node):
        case Unary("deref", borrowed):
            return borrowed
    return value


def _variant_pattern(lo: Lowering, node: Node) -> Expr:
    name, *fields = lo.operands(node) or [ABSENT]
    if name.label in ("Some", "Ok"):
        return fields[0] if fields else Variable("_")
    return New(name.label, tuple(fields))


DIALECT: Dialect[Lowering] = Dialect(
    name="rust",
    grammar=tree_sitter_rust.language,
    statements={
        **st.STATEMENTS,
        "attribute_item inner_attribute_item struct_item enum_item union_item type_item": st.nothing,
        "const_item static_item extern_crate_declaration foreign_mod_item": st.nothing,
        "unit_expression function_signature_item associated_type label shebang": st.nothing,
        "use_declaration": _use,
        "mod_item": st.inside("body"),
        "impl_item": functions.container("type"),
        "trait_item": functions.container(),
        "function_item": _function,
        "let_declaration": _let,
        "if_expression": st.branch,
        "match_expression": _match,
        "for_expression while_expression loop_expression": _loop,
        "break_expression continue_expression": _jump,
        "return_expression": st.returning,
        "call_expression": _call_statement,
        "macro_invocation": macros.statement,
        "macro_definition": macros.definition,
        "block unsafe_block async_block const_block": Lowering.statements,
    },
    expressions={
        **ex.EXPRESSIONS,
        "self shorthand_field_identifier metavariable": literals.variable,
        "integer_literal float_literal negative_literal": literals.number,
        "string_literal raw_string_literal char_literal": literals.string,
        "scoped_identifier scoped_type_identifier": _path,
        "compound_assignment_expr": ex.assignment,
        "unary_expression": _dereference,
        "field_expression": _field,
        "index_expression": _index,
        "range_expression range_pattern": _range,
        "try_expression generic_function": ex.first_operand,
        "type_cast_expression": ex.cast,
        "reference_expression reference_pattern ref_pattern mut_pattern field_pattern": ex.last_operand,
        "field_initializer shorthand_field_initializer base_field_initializer": ex.last_operand,
        "tuple_expression tuple_pattern slice_pattern or_pattern": ex.grouping,
        "tuple_struct_pattern struct_pattern": _variant_pattern,
        "struct_expression": ex.creation("name", "body"),
        "unit_expression": lambda lo, node: results.UNIT,
        "array_expression": _array,
        "macro_invocation": macros.invocation,
        "let_condition": _let_condition,
        "let_chain": _let_chain,
        "closure_expression": functions.closure,
        _BLOCK_VALUES: results.block_value,
        "return_expression break_expression continue_expression": results.as_statement,
        "for_expression while_expression": results.as_statement,
    },
    blocks="source_file block declaration_list",
    closures="closure_expression",
    parameters="parameter identifier tuple_pattern reference_pattern mut_pattern",
    block_values=_BLOCK_VALUES,
    words={b"None": NIL, b"true": TRUE, b"false": FALSE},
    transparent=frozenset({"Some", "Ok"}),
    has_tail_values=True,
    heads=rb"(?:[\w()\"]+ +){0,5}fn +(?P<name>\w+)",
    wrappers=((f"fn {WRAPPER}() {{", "}"),),
)
