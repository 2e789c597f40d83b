"""Iteration through a callback, `xs.forEach(x => ...)`, as the loop that it is."""

from __future__ import annotations

import re
from collections.abc import Sequence

from tree_sitter import Node

from beryllium_lsp.source.lowering.functions import closure_body, closure_parameters
from beryllium_lsp.source.lowering.signatures import parameters_of
from beryllium_lsp.source.lowering.state import Lowering, first_part, parts
from beryllium_lsp.steps.expressions import ABSENT, Call, Expr, Field, Method, Tuple, Variable
from beryllium_lsp.steps.procedures import LOOPS, Kind, Step

_ITERATION = re.compile(r"(?:try_)?(?:[fF]or_?)?[eE]ach(?:Ordered|Remaining|_?([A-Z]\w*)|_(\w+))?")


def lower_iteration(lo: Lowering, node: Node) -> bool:
    """Add a loop if the node is such a call, and say whether it was."""
    if lo.source.find(b"ach", *node.byte_range) < 0:
        return False
    listed = node.child_by_field_name("arguments")
    arguments = parts(listed) if listed else []
    callback = arguments[-1] if arguments else None
    if callback is not None and callback.type == "argument":
        callback = first_part(callback)
    if listed is None or callback is None or callback.kind_id not in lo.dialect.closure_ids:
        return False
    name = re.split(r"\W+", lo.source[node.start_byte : listed.start_byte][-80:].decode(errors="ignore"))[-1]
    if not (match := _ITERATION.fullmatch(name)) or not callback.named_child_count:
        return False
    callee = lo.field(node, "function")
    receiver = callee.owner if isinstance(callee, Field) else lo.field(node, "object")
    items = _items(receiver, match[1] or match[2], tuple(map(lo.expression, arguments[:-1])))
    target, items = _loop_variable(lo, closure_parameters(callback), items, is_plain=not match.lastindex)
    body = closure_body(callback)
    step = lo.emit(Kind.FOR, node, items, target, body)
    was_in_procedure, lo.in_procedure = lo.in_procedure, True
    step.body = _returns_as_continues(step, lo.block(body), is_in_inner_loop=False)
    lo.in_procedure = was_in_procedure
    return True


def _items(receiver: Expr, what: str | None, arguments: tuple[Expr, ...]) -> Expr:
    if what:  # graph.forEachNeighbor(u, ...) runs over graph.Neighbor(u)
        return Call(what, arguments) if receiver is ABSENT else Method(receiver, what, arguments)
    match arguments:
        case (Method(items, "begin" | "cbegin", ()) | Call("begin" | "cbegin", (items,)), *_):
            return items
    return arguments[0] if arguments else receiver


def _loop_variable(lo: Lowering, listed: Node | None, items: Expr, is_plain: bool) -> tuple[Expr, Expr]:
    nodes = parts(listed) if listed else []
    names: list[Expr] = [Variable(name) for name in parameters_of(lo, listed)[0]]
    if len(nodes) == len(names):
        for position, node in enumerate(nodes):
            pattern = node.child_by_field_name("pattern") or node
            if pattern.type.endswith("pattern"):
                names[position] = lo.expression(pattern)
    if len(names) < 2 or not is_plain:
        return (names[0] if names else Variable("_")), items
    if lo.dialect.callbacks_get_position:
        return Tuple((names[1], names[0])), Call("enumerate", (items,))
    return Tuple(tuple(names)), items


def _returns_as_continues(loop: Step, block: Sequence[Step], is_in_inner_loop: bool) -> Sequence[Step]:
    steps = []
    for step in block:
        if step.kind is Kind.RETURN:
            if isinstance(step.value, Call | Method):
                steps.append(Step(Kind.DO, step.line, step.end_line, step.value, text=step.text))
            if is_in_inner_loop:
                loop.label = loop.label or f"each {loop.line}"
            step.kind, step.value, step.label = Kind.CONTINUE, ABSENT, loop.label if is_in_inner_loop else ""
        elif step.body or step.tail:
            is_inside = is_in_inner_loop or step.kind in LOOPS
            step.body = _returns_as_continues(loop, step.body, is_inside)
            step.tail = _returns_as_continues(loop, step.tail, is_inside)
        steps.append(step)
    return steps
