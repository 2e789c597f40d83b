"""C. C++ builds on it. The preprocessor is what makes this a package."""

from __future__ import annotations

import re

import tree_sitter_c
from tree_sitter import Node

from beryllium_lsp.source.dialect import WRAPPER, Dialect
from beryllium_lsp.source.languages import dialect_of
from beryllium_lsp.source.languages.c import declarations, macros, recovery, respelling
from beryllium_lsp.source.lowering import expressions as ex
from beryllium_lsp.source.lowering import literals, results
from beryllium_lsp.source.lowering import statements as st
from beryllium_lsp.source.lowering.state import Lowering, parts
from beryllium_lsp.source.lowering.switches import Arm, lower_switch
from beryllium_lsp.steps.expressions import FALSE, NIL, TRUE, Call
from beryllium_lsp.steps.procedures import Import

_CPP_ONLY = re.compile(
    rb"\n[ \t]*(?:template\s*<|namespace\s+[\w:]*\s*\{|class\s+\w[\w ]*\s*[:{]|using namespace |public:"
    rb"|#\s*include <\w+>|[\w ]*\bstd::)"
)


def _cpp_header(path: str, source: bytes) -> Dialect[Lowering] | None:
    if path.endswith(".h") and (b"__global__" in source or b"__device__" in source):
        return dialect_of("cuda")
    is_cpp = path.endswith((".C", ".H")) or (path.endswith(".h") and _CPP_ONLY.search(b"\n" + source))
    return dialect_of("cpp") if is_cpp else None


def _include(lo: Lowering, node: Node) -> None:
    lo.found.imports.append(Import(lo.text(node.child_by_field_name("path")).strip('<>" \t'), "*"))


def _switch(lo: Lowering, node: Node) -> None:
    body = node.child_by_field_name("body")
    arms: dict[Node, list[Node]] = {}
    statements: list[Node] = []
    for child in parts(body) if body else []:
        if child.type == "case_statement":
            statements = arms[child] = _case_body(child)
        else:
            statements.append(child)

    def read_arm(lo: Lowering, case: Node) -> Arm:
        values = [lo.expression(value) for value in case.children_by_field_name("value")]
        return Arm(case, values, arms[case], falls_through=True)

    lower_switch(lo, node, lo.field(node, "condition"), list(arms), read_arm)


def _case_body(case: Node) -> list[Node]:
    return parts(case)[case.child_by_field_name("value") is not None :]


def _stray_case(lo: Lowering, node: Node) -> None:
    """A case inside another statement, as in Duff's device."""
    lo.out += lo.block(*_case_body(node))


DIALECT: Dialect[Lowering] = Dialect(
    name="c",
    grammar=tree_sitter_c.language,
    statements={
        **st.STATEMENTS,
        "type_definition enum_specifier struct_specifier union_specifier "
        "attribute_declaration macro_type_specifier primitive_type sized_type_specifier": st.nothing,
        "preproc_include": _include,
        "linkage_specification": st.inside("body"),
        "function_definition": declarations.function,
        "declaration": declarations.declaration,
        "compound_statement": macros.block,
        "for_statement": macros.for_loop,
        "do_statement": macros.do_loop,
        "comma_expression": st.sequence,
        "labeled_statement": st.labelled(has_goto=True, names_loops=False),
        "switch_statement": _switch,
        "case_statement": _stray_case,
    },
    expressions={
        **ex.EXPRESSIONS,
        "number_literal": literals.number,
        "string_literal char_literal concatenated_string": literals.string,
        "pointer_expression": ex.unary,
        "field_expression": ex.member("argument", "field"),
        "subscript_expression": ex.element("argument", "index"),
        "call_expression": macros.call,
        "sizeof_expression alignof_expression": lambda lo, node: Call("sizeof"),
        "initializer_list": ex.listing,
        "initializer_pair compound_literal_expression": ex.inner("value"),
        "extension_expression": ex.first_operand,
        "compound_statement": results.block_value,
        "gnu_asm_expression": ex.absent,
    },
    blocks="compound_statement declaration_list attributed_statement",
    closures="",
    parameters="parameter_declaration identifier",
    words={b"NULL": NIL, b"nullptr": NIL, b"true": TRUE, b"false": FALSE, b"TRUE": TRUE, b"FALSE": FALSE},
    transparent=frozenset({"likely", "unlikely"}),
    wrappers=((f"void {WRAPPER}() {{", "}"),),
    refine=_cpp_header,
    prepare=respelling.respell_c,
    recover=recovery.recover,
)
