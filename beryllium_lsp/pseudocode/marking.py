"""Put `$` around the maths of a clause and `@` around its prose."""

from __future__ import annotations

from functools import partial, reduce

from beryllium_lsp.pseudocode.classifier import Classifier, parses_as_maths
from beryllium_lsp.pseudocode.meaning.operators import combine, is_prose
from beryllium_lsp.pseudocode.meaning.values import Values
from beryllium_lsp.pseudocode.syntax.tokens import ASSIGNMENTS, Tokens, find, flatten, split, words

_COUNTING = ("to", "downto", "by", "step")


def _is_split(tokens: Tokens, parts: list[Tokens], values: Values) -> bool:
    """Not so "x is above 0 and below 9", whose second part means nothing alone."""
    whole = values.read(tokens)
    return len(parts) > 1 and whole == reduce(partial(combine, whole.tag), map(values.read, parts))


class Marker:
    def __init__(self, classifier: Classifier) -> None:
        self.is_maths = classifier.is_maths

    def mark(self, tokens: Tokens) -> str:
        mark = "$" if tokens and self.is_maths(tokens) else "@"
        return f"{mark}{words(tokens)}{mark}" if tokens else ""

    def is_call(self, tokens: Tokens) -> bool:
        is_bare = not any(token.mark == "@" for token in flatten(tokens)) and not (tokens and tokens[0].mark)
        return len(tokens) == 2 and tokens[0].kind == "name" and tokens[1].text == "()" and is_bare

    def operand(self, tokens: Tokens) -> str:
        return words(tokens) if self.is_call(tokens) and len(tokens[0].text) > 1 else self.mark(tokens)

    def statement(self, tokens: Tokens) -> str:
        first = tokens[0].word
        if first == "return" and not tokens[0].mark:
            return f"return {self.operand(tokens[1:])}".strip()
        if len(tokens) == 1 and first in ("break", "continue"):
            return first
        sign = find(tokens, ASSIGNMENTS)
        is_mixed = (
            0 < sign < len(tokens) - 1 and self.is_maths(tokens[:sign]) and parses_as_maths(tokens[:sign])
        )
        if is_mixed and len({token.mark for token in tokens}) + (not tokens[0].mark) > 1:
            value = tokens[sign + 1 :]
            if not self.is_maths(value) or (tokens[0].mark and self.is_call(value)):
                return f"{self.mark(tokens[:sign])} {tokens[sign].written} {self.operand(value)}"
        return self.operand(tokens)

    def test(self, tokens: Tokens, is_negated: bool = False) -> str:
        if len(tokens) == 1 and tokens[0].text == "()" and tokens[0].items and not tokens[0].mark:
            return self.test(tokens[0].items, is_negated)
        if not tokens:
            return "$false$" if is_negated else "$true$"
        if is_negated:
            is_joined = find(tokens, ("and", "or")) >= 0
            return f"not ({self.test(tokens)})" if is_joined else f"not {self.test(tokens)}"
        return self.condition(tokens, Values())

    def condition(self, tokens: Tokens, values: Values) -> str:
        """Split at `and`, `or` and `not` only where the reader does."""
        operator = values.read(tokens).tag
        parts = split(tokens, (operator,))
        is_open = not any(token.mark for token in tokens if token.word == operator)
        if operator in ("and", "or") and all(parts) and is_open and _is_split(tokens, parts, values):
            # The "or" of "x is 1 or 2 and ..." binds tighter than the p-language's.
            return f" {operator} ".join(
                self.mark(part)
                if any(t.word == "or" and not t.mark for t in part)
                else self.condition(part, values)
                for part in parts
            )
        if operator == "not" and tokens[0].word == "not" and len(tokens) > 1 and is_open and len(parts) == 2:
            return f"not {self.condition(tokens[1:], values)}"
        if len(tokens) == 1 and tokens[0].text == "()" and tokens[0].items and not tokens[0].mark:
            inner = self.condition(tokens[0].items, values)
            return f"({inner})" if operator in ("and", "or") or is_prose(values.read(tokens)) else inner
        return self.operand(tokens)

    def loop(self, tokens: Tokens) -> str:
        if len(tokens) == 1 and tokens[0].text == "()" and find(tokens[0].items, (";",)) < 0:
            tokens = tokens[0].items
        parts = split(tokens, _COUNTING)
        if (
            len(parts) > 1
            and all(parts)
            and find(parts[0], ("=", "←")) > 0
            and all(t.mark != "@" for t in tokens)
        ):
            keywords = [token.word for token in tokens if token.word in _COUNTING]
            if parts[0][-1].word == "down" and keywords[0] == "to":
                parts[0], keywords[0] = parts[0][:-1], "downto"
            return " ".join(
                f"{word} {self.mark(part)}" for word, part in zip(["for", *keywords], parts, strict=True)
            )
        is_counted = find(tokens, ("=", "←", "from", ";", "times")) > 0 or (
            len(tokens) == 1 and tokens[0].text == "()"
        )
        return f"{'for' if is_counted else 'for each'} {self.mark(tokens)}".strip()
