"""Read tokens as a value or a test: as maths, as a known phrase, as a mix, or else as prose."""

from __future__ import annotations

from collections.abc import Collection
from functools import partial, reduce

from beryllium_lsp.pseudocode.meaning import brackets
from beryllium_lsp.pseudocode.meaning.maths import parse_maths
from beryllium_lsp.pseudocode.meaning.operators import COMPARISONS, combine, has_prose, is_prose, negate
from beryllium_lsp.pseudocode.meaning.phrases import TESTS, VALUES
from beryllium_lsp.pseudocode.meaning.words import CONTAINERS, DETERMINERS, ITEMS, LINKS
from beryllium_lsp.pseudocode.syntax.names import vocabulary
from beryllium_lsp.pseudocode.syntax.tokens import Token, Tokens, find, split, word_at, words
from beryllium_lsp.steps.expressions import ABSENT, Call, Expr, Field, Index, Number, Prose, Tuple, Variable

_MOST_READINGS = 600  # for one clause; past this, what is left stays prose
_DEEPEST = 40
_CONDITIONS = vocabulary("== != < <= > >= in not and or")
_RELATIVE = vocabulary("with that such where which whose for there if when having")
_STATES = vocabulary("seen done known open black white gray grey red free active full prime ready valid set")
_ATTRIBUTES = vocabulary(
    "parent root key weight cost priority rank height depth degree color colour label distance"
)
_NOUNS = ITEMS | CONTAINERS


