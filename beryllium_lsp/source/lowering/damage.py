"""What the parser did not understand: how much it is, and its words."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import groupby

from tree_sitter import Node

from beryllium_lsp.source.lowering.comments import is_comment
from beryllium_lsp.source.lowering.state import MAX_TEXT, SYNTAX_ERROR, Lowering
from beryllium_lsp.steps.expressions import Prose
from beryllium_lsp.steps.procedures import Kind, Procedure, Step, walk_steps

_MACRO = re.compile(r"_*[A-Z]+_[A-Z\d_]+(?:\([\w, ]*\))?;?")
_WORD = re.compile(r"[^\W\d]{2}")
# Unread lines are kept in pieces about as long as a function, up to a limit past which they must be data.
_PIECE_LINES = 40
_MAX_UNREAD_LINES = 2000


def damaged_nodes(root: Node) -> Iterator[Node]:
    """The outermost nodes that are errors, or that the parser made up."""
    stack = [root]
    while stack:
        node = stack.pop()
        flawed = [] if node.is_error else [child for child in node.children if child.has_error]
        stack += flawed
        if node.has_error and not flawed and node.type != ";":  # as after a macro, where it costs nothing
            yield node


def damage(root: Node) -> int:
    """About how many bytes the parser did not understand."""
    return sum(10 + node.end_byte - node.start_byte for node in damaged_nodes(root))


def keep_words(lo: Lowering, root: Node | None) -> None:
    """Add the damaged lines that no procedure holds as procedures of prose, which a search finds by words."""
    spans = [node.byte_range for node in damaged_nodes(root)] if root else [(0, len(lo.source))]
    spans = [span for span in spans if (lo.line_at(span[0]), SYNTAX_ERROR) not in lo.found.harmless]
    errors = {line for line, _ in lo.found.losses}
    unread = {line for start, end in spans for line in range(lo.line_at(start), lo.line_at(end - 1) + 1)}
    for procedure in lo.found.procedures:
        if not procedure.name:
            unread -= {step.line for step in walk_steps(procedure.body)} - errors
        elif procedure.body:
            unread.difference_update(range(procedure.comment_line or procedure.line, procedure.end_line + 1))
    steps = []
    for line in sorted(unread)[:_MAX_UNREAD_LINES]:
        row = line - lo.first_line
        written = lo.written[lo.line_ends[row - 1] if row else 0 : lo.line_ends[row]]
        text = " ".join(written[:MAX_TEXT].decode(errors="ignore").split())
        if (
            _WORD.search(text)
            and not _MACRO.fullmatch(text)
            and not is_comment(lo, row)
            and not text.startswith(("#", "/*", "*"))
        ):
            steps.append(Step(Kind.PROSE, line, line, Prose(text), text=text))
    for _, group in groupby(steps, lambda step: (step.line - steps[0].line) // _PIECE_LINES):
        piece = list(group)
        lo.found.procedures.append(Procedure("", piece[0].line, piece[-1].line, piece))
