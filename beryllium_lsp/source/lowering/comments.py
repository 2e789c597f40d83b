"""Finds the comment above a procedure, from the lines alone, so that it works for recovered code too."""

from __future__ import annotations

import re

from beryllium_lsp.source.lowering.state import Lowering

# Decorators, attributes and template heads stand between a function and its comment.
_PREAMBLES = (b"@", b"#[", b"[", b"template")
_MAX_GAP = 6


def comment_line(lo: Lowering, line: int) -> int:
    """The line on which the comment above a line starts, or 0."""

    def text_of(row: int) -> bytes:
        if row < 0:
            return b";"
        start = lo.line_ends[row - 1] if row else 0
        return lo.source[start : min(lo.line_ends[row], start + 500)].strip()

    row = line - lo.first_line - 1
    for _ in range(_MAX_GAP):
        if not text_of(row).startswith(_PREAMBLES):
            break
        row -= 1
    if not text_of(row):
        row -= 1
    if text_of(row).endswith(b"*/"):
        opening = lo.source.rfind(b"/*", 0, lo.line_ends[row])
        return lo.line_at(opening) if opening >= 0 else 0
    if text_of(row).endswith(b'"""') and lo.dialect.has_docstrings_above:
        closing = lo.source.rfind(b'"""', 0, lo.line_ends[row])
        return lo.line_at(max(0, lo.source.rfind(b'"""', 0, closing)))
    last = row
    while row >= 0 and is_comment(lo, row):
        row -= 1
    return row + 1 + lo.first_line if row < last else 0


def is_comment(lo: Lowering, row: int) -> bool:
    """Whether a line, counted from 0, holds only a comment."""
    start = lo.line_ends[row - 1] if row else 0
    text = lo.source[start : min(lo.line_ends[row], start + 500)]
    if pattern := lo.dialect.comment_line:
        return bool(re.match(pattern, text))
    return text.lstrip().startswith(lo.dialect.line_comment.encode())
