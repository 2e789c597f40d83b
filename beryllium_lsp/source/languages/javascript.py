"""JavaScript, with JSX."""

from __future__ import annotations

import tree_sitter_javascript
from tree_sitter import Node

from beryllium_lsp.source.dialect import WRAPPER, Dialect
from beryllium_lsp.source.languages import dialect_of
from beryllium_lsp.source.lowering import expressions as ex
from beryllium_lsp.source.lowering import functions, literals
from beryllium_lsp.source.lowering import statements as st
from beryllium_lsp.source.lowering.recovery import NOT_A_KEYWORD
from beryllium_lsp.source.lowering.state import MAX_ITEMS, Lowering, first_part, parts
from beryllium_lsp.source.lowering.switches import Arm, lower_switch
from beryllium_lsp.steps.expressions import (
    ABSENT,
    FALSE,
    INFINITY,
    NIL,
    SELF,
    TRUE,
    Call,
    Expr,
    Field,
    List,
    New,
    Number,
    Other,
    Tuple,
    Variable,
    walk,
)
from beryllium_lsp.steps.procedures import Import

_CLOSURES = "arrow_function function_expression generator_function"
# `function f(`, a method `f(...) {`, or `f = ` before a function or an arrow.
_HEAD = (
    rb"(?:(?:export|default|async|static|public|private|protected|override|get|set|const|let|var) +){0,4}"
    rb"(?P<keyword>function\b[ *]*|component +|hook +)?"
    rb"(?:[\w$]+\.){0,3}#?" + NOT_A_KEYWORD + rb"(?P<name>[\w$]++)"
    rb"(?(keyword)| *(?:[<(](?![^\n]{0,300}\bfunction\b)"
    rb"(?:[^\n;'\"`]{0,300}\)(?: *:[^\n;=]{0,200})? *\{ *$| *$(?=\n\s*[\w$?]+ *:))"
    rb"|[:=] *(?:async +)?(?:function\b|[^\n;]{0,300}=> *\{ *$)))"
)


def _import(lo: Lowering, node: Node) -> None:
    module = lo.field(node, "source").label
    pending = [child for child in node.named_children if child.type == "import_clause"]
    while pending:
        item = pending.pop()
        if item.type == "identifier":
            lo.found.imports.append(Import(module, "", lo.text(item)))
        elif item.type == "import_specifier":
            name, alias = item.child_by_field_name("name"), item.child_by_field_name("alias")
            lo.found.imports.append(Import(module, lo.text(name), lo.text(alias)))
        else:
            pending += reversed(parts(item))


def _export(lo: Lowering, node: Node) -> None:
    lo.nested(node.child_by_field_name("declaration"))
    lo.field(node, "value")  # for the procedures in it


def _declaration(lo: Lowering, node: Node) -> None:
    count = len(lo.out)
    st.declaration(lo, node)
    if lo.source.find(b"require", *node.byte_range) >= 0:
        lo.out[count:] = [step for step in lo.out[count:] if not _record_require(lo, step.target, step.value)]


def _record_require(lo: Lowering, target: Expr, value: Expr) -> bool:
    match value:
        case Call("require", (module,)) | Field(Call("require", (module,))):
            name = value.name if isinstance(value, Field) else ""
            for local in (part.name for part in walk(target) if isinstance(part, Variable)):
                taken = name if isinstance(target, Variable) else local
                lo.found.imports.append(Import(module.label, taken, "" if taken == local else local))
            return True
    return False


def _field(lo: Lowering, node: Node) -> None:
    name = lo.text(node.child_by_field_name("name") or node.child_by_field_name("property"))
    functions.bind(lo, Variable(name.lstrip("#")), node.child_by_field_name("value"))


def _static_block(lo: Lowering, node: Node) -> None:
    functions.define(lo, node, "static", functions.body_of(lo, node.child_by_field_name("body"), ""), None)


def _for(lo: Lowering, node: Node) -> None:
    st.three_part_loop(lo, node, node, "initializer", "increment")


def _switch(lo: Lowering, node: Node) -> None:
    body = node.child_by_field_name("body")
    lower_switch(lo, node, lo.field(node, "value"), parts(body) if body else [], _arm)


