"""Read tokens as a value or a test. `_RULES` is the order in which the readings are tried."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from functools import partial, reduce
from itertools import pairwise

from beryllium_lsp.pseudocode.meaning import brackets, conditions
from beryllium_lsp.pseudocode.meaning.calls import result_call
from beryllium_lsp.pseudocode.meaning.maths import parse_maths
from beryllium_lsp.pseudocode.meaning.operators import COMPARISONS, CONDITIONS, combine, has_prose, is_prose
from beryllium_lsp.pseudocode.meaning.phrases import ATTRIBUTES, QUANTIFIERS, TESTS, VALUES
from beryllium_lsp.pseudocode.meaning.words import (
    CLASSES,
    CONTAINERS,
    DETERMINERS,
    ITEMS,
    LINKS,
    RELATIVES,
    ROLES,
    is_letter,
    without_asides,
)
from beryllium_lsp.pseudocode.syntax.tokens import Token, Tokens, find, word_at, words
from beryllium_lsp.pseudocode.vocabulary import vocabulary
from beryllium_lsp.steps.expressions import (
    ABSENT,
    Binary,
    Constant,
    Expr,
    Field,
    Index,
    Number,
    Prose,
    String,
    Tuple,
    Variable,
)

_MOST_READINGS = 600  # for one clause; past this, what is left stays prose
_DEEPEST = 40
_STATES = vocabulary(
    "seen done known open black white gray grey red free active full prime ready valid set met"
)
_STATUSES = ("state", "status", "mode", "type")
_NOT_ATTRIBUTES = vocabulary("""result rest set list sum product number part half one each all end beginning
    start union intersection concatenation elements items any none some both either""")
_NOUNS = ITEMS | CONTAINERS
_GRAMMAR = LINKS | DETERMINERS | CLASSES["<between>"]
_CLAUSES = vocabulary("whose that which where if when is are and or")
_RESULTS = vocabulary("get obtain produce form yield")  # "add a and b to get c"
_LONGEST_NAME = 4  # words


class Values:
    """Readings of the parts of one clause. Each part is read once, however many patterns ask for it."""

    def __init__(self) -> None:
        self.known: dict[tuple[Token, Token, int], Expr] = {}
        self.depth = 0
        self.parts = 0  # how many statements the clause has been cut into

    def read(self, tokens: Tokens) -> Expr:
        if not tokens:
            return ABSENT
        key = (tokens[0], tokens[-1], len(tokens))
        if key not in self.known:
            self.known[key] = Prose(words(tokens))
            if len(self.known) < _MOST_READINGS and self.depth < _DEEPEST:
                self.depth += 1
                readings = (value for rule in _RULES if (value := rule(tokens, self)))
                self.known[key] = next(readings, self.known[key])
                self.depth -= 1
        return self.known[key]

    def maths(self, tokens: Tokens) -> Expr | None:
        return parse_maths(tokens, self.read) if tokens else None

    def loosely(self, tokens: Tokens) -> Expr:
        return self.thing(tokens) or self.read(tokens)

    def fill(self, tokens: Tokens, kind: str) -> Expr | None:
        """What a slot of a pattern holds, or None when these tokens do not suit it."""
        if kind == "any":
            return self.loosely(tokens)
        is_clause = any(b.word in _CLAUSES and a.word not in LINKS for a, b in pairwise(tokens))
        if kind in ("noun", "words") and is_clause:
            return None
        if kind == "words":
            return _description(tokens)
        if kind == "literal":
            value = self.maths(tokens)
            return value if isinstance(value, Constant | Number | String) else None
        if kind in ("", "noun"):
            return self.thing(tokens, may_be_bare=kind == "noun")
        if kind == "letter":
            is_symbol = (is_letter(tokens[0].text) and tokens[0].word not in ("a", "i")) or (
                len(tokens) == 1 and tokens[0].text == "i"
            )
            value = self.maths(tokens) if is_symbol else None
            return value if isinstance(value, Variable | Index) else None
        if kind == "status":
            return self.thing(tokens, may_be_bare=True) if tokens[-1].word.endswith(_STATUSES) else None
        if kind == "flag":
            return self.thing(tokens, may_be_bare=True) if tokens[-1].written.endswith("flag") else None
        if kind == "bound":
            value = self.read(tokens)
            return value if isinstance(value, Variable | Index | Tuple) and not has_prose(value) else None
        if kind == "test":
            return value if (value := self.read(tokens)).tag in CONDITIONS else None
        if kind == "store":
            return self.thing(tokens) if find(tokens, CONTAINERS | {"memory"}) >= 0 else None
        if kind == "plural":
            return _name(tokens) if tokens[-1].word.endswith("s") and not tokens[-1].declared else None
        if kind == "phrase":
            return _name(tokens)
        if kind in ("maths", "symbol", "number"):
            value = self.maths(tokens) if kind == "maths" else self.thing(tokens)
            if kind == "number":
                return value if isinstance(value, Number) else None
            return None if kind == "symbol" and value and _is_wordy(tokens, value) else value
        return _word(tokens[0], kind) if len(tokens) == 1 and tokens[0].kind == "name" else None

    def thing(self, tokens: Tokens, may_be_bare: bool = False) -> Expr | None:
        """A value, or a noun phrase that names one: "the queue Q" is Q, and "the open set" is open_set.

        A bare phrase has no article and no familiar noun: "new duration".
        """
        is_grammar = len(tokens) == 1 and tokens[0].word in LINKS | {"the", "an"}
        if not tokens or (is_grammar and tokens[0].mark != "$" and not tokens[0].declared):
            return None
        value = self.read(tokens)
        has_article = value.tag == "*" and tokens[0].word == "a" and tokens[1].kind == "name"
        is_noun_call = (
            len(tokens) == 2 and tokens[0].word in _NOUNS and tokens[1].spaced and value.tag != "new"
        )
        if not is_prose(value) and not has_article and not is_noun_call:
            return None if value.tag in CONDITIONS and find(tokens, ("in",)) > 0 else value
        start = 0
        while start < len(tokens) - 1 and tokens[start].word in DETERMINERS:
            start += 1
        for at in range(start, min(len(tokens), start + _LONGEST_NAME)):
            token = tokens[at]
            if token.word in _NOUNS and (
                at == 0 or (word_at(tokens, at + 1) == "()" and tokens[at + 1].spaced)
            ):
                continue
            if token.word == "following":
                return None
            is_participle = token.word.endswith(("ed", "ing")) and not token.declared
            follows_noun = at == start or (tokens[at - 1].word in _NOUNS and not is_participle)
            is_symbol = (
                token.kind != "name" or len(token.text) < 3 or not token.text.islower() or token.mark == "$"
            )
            is_short_form = at > start and tokens[at - 1].word.startswith(token.word)  # "the signature sig"
            if (follows_noun or is_symbol or is_short_form) and token.word not in LINKS and at:
                formula = self.maths(tokens[at:])
                if formula and not has_prose(formula) and formula.tag not in CONDITIONS:
                    return formula
            if not _may_describe(token, at == start):
                return None
        named = tokens[start:]
        is_bare = may_be_bare and not named[0].declared and not any(is_letter(token.text) for token in named)
        is_short = len(named) < _LONGEST_NAME or tokens[0].word == "the"
        return _name(named) if is_bare or (is_short and (start or named[-1].word in _NOUNS)) else None


def _may_describe(token: Token, is_first: bool) -> bool:
    """Whether a word may be left out before a name, as "open" and "set" are in "the open set S"."""
    is_grammar = token.word in LINKS | _RESULTS or (token.word in DETERMINERS and not is_first)
    return token.kind == "name" and not is_grammar and not is_letter(token.text)


def _number_word(tokens: Tokens, values: Values) -> Expr | None:
    is_number = len(tokens) == 1 and tokens[0].word in _NUMBERS and tokens[0].mark != "$"
    return Number(str(_NUMBERS.index(tokens[0].word))) if is_number and not tokens[0].declared else None


def _plain(tokens: Tokens, values: Values) -> Expr | None:
    plain = without_asides(tokens)
    value = values.read(plain) if plain is not tokens else None
    return None if value is None or is_prose(value) else value


def _listed(tokens: Tokens, values: Values) -> Expr | None:
    if find(tokens, (",",)) < 0 or find(tokens, ("is", "are")) >= 0:
        return None
    if whole := brackets.sequence(tokens, values.read):
        return whole
    parts = brackets.items(tokens, values.read)
    if any(map(is_prose, parts)) or (len(parts) < 2 and find(tokens, ("..",)) < 0):
        return None
    if len(parts) > 1 and all(part.tag in CONDITIONS for part in parts):
        return reduce(partial(Binary, "and"), parts)
    return Tuple(parts) if len(parts) != 1 else parts[0]


def _operation(operators: Collection[str], loosely: bool, tokens: Tokens, values: Values) -> Expr | None:
    """An operator whose operands are put in words: `length of A - 1`. Loosely, they may stay prose."""
    cuts = [at for at, token in enumerate(tokens) if token.word in operators and token.spaced]
    if not cuts or cuts[-1] in (0, len(tokens) - 1):
        return None
    left, right = tokens[: cuts[-1]], tokens[cuts[-1] + 1 :]
    if tokens[cuts[-1]].word == "<" and not right[0].spaced and find(right, (">",)) > 0:
        return None  # a <placeholder>
    left = left[:-1] if left[-1].word == "is" else left
    is_within_sum = "*" in operators and any(token.word in "+-" and token.spaced for token in tokens[1:])
    if find(left, RELATIVES | {"is"}) >= 0 or not left or is_within_sum:
        return None
    if loosely and "+" in operators and not (values.maths(left) or left[-1].mark != tokens[cuts[-1]].mark):
        return None
    first, second = (values.fill(side, "any" if loosely else "") for side in (left, right))
    return combine(tokens[cuts[-1]].word, first, second) if first and second else None


_NUMBERS = ("zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")
_RELATIONS = COMPARISONS - {"in"}
# The first rule that gives a value decides. What none of them reads is prose.
_RULES: Sequence[Callable[[Tokens, Values], Expr | None]] = (
    conditions.marked_logic,
    _number_word,
    _plain,
    lambda tokens, values: values.maths(tokens),
    conditions.cases,
    lambda tokens, values: result_call(tokens, values.loosely),
    lambda tokens, values: QUANTIFIERS.read(tokens, values.fill),
    _listed,
    conditions.alternatives,
    partial(conditions.joined, "or"),
    partial(conditions.joined, "and"),
    conditions.negation,
    partial(_operation, _RELATIONS, False),
    lambda tokens, values: TESTS.read(tokens, values.fill),
    partial(_operation, ("+", "-"), False),
    partial(_operation, ("*", "/", "mod"), False),
    lambda tokens, values: VALUES.read(tokens, values.fill),
    lambda tokens, values: ATTRIBUTES.read(tokens, values.fill),
    partial(_operation, _RELATIONS, True),
    partial(_operation, ("+", "-"), True),
)


def _name(tokens: Tokens) -> Expr | None:
    """A few words as one name, without the noun that only says what kind of thing it is."""
    if len(tokens) > _LONGEST_NAME or any(t.kind != "name" or t.word in _GRAMMAR - {"a"} for t in tokens):
        return None
    while len(tokens) > 1 and tokens[-1].word in ROLES - {"value", "slot"}:
        tokens = tokens[:-1]
    return Variable("_".join(token.word if token.text.istitle() else token.text for token in tokens))


def _description(tokens: Tokens) -> Expr | None:
    """A longer noun phrase as one name: "the waiting time of the clerk"."""
    kept = [token.text for token in tokens if token.kind == "name" and token.word not in _GRAMMAR]
    is_plain = all(token.kind == "name" or token.word in ("'s", "-") for token in tokens)
    return Variable("_".join(kept)) if is_plain and 0 < len(kept) <= 2 * _LONGEST_NAME else None


def _is_wordy(tokens: Tokens, value: Expr) -> bool:
    """Whether the tokens describe a thing, as "a vertex" does, and do not name one."""
    last = tokens[-1]
    if tokens[0].kind == "group" and not tokens[0].spaced:
        return True  # the arguments of the word before
    is_described = len(tokens) > 1 and tokens[1].kind == "name" and tokens[1].spaced
    if is_described and (tokens[0].word in ("not", "a", "an") or tokens[0].word.endswith(("ing", "ed"))):
        return True
    if isinstance(value, Field | Constant) or (last.declared and len(tokens) == 1):
        return False
    is_word = last.kind == "name" and len(last.text) > 2 and last.text.islower()
    is_noun_phrase = is_word and isinstance(value, Variable) and len(tokens) > 1
    return is_noun_phrase or last.word in _NOUNS or has_prose(value)


def _word(token: Token, kind: str) -> Expr | None:
    word = token.word
    is_state = (word.endswith("ed") and len(word) > 4) or word in _STATES
    is_negated = word.startswith("un") and (word.endswith("ed") or word[2:] in _STATES)
    fits = {
        "word": word not in LINKS,
        "state": is_state and not is_negated and token.text.islower() and not token.declared,
        "unstate": is_negated and word != "undefined",
        "kind": word in _NOUNS or word in ("arrays", "tables", "matrices", "lists"),
        "type": word in _NOUNS or token.text[0].isupper(),
        "side": word in ("left", "right"),
        "edge": word in ("start", "starts", "begin", "begins", "end", "ends"),
        "attribute": word not in LINKS and word not in _NOT_ATTRIBUTES and len(word) > 2,
    }
    if kind == "edge" and fits[kind]:
        return Variable("ends_with" if word.startswith("end") else "starts_with")
    return Variable(word[2:] if kind == "unstate" else token.text) if fits[kind] else None
