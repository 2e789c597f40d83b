"""Respells the Kotlin that the grammar rejects or misreads. Every byte keeps its offset."""

from __future__ import annotations

import re

from beryllium_lsp.source.parsing import blank

# The grammar ends a class at a line break before its primary constructor.
_BROKEN_HEAD = re.compile(
    rb"(\bclass \w+(?:<[^\n{]*>)?)"
    rb"(?:\s*+(?:@[\w:]+(?:\([^\n]*\)$)?|public|private|protected|internal|actual)){0,8}+\s*+(?=constructor\b)",
    re.MULTILINE,
)


# It also takes a loop to be empty when its one statement is on the next line.
_LOOP_HEAD = re.compile(
    rb"^(([ \t]*+)(?:\w+@ *)?(?:for|while) *\([^\n;]*?\))[ \t]*(?://.*)?\n(?=\2[ \t{])", re.MULTILINE
)


# And it may take an annotation's arguments, with the declaration below them, for an expression.
_ANNOTATION = re.compile(
    rb"""^[ \t]*@(?:\w+: *)?[\w.]++(?:\((?:[^()"]|"[^"\n]*"|\((?:[^()"]|"[^"\n]*")*+\)){0,999}+\))?""",
    re.MULTILINE,
)


def with_whole_heads(source: bytes) -> bytes:
    source = _ANNOTATION.sub(lambda annotation: blank(annotation[0]), source)
    for pattern in (_BROKEN_HEAD, _LOOP_HEAD):
        source = pattern.sub(lambda head: head[1].ljust(len(head[0])), source)
    return source + b"\n"
