"""Tests that are joined in words, and values that depend on a test."""

from __future__ import annotations

from functools import partial, reduce
from itertools import pairwise

from beryllium_lsp.pseudocode.meaning.operators import CONDITIONS, CONSTANTS, combine, negate
from beryllium_lsp.pseudocode.meaning.reader import Reader
from beryllium_lsp.pseudocode.meaning.words import RELATIVES, is_plain_word
from beryllium_lsp.pseudocode.syntax.boundaries import trim
from beryllium_lsp.pseudocode.syntax.tokens import Tokens, find, split, word_at
from beryllium_lsp.pseudocode.vocabulary import vocabulary
from beryllium_lsp.steps.expressions import Binary, Call, Conditional, Expr, Index, Variable

_VERBS = vocabulary("is has does contains equals was")
_COMPARATIVES = vocabulary("less greater smaller larger equal not at")


def marked_logic(tokens: Tokens, reader: Reader) -> Expr | None:
    """Between marked parts, `and`, `or` and `not` are the p-language's own."""
    if not any(token.mark for token in tokens):
        return None
    for word in ("or", "and"):
        parts = _parts(
            tokens, [at for at, token in enumerate(tokens) if token.word == word and not token.mark]
        )
        if len(parts) > 1 and all(_is_marked(part) for part in parts):
            return reduce(partial(combine, word), map(reader.read, parts))
    if tokens[0].word == "not" and not tokens[0].mark and _is_marked(tokens):
        return negate(reader.read(tokens[1:]))
    return None


def _is_marked(tokens: Tokens) -> bool:
    rest = [token for token in tokens if not token.mark and token.word not in ("not", "and", "or")]
    is_call = len(rest) == 2 and rest[1].kind == "group"
    return bool(tokens) and (is_call or all(token.kind == "group" for token in rest))


def _parts(tokens: Tokens, cuts: list[int]) -> list[Tokens]:
    return [tokens[a + 1 : b] for a, b in pairwise([-1, *cuts, len(tokens)])]


def joined(word: str, tokens: Tokens, reader: Reader) -> Expr | None:
    """ "x is even and y is odd", "x is above 0 and below 9"."""
    spellings = ("and", "but") if word == "and" else (word,)
    cuts = [at for at, t in enumerate(tokens) if t.word in spellings and word_at(tokens, at - 1) != "than"]
    if word == "or":
        cuts = [at for at in cuts if not _offers_choice(tokens, at)]
        pauses = {b.word for a, b in pairwise(tokens) if a.word == ","}
        if "and" in pauses and not any(tokens[at - 1].word == "," for at in cuts):
            return None  # "a or b, and c"
    parts = [trim(part[word_at(part, 0) == "if" :]) for part in _parts(tokens, cuts)]
    if len(parts) < 2 or not all(parts):
        return None
    listed = split(parts[0], (",",))
    if len(listed) > 1 and all(part and is_condition(part, reader) for part in listed):
        parts[:1] = listed
    if not is_condition(parts[0], reader) and find(parts[0], RELATIVES | {"between"}) >= 0:
        return None
    if len(parts[0]) == 1 and find(parts[1], ("are", "have")) > 0:
        return None  # "x and y are equal"
    verb = find(parts[-1], _VERBS, 1)
    if verb > 0 and word_at(parts[0], len(parts[0]) - 2) == "'s" and not is_condition(parts[0], reader):
        parts[0] = [*parts[0], *parts[-1][verb:]]  # "x's width or x's height is 0"
    for at in range(1, len(parts)):
        parts[at] = _with_subject(parts[at], parts[at - 1], reader)
    is_test = any(is_condition(part, reader) for part in parts)
    return reduce(partial(combine, word), map(reader.read, parts)) if is_test else None


def _offers_choice(tokens: Tokens, at: int) -> bool:
    """The "or" of "x is 1 or 2"."""
    before = at - 1 - (word_at(tokens, at - 1) == ",")
    is_listed = (
        word_at(tokens, before - 1) in ("is", "not", ",", "or", "either") and find(tokens[:at], ("is",)) > 0
    )
    ends = at + 1 < len(tokens) and word_at(tokens, at + 2) in ("", ",", "and", "or")
    return is_listed and ends and _is_literal(tokens[before : before + 1]) and _is_literal(tokens[at + 1 :])


