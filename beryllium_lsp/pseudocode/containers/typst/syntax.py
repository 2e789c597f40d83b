"""As much of Typst's syntax as a listing uses: markup, maths, strings and calls."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from typing import Literal

from beryllium_lsp.pseudocode.limits import MAX_NESTING, PastLimit
from beryllium_lsp.pseudocode.text import Text

_NAME = re.compile(r"[^\W\d]\w*(?:[-.][^\W\d]\w*)*")
_LABEL = re.compile(r"\s*([\w-]+)\s*:")
_IGNORED = re.compile(
    r"//.*|/\*[\s\S]*?(?:\*/|$)|#?(?:import|set|show|let) (?:[^;\n\[\]]|\[[^\[\]\n]*\])*+;?|<[\w:-]{3,}>"
)
_PLAIN = re.compile(r"[^\\#$\[\]\n/<]+")
_QUOTED = {"$": re.compile(r"\$((?:[^$\\]|\\.)*)\$?", re.DOTALL), '"': re.compile(r'"((?:[^"\\]|\\.)*)"?')}


@dataclass(slots=True)
class Piece:
    kind: Literal["text", "escape", "maths", "string", "newline", "break", "markup", "code", "call"]
    text: Text  # the name of a call
    parts: list[Piece] = field(default_factory=list)
    named: dict[str, Piece] = field(default_factory=dict)


class Scanner:
    def __init__(self, text: Text) -> None:
        self.text = text
        self.at = 0
        self.depth = 0

    def peek(self) -> str:
        return self.text.chars[self.at : self.at + 1]

    def take(self, pattern: re.Pattern[str], group: int = 0) -> Text | None:
        match = pattern.match(self.text.chars, self.at)
        if not match:
            return None
        self.at = match.end()
        return self.text[match.start(group) : match.end(group)]

    def step(self, count: int = 1) -> Text:
        self.at += count
        return self.text[self.at - count : self.at]

    def descend(self) -> Text:
        self.depth += 1
        if self.depth > 3 * MAX_NESTING:
            raise PastLimit("brackets are nested too deeply", 3 * MAX_NESTING, self.text.position(self.at)[0])
        return self.text[max(0, self.at - 1) : self.at + 1]

    def markup(self, closer: str) -> Piece:
        piece = Piece("markup", self.descend())
        brackets = 0
        while (char := self.peek()) and not (char == closer and not brackets):
            if char in "/#<" and self.take(_IGNORED):
                continue
            if char == "\\":
                is_break = not self.text.chars[self.at + 1 : self.at + 2].strip()
                piece.parts.append(
                    Piece("break", self.step()) if is_break else Piece("escape", self.step(2)[1:])
                )
            elif char == "$":
                piece.parts.append(Piece("maths", self.take(_QUOTED["$"], 1) or Text()))
            elif char == "#" and _NAME.match(self.text.chars, self.at + 1):
                self.step()
                piece.parts.append(self.call())
            elif char == "\n":
                piece.parts.append(Piece("newline", self.step()))
            else:
                brackets += (char == "[") - (char == "]")
                piece.parts.append(Piece("text", self.take(_PLAIN) or self.step()))
        self.at += bool(self.peek())
        self.depth -= 1
        return piece

    def call(self) -> Piece:
        piece = Piece("call", self.take(_NAME) or self.step())
        while (bracket := self.peek()) in ("(", "["):
            self.step()
            inner = self.code(")") if bracket == "(" else Piece("code", Text(), [self.markup("]")])
            piece.parts += inner.parts
            piece.named |= inner.named
        return piece

    def code(self, closer: str) -> Piece:
        """Arguments, an array or a block: the values in it, whatever separates them."""
        piece = Piece("code", self.descend())
        label = None
        while (char := self.peek()) and char != closer:
            if self.take(_IGNORED):
                continue
            if char.isalpha() and (name := self.take(_LABEL, 1)):
                label = name.chars
            elif value := self.value(char):
                if label:
                    piece.named.setdefault(label, value)
                else:
                    piece.parts.append(value)
            elif self.step().chars in (",", "\n" * (closer == "}")):
                label = None
        self.at += bool(self.peek())
        self.depth -= 1
        return piece

    def value(self, char: str) -> Piece | None:
        if char in _QUOTED:
            return Piece("maths" if char == "$" else "string", self.take(_QUOTED[char], 1) or Text())
        if char in "({[":
            self.step()
            return self.markup("]") if char == "[" else self.code(")" if char == "(" else "}")
        if char.isdigit():
            return Piece("string", self.take(re.compile(r"[\w.%]+")) or self.step())
        return self.call() if char.isalpha() else None
