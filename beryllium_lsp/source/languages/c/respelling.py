"""Respells what the grammar cannot parse but real code is full of. Every byte keeps its offset and line."""

from __future__ import annotations

import re
from itertools import chain

from beryllium_lsp.source.lowering.directives import without_directives
from beryllium_lsp.source.parsing import blank

MAX_HEAD_BYTES = 500
_LOOP_WORD = re.compile(rb"for_?(?:each|all)|for[ni]\(|rep ?\(")
_CAPITAL_FOR = re.compile(rb"FOR ?\(")
_LOOP_HEAD = re.compile(rb"[ \t]+(\w+)\s*\(((?:[^();{}]|\((?:[^();{}]|\([^();{}]*\))*\))*)\)\s*[\w{(*/]")
_TYPED_NAME = re.compile(rb"[\w>&*]\s+[&*]*\w+\s*(?:,|$)")
# Each is blanked, or only its group. They start with fixed text, which makes searching for them fast.
_MACRO_NOISE = (
    # container_of(p, struct node, link) and ALLOCATE(n, unsigned char *)
    re.compile(rb",\s*+(?P<noise>(?:const )?(?:struct|unsigned) )(?=\w+(?:,| ?\**\)))"),
    re.compile(rb"\((?P<noise>struct|unsigned)(?= \w+,)"),  # min_t(unsigned int, a, b)
    re.compile(rb"\*(?<=[\w ]\*)(?=\);)"),
    re.compile(rb"m(?:in|ax)\s++(?P<noise>[A-Z_]+)(?=\()"),  # keeps a macro named `min` from expanding
)
_C_NOISE = (
    *_MACRO_NOISE,
    re.compile(rb"__(?:(?<=\w __)(?<!return __)|(?<=\(__))[a-z]+(?= (?:\*+[\w)]|[a-z]))"),  # char __user *p
)
_CPP_NOISE = (
    *_MACRO_NOISE,
    re.compile(rb"__(?=try\s*\{|catch\s*\()"),
    re.compile(rb"\*(?<=[\w>]\*)\**+(?= *\[[\w(])"),  # new Node*[n]
    re.compile(rb'" (?P<noise>[A-Z]+_?[A-Za-z]\w*)(?=[,)]| ")'),  # "%" PRId64
    # A function's contracts.
    re.compile(rb"\)(?P<noise>(?:\s+(?:pre|post) ?\((?:[^(){};]|\([^(){};]*\))*+\))+)(?=\s*\{)"),
    re.compile(rb"\*(?<=->\*)"),  # a call through a pointer to a member
)


def respell_c(source: bytes) -> bytes:
    return _respell(source, _C_NOISE)


def respell_cpp(source: bytes) -> bytes:
    return _respell(source, _CPP_NOISE)


def _respell(source: bytes, noises: tuple[re.Pattern[bytes], ...]) -> bytes:
    source = without_directives(source)
    for noise in noises:
        source = noise.sub(_without_noise, source)
    return _with_plain_loops(source)


def _without_noise(match: re.Match[bytes]) -> bytes:
    start, end = (offset - match.start() for offset in match.span(match.lastgroup or 0))
    return match[0][:start] + blank(match[0][start:end]) + match[0][end:]


def _with_plain_loops(source: bytes) -> bytes:
    """Show the parser `for (;;)` in place of `FOREACH(x, xs)`, so that it finds the body."""
    respelled = bytearray(source)
    for word in chain(_LOOP_WORD.finditer(source.lower()), _CAPITAL_FOR.finditer(source)):
        start = source.rfind(b"\n", max(0, word.start() - MAX_HEAD_BYTES), word.start()) + 1
        head = _LOOP_HEAD.match(source, start, start + MAX_HEAD_BYTES)
        if head and head.start(1) <= word.start() < head.end(1) and len(head[2].replace(b"\n", b"")) > 1:
            is_definition = not head[1].isupper() and _TYPED_NAME.search(head[2])
            if not is_definition:
                respelled[head.start(1) : head.end(1)] = b"for".ljust(len(head[1]))
                respelled[head.start(2) : head.end(2)] = blank(head[2]).replace(b" ", b";", 2)
    return bytes(respelled)
