"""A place in the tokens of a formula."""

from __future__ import annotations

from abc import ABC, abstractmethod
from itertools import pairwise

from beryllium_lsp.pseudocode.meaning.brackets import Read
from beryllium_lsp.pseudocode.meaning.operators import (
    BINARY,
    is_prose,
)
from beryllium_lsp.pseudocode.syntax.tokens import Token, Tokens, word_at
from beryllium_lsp.steps.expressions import Expr

BARS = ("|", "‖", "||")


class NotMaths(Exception):
    pass


class Cursor(ABC):
    def __init__(self, tokens: Tokens, read: Read) -> None:
        self.tokens = tokens
        self.read = read
        self.at = 0

    @abstractmethod
    def expression(self, floor: int) -> Expr:
        """Reads on while the operators bind tighter than `floor`."""

    def scripts(self) -> dict[str, Tokens]:
        scripts: dict[str, Tokens] = {}
        while self.peek() in ("_", "^") and self.peek() not in scripts:
            script, token = self.take().word, self.take()
            scripts[script] = token.items if token.text in ("{}", "()") else [token]
        return scripts

    def peek(self, ahead: int = 0) -> str:
        return word_at(self.tokens, self.at + ahead)

    def take(self, wanted: str = "") -> Token:
        if self.at >= len(self.tokens) or (wanted and self.peek() != wanted):
            raise NotMaths
        self.at += 1
        return self.tokens[self.at - 1]

    def is_tight(self, ahead: int = 0) -> bool:
        return not self.tokens[self.at + ahead].spaced

    def modulus(self) -> bool:
        return self.peek() == "()" and word_at(self.tokens[self.at].items, 0) == "mod"

    def is_remark(self, token: Token) -> bool:
        if token.text != "()" or not token.spaced:
            return False
        is_word = [
            item.kind == "name" and len(item.text) > 1 and item.word not in BINARY for item in token.items
        ]
        return any(map(all, pairwise(is_word))) or is_prose(self.read(token.items))
