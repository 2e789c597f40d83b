"""Macros that stand for loops or names."""

from __future__ import annotations

import re
from collections.abc import Sequence

from tree_sitter import Node

from beryllium_lsp.source.languages.c.respelling import MAX_HEAD_BYTES
from beryllium_lsp.source.lowering import expressions as ex
from beryllium_lsp.source.lowering import statements as st
from beryllium_lsp.source.lowering.signatures import type_name
from beryllium_lsp.source.lowering.state import Lowering, first_part
from beryllium_lsp.source.lowering.switches import has_break
from beryllium_lsp.steps.expressions import FALSE, ZERO, Call, Expr, Variable
from beryllium_lsp.steps.procedures import Kind

_FOR_KEYWORD = re.compile(rb"for\b")
_WHAT = re.compile(r"(?i)for_?(?:each|all)_([a-z]+)")
# Loops over what lies around a vertex name that vertex first.
_AROUND_A_VERTEX = frozenset({"outedges", "inedges", "adj"})
_PASTED = re.compile(r"[A-Z_]+\s*\(([\w\s,]+)\)")


def for_loop(lo: Lowering, node: Node) -> None:
    if _FOR_KEYWORD.match(lo.source, node.start_byte):
        st.three_part_loop(lo, node, node, "initializer", "update")
    else:
        loop(lo, node, node.child_by_field_name("body"))


def loop(lo: Lowering, node: Node, body: Node | None) -> None:
    """A loop macro whose arguments the parser did not take for expressions."""
    head = lo.source[node.start_byte : body.start_byte if body else node.end_byte].decode(errors="ignore")
    name, _, arguments = head.partition("(")
    items, variable = _header(name.strip(), _arguments(lo, node, arguments.rpartition(")")[0]))
    lo.emit(Kind.FOR, node, items, variable, body).body = lo.block(body)


def _arguments(lo: Lowering, node: Node, text: str) -> Sequence[Expr]:
    text = re.sub(r"^[\w:<>\s]+[\s&*]+(?=\w+\s*,)", "", text[:MAX_HEAD_BYTES])  # the variable's type
    inner = lo.fragment(f"int a = f({text});".encode(), node.start_byte)
    root = inner.parse() if "{" not in text else None
    declared = first_part(root) if root is not None and not root.has_error else None
    declarator = declared and declared.child_by_field_name("declarator")
    if declarator is None:
        return [Variable(type_name(argument)) for argument in text.split(",")[:4]]
    return inner.field(declarator, "value").operands


def _header(name: str, arguments: Sequence[Expr]) -> tuple[Expr, Expr]:
    """What a loop macro runs over, and its variable, which by custom comes first."""
    variable, *rest = arguments or [Variable("_")]
    if name.lower() in ("rep", "for", "forn", "fori") and len(rest) in (1, 2):
        return ex.up_to(*([ZERO, *rest][-2:])), variable
    what = _WHAT.search(name)
    if what and len(rest) > 1 and what[1].lower() in _AROUND_A_VERTEX:
        variable, rest[0] = rest[0], variable
    if what and len(rest) > 1:
        return Call(what[1].lower(), tuple(rest)), variable
    return (rest[0] if len(rest) == 1 else Call(name, tuple(rest))), variable


def block(lo: Lowering, node: Node) -> None:
    """A block straight after a call with no semicolon is the body of a loop macro."""
    before = lo.source[max(0, node.start_byte - 100) : node.start_byte].rstrip()
    last = lo.out[-1] if lo.out else None
    if last and last.kind is Kind.DO and isinstance(last.value, Call) and before.endswith(b")"):
        last.value, last.target = _header(last.value.name, last.value.arguments)
        last.kind, last.body, last.end_line = Kind.FOR, lo.block(node), lo.line_at(node.end_byte - 1)
    else:
        lo.statements(node)


def do_loop(lo: Lowering, node: Node) -> None:
    """`do ... while (0)` is only its statements, unless one of them leaves it."""
    st.do_loop(lo, node)
    step = lo.out[-1]
    if step.value in (ZERO, FALSE) and not has_break(step.body):
        lo.out[-1:] = step.body


def pasted_name(written: str) -> str:
    """`a_b` for `PASTE(a, b)` in the place of a function's name."""
    match = _PASTED.fullmatch(written.strip())
    return "_".join(part.strip() for part in match[1].split(",")) if match else ""


def call(lo: Lowering, node: Node) -> Expr:
    callee, arguments = lo.field(node, "function"), lo.operands(node.child_by_field_name("arguments"))
    if isinstance(callee, Call) and (name := pasted_name(lo.text(node.child_by_field_name("function")))):
        return Call(name, arguments)
    # CHECK(f(x)) passes on an error, like the `?` and the exceptions of other languages.
    if len(arguments) == 1 and isinstance(arguments[0], Call) and callee.label.endswith(("CHECK", "TRY")):
        return arguments[0]
    return ex.apply(lo, callee, arguments)
