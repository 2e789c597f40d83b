"""Calls that are put in words: "run Foo on G from s", "the result of parsing s given base"."""

from __future__ import annotations

from collections.abc import Callable

from beryllium_lsp.pseudocode.meaning.operators import has_prose, is_prose
from beryllium_lsp.pseudocode.meaning.words import DETERMINERS, LINKS
from beryllium_lsp.pseudocode.syntax.keywords import IMPERATIVES
from beryllium_lsp.pseudocode.syntax.tokens import Token, Tokens, find, split, word_at
from beryllium_lsp.pseudocode.vocabulary import vocabulary
from beryllium_lsp.steps.expressions import Call, Expr, Method

_CALLING = vocabulary("call run invoke apply execute perform do")
_CALLED = vocabulary("calling running invoking applying executing performing using evaluating call")
_KINDS = vocabulary("procedure function algorithm steps operation subroutine method")
_BEFORE_ARGUMENT = vocabulary(", and given passing providing using with on to from for into at in as")
_LONGEST_NAME = 8  # words


def command_call(tokens: Tokens, read: Callable[[Tokens], Expr]) -> Expr | None:
    """ "Call F(x)", "run Foo on G", "run the cleanup steps with x"."""
    tokens = tokens[word_at(tokens, 0) == "recursively" :]
    if word_at(tokens, 0) not in _CALLING or len(tokens) < 2:
        return _passing(tokens, read)
    rest = tokens[1 + (word_at(tokens, 1) in _KINDS and len(tokens) > 2) :]
    is_name = rest[0].kind == "name" and (not rest[0].text.islower() or tokens[0].word == "call")
    is_named = is_name and word_at(rest, 1) in _BEFORE_ARGUMENT | {""}
    given = find(rest, ("with", "using"), 2)
    takes_values = tokens[0].word == "run" and 0 < given < len(rest) - 1 and _is_value(rest[given + 1])
    takes_values = takes_values and all(token.kind == "name" for token in rest[:given])
    is_described = takes_values or any(token.word in _KINDS | {"given", "passing"} for token in rest)
    return _written(rest, read) or (_spelled_out(rest, read) if is_named or is_described else None)


def result_call(tokens: Tokens, read: Callable[[Tokens], Expr]) -> Expr | None:
    """ "The result of running F on x", "the result of trimming s"."""
    tokens = tokens[word_at(tokens, 0) == "the" :]
    start = next((at for at, token in enumerate(tokens[:3]) if token.word == "of"), 0)
    if [token.word for token in tokens[:start]] not in (
        ["result"],
        ["results"],
        ["return", "value"],
        ["output"],
    ):
        return _passing(tokens, read)
    rest = tokens[start + 1 :]
    if word_at(rest, 0) in ("checking", "testing") and word_at(rest, 1) in ("if", "whether"):
        return read(rest[2:]) if len(rest) > 2 else None
    if word_at(rest, 0) in LINKS | {"whether"} or not (rest := rest[word_at(rest, 0) in _CALLED :]):
        return None
    if len(rest) == 1 and rest[0].declared:
        return None
    is_formula = find(rest, ("+", "-", "*", "/")) > 0 and not has_prose(read(rest))
    return read(rest) if is_formula else _written(rest, read) or _spelled_out(rest, read)


def _passing(tokens: Tokens, read: Callable[[Tokens], Expr]) -> Expr | None:
    """ "Trim a name, passing s"."""
    at = find(tokens, ("passing",), 1)
    is_call = (
        at > 0
        and word_at(tokens, at + 1) not in ("through", "over", "by", "")
        and tokens[0].word in IMPERATIVES
    )
    return _spelled_out(tokens, read, at) if is_call else None


def _written(tokens: Tokens, read: Callable[[Tokens], Expr]) -> Expr | None:
    end = next((at + 1 for at, token in enumerate(tokens[:6]) if token.text == "()"), 0)
    call = read(tokens[:end]) if end > 1 and not any(token.spaced for token in tokens[1 : end - 1]) else None
    return call if isinstance(call, Call | Method) else None


def _spelled_out(tokens: Tokens, read: Callable[[Tokens], Expr], end: int = 0) -> Expr | None:
    if word_at(tokens, 1) == "'s" and len(tokens) > 2:  # "running parser's handler on x"
        method = _spelled_out(tokens[2:], read)
        return Method(read(tokens[:1]), method.label, method.operands) if method else None
    marker = find(tokens, ("given", "passing", "with", "on", ","))
    kind = find(tokens[: marker if marker > 0 else None], _KINDS, 1)
    is_given = word_at(tokens, marker) == "given" or (
        word_at(tokens, marker) == "with" and all(_is_noun(tokens, at) for at in range(1, marker))
    )
    end = end or kind + 1 or (marker if is_given and marker <= _LONGEST_NAME else 0)
    end = end or next((at for at in range(1, len(tokens)) if _starts_arguments(tokens, at)), len(tokens))
    name = [t.text for t in tokens[:end] if t.kind == "name" and t.word not in DETERMINERS | _KINDS]
    if (
        not name
        or end > _LONGEST_NAME
        or tokens[0].kind != "name"
        or name[0].lower() in ("following", "these")
    ):
        return None
    arguments = tuple(_argument(part, read) for part in split(tokens[end:], _BEFORE_ARGUMENT) if part)
    if tokens[word_at(tokens, 0) == "the" and len(tokens) > 1].word in _KINDS:
        return None  # "the steps that suit x" has no name
    if len(arguments) > 2 and all(map(is_prose, arguments)):
        return None
    return Call("_".join(name), arguments)


def _starts_arguments(tokens: Tokens, at: int) -> bool:
    token = tokens[at]
    is_value = (
        _is_value(token) and tokens[at - 1].word not in DETERMINERS and word_at(tokens, at + 1) not in _KINDS
    )
    return (
        token.word in _BEFORE_ARGUMENT | LINKS - {"is", "has"}
        or is_value
        or word_at(tokens, at + 1) in ("'s", "[]")
    )


def _is_noun(tokens: Tokens, at: int) -> bool:
    """The "key" of "a key" is a word, even where a variable has that name."""
    return not _is_value(tokens[at]) or not DETERMINERS.isdisjoint(
        t.word for t in tokens[max(0, at - 2) : at]
    )


def _is_value(token: Token) -> bool:
    is_identifier = token.text[0].islower() and not token.text.islower()
    is_letter = len(token.text) == 1 and token.word != "a"
    return token.kind != "name" or token.declared or is_identifier or is_letter


def _argument(tokens: Tokens, read: Callable[[Tokens], Expr]) -> Expr:
    """ "offset 0" gives the parameter's name before its value."""
    whole = read(tokens)
    if (
        is_prose(whole)
        and len(tokens) > 1
        and _is_value(tokens[1])
        and not is_prose(value := read(tokens[1:]))
    ):
        return value
    return whole
