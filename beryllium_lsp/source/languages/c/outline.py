"""Finds functions by their braces alone, for files in which macros mislead the parser."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from beryllium_lsp.source.lowering.directives import COMMENT_OR_STRING, DIRECTIVE
from beryllium_lsp.source.parsing import blank

_BRACE = re.compile(rb"[{}]")
_MAX_HEAD_BYTES = 3000
_GROUP = re.compile(rb"\((?:[^()]++|\((?:[^()]++|\((?:[^()]++|\([^()]*+\))*+\))*+\))*+\)")
_ANGLES = re.compile(rb"<[^<>]*+>")
_NAME = re.compile(rb"(?:\w+\s*::\s*)*+(?:operator\s*(?:\(\s*\)|[^\w\s(]+|[\w\s*&]+)|~?\w+)\s*$")
_AFTER_SIGNATURE = re.compile(rb"(?<!:):(?!:)|->|\b(?:noexcept|throw|requires)\b")
_CLASS = re.compile(rb"\b(?:class|struct|union)\s+([\w\s]*\w)")
_SPACE = re.compile(rb"\bnamespace\b|\bextern\s*$")
_ACCESS = re.compile(rb"\b(?:public|private|protected)\s*:(?!:)")
_OLD_STYLE = re.compile(rb"(?m)^[\w \t*]*\b\w+\s*\([\w\s,]+\)\s*(?:[^;(){}]+;\s*|[^;{}]*\(\*[^;{}]+;\s*)++\Z")
_NO_NAMES = frozenset({b"if", b"while", b"for", b"switch", b"catch", b"decltype", b"alignas", b"sizeof"})


class Function(NamedTuple):
    name: str  # as written, with any qualifier; empty for a bare block
    scope: str
    start: int
    parameters: bytes
    body_start: int
    end: int


def functions_in(source: bytes) -> Iterator[Function]:
    code = COMMENT_OR_STRING.sub(lambda match: blank(match[0]), source)
    code = DIRECTIVE.sub(lambda match: blank(match[0]), b"\n" + code)[1:]
    braces = [match.start() for match in _BRACE.finditer(code)]
    closers = _closers(code, braces)
    scopes: list[str] = []
    head_start = position = 0
    while position < len(braces):
        brace, opener = braces[position], position
        position += 1
        if code[brace] == ord("}"):
            del scopes[-1:]
            head_start = brace + 1
            continue
        floor = max(head_start, brace - _MAX_HEAD_BYTES)
        start = _start_of_head(code, floor, brace)
        head = _without_angles(code[start:brace])
        signature = _signature(head)
        scope = scopes[-1] if scopes else ""
        is_class = not signature and b"=" not in head and _CLASS.search(head)
        if opener not in closers or is_class or _SPACE.search(head):
            scopes.append(_class_name(head) or scope)
            head_start = brace + 1
            continue
        position = closers[opener] + 1
        end = braces[position - 1] + 1
        if signature and code[end : end + 200].lstrip()[:1] in (b",", b"{", b")") and b":" in head:
            continue  # the braces of a member's initialiser, ahead of the body
        head_start = end
        if signature:
            name, (first, last) = signature
            yield Function(name, scope, start, code[start + first : start + last], brace, end)
        elif not head.strip():
            yield Function("", scope, brace, b"()", brace, end)


def _closers(code: bytes, braces: list[int]) -> dict[int, int]:
    closers, open_braces = {}, []
    for position, brace in enumerate(braces):
        if code[brace] == ord("{"):
            open_braces.append(position)
        elif open_braces:
            closers[open_braces.pop()] = position
    return closers


def _start_of_head(code: bytes, floor: int, brace: int) -> int:
    start = max(floor, code.rfind(b";", floor, brace) + 1)
    if not code[start:brace].strip() and (old := _OLD_STYLE.search(code[max(floor, brace - 800) : brace])):
        start = brace - len(old[0])
    for label in _ACCESS.finditer(code, start, brace):
        start = label.end()
    return brace - len(code[start:brace].lstrip())


def _without_angles(head: bytes) -> bytes:
    count = head.count(b"<")
    while count:
        head, count = _ANGLES.subn(lambda match: blank(match[0]), head)
    return head


def _signature(head: bytes) -> tuple[str, tuple[int, int]] | None:
    """The name, and the span of the parameters. Macros in capitals may stand before and after them."""
    named: list[tuple[bytes, tuple[int, int]]] = []
    previous = 0
    for group in _GROUP.finditer(head):
        between = head[previous : group.start()]
        if named and not named[-1][0].isupper() and (b";" in between or _AFTER_SIGNATURE.search(between)):
            break
        if named and not between.strip():  # PASTE(a, b)(parameters), or operator()(parameters)
            name, (first, last) = named.pop()
            named.append((name + head[first:last], group.span()))
        elif match := _NAME.search(between[-150:]):
            named.append((match[0].strip(), group.span()))
        if (b"=" in between and b"operator" not in between) or (_CLASS.search(between) and b":" in between):
            return None
        previous = group.end()
    named = [each for each in named if each[0] not in _NO_NAMES and not each[0].startswith(b"__attr")]
    plain = [each for each in named if not each[0].isupper() and not each[0].startswith(b"__")]
    rest = head[previous:]
    if not named or (b"=" in rest and b">" not in rest) or (not plain and _CLASS.search(rest)):
        return None
    name, span = (plain or named)[-1]
    return name.decode(errors="replace"), span


def _class_name(head: bytes) -> str:
    match = _CLASS.search(_GROUP.sub(b" ", head))
    words = [word for word in match[1].split() if word != b"final"] if match else []
    plain = [word for word in words if not word.isupper()]
    return (plain or words or [b""])[-1].decode()