class Values:
    """Readings of the parts of one clause. Each part is read once, however many patterns ask for it."""

    def __init__(self) -> None:
        self.known: dict[tuple[Token, Token], Expr] = {}
        self.depth = 0

    def read(self, tokens: Tokens) -> Expr:
        if not tokens:
            return ABSENT
        key = (tokens[0], tokens[-1])
        if key not in self.known:
            self.known[key] = Prose(words(tokens))
            if len(self.known) < _MOST_READINGS and self.depth < _DEEPEST:
                self.depth += 1
                self.known[key] = self.understand(tokens) or self.known[key]
                self.depth -= 1
        return self.known[key]

    def maths(self, tokens: Tokens) -> Expr | None:
        return parse_maths(tokens, self.read) if tokens else None

    def understand(self, tokens: Tokens) -> Expr | None:
        if any(token.mark for token in tokens) and (joined := self.join_marked(tokens)):
            return joined
        if len(tokens) == 1 and tokens[0].word in ("zero", "one") and tokens[0].mark != "$":
            return VALUES.read(tokens, self.fill)
        return (
            self.maths(tokens)
            or _possessed(tokens)
            or self.listed(tokens)
            or self.join(tokens, "or")
            or self.join(tokens, "and")
            or self.negation(tokens)
            or self.operation(tokens, COMPARISONS - {"in"})
            or TESTS.read(tokens, self.fill)
            or self.operation(tokens, ("+", "-"))
            or self.operation(tokens, ("*", "/", "mod"))
            or VALUES.read(tokens, self.fill)
            or self.operation(tokens, COMPARISONS - {"in"}, loosely=True)
            or self.operation(tokens, ("+", "-"), loosely=True)
        )

    def join_marked(self, tokens: Tokens) -> Expr | None:
        """Between marked parts, `and`, `or` and `not` are the p-language's own."""
        for word in ("or", "and"):
            cuts = [at for at, token in enumerate(tokens) if token.word == word and not token.mark]
            parts = [tokens[a + 1 : b] for a, b in zip([-1, *cuts], [*cuts, len(tokens)], strict=True)]
            if cuts and all(_is_marked(part) for part in parts):
                return reduce(partial(combine, word), map(self.read, parts))
        if tokens[0].word == "not" and not tokens[0].mark and _is_marked(tokens):
            return negate(self.read(tokens[1:]))
        return None

    def listed(self, tokens: Tokens) -> Expr | None:
        if find(tokens, (",",)) < 0 or find(tokens, ("is",)) >= 0:
            return None
        if whole := brackets.sequence(tokens, self.read):
            return whole
        parts = brackets.items(tokens, self.read)
        return Tuple(parts) if len(parts) > 1 and not any(map(is_prose, parts)) else None

    def is_condition(self, tokens: Tokens) -> bool:
        value = self.read(tokens)
        return value.tag in _CONDITIONS or (isinstance(value, Call | Index) and find(tokens, ("is",)) > 0)

    def join(self, tokens: Tokens, word: str) -> Expr | None:
        parts = split(tokens, (word,))
        if len(parts) < 2 or not all(parts) or any(part[-1].word == "than" for part in parts):
            return None
        is_relative = is_prose(self.read(parts[0])) and find(parts[0], _RELATIVE | {"between"}) >= 0
        if is_relative or not any(map(self.is_condition, parts)):
            return None
        if len(parts[0]) == 1 and find(parts[1], ("are", "have")) > 0:
            return None  # "x and y are equal"
        return reduce(partial(combine, word), map(self.read, parts))

    def negation(self, tokens: Tokens) -> Expr | None:
        return negate(self.read(tokens[1:])) if tokens[0].word == "not" and len(tokens) > 1 else None

    def operation(self, tokens: Tokens, operators: Collection[str], loosely: bool = False) -> Expr | None:
        """An operator whose operands are put in words: `length of A - 1`."""
        cuts = [at for at, token in enumerate(tokens) if token.word in operators and token.spaced]
        if not cuts or cuts[-1] in (0, len(tokens) - 1):
            return None
        left, right = tokens[: cuts[-1]], tokens[cuts[-1] + 1 :]
        left = left[:-1] if left[-1].word == "is" else left
        if find(left, _RELATIVE | {"is"}) >= 0 or not left:
            return None
        if loosely and "+" in operators and not (self.maths(left) or left[-1].mark != tokens[cuts[-1]].mark):
            return None
        first, second = (self.fill(side, "any" if loosely else "") for side in (left, right))
        return combine(tokens[cuts[-1]].word, first, second) if first and second else None

    def fill(self, tokens: Tokens, kind: str) -> Expr | None:
        """What a slot of a pattern holds, or None when these tokens do not suit it."""
        if kind == "any":
            return self.thing(tokens) or self.read(tokens)
        if kind in ("", "maths", "symbol", "number"):
            value = self.maths(tokens) if kind == "maths" else self.thing(tokens)
            if kind == "number":
                return value if isinstance(value, Number) else None
            is_word = tokens[-1].kind == "name" and len(tokens[-1].text) > 2 and tokens[-1].text.islower()
            is_noun_phrase = is_word and isinstance(value, Variable) and len(tokens) > 1
            is_wordy = is_noun_phrase or tokens[-1].word in _NOUNS or (value and has_prose(value))
            return None if kind == "symbol" and is_wordy else value
        return _word(tokens[0], kind) if len(tokens) == 1 and tokens[0].kind == "name" else None

    def thing(self, tokens: Tokens) -> Expr | None:
        """A value, or a noun phrase that names one: "the queue Q" is Q, and "the open set" is open_set."""
        if len(tokens) == 1 and tokens[0].word in LINKS | {"the", "an"} and tokens[0].mark != "$":
            return None
        value = self.read(tokens)
        has_article = value.tag == "*" and tokens[0].word == "a" and tokens[1].kind == "name"
        is_noun_call = len(tokens) == 2 and tokens[0].word in _NOUNS and tokens[1].spaced
        if not is_prose(value) and not has_article and not is_noun_call:
            return None if value.tag in _CONDITIONS and find(tokens, ("in",)) > 0 else value
        start = 0
        while start < len(tokens) - 1 and tokens[start].word in DETERMINERS:
            start += 1
        for at in range(start, min(len(tokens), start + 4)):
            token = tokens[at]
            if token.word in _NOUNS and (
                at == 0 or (word_at(tokens, at + 1) == "()" and tokens[at + 1].spaced)
            ):
                continue
            follows_noun = at == start or tokens[at - 1].word in _NOUNS
            is_symbol = (
                token.kind != "name" or len(token.text) < 3 or not token.text.islower() or token.mark == "$"
            )
            if (follows_noun or is_symbol) and token.word not in LINKS and at:
                formula = self.maths(tokens[at:])
                if formula and not has_prose(formula) and formula.tag not in _CONDITIONS:
                    return formula
            if token.kind != "name" or token.word in LINKS:
                return None
        named = tokens[start:]
        if len(named) <= 3 and (start or named[-1].word in _NOUNS):
            return Variable("_".join(token.word for token in named))
        return None


def _possessed(tokens: Tokens) -> Expr | None:
    """`x's parent` and `x's left child` are fields."""
    if tokens[0].text.endswith("'s") and [token.word for token in tokens[2:]] in ([], ["child"], ["subtree"]):
        is_field = len(tokens) > 1 and tokens[1].kind == "name"
        return Field(Variable(tokens[0].text[:-2]), tokens[1].text) if is_field else None
    return None


def _is_marked(tokens: Tokens) -> bool:
    rest = [token for token in tokens if not token.mark and token.word not in ("not", "and", "or")]
    is_call = len(rest) == 2 and rest[1].kind == "group"
    return bool(tokens) and (is_call or all(token.kind == "group" for token in rest))


def _word(token: Token, kind: str) -> Expr | None:
    word = token.word
    is_state = (word.endswith("ed") and len(word) > 4) or word in _STATES
    is_negated = word.startswith("un") and (word.endswith("ed") or word[2:] in _STATES)
    fits = {
        "word": word not in LINKS,
        "state": is_state and not is_negated and token.text.islower(),
        "unstate": is_negated and word != "undefined",
        "kind": word in _NOUNS or word in ("arrays", "tables", "matrices", "lists"),
        "side": word in ("left", "right"),
        "attribute": word in _ATTRIBUTES,
    }
    return Variable(word[2:] if kind == "unstate" else token.text) if fits[kind] else None
