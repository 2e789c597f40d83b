"""A procedure's clauses in the terms that the rest of it gives them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from beryllium_lsp.pseudocode.meaning.glossary import Glossary
from beryllium_lsp.pseudocode.meaning.habits import Habits
from beryllium_lsp.pseudocode.meaning.labels import variables_in, with_labels
from beryllium_lsp.pseudocode.meaning.pronouns import subject_of, without_pronouns
from beryllium_lsp.pseudocode.syntax.tokens import Tokens
from beryllium_lsp.pseudocode.syntax.tree import ASIDES, Node, Role


def respelled(block: Sequence[Node], parameters: Sequence[str]) -> list[Node]:
    """Procedures that are declared inside the block stay as they are."""
    code = list(_code(block))
    glossary, habits = Glossary(code, parameters), Habits(code)
    variables = {name for node in code for name in variables_in(node.tokens)} | set(parameters)

    def respell(node: Node, subject: Tokens) -> Node:
        if node.role in ASIDES or node.role is Role.HEADER:
            return node
        is_test = node.role not in (Role.STATEMENT, Role.GROUP, Role.FOR)
        named = with_labels(glossary.named(habits.respelled(node.tokens, is_test)), variables)
        tokens = without_pronouns(named, subject)
        subject = subject_of(tokens) if node.body else ()
        return replace(node, tokens=tokens, body=[respell(inner, subject) for inner in node.body])

    return [respell(node, ()) for node in block]


def _code(block: Sequence[Node]) -> Iterator[Node]:
    for node in block:
        if node.role not in ASIDES and node.role is not Role.HEADER:
            yield node
            yield from _code(node.body)