def _with_subject(part: Tokens, before: Tokens, reader: Reader) -> Tokens:
    verb = find(before, _VERBS, 1)
    lacks_subject = part[0].word in _VERBS | _COMPARATIVES or (
        len(part) == 1 and _is_literal(part) and word_at(before, verb) == "is"
    )
    if verb < 0 or not lacks_subject or is_condition(part, reader):
        return part
    whole = [*before[: verb + (part[0].word not in _VERBS)], *part]
    return whole if is_condition(whole, reader) else part


def is_condition(tokens: Tokens, reader: Reader) -> bool:
    value = reader.read(tokens)
    return value.tag in CONDITIONS or (isinstance(value, Call | Index) and find(tokens, ("is", "has")) > 0)


def alternatives(tokens: Tokens, reader: Reader) -> Expr | None:
    """ "x is 1, 2 or 3", "x is neither a nor b"."""
    verb = find(tokens, ("is",), 1)
    if verb < 0 or find(tokens, ("or", "nor"), verb) < 0:
        return None
    start = verb + 1
    while word_at(tokens, start) in ("not", "either", "neither", "one", "of"):
        start += 1
    openers = {token.word for token in tokens[verb:start]}
    choices = [part for part in split(tokens[start:], (",", "or", "nor")) if part]
    is_word = all(len(part) == 1 and is_plain_word(part[0]) and not part[0].declared for part in choices)
    are_states = is_word and all(isinstance(reader.read(part), Variable) for part in choices)
    is_sure = not openers.isdisjoint(("either", "neither", "of")) or (
        are_states and word_at(tokens, verb - 2) == "'s"
    )
    if len(choices) < 2 or not all(len(part) == 1 and (is_sure or _is_literal(part)) for part in choices):
        return None
    if (subject := reader.thing(tokens[:verb], may_be_bare=True)) is None:
        return None
    is_denied = not openers.isdisjoint(("not", "neither"))
    tests = [Binary("!=" if is_denied else "==", subject, reader.read(part)) for part in choices]
    return reduce(partial(Binary, "and" if is_denied else "or"), tests)


def _is_literal(part: Tokens) -> bool:
    token = part[0]
    is_constant = token.word in CONSTANTS and token.word != "empty"
    return (
        token.kind in ("number", "string") or is_constant or (token.text[0].isupper() and not token.declared)
    )


def negation(tokens: Tokens, reader: Reader) -> Expr | None:
    return negate(reader.read(tokens[1:])) if tokens[0].word == "not" and len(tokens) > 1 else None


def cases(tokens: Tokens, reader: Reader) -> Expr | None:
    """ "a if p, or b if q, or c otherwise", "a if p; otherwise b", "a with probability p, else b"."""
    at = find(tokens, ("if", "when"), 1)
    if at < 0 and (chance := find(tokens, ("probability",), 2)) > 0 and tokens[chance - 1].word == "with":
        at = chance - 1
    if at < 0 or (find(tokens, ("otherwise", "else"), at) < 0 and find(tokens, ("if",), at + 1) < 0):
        return None
    start = at + (tokens[at].word != "with")
    last = find(tokens, ("otherwise", "else", "if"), start + 1)
    if tokens[last].word == "if" or last == len(tokens) - 1:  # the next value stands before this word
        last = max((n for n in range(start + 1, last) if tokens[n].word in (",", ";", "and")), default=-1)
        rest = tokens[last + 1 : -1 if tokens[-1].word in ("otherwise", "else") else None]
        rest = tokens[last + 1 :] if find(rest, ("if",)) > 0 else rest
    else:
        rest = tokens[last + 1 :]
    while word_at(rest, 0) in (",", "or", "and"):
        rest = rest[1:]
    value, test = trim(tokens[:at]), trim(tokens[start : max(last, 0)])
    if not (value and test and rest) or (first := reader.thing(value)) is None:
        return None
    if (final := find(rest, ("if",), 1)) > 0 and find(rest, ("if", "otherwise", "else"), final + 1) < 0:
        rest = rest[:final]  # the cases cover everything, so the last needs no test
    return Conditional(reader.read(test), first, reader.thing(trim(rest)) or reader.read(trim(rest)))
