"""Lowers what the parser could not see: macros that hold code, and functions lost to syntax errors."""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from dataclasses import replace

from tree_sitter import Node

from beryllium_lsp.source.languages.c.declarations import split_name
from beryllium_lsp.source.languages.c.outline import Function, functions_in
from beryllium_lsp.source.lowering.comments import comment_line
from beryllium_lsp.source.lowering.directives import directives
from beryllium_lsp.source.lowering.functions import body_of
from beryllium_lsp.source.lowering.state import SYNTAX_ERROR, Lowering, first_part
from beryllium_lsp.steps.procedures import Procedure

_MACRO_HEAD = re.compile(rb"\s+(\w+)(\([^()]*\))?")
_LOOP = re.compile(rb"\b(?:for|while)\s*\((?!0\))[^{]*[;{]")
_PASTING = re.compile(rb"[ \t]*##[ \t]*|#|\\(?=\n)")
_NESTED = re.compile(rb"<[^<>]*>|\[[^\[\]]*\]|=[^,]*")
_LAST_WORD = re.compile(rb"(\w+)\W*$")
# A macro with no loop is worth a procedure from this many statements.
_MIN_STATEMENTS = 3
_MACRO_NAME = re.compile(rb"\b(?:_*[A-Z][A-Z\d_]{2,}\b|__[a-z])")
_CODE = re.compile(rb"\S")
_MACRO_REACH = 2  # how many lines below a macro the parser may notice it


def recover(lo: Lowering, root: Node | None) -> None:
    if root is None or root.has_error or (b"\n{" in lo.source and not lo.found.procedures):
        _mend_functions(lo)
        _excuse_macros(lo)
    if b"define" in lo.source:
        for start, end, name, argument in directives(lo.source):
            if name == b"define" and b";" in argument:
                _lower_macro(lo, start, end, argument)


def _excuse_macros(lo: Lowering) -> None:
    """Outside functions, an error at a macro is in a declaration, which holds no step."""
    inside = {line for each in lo.found.procedures for line in range(each.line, each.end_line + 1)}
    for line, cause in lo.found.losses:
        row = line - lo.first_line
        start = lo.line_ends[row - _MACRO_REACH - 1] if row > _MACRO_REACH else 0
        end = lo.line_ends[min(row + 1, len(lo.line_ends) - 1)]
        if line not in inside and _MACRO_NAME.search(lo.source, start, end):
            lo.found.harmless.add((line, cause))


def _lower_macro(lo: Lowering, start: int, end: int, definition: bytes) -> None:
    head = _MACRO_HEAD.match(definition)
    code = _PASTING.sub(b"", definition[head.end() :]).rstrip() if head else b""
    is_loop_head = code.endswith(b")") and b"{" not in code
    if head and not is_loop_head and (_LOOP.search(code[:2000]) or code.count(b";") >= _MIN_STATEMENTS):
        macro = Function(
            head[1].decode(), "", start, head[2] or b"()", end - len(definition) + head.end(), end
        )
        _lower_alone(lo, macro, b"{" + code + b";}")


def _mend_functions(lo: Lowering) -> None:
    """Where the tree has errors, braces say better than it does where functions start and end."""
    found = lo.found
    errors = sorted(line for line, _ in found.losses)
    by_end = {procedure.end_line: procedure for procedure in found.procedures}

    def is_clean(procedure: Procedure) -> bool:
        return bisect_left(errors, procedure.line) == bisect_right(errors, procedure.end_line)

    lost = []
    for function in functions_in(lo.parsed_source):
        known = by_end.get(lo.line_at(function.end - 1))
        is_found = known and lo.line_at(function.start) - 1 <= known.line <= lo.line_at(function.body_start)
        if known and is_found and (is_clean(known) or known.name == split_name(function.name)[1]):
            known.scope = known.scope or function.scope
            # What went wrong in the head alone cost no step.
            code = _CODE.search(lo.parsed_source, function.body_start + 1)
            lines = range(lo.line_at(function.start), lo.line_at(code.start() if code else function.end))
            found.losses -= {(line, SYNTAX_ERROR) for line in lines}
        elif not (known and is_clean(known) and known.line <= lo.line_at(function.body_start)):
            lost.append(function)
    spans = [(lo.line_at(function.start), lo.line_at(function.end - 1)) for function in lost]
    ends = [end for _, end in spans]

    def is_replaced(first: int, last: int) -> bool:
        position = bisect_left(ends, first)
        return position < len(spans) and spans[position][0] <= last

    found.procedures[:] = [each for each in found.procedures if not is_replaced(each.line, each.end_line)]
    found.losses = {loss for loss in found.losses if not is_replaced(loss[0], loss[0])}
    for function in lost:
        _lower_alone(lo, function, lo.source[function.body_start : function.end])


def _lower_alone(lo: Lowering, function: Function, body: bytes) -> None:
    """Lower a body under a head that cannot go wrong."""
    inner = lo.fragment(b"void f() " + body, function.body_start)
    root = inner.parse()
    if root is None:
        lo.found.losses.add((inner.first_line, "no time left to parse this function again"))
        return
    inner.note_errors(root)
    scope, name = split_name(function.name)
    wrapper = first_part(root)
    steps = body_of(inner, (wrapper and wrapper.child_by_field_name("body")) or root, name)
    line, end_line = lo.line_at(function.start), lo.line_at(function.end - 1)
    procedure = Procedure(name, line, end_line, steps, (), scope or function.scope, comment_line(lo, line))
    if steps:
        lo.found.procedures.append(_with_parameters(procedure, function.parameters[1:-1]))


def _with_parameters(procedure: Procedure, listed: bytes) -> Procedure:
    bare = re.sub(rb"\)\s*\([^()]*\)|\b[A-Z_]+\s*\([^()]*\)", b"", listed)
    words = [_LAST_WORD.search(part[-100:]) for part in _NESTED.sub(b"", _NESTED.sub(b"", bare)).split(b",")]
    names = [word[1].decode() for word in words if word and word[1] != b"void"]
    return replace(
        procedure, parameters=names, optional_parameters=listed.count(b"="), variadic=b"..." in listed
    )
