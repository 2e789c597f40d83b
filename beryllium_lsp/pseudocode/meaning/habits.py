"""Signs whose meaning depends on the listing: `^`, `||`, `|`, `&`, `>>>`, `.`, `!` and `?`."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from beryllium_lsp.pseudocode.meaning.operators import COMPARISONS, CONCATENATION
from beryllium_lsp.pseudocode.meaning.words import LINKS, is_letter
from beryllium_lsp.pseudocode.syntax.tokens import Token, Tokens, find, flatten, word_at
from beryllium_lsp.pseudocode.syntax.tree import Node, Role

_TESTS = (Role.IF, Role.ELSEIF, Role.WHILE, Role.UNTIL)
_BITS = ("<<", ">>", ">>>", "&", "&=", "|=", "<<=", ">>=")
_ORDER = COMPARISONS - {"=", "in", "<-"}
_LOGIC = COMPARISONS - {"="} | {"and", "not", "!", "true", "false", "?"}


class Habits:
    def __init__(self, nodes: Sequence[Node]) -> None:
        tokens = [token for node in nodes for token in flatten(node.tokens)]
        self.signs = {token.written for token in tokens if token.kind == "symbol"}
        self.has_bits = not self.signs.isdisjoint(_BITS)
        # A standard's `? F(x)` and `! F(x)` only say whether F can fail.
        self.marks_failure = any(
            word_at(node.tokens, 0) == "let" and find(node.tokens, ("be",)) > 0 for node in nodes
        )
        tested = {t.word for node in nodes if node.role in _TESTS for t in node.tokens}
        self.tests_with_bars = "||" in tested or "&&" in self.signs
        self.truths = {node.tokens[0].text for node in nodes if word_at(node.tokens, 2) in ("true", "false")}

    def respelled(self, tokens: Tokens, is_test: bool = False) -> list[Token]:
        if any(a.word == "||" and b.word in ("_", "^") for a, b in pairwise(tokens)):  # norms
            tokens = [replace(token, text="‖", word="‖") if token.word == "||" else token for token in tokens]
        if is_test and [token.word for token in tokens[1:-1]] == ["|"] and not self.has_bits:
            return [tokens[0], replace(tokens[1], kind="name", text="divides", word="divides"), tokens[2]]
        joins = "" if is_test and find(tokens, ("||",)) >= 0 else self.concatenation(tokens)
        respelled = []
        for at, token in enumerate(tokens):
            if token.items:
                token = replace(token, items=self.respelled(token.items, is_test and token.spaced))
            elif token.word in ("?", "!") and self.is_failure_mark(tokens, at):
                continue
            elif meant := CONCATENATION if token.word == joins else self.meaning(tokens, at):
                token = replace(token, text=meant, word=meant)
            respelled.append(token)
        return respelled

    def meaning(self, tokens: Tokens, at: int) -> str:
        word = tokens[at].word
        if word == "&" and not self.tests_with_bars and tokens[at].spaced and _joins_tests(tokens, at):
            return "and"
        if word not in ("^", ">>>", ".") or not 0 < at < len(tokens) - 1:
            return ""
        left, right = tokens[at - 1], tokens[at + 1]
        if word == ".":  # `(1 - a).b`
            is_sum = left.text == "()" and find(left.items, ("+", "-"), 1) > 0
            is_factor = is_sum and (at == 1 or tokens[at - 2].kind == "symbol") and not right.spaced
            return "*" if is_factor and (right.text == "()" or is_letter(right.text)) else ""
        if word == ">>>":
            is_mixed = left.text == "()" and find(left.items, ("^", "xor")) > 0
            return "rotr" if is_mixed or not self.signs.isdisjoint(("<<<", "<<<=")) else ""
        is_small = right.kind == "number" and len(right.text) < 4
        if left.kind in ("number", "string") or (word_at(tokens, at - 2) == "_" and not tokens[at].spaced):
            return ""
        if is_small or right.text == "{}" or not tokens[at].written:
            return ""
        is_xor = "**" in self.signs or (self.has_bits and tokens[at].spaced)
        return "xor" if is_xor or "^=" in self.signs else ""

    def is_failure_mark(self, tokens: Tokens, at: int) -> bool:
        is_call = word_at(tokens, at + 2) in ("()", ".") and tokens[at + 1].spaced
        starts_value = not at or tokens[at - 1].word in LINKS | {"return", "perform", ",", "=", "←"}
        return is_call and starts_value and (tokens[at].word == "?" or self.marks_failure)

    def concatenation(self, tokens: Tokens) -> str:
        """The sign that joins strings in this row, if any."""
        for sign in ("||", "‖", "|"):
            places = [at for at, token in enumerate(tokens) if token.word == sign]
            is_unpaired = sign == "‖" and len(places) == 1
            if places and (is_unpaired or all(_is_infix(tokens, at) for at in places)):
                return sign if self.joins(sign, tokens, len(places)) else ""
        return ""

    def joins(self, sign: str, tokens: Tokens, count: int) -> bool:
        has_strings = any(
            token.kind == "string"
            or token.word == ".."
            or (token.text == "[]" and (token.spaced or find(token.items, ("..", ":")) >= 0))
            for token in tokens
        )
        if find(tokens, _LOGIC) >= 0 or any(token.text in self.truths for token in tokens):
            return False
        if sign != "|":
            return has_strings or not self.tests_with_bars
        are_flags = all(b.text.isupper() for a, b in pairwise(tokens) if a.word == "|")
        is_spaced = all(token.spaced for token in tokens if token.word == "|")
        return has_strings or (count > 1 and is_spaced and not self.has_bits and not are_flags)


def _is_infix(tokens: Tokens, at: int) -> bool:
    """Not so the bars of `a |x| b`, which hug what they enclose."""
    if not 0 < at < len(tokens) - 1:
        return False
    left, right = tokens[at - 1], tokens[at + 1]
    are_operands = all(side.kind != "symbol" or side.word == ".." for side in (left, right))
    return are_operands and left.word not in LINKS | {"return"} and tokens[at].spaced == right.spaced


def _joins_tests(tokens: Tokens, at: int) -> bool:
    sides = tokens[:at], tokens[at:]
    return find(tokens, ("and", "or")) < 0 and all(find(side, _ORDER) > 0 for side in sides)
