"""The lines of a listing that became no step, header or comment."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

from beryllium_lsp.pseudocode.syntax.tree import Node, Role
from beryllium_lsp.pseudocode.text import Listing, Text, line_of
from beryllium_lsp.steps.procedures import Step

# The words that only join one clause to the next are part of no clause.
_WORD = re.compile(r"(?i)\b(?!(?:otherwise|then|do|and|begin)\b)[^\W\d]")


def unread_lines(listing: Listing, clauses: Sequence[Node], steps: Iterable[Step]) -> list[int]:
    stepped = {
        line for step in steps for line in range(step.line, (step.line if step.body else step.end_line) + 1)
    }
    remarks = " ".join(f"{node.comment} {node.name}" for node in clauses)
    read: set[int] = set()
    for node in clauses:
        last = max((token.source.position(token.end - 1)[0] for token in node.whole), default=node.line)
        lines = range(min(node.line, last), max(node.line, last) + 1)
        if node.role is not Role.STATEMENT or stepped.intersection(lines) or _does_nothing(node):
            read.update(lines)
    unread: set[int] = set()
    for text in listing.lines:
        # A comment does not know its own lines, but it keeps its words.
        if (missed := _lines_with_words(text) - read) and not _ends_as(text, remarks):
            unread |= missed
    return sorted(unread)


def _does_nothing(node: Node) -> bool:
    return " ".join(token.word for token in node.whole if token.word != ".") in (
        "pass",
        "skip",
        "do nothing",
        "..",
    )


def _lines_with_words(text: Text) -> set[int]:
    return {line_of(text.places[word.start()]) for word in _WORD.finditer(text.chars)}


def _ends_as(text: Text, remarks: str) -> bool:
    return all(word in remarks for word in re.findall(r"[A-Za-z]+", text.chars)[-2:])