def _arm(lo: Lowering, node: Node) -> Arm:
    values = [lo.expression(value) for value in node.children_by_field_name("value")]
    return Arm(node, values, node.children_by_field_name("body"), falls_through=True)


def _class(lo: Lowering, node: Node) -> Expr:
    functions.container()(lo, node)
    return ABSENT


def _object(lo: Lowering, node: Node) -> Expr:
    """Its functions are procedures, however many entries come before them."""
    values: list[Expr] = []
    for entry in parts(node):
        value = entry.child_by_field_name("value")
        if entry.type == "method_definition":
            functions.function(lo, entry)
        elif value is not None and value.kind_id in lo.dialect.closure_ids:
            name = lo.text(entry.child_by_field_name("key")).strip("'\"")
            functions.closure(lo, value, Field(SELF, name))
        elif len(values) < MAX_ITEMS or (value is not None and value.type in ("object", "call_expression")):
            values.append(lo.expression(value or entry))
    return New("object", tuple(values[:MAX_ITEMS])) if node.named_child_count else List()


def _sequence(lo: Lowering, node: Node) -> Expr:
    """Compilers write `(0, f)(x)` for `f(x)`."""
    operands = [operand for operand in lo.operands(node) if not isinstance(operand, Number)]
    return operands[0] if len(operands) == 1 else Other(tuple(operands))


def _markup(lo: Lowering, node: Node) -> Expr:
    """JSX is only the code in its braces."""
    values, pending = [], [node]
    while pending:
        part = pending.pop()
        if part.type == "jsx_expression":
            values.append(lo.expression(first_part(part)))
        else:
            pending += reversed(part.named_children)
    return New("element", tuple(values[:MAX_ITEMS]))


DIALECT: Dialect[Lowering] = Dialect(
    name="javascript",
    grammar=tree_sitter_javascript.language,
    statements={
        **st.STATEMENTS,
        "hash_bang_line html_comment debugger_statement decorator": st.nothing,
        "import_statement": _import,
        "export_statement": _export,
        "function_declaration generator_function_declaration method_definition": functions.function,
        "class_declaration": functions.container(),
        "field_definition public_field_definition": _field,
        "class_static_block": _static_block,
        "lexical_declaration variable_declaration": _declaration,
        "sequence_expression": st.sequence,
        "for_statement": _for,
        "for_in_statement": st.for_each("left", "right"),
        "labeled_statement": st.labelled(has_goto=False, names_loops=True),
        "switch_statement": _switch,
        "with_statement": st.inside("body"),
    },
    expressions={
        **ex.EXPRESSIONS,
        "shorthand_property_identifier shorthand_property_identifier_pattern super": literals.variable,
        "number": literals.number,
        "string template_string regex": literals.string,
        "augmented_assignment_expression": ex.assignment,
        "member_expression": ex.member("object", "property"),
        "subscript_expression": ex.element("object", "index"),
        "new_expression": ex.creation("constructor"),
        "array": ex.listing,
        "array_pattern object_pattern": lambda lo, node: Tuple(lo.operands(node)),
        "pair_pattern": ex.inner("value"),
        "assignment_pattern object_assignment_pattern spread_element rest_pattern": ex.first_operand,
        "expression_statement": ex.first_operand,
        "sequence_expression": _sequence,
        "object": _object,
        "class": _class,
        "yield_expression": ex.named_call("yield"),
        "jsx_element jsx_self_closing_element": _markup,
        _CLOSURES: functions.closure,
    },
    blocks="statement_block",
    closures=_CLOSURES,
    parameters="identifier assignment_pattern array_pattern object_pattern",
    words={
        b"null": NIL,
        b"undefined": NIL,
        b"void 0": NIL,
        b"true": TRUE,
        b"false": FALSE,
        b"this": SELF,
        b"Infinity": INFINITY,
    },
    casts=frozenset({"Number", "BigInt"}),
    callbacks_get_position=True,
    has_scripts=True,
    fallback=lambda: dialect_of("flow"),
    heads=_HEAD,
    wrappers=(("", ""), (f"class {WRAPPER} {{", "}")),
)
