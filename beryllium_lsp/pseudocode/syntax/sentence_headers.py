"""The sentence with which a standard names an algorithm and its parameters."""

from __future__ import annotations

from beryllium_lsp.pseudocode.syntax.boundaries import trim
from beryllium_lsp.pseudocode.syntax.tokens import ASSIGNMENTS, Tokens, find, word_at, words
from beryllium_lsp.pseudocode.syntax.tree import Node, Role
from beryllium_lsp.pseudocode.vocabulary import vocabulary

_BEFORE_PARAMETERS = vocabulary("given takes accepts")
_AFTER_NAME = _BEFORE_PARAMETERS | vocabulary(", : . method getter setter constructor steps is are performs")
_AFTER_PARAMETERS = vocabulary("run runs perform performs then returns follow must . :")
_KINDS = vocabulary("the abstract operation algorithm function procedure static new")
_LONGEST_NAME = 9  # words


def read_sentence_header(tokens: Tokens, line: int, indent: int) -> tuple[Node, Tokens] | None:
    """ "To trim a string given s, run these steps:", "The trim(s) method steps are:"."""
    first = tokens[0]
    announces = find(tokens, ("steps", "follows")) > 0 and tokens[-1].word in (":", ".")
    if first.mark or find(tokens, ASSIGNMENTS) >= 0:
        return None
    if first.text == "To" and (announces or tokens[-1].word == ":"):
        start = 1
    elif announces and (first.text == "The" or word_at(tokens, 1) == "()"):
        start = next(at for at, token in enumerate(tokens) if token.word not in _KINDS)
    else:
        return None
    ends = (at for at in range(start + 1, len(tokens)) if _ends_name(tokens, at))
    end = next(ends, len(tokens))
    is_defined = first.text == "To" or word_at(tokens, end) not in ("is", "are", ",", ":", ".")
    if not is_defined or end - start > _LONGEST_NAME or tokens[start].word in ("following", "steps"):
        return None
    node = Node(
        Role.HEADER, line, indent, tokens, _parameters(tokens[end:]), "procedure", words(tokens[start:end])
    )
    return node, ()


def _ends_name(tokens: Tokens, at: int) -> bool:
    is_dotted = tokens[at].word == "." and at + 1 < len(tokens) and not tokens[at + 1].spaced
    return tokens[at].text == "()" or (tokens[at].word in _AFTER_NAME and not is_dotted)


def _parameters(tokens: Tokens) -> Tokens:
    if word_at(tokens, 0) == "()":
        return tokens[0].items
    start = find(tokens[:2], _BEFORE_PARAMETERS)
    if start < 0:
        return ()
    end = find(tokens, _AFTER_PARAMETERS, start)
    listed = trim(tokens[start + 1 : end if end > 0 else None])
    return trim(listed[:-1]) if word_at(listed, len(listed) - 1) == "and" else listed
