"""Formulas that stand inside prose: "solve Ax = b for x", "some i with a_i > 0"."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby

from beryllium_lsp.pseudocode.meaning.glossary import Glossary
from beryllium_lsp.pseudocode.meaning.operators import FUNCTIONS, has_prose, within_depth
from beryllium_lsp.pseudocode.meaning.values import Values
from beryllium_lsp.pseudocode.meaning.words import LINKS, is_letter
from beryllium_lsp.pseudocode.syntax.boundaries import trim
from beryllium_lsp.pseudocode.syntax.tokens import Tokens, tokenize, word_at
from beryllium_lsp.pseudocode.text import Text
from beryllium_lsp.steps.expressions import Binary, Call, Expr, New, Other, Over, Prose, Variable, walk
from beryllium_lsp.steps.procedures import Kind, Step, walk_steps

_SIGNS = ("+", "*", "=", "==", "<", ">", "<=", ">=", "!=", "_")


def keep_formulas(block: Sequence[Step]) -> None:
    """Prose that holds formulas becomes an `Other` of itself and them."""
    steps = list(walk_steps(block))
    names = {node.name for step in steps for node in walk(step.target) if isinstance(node, Variable)}

    glossary = Glossary((), names)

    def kept(node: Expr) -> Expr:
        if isinstance(node, New):
            return node
        if not isinstance(node, Prose):
            return node.rebuilt([kept(operand) for operand in node.operands])
        formulas = tuple(_formulas(glossary.named(tokenize(Text(node.text, range(len(node.text)))))))
        return Other((node, *formulas)) if formulas else node

    for step in steps:
        if has_prose(step.value):
            step.value = within_depth(kept(step.value))
            step.kind = Kind.DO if step.kind is Kind.PROSE and isinstance(step.value, Other) else step.kind


def _formulas(tokens: Tokens) -> Iterator[Expr]:
    for is_maths, places in groupby(range(len(tokens)), lambda at: _is_maths(tokens, at)):
        run = trim([tokens[at] for at in places])
        run = run[word_at(run, 0) in (",", ":") :]
        formula = Values().maths(run) if is_maths and len(run) > 1 else None
        is_hyphenated = len(run) == 3 and run[1].word in "-/" and not run[1].spaced  # "I/O"
        if isinstance(formula, Binary | Call | Over) and not has_prose(formula) and not is_hyphenated:
            is_list = formula.tag == "*" and all(token.kind != "symbol" for token in run)  # "row i a"
            yield from () if is_list else (formula,)


def _is_maths(tokens: Tokens, at: int) -> bool:
    token = tokens[at]
    if token.kind != "name":
        return True
    after = tokens[at + 1] if at + 1 < len(tokens) else None
    before = tokens[at - 1] if at else None
    if token.word in LINKS or (token.text == "a" and after and after.kind == "name"):
        return False
    is_applied = after is not None and after.word in ("()", "[]", "_", "^") and not after.spaced
    is_operand = any(
        side and (side.word in _SIGNS or (side.word == "-" and side.spaced)) for side in (before, after)
    )
    return is_letter(token.text) or token.declared or is_applied or is_operand or token.word in FUNCTIONS
