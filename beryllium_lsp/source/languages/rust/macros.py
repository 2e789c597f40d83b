"""The grammar leaves the inside of macros as tokens, so what looks like code there is parsed again."""

from __future__ import annotations

import re

from tree_sitter import Node

from beryllium_lsp.source.lowering import functions
from beryllium_lsp.source.lowering.signatures import type_name
from beryllium_lsp.source.lowering.state import Lowering, first_part
from beryllium_lsp.source.parsing import blank
from beryllium_lsp.steps.expressions import Call, Expr, List
from beryllium_lsp.steps.procedures import Kind

_PANICS = frozenset({"panic", "unreachable", "unimplemented", "todo", "bail"})
# Their tokens are data, or code that another program will run.
_QUOTING = ("assert", "quote", "stringify", "doc")
_HOLDS_CODE = re.compile(rb"\b(?:fn \$?\w|for \S[^;{]{0,60} in\b|while\b|loop\b)[^;{]{0,500}+\{")
_REPETITION = re.compile(rb"\$\(|\)[,;]?[*+?]?|\(")
_CONFIGURED_IF = re.compile(
    rb"(?:else\s+)?if\s+#\[[^\]]*\]|(?<=\})\s*else(?=\s*\{\s*(?:pub |fn |use |mod |impl))"
)
_MAX_ARGUMENT_BYTES = 300
_MAX_NESTING = 30


def _name(lo: Lowering, node: Node) -> str:
    return type_name(lo.text(node.child_by_field_name("macro")))


def invocation(lo: Lowering, node: Node) -> Expr:
    name, tokens = _name(lo, node), node.children[-1]
    code = lo.source[tokens.start_byte + 1 : tokens.end_byte - 1]
    items: Expr = List()
    if code.lstrip().startswith(b'"') and name != "vec":  # a message
        items = List((lo.expression(first_part(tokens)),))
    elif 0 < len(code) < _MAX_ARGUMENT_BYTES and b"{" not in code and "assert" not in name:
        inner = lo.fragment(b"[" + code + b"];", tokens.start_byte)
        root = inner.parse()
        if root is not None and not root.has_error:
            items = inner.expression(first_part(first_part(root)))
    return items if name == "vec" else Call(name, items.operands)


def statement(lo: Lowering, node: Node) -> None:
    """Arguments that hold functions or loops are lowered as statements, in the macro's place."""
    name, tokens = _name(lo, node), node.children[-1]
    if any(word in name for word in _QUOTING):
        return
    if name in _PANICS:
        lo.emit(Kind.THROW, node, lo.expression(node))
    elif _holds_code(lo, tokens):
        code = bytearray(lo.source[tokens.start_byte : tokens.end_byte])
        if code.startswith(b"("):
            for comma in (child for child in tokens.children if child.type == ","):
                code[comma.start_byte - tokens.start_byte] = ord(";")
        inner, body = _as_block(lo, tokens, _CONFIGURED_IF.sub(lambda match: blank(match[0]), code))
        lo.out += inner.block(body)
    elif lo.in_procedure:
        lo.effect(node, lo.expression(node))


def definition(lo: Lowering, node: Node) -> None:
    """The functions that a macro's rules write, and the rules that are themselves loops."""
    name = lo.text(node.child_by_field_name("name"))
    for rule in node.named_children:
        tokens = rule.child_by_field_name("right")
        if tokens is not None and _holds_code(lo, tokens):
            code = _expanded_once(lo.source[tokens.start_byte : tokens.end_byte])
            inner, body = _as_block(lo, tokens, code)
            count = len(lo.found.procedures)
            steps = functions.body_of(inner, body, "")
            if steps and count == len(lo.found.procedures):
                functions.define(lo, rule, name, steps, None).variadic = True


def _holds_code(lo: Lowering, tokens: Node) -> bool:
    return lo.block_depth < _MAX_NESTING and bool(_HOLDS_CODE.search(lo.source, *tokens.byte_range))


def _as_block(lo: Lowering, tokens: Node, code: bytes) -> tuple[Lowering, Node | None]:
    inner = lo.fragment(b"{" + code[1:-1] + b"}", tokens.start_byte)
    root = inner.parse()
    if root is not None:
        inner.note_errors(root)
    return inner, root


def _expanded_once(code: bytes) -> bytes:
    """`$(a),*` as `a`, and `$name` as `name`."""
    repeats: list[bool] = []

    def expand(match: re.Match[bytes]) -> bytes:
        if match[0].endswith(b"("):
            repeats.append(match[0] == b"$(")
            return b"" if repeats[-1] else match[0]
        return b";" * (b";" in match[0]) if repeats and repeats.pop() else match[0]

    return _REPETITION.sub(expand, code).replace(b"$", b"")
