"""Functions, closures and the classes around them."""

from __future__ import annotations

from collections.abc import Sequence

from tree_sitter import Node

from beryllium_lsp.source.lowering.comments import comment_line
from beryllium_lsp.source.lowering.results import deliver, lower_into
from beryllium_lsp.source.lowering.signatures import parameters_of, type_name
from beryllium_lsp.source.lowering.state import Lowering, StatementHandler, first_part
from beryllium_lsp.steps.expressions import ABSENT, SELF, Assign, Call, Expr, Field, Lambda, Variable, walk
from beryllium_lsp.steps.procedures import Kind, Procedure, Step

ANONYMOUS = "<closure>"
_PARAMETER_LISTS = frozenset({"argument_list", "arguments", "lambda_parameters", "function_value_parameters"})


def steps_of(lo: Lowering, name: str, *statements: Node | None) -> list[Step]:
    """The steps of the function of this name."""
    outer = lo.scope, lo.in_procedure, lo.expression_depth
    lo.block_depth += lo.expression_depth  # both kinds of nesting use up the one call stack
    lo.scope, lo.in_procedure, lo.expression_depth = name or lo.scope, True, 0
    steps = lo.block(*statements)
    lo.scope, lo.in_procedure, lo.expression_depth = outer
    lo.block_depth -= lo.expression_depth
    return steps


def body_of(lo: Lowering, body: Node | None, name: str) -> list[Step]:
    """The steps of a function's body, which may be one expression."""
    steps = steps_of(lo, name, body)
    if body is not None and body.kind_id not in lo.dialect.block_ids:
        deliver(steps, Kind.RETURN)
    return steps


def define(
    lo: Lowering, node: Node, name: str, steps: Sequence[Step], parameters: Node | None, scope: str = ""
) -> Procedure:
    names, optional, variadic = parameters_of(lo, parameters)
    line, end_line = lo.line_at(node.start_byte), lo.line_at(max(node.start_byte, node.end_byte - 1))
    procedure = Procedure(
        name, line, end_line, steps, names, scope or lo.scope, comment_line(lo, line), optional, variadic
    )
    lo.side_effects += 1
    lo.found.procedures.append(procedure)
    return procedure


def define_named(lo: Lowering, node: Node, scope: str = "") -> Procedure | None:
    """For a node with the fields `name`, `parameters` and `body`."""
    body = node.child_by_field_name("body")
    if body is None:
        return None
    name = lo.text(node.child_by_field_name("name")).strip("#'\"")
    return define(lo, node, name, body_of(lo, body, name), node.child_by_field_name("parameters"), scope)


def function(lo: Lowering, node: Node) -> None:
    define_named(lo, node)


def closure_parameters(node: Node) -> Node | None:
    holder = node.child_by_field_name("declarator") or node
    listed = holder.child_by_field_name("parameters") or holder.child_by_field_name("parameter")
    first = first_part(node)
    return listed or (first if first is not None and first.type in _PARAMETER_LISTS else None)


def closure_body(node: Node) -> Node | None:
    return node.child_by_field_name("body") or node.named_child(node.named_child_count - 1)


def closure(lo: Lowering, node: Node, target: Expr = ABSENT) -> Expr:
    """A lambda when it is one expression that nothing calls by name; otherwise a procedure, and ABSENT."""
    name, scope = _assigned_name(target)
    name = name or lo.text(node.child_by_field_name("name"))
    holds_statements = node.kind_id in lo.dialect.block_ids
    body = node if holds_statements else closure_body(node) if node.named_child_count else None
    steps = body_of(lo, body, name)
    if body is not None and lo.dialect.has_tail_values and not _ends_in_statement(lo, body):
        deliver(steps, Kind.RETURN)
    if len(steps) == 1 and steps[0].kind in (Kind.RETURN, Kind.DO, Kind.ASSIGN):
        step = steps[0]
        value = Assign(step.target, step.value) if step.kind is Kind.ASSIGN else step.value
        is_local = lo.in_procedure and isinstance(target, Variable)
        if not name or (is_local and not _calls(value, name)):
            return Lambda(value)
    if steps or name:
        define(lo, node, name or ANONYMOUS, steps, closure_parameters(node), scope)
    return ABSENT


def _calls(value: Expr, name: str) -> bool:
    return any(isinstance(part, Call) and part.name == name for part in walk(value))


def _ends_in_statement(lo: Lowering, body: Node) -> bool:
    return lo.source[max(body.start_byte, body.end_byte - 200) : body.end_byte].rstrip(b"} \t\n")[-1:] == b";"


def _assigned_name(target: Expr) -> tuple[str, str]:
    """The name and scope that an assignment gives: `f`, `X.f` or `X.prototype.f`."""
    match target:
        case Variable(name):
            return name, ""
        case Field(Variable("module"), "exports"):
            return "", ""
        case Field(Field(owner, "prototype") | owner, name):
            is_named = isinstance(owner, Variable | Field) and owner != SELF and owner.name != "exports"
            return name, owner.label if is_named else ""
    return "", ""


def bind(lo: Lowering, target: Expr, node: Node | None) -> Expr:
    """The assignment of a node's value, or ABSENT when that became a procedure or steps of its own."""
    if node is None:
        return ABSENT
    kind = node.kind_id
    if kind in lo.dialect.block_value_ids:
        lower_into(lo, node, Kind.ASSIGN, target)
        return ABSENT
    if kind in lo.dialect.closure_ids:
        value = closure(lo, node, target)
        return value if value is ABSENT else Assign(target, value)
    return Assign(target, lo.expression(node))


def members(lo: Lowering, body: Node | None, scope: str) -> None:
    """Lower the procedures in the body of a class. The values of its fields are no steps."""
    outer = lo.scope, lo.in_procedure, lo.out
    lo.scope, lo.in_procedure, lo.out = scope or lo.scope, False, []
    if body is not None:
        lo.statements(body)
    lo.scope, lo.in_procedure, lo.out = outer


def container(name: str = "name") -> StatementHandler:
    """For a class, or anything else that names the scope of the procedures in its `body`."""

    def lower(lo: Lowering, node: Node) -> None:
        members(lo, node.child_by_field_name("body"), type_name(lo.text(node.child_by_field_name(name))))

    return lower
