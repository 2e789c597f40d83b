"""Finds the names in types, declarators and parameter lists."""

from __future__ import annotations

import re

from tree_sitter import Node

from beryllium_lsp.source.lowering.state import Lowering, first_part

_TYPE_ARGUMENTS = re.compile(r"<.*>|(?<=\w)\[.*\]", re.DOTALL)
_WORD = re.compile(r"[^\W\d]\w*")
_DEFAULT = re.compile(r"(?<![=!<>])=(?![=>])")
_NAME_FIELDS = ("name", "declarator", "pattern", "left")


def type_name(text: str) -> str:
    """`Map` for `java.util.Map<K, V>`."""
    if text.isidentifier():
        return text
    words = _WORD.findall(_TYPE_ARGUMENTS.sub("", text[:200]))
    return str(words[-1]) if words else ""


def declared(node: Node | None) -> Node | None:
    """The name inside a declarator or a parameter."""
    while node is not None and node.named_child_count:
        for field in _NAME_FIELDS:
            if inner := node.child_by_field_name(field):
                break
        else:
            inner = None if node.type.endswith("parameter_declaration") else first_part(node)
        node = inner
    return node


def parameters_of(lo: Lowering, listed: Node | None) -> tuple[list[str], int, bool]:
    """The names of the parameters, how many are optional, and whether any number of arguments may follow."""
    if listed is None:
        return [], 0, False
    text = lo.text(listed)
    if text.isidentifier():
        return [text], 0, False
    if text not in lo.parameter_lists:
        lo.parameter_lists[text] = _read_parameters(lo, listed)
    return lo.parameter_lists[text]


def _read_parameters(lo: Lowering, listed: Node) -> tuple[list[str], int, bool]:
    names: list[str] = []
    optional = 0
    for node in listed.named_children:
        if node.kind_id not in lo.dialect.parameter_ids:
            continue
        several = node.children_by_field_name("name")
        if len(several) > 1:
            names += map(lo.text, several)
            continue
        written = lo.text(node)
        if written != "void" and not written.startswith("..."):
            name = lo.text(declared(several[0] if several else node))
            names.append(name if name.isidentifier() or name.startswith("$") else "_")
            optional += (
                "=" in written and bool(_DEFAULT.search(written))
            ) or node.type == "optional_parameter"
    return (
        names,
        optional,
        bool(re.search(lo.dialect.variadic, lo.source[listed.start_byte : listed.end_byte])),
    )
