"""The lines of a listing that became no step, header or comment."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

from beryllium_lsp.pseudocode.syntax.tree import Node, Role
from beryllium_lsp.pseudocode.text import Listing, line_of
from beryllium_lsp.steps.procedures import Step

_MAKE_STEPS = (Role.STATEMENT, Role.IF, Role.WHILE, Role.FOR)
# The words that only join one clause to the next are part of no clause.
_WORD = re.compile(r"(?i)\b(?!(?:otherwise|then|do|and|begin)\b)[A-Za-z]+")


def unread_lines(listing: Listing, clauses: Sequence[Node], steps: Iterable[Step]) -> list[int]:
    stepped = {
        line for step in steps for line in range(step.line, (step.line if step.body else step.end_line) + 1)
    }
    remarks = {word for node in clauses for word in _WORD.findall(f"{node.comment} {node.name}")}
    read: set[int] = set()
    for node in clauses:
        last = max((token.source.position(token.end - 1)[0] for token in node.whole), default=node.line)
        lines = range(min(node.line, last), max(node.line, last) + 1)
        if node.role not in _MAKE_STEPS or stepped.intersection(lines) or _does_nothing(node):
            read.update(lines)
    # A comment does not know its own lines, but it keeps its words.
    return sorted(
        {
            line
            for text in listing.lines
            for word in _WORD.finditer(text.chars)
            if (line := line_of(text.places[word.start()])) not in read and word[0] not in remarks
        }
    )


def _does_nothing(node: Node) -> bool:
    return " ".join(token.word for token in node.whole if token.word != ".") in (
        "pass",
        "skip",
        "do nothing",
        "..",
    )
