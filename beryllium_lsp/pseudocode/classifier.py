"""Maths or prose: a linear model over a clause's tokens, together with whether they parse."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any, TypeAlias
from zlib import crc32

from beryllium_lsp.pseudocode.meaning.maths import parse_maths
from beryllium_lsp.pseudocode.meaning.operators import has_prose
from beryllium_lsp.pseudocode.meaning.words import DETERMINERS, LINKS
from beryllium_lsp.pseudocode.syntax.keywords import VERBS
from beryllium_lsp.pseudocode.syntax.tokens import ASSIGNMENTS, Token, Tokens, find, flatten, split, word_at
from beryllium_lsp.pseudocode.syntax.tree import Node, Role, walk_nodes
from beryllium_lsp.pseudocode.vocabulary import vocabulary
from beryllium_lsp.steps.expressions import Expr, Prose, Tuple
from beryllium_lsp.steps.procedures import Diagnostic, Step

# The model part `prose`. Its array is only indexed here, so reading pseudo code does not import numpy.
Weights: TypeAlias = Mapping[str, Any]

FEATURE_COUNT = 2048
# In log odds. Enough to make a lone variable maths; more cost accuracy on lines other than the benchmark's.
_PARSER_WEIGHT = 1.0
_FORMULAS = (Role.STATEMENT, Role.IF, Role.ELSEIF, Role.WHILE, Role.UNTIL)
_OPERATOR_WORDS = vocabulary("and or not in mod div xor")


def features(tokens: Tokens) -> dict[int, float]:
    """Hashed classes of tokens and of neighbouring pairs. No feature depends on a variable's name."""
    found: dict[int, float] = {}
    rows = [tokens, *(token.items for token in flatten(tokens) if token.items)]
    for row in rows:
        classes = ["^" if row is tokens else "(", *map(_class, row), "$"]
        for name in (*classes[1:-1], *map(" ".join, pairwise(classes))):
            found[crc32(name.encode(errors="replace")) % FEATURE_COUNT] = 1.0
    scale = max(1, len(found)) ** -0.5
    return dict.fromkeys(found, scale)


def _class(token: Token) -> str:
    if token.word == "'s":
        return "link"
    if token.kind == "name":
        if token.word in _OPERATOR_WORDS:
            return "operator word"
        if len(token.text) == 1:
            return "letter"
        if token.word in LINKS or token.word in DETERMINERS:
            return "link"
        is_plain = token.text.isalpha() and token.text[1:].islower()
        return "verb" if token.word in VERBS else "word" if is_plain else "identifier"
    if token.kind == "symbol":
        return (
            token.text if token.text in (".", ",", ":") else "=" if token.text in ("=", "←") else "operator"
        )
    return " " * token.spaced + token.text if token.kind == "group" else token.kind


def parses_as_maths(tokens: Tokens) -> bool:
    """The plain rule: a formula, a list of formulas, or an assignment of one to another."""

    def read(part: Tokens) -> Expr:
        items = [parse_maths(item, read) for item in split(part, (",", ";"))]
        return Tuple(tuple(filter(None, items))) if all(items) else Prose("")

    return not any(has_prose(read(side)) for side in split(tokens, ASSIGNMENTS))


class Classifier:
    def __init__(self, part: Weights | None) -> None:
        self.part = part

    def odds_of_prose(self, tokens: Tokens) -> float:
        """Log odds; 0 with no model."""
        if self.part is None:
            return 0.0
        weights = self.part["weights"]
        return float(
            self.part["bias"][0] + sum(weights[at] * value for at, value in features(tokens).items())
        )

    def is_maths(self, tokens: Tokens) -> bool:
        """The author's own marks decide; otherwise the model does, with the parser as a witness."""
        marks = {token.mark for token in tokens}
        if marks in ({"$"}, {"@"}):
            return marks == {"$"}
        if len(tokens) == 1 and tokens[0].declared:
            return True
        return self.odds_of_prose(tokens) < (_PARSER_WEIGHT if parses_as_maths(tokens) else -_PARSER_WEIGHT)


def unread_maths(tree: Sequence[Node], steps: Iterable[Step], classifier: Classifier) -> Iterator[Diagnostic]:
    """Formulas that the parser could not follow, and that are therefore matched only by their words."""
    lines = {step.line for step in steps if has_prose(step.value)}
    for node in walk_nodes(tree):
        tokens = node.tokens[word_at(node.tokens, 0) == "return" :]
        sign = find(tokens, ("←",))
        tokens = tokens[sign + 1 :] if sign > 0 and parses_as_maths(tokens[:sign]) else tokens
        if node.line not in lines or node.role not in _FORMULAS or not tokens or parses_as_maths(tokens):
            continue
        if all(token.mark != "@" for token in flatten(tokens)) and classifier.is_maths(tokens):
            message = "this formula was not understood, so only its words are searched for"
            diagnostic = tokens[0].source.diagnostic(message, tokens[0].start, tokens[-1].end)
            yield replace(diagnostic, severity="note")
