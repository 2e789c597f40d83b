""" "It" and "its" stand for the subject of the sentence."""

from __future__ import annotations

from dataclasses import replace

from beryllium_lsp.pseudocode.syntax.tokens import Token, Tokens, find, word_at

_BEFORE_SUBJECT = ("set", "let", "create", "the", "each", "every", "all")


def subject_of(tokens: Tokens) -> Tokens:
    """The `x` or `x's parent` with which a test, a loop's header or "set ..." starts."""
    start = 0
    while word_at(tokens, start) in _BEFORE_SUBJECT:
        start += 1
    end = start + 1
    while word_at(tokens, end) == "'s":
        end += 2
    subject = tokens[start:end]
    is_stated = not start and word_at(tokens, end) == "is"
    is_known = len(subject) > 2 or (len(subject) == 1 and (subject[0].declared or is_stated))
    return subject if is_known and subject[0].word not in ("it", "its") else ()


def _in_place_of(pronoun: Token, token: Token, spaced: bool) -> Token:
    return replace(
        pronoun, kind=token.kind, text=token.text, word=token.word, declared=token.declared, spaced=spaced
    )


def without_pronouns(tokens: Tokens, outer: Tokens) -> Tokens:
    """`outer` is the subject of the clause that this one is the body of."""
    if find(tokens, ("it", "its")) < 0:
        return tokens
    subject = subject_of(tokens) or outer
    replaced: list[Token] = []
    for token in tokens:
        if token.word not in ("it", "its") or not subject or token.declared:
            replaced.append(token)
            continue
        # In "if x's name is empty, reset its size", the size is x's.
        meant = (
            subject
            if token.word == "it"
            else [subject[0], replace(token, kind="symbol", text="'s", word="'s")]
        )
        replaced += [_in_place_of(token, part, token.spaced and not at) for at, part in enumerate(meant)]
    return replaced
