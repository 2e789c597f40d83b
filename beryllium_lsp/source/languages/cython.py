"""Cython, shown to Python's grammar with its types blanked out. Every name keeps its offset."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace

from tree_sitter import Node

from beryllium_lsp.source.languages.python import DIALECT as PYTHON
from beryllium_lsp.source.languages.python import logical_lines
from beryllium_lsp.source.lowering import statements as st
from beryllium_lsp.source.lowering.state import Lowering
from beryllium_lsp.source.parsing import blank
from beryllium_lsp.steps.expressions import (
    ABSENT,
    NIL,
    ONE,
    Binary,
    Call,
    Expr,
    Index,
    Keyword,
    New,
    Other,
    Range,
    Tuple,
    Variable,
)
from beryllium_lsp.steps.procedures import Kind

_NO_STEP = b"0"  # holds a statement's indentation
_ONLY_TYPES = re.compile(
    rb"ctypedef\b(?! +(?:\w+ +)?class\b)|include\b *\""
    rb"|cp?def +(?:(?:public|api|packed) +)*(?:extern|struct|union|enum|cppclass|fused)\b"
)
_DECLARATIONS = re.compile(rb"cdef(?: +(?:public|readonly))? *:")
_CLASS = re.compile(rb"(?:cdef +(?:\w+ +){0,2}class|property)(?= +\w+[^=]*:\s*$)")
_FUNCTION = re.compile(rb"(?:async +)?(?:cp?)?def\b")
_NAME = re.compile(rb"(\w+)(?: *\[[^\[\]]*\])* *(?:(?:not|or) +None *)?$")
_HEAD = re.compile(rb"(?<=\W)(?!(?:cp?)?def\b)(\w++) *\(( *)\)")
_BRACKET = re.compile(rb"[()\[\]{}]")
_OPERAND_FOLLOWS = rb"(?:[-+*/%=(\[,:<>&|^~@]|\b(?:return|if|while|in|and|or|not|else|yield)\b) *"
_CAST = re.compile(_OPERAND_FOLLOWS + rb"(?<!<)(<[A-Za-z_][\w.]*(?: \w+){0,3} ?(?:\[[^\[\]]*\])?[ *?]*>)")
_ADDRESS = re.compile(_OPERAND_FOLLOWS + rb"(&(?=[\w(])|new (?=[\w.]+[(\[]))")
_SIZE = re.compile(rb"\bsizeof *\(([^()]*)\)")
_RESPELLINGS = (
    (re.compile(rb"^cimport\b"), b"import "),
    (re.compile(rb"(?<= )cimport\b"), b"import "),
    (re.compile(rb"\b(for +\w+ +)from\b"), rb"\1in  "),
    (re.compile(rb"^(for .*[<>].*) by "), rb"\1 ,  "),
    (re.compile(rb"^DEF "), _NO_STEP + b";  "),
    (re.compile(rb"^(?:IF|ELIF|ELSE)\b"), lambda match: match[0].lower()),
)


def _as_python(source: bytes) -> bytes:
    lines = []
    block, block_depth = b"", 0  # the head of the block of types or declarations that we are in
    for line in logical_lines(source).split(b"\n"):
        code = line.lstrip()
        depth = len(line) - len(code)
        if code and depth <= block_depth:
            block = b""
        if not code or (block and not _DECLARATIONS.match(block)):
            lines.append(blank(line))
        elif block:
            lines.append(line[:block_depth] + _variables(_expressions(line[block_depth:])))
        elif _ONLY_TYPES.match(code) or _DECLARATIONS.match(code):
            block, block_depth = code, depth
            lines.append(line[:depth] + _NO_STEP.ljust(len(code)))
        else:
            lines.append(line[:depth] + _statement(code))
    return b"\n".join(lines)


def _statement(code: bytes) -> bytes:
    if holder := _CLASS.match(code):
        name = re.sub(rb"\[.*\]", lambda match: blank(match[0]), code[holder.end() :])
        return b"class".ljust(holder.end()) + name
    code = _expressions(code)
    if code.startswith(b"for ") and not re.search(rb" (?:in|from)\b", code):  # `for a <= i < b`
        return b"if " + code[3:]
    if _FUNCTION.match(code) and (function := _function(code)):
        return function
    if code.startswith((b"cdef ", b"cpdef ")):
        return _variables(code)
    for pattern, replacement in _RESPELLINGS:
        code = pattern.sub(replacement, code)
    return code


def _expressions(code: bytes) -> bytes:
    def without_group(match: re.Match[bytes]) -> bytes:
        return code[match.start() : match.start(1)] + blank(match[1]) + code[match.end(1) : match.end()]

    for pattern in (_CAST, _CAST, _ADDRESS, _SIZE):  # a cast may follow another
        code = pattern.sub(without_group, code)
    return code


def _outermost(code: bytes) -> bytes:
    """The code with whatever stands inside brackets blanked."""
    shown, depth, start = bytearray(code), 0, 0
    for bracket in _BRACKET.finditer(code):
        if bracket[0] in b"([{":
            depth, start = depth + 1, start if depth else bracket.end()
        elif depth and not (depth := depth - 1):
            shown[start : bracket.start()] = blank(code[start : bracket.start()])
    return bytes(shown)


def _function(code: bytes) -> bytes | None:
    """`cdef inline int f(int a) nogil:` as `def f(a):`. None for a declaration with no body."""
    outer = _outermost(code)
    colon = outer.find(b":")
    head = _HEAD.search(outer, 0, max(0, colon))
    if head is None:
        return None
    parameters = b",".join(map(_parameter, _items(code[head.start(2) : head.end(2)])))
    name = b"def".ljust(head.start()) + code[head.start() : head.start(2)]
    return name + parameters + b")".ljust(colon - head.end(2)) + code[colon:]


def _items(listed: bytes) -> Iterator[bytes]:
    start = 0
    for item in _outermost(listed).split(b","):
        yield listed[start : start + len(item)]
        start += len(item) + 1


def _parameter(written: bytes) -> bytes:
    if written.lstrip()[:1] in (b"*", b"/", b""):
        return written
    name, value = _declarator(written)
    return name + (blank(value) if value.strip(b"= ") in (b"*", b"?") else value)


def _declarator(written: bytes) -> tuple[bytes, bytes]:
    """The name with its type blanked, and the rest from the equals sign on."""
    outer = _outermost(written)
    typed = outer.partition(b"=")[0]
    # A pointer to a function has its name in the first parentheses.
    name = _NAME.search(typed.partition(b":")[0], max(0, len(typed.partition(b":")[0].rstrip()) - 200))
    name = name or re.search(rb"\(\* *(\w+)", written[: len(typed)])
    return (b" " * name.start(1) + name[1] if name else b"").ljust(len(typed)), written[len(typed) :]


def _variables(code: bytes) -> bytes:
    """`cdef int i, n = 0` as `0; n = 0`."""
    respelled = bytearray(_NO_STEP.ljust(len(code)))
    start = 0
    for item in _items(code):
        name, value = _declarator(item)
        if value and (at := start + len(name) - len(name.lstrip()) - 1) > 0 and name.strip():
            respelled[start : start + len(item)] = name + value
            respelled[0], respelled[at] = _NO_STEP[0], ord(";")
        start += len(item) + 1
    return bytes(respelled)


def _for(lo: Lowering, node: Node) -> None:
    """The old `for i from a <= i < b by s`."""
    header = lo.field(node, "right")
    bounds, stride = header.items if isinstance(header, Tuple) and len(header.items) == 2 else (header, ONE)
    if counted := _counted(bounds, stride):
        st.loop(lo, node, Kind.FOR, *counted)
    else:
        PYTHON.statements["for_statement"](lo, node)


def _if(lo: Lowering, node: Node) -> None:
    is_loop = lo.source.startswith(b"for", node.start_byte)
    if is_loop and (counted := _counted(lo.field(node, "condition"), ONE)):
        body = node.child_by_field_name("consequence")
        lo.emit(Kind.FOR, node, *counted, body).body = lo.block(body)
    else:
        st.branch(lo, node)


def _counted(bounds: Expr, stride: Expr) -> tuple[Expr, Expr] | None:
    """The range and the counter in `a <= i < b`."""
    match bounds:
        case Binary("and", Binary(lower, first, counter), Binary(upper, same, last)) if counter == same:
            is_rising = lower in ("<", "<=")
            first = first if "=" in lower else Binary("+" if is_rising else "-", first, ONE)
            last = last if "=" in upper else Binary("-" if is_rising else "+", last, ONE)
            return Range("up" if is_rising else "down", first, last, stride), counter
    return None


def _call(lo: Lowering, node: Node) -> Expr:
    match value := PYTHON.expressions["call"](lo, node):
        case Other((Index(Variable(name), _) | Index(Index(Variable(name), _), _), *arguments)):
            return New(name, tuple(arguments))  # vector[int](n)
        case Call("prange", arguments):
            return Call("range", tuple(each for each in arguments if not isinstance(each, Keyword)))
    return value


DIALECT = replace(
    PYTHON,
    name="cython",
    statements={**PYTHON.statements, "for_statement": _for, "if_statement": _if},
    expressions={**PYTHON.expressions, "call": _call},
    words={**PYTHON.words, b"NULL": NIL, b"nogil": ABSENT, b"gil": ABSENT},
    transparent=frozenset({"deref"}),
    prepare=_as_python,
    fallback=None,
    heads=rb"(?:async +)?(?:cp?)?def +(?!class )(?:[^\n(=]{0,200}[ *\]])?(?P<name>\w+) *\(",
)
