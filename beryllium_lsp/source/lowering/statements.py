"""Handlers for the statements that most languages have."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from tree_sitter import Node

from beryllium_lsp.source.lowering.callbacks import lower_iteration
from beryllium_lsp.source.lowering.functions import bind
from beryllium_lsp.source.lowering.results import lower_into
from beryllium_lsp.source.lowering.state import Lowering, StatementHandler, first_part, parts
from beryllium_lsp.steps.expressions import (
    ABSENT,
    ONE,
    TRUE,
    Assign,
    Call,
    Constant,
    Expr,
    Method,
    Number,
    String,
    Variable,
)
from beryllium_lsp.steps.procedures import LOOPS, MAX_BLOCK_DEPTH, Kind, Step

_HANDLERS = ("_clause", "catch_block", "finally_block")
_INERT = (Variable, String, Number, Constant)
_MAX_LOOP_VARIABLES = 6
_MAX_ELSE_IFS = MAX_BLOCK_DEPTH // 2
_ELSE_IFS = frozenset({"if_statement", "if_expression", "elif_clause"})


class Clause(NamedTuple):
    """An if, an else-if or, with no test, an else."""

    node: Node
    test: Node | None
    body: Sequence[Node | None]
    setup: Node | None = None


def nothing(lo: Lowering, node: Node) -> None:
    pass


def inside(field: str) -> StatementHandler:
    """For syntax that only wraps the statement in one of its fields."""
    return lambda lo, node: lo.nested(node.child_by_field_name(field))


def last_part(lo: Lowering, node: Node) -> None:
    """For syntax that only wraps the statement that ends it."""
    for statement in parts(node)[-1:]:
        lo.nested(statement)


def expression_statement(lo: Lowering, node: Node) -> None:
    inner = first_part(node)
    if inner is None:
        return
    if inner.kind_id in lo.dialect.statement_handlers:
        lo.statement(inner)
    elif not lower_iteration(lo, inner):
        useful_effect(lo, node, lo.expression(inner))


def useful_effect(lo: Lowering, node: Node, value: Expr) -> None:
    """Add the step for an expression that stands as a statement, unless it does nothing or only asserts."""
    if isinstance(value, Assign) or not (isinstance(value, _INERT) or _is_assertion(value)):
        lo.effect(node, value)


def _is_assertion(value: Expr) -> bool:
    match value:
        case Call(name) | Method(Variable("assert" as name)) | Method(_, name):
            return "assert" in name.lower()
    return False


def sequence(lo: Lowering, node: Node) -> None:
    """The comma operator."""
    pending = [node]
    while pending:
        part = pending.pop()
        if part.kind_id == node.kind_id:
            pending += reversed(parts(part))
        else:
            lo.statement(part)


def declaration(lo: Lowering, node: Node) -> None:
    """For declarators with the fields `name` and `value`."""
    declarators = [child for child in node.named_children if child.type == "variable_declarator"]
    for declarator in declarators:
        if value := declarator.child_by_field_name("value"):
            lo.effect(
                node if len(declarators) == 1 else declarator, bind(lo, lo.field(declarator, "name"), value)
            )


def branch(lo: Lowering, node: Node) -> None:
    """For an if with the fields `condition`, `consequence` and `alternative`."""
    if_chain(lo, node, list(_clauses(node)))


def _clauses(node: Node) -> Iterator[Clause]:
    pending = [node]
    while pending:
        node = pending.pop()
        if node.type == "else_clause":
            node = first_part(node) or node
        if node.type not in _ELSE_IFS:
            yield Clause(node, None, [node])
            return
        field = node.child_by_field_name
        yield Clause(node, field("condition"), [field("consequence")], field("initializer"))
        pending += reversed(node.children_by_field_name("alternative"))


def flat_branch(lo: Lowering, node: Node) -> None:
    """For an if that holds its test, its statements, and then its `elseif_clause`s and `else_clause`."""
    children = parts(node)
    own = [child for child in children if child.type not in ("elseif_clause", "else_clause")]
    clauses = [Clause(node, own[0], own[1:])] if own else []
    for clause in (child for child in children if child.type in ("elseif_clause", "else_clause")):
        inside = parts(clause)
        has_test = clause.type == "elseif_clause" and inside
        clauses.append(Clause(clause, inside[0], inside[1:]) if has_test else Clause(clause, None, inside))
    if_chain(lo, node, clauses)


def if_chain(lo: Lowering, whole: Node, clauses: Sequence[Clause]) -> None:
    """An if with its else-ifs, taken in a loop because generated code chains thousands."""
    outer, depth = lo.out, lo.block_depth
    end_line = lo.line_at(whole.end_byte - 1)
    for links, (node, test, body, setup) in enumerate(clauses):
        if test is None:
            lo.out += lo.block(*body)
            break
        if setup:
            lo.nested(setup)
        step = lo.emit(Kind.IF, node, lo.expression(test), ABSENT, body[0] if body else None)
        step.body = lo.block(*body)
        if links + 1 == len(clauses):
            break
        if links < _MAX_ELSE_IFS and lo.block_depth < MAX_BLOCK_DEPTH - 10:
            step.tail = lo.out = []
            step.end_line = end_line
            lo.block_depth += 1
        elif links <= _MAX_ELSE_IFS:
            lo.lose(node, "else-if chain too long: its later tests are read as separate ifs")
    lo.out, lo.block_depth = outer, depth


def loop(lo: Lowering, node: Node, kind: Kind, value: Expr, target: Expr = ABSENT) -> Step:
    body = node.child_by_field_name("body")
    step = lo.emit(kind, node, value, target, body)
    step.body = lo.block(body)
    return step


def nested_loops(
    lo: Lowering, node: Node, headers: Sequence[tuple[Expr, Expr]], body: Sequence[Node]
) -> list[Step]:
    """One `for` over several variables, each with its items, as loops in one another, outermost first."""
    outer, depth = lo.out, lo.block_depth
    loops: list[Step] = []
    for variable, items in headers[:_MAX_LOOP_VARIABLES] or [(ABSENT, ABSENT)]:
        if loops and lo.block_depth >= MAX_BLOCK_DEPTH - 10:
            break
        loops.append(lo.emit(Kind.FOR, node, items, variable, body[0] if body else None))
        loops[-1].body = lo.out = []
        lo.block_depth += len(loops) > 1
    loops[-1].body = lo.block(*body)
    lo.out, lo.block_depth = outer, depth
    return loops


def loop_test(lo: Lowering, condition: Node | None) -> Expr:
    test = lo.expression(condition)
    return TRUE if test == ONE or condition is None or condition.type == "empty_statement" else test


def while_loop(lo: Lowering, node: Node) -> None:
    loop(lo, node, Kind.WHILE, loop_test(lo, node.child_by_field_name("condition")))


def do_loop(lo: Lowering, node: Node) -> None:
    condition = node.child_by_field_name("condition")
    steps = lo.block(node.child_by_field_name("body"))
    step = lo.emit(Kind.REPEAT, condition or node, loop_test(lo, condition))
    step.body, step.text = steps, f"while {step.text}"


def three_part_loop(lo: Lowering, node: Node, header: Node, setup: str, update: str) -> None:
    for part in header.children_by_field_name(setup):
        if part.is_named:
            lo.nested(part)
    step = loop(lo, node, Kind.WHILE, loop_test(lo, header.child_by_field_name("condition")))
    step.tail = lo.block(*[part for part in header.children_by_field_name(update) if part.is_named])


def for_loop(setup: str = "initializer", update: str = "update") -> StatementHandler:
    return lambda lo, node: three_part_loop(lo, node, node, setup, update)


def for_each(variable: str, items: str) -> StatementHandler:
    def lower(lo: Lowering, node: Node) -> None:
        loop(lo, node, Kind.FOR, lo.field(node, items), lo.field(node, variable))

    return lower


def returning(lo: Lowering, node: Node) -> None:
    value = first_part(node)
    if value is not None and value.kind_id in lo.dialect.block_value_ids:
        lower_into(lo, value, Kind.RETURN)
    else:
        lo.emit(Kind.RETURN, node, lo.expression(value))


def throwing(lo: Lowering, node: Node) -> None:
    lo.emit(Kind.THROW, node, lo.expression(first_part(node)))


def jump(kind: Kind) -> StatementHandler:
    def lower(lo: Lowering, node: Node) -> None:
        lo.emit(kind, node).label = lo.text(first_part(node))

    return lower


def labelled(has_goto: bool, names_loops: bool) -> StatementHandler:
    def lower(lo: Lowering, node: Node) -> None:
        label, *rest = parts(node) or [node]
        name, steps = lo.text(label), lo.block(*rest)
        named = steps[-1] if steps and names_loops else None
        if named is not None and (named.kind in LOOPS or named.kind is Kind.SWITCH):
            named.label = name
            if has_goto and b"goto " + name.encode() in lo.source:
                lo.emit(Kind.LABEL, label).label = name
        elif has_goto:
            lo.emit(Kind.LABEL, label).label = name
        else:  # a named block, which `break name` jumps past
            _breaks_as_gotos(steps, name)
            end_line = lo.line_at(node.end_byte - 1)
            steps.append(Step(Kind.LABEL, end_line, end_line, label=name, text=name))
        lo.out += steps

    return lower


def _breaks_as_gotos(block: Iterable[Step], name: str) -> None:
    for step in block:
        if step.kind is Kind.BREAK and step.label == name:
            step.kind = Kind.GOTO
        _breaks_as_gotos([*step.body, *step.tail], name)


def attempt(lo: Lowering, node: Node) -> None:
    """A try with no handler is only its statements."""
    lo.nested(node.child_by_field_name("resources"))
    body = node.child_by_field_name("body") or first_part(node)
    clauses = [child for child in parts(node) if child.type.endswith(_HANDLERS) and child.named_child_count]
    catches = [clause for clause in clauses if clause.type.startswith(("catch", "except"))]
    steps = lo.block(body)
    if catches:
        step = lo.emit(Kind.TRY, node, body=body)
        step.body, step.tail = steps, [_handler(lo, clause) for clause in catches]
    else:
        lo.out += steps
    for clause in clauses:
        if clause not in catches:
            following = lo.block(_clause_body(clause))
            # Python's else runs only when nothing was raised.
            (steps if catches and clause.type == "else_clause" else lo.out).extend(following)


def _clause_body(clause: Node) -> Node | None:
    children = parts(clause)
    return children[-1] if children else None


def _handler(lo: Lowering, clause: Node) -> Step:
    body = _clause_body(clause)
    lo.block_depth += 1
    lo.emit(Kind.CATCH, clause, body=body).body = lo.block(body)
    lo.block_depth -= 1
    return lo.out.pop()


STATEMENTS: dict[str, StatementHandler] = {
    "comment line_comment block_comment empty_statement assert_statement": nothing,
    "expression_statement": expression_statement,
    "if_statement": branch,
    "while_statement": while_loop,
    "do_statement": do_loop,
    "for_statement": for_loop(),
    "return_statement": returning,
    "throw_statement": throwing,
    "break_statement": jump(Kind.BREAK),
    "continue_statement": jump(Kind.CONTINUE),
    "goto_statement": jump(Kind.GOTO),
    "try_statement": attempt,
}
