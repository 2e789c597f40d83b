"""The names that a procedure uses, found before its clauses are read.

"Let start node be ..." makes `start node` one name wherever it stands, and `box-size` no subtraction.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from beryllium_lsp.pseudocode.meaning.operators import FUNCTIONS
from beryllium_lsp.pseudocode.meaning.words import (
    CLASSES,
    DETERMINERS,
    LINKS,
    ROLES,
    is_greek,
    is_letter,
    is_plain_word,
)
from beryllium_lsp.pseudocode.syntax.keywords import IMPERATIVES
from beryllium_lsp.pseudocode.syntax.tokens import ASSIGNMENTS, Token, Tokens, find, flatten, split, word_at
from beryllium_lsp.pseudocode.syntax.tree import Node, Role
from beryllium_lsp.pseudocode.vocabulary import vocabulary

_LONGEST_NAME = 6  # words
_ENDS_DECLARATION = {"let": ("be", "equal", "denote", "=", "←"), "set": ("to", "=", "←")}
_ENDS_DECLARATION |= {"initialize": ("to", "="), "initialise": ("to", "=")}
_ARITHMETIC = vocabulary("+ - * / ^ {} mod")
_SHORT_WORDS = vocabulary("an hi id lo ok so up we")
_DIFFERENCES = vocabulary("Δ δ ∂")  # `Δx` is one name


class Glossary:
    def __init__(self, nodes: Sequence[Node], parameters: Iterable[str]) -> None:
        tokens = [token for node in nodes for token in flatten(node.tokens)]
        spans = [span for node in nodes for span in _declarations(node)]
        self.declared = {*parameters, *(_spelling(span) for span in spans)}
        self.subscripted = {a.text for a, b in pairwise(tokens) if b.word == "_" and not is_greek(a.text[0])}
        self.declared |= self.subscripted - FUNCTIONS
        text = " " + "  ".join(token.word for token in tokens) + " "
        phrases = {tuple(token.word for token in span): _spelling(span) for span in spans if len(span) > 1}
        self.phrases = {
            phrase: name
            for phrase, name in phrases.items()
            if "-" in phrase or text.count(" " + "  ".join(phrase) + " ") > 1
        }
        hyphenated = (name for name in self.declared if "_" in name)  # parameters among them
        self.phrases |= {tuple(re.split("(-)", name.lower().replace("_", "-"))): name for name in hyphenated}
        self.first_words = {phrase[0] for phrase in self.phrases}
        self.alone = Counter(
            token.text
            for at, token in enumerate(tokens)
            if not _is_hyphen(tokens, at - 1) and not _is_hyphen(tokens, at + 1)
        )

    def named(self, tokens: Tokens) -> list[Token]:
        """The tokens, with one for each name."""
        named: list[Token] = []
        at = 0
        while at < len(tokens):
            token = tokens[at]
            length = self.name_length(tokens, at) if token.kind == "name" else 1
            if length > 1:
                span = tokens[at : at + length]
                token = _merged(span, self.phrases.get(tuple(part.word for part in span)) or _spelling(span))
            if word_at(tokens, at - 1) == "_" and self.is_label(token):
                named.append(
                    replace(token, declared=True, items=[replace(t, declared=True) for t in token.items])
                )
            elif token.items:
                named.append(replace(token, items=self.named(token.items)))
            elif element := self.element(token):
                named += element
            elif token.kind == "name" and token.text in self.declared:
                named.append(replace(token, declared=True))
            else:
                named += self.factors(token, word_at(tokens, at - 1), word_at(tokens, at + length))
            at += length
        return _with_possessions(named) if find(named, ("'s", "its")) >= 0 else named

    def is_label(self, script: Token) -> bool:
        """The subscript of `t_{rp}` is a word, unless r and p are variables."""
        name = (script.items[0] if len(script.items) == 1 else script).text
        is_pair = len(name) == 2 and name.isalpha() and name.isascii()
        return is_pair and not all(self.alone[letter] or letter in "ijkl" for letter in name)

    def name_length(self, tokens: Tokens, at: int) -> int:
        end = at + 1
        if tokens[at].text == "Δ" and is_letter(word_at(tokens, end)) and tokens[end].kind == "name":
            return 1 if "Δ" in self.declared else 2
        if word_at(tokens, end) != "-" and tokens[at].word not in self.first_words:
            return 1
        while _is_hyphen(tokens, end):
            end += 2
        parts = [token.text for token in tokens[at:end:2]]
        long = [part for part in parts if len(part) > 2 and part not in self.declared]
        is_foreign = any(not self.alone[part] for part in long)
        is_compound = (len(long) > 1) + (len(parts) > 2) + is_foreign > 1
        length = end - at if is_compound and word_at(tokens, end) not in ("()", "[]", ".", "_") else 1
        length = (
            end - at if is_compound and word_at(tokens, end) == "." and end + 1 == len(tokens) else length
        )
        if tokens[at].word in self.first_words:
            ahead = tuple(token.word for token in tokens[at : at + 2 * _LONGEST_NAME])
            return next((n for n in range(len(ahead), length, -1) if ahead[:n] in self.phrases), length)
        return length

    def element(self, token: Token) -> list[Token]:
        """`pos_t` is subscripted if `pos_{t+1}` is."""
        base, _, script = token.text.partition("_")
        if token.kind != "name" or base not in self.subscripted or len(script) != 1 or base in FUNCTIONS:
            return []
        cut = token.start + len(base)
        last = replace(token, text=script, word=script.lower(), start=cut + 1, spaced=False)
        return [
            replace(token, text=base, word=base.lower(), end=cut, declared=True),
            replace(last, kind="symbol", text="_", word="_", start=cut, end=cut + 1),
            replace(last, kind="number") if script.isdigit() else last,
        ]

    def factors(self, token: Token, before: str, after: str) -> list[Token]:
        """`αx`, `Ap` where A and p are known, and the `Tx` of `c^Tx` are two symbols each."""
        first, rest = token.text[:1], token.text[1:]
        if token.kind != "name" or not rest[:1].isalpha() or not is_letter(rest):
            return [token]
        is_scaled = is_greek(first) and first not in _DIFFERENCES
        known = [letter in self.declared or self.alone[letter] > 0 for letter in (first, rest)]
        is_matrix = first.isupper() and first != "N" and rest.islower()  # standards count with `Nk`, `Nr`
        is_operand = (
            not _ARITHMETIC.isdisjoint((before, after))
            and before not in (".", "_")
            and after not in (".", "()")
        )
        is_word = token.word in LINKS | _SHORT_WORDS
        is_applied = (
            known[1] and (known[0] or is_matrix) and is_operand and not is_word and first not in "dΔδ"
        )
        is_applied = is_applied or (is_matrix and {first, rest} <= self.declared)
        if not (is_scaled or is_applied or (first == "T" and before == "^")):
            return [token]
        return [
            replace(token, text=first, word=first.lower(), end=token.start + 1),
            replace(token, text=rest, word=rest.lower(), start=token.start + 1, spaced=False),
        ]


def _declarations(node: Node) -> Iterator[Tokens]:
    tokens = node.tokens
    if node.role is Role.FOR:
        yield from _names(tokens[: max(0, find(tokens, ("in", "of", "=", "←", "from")))], may_link=False)
    elif node.role in (Role.STATEMENT, Role.GROUP):
        for at, token in enumerate(tokens):
            if (end := find(tokens, _ENDS_DECLARATION.get(token.word, ()), at + 2)) > 0:
                names = list(_names(tokens[at + 1 : end], may_link=token.word == "let"))
                # The height of "set x's width and height" is no variable.
                yield from names if find(tokens[at:end], ("'s",)) < 0 else ()
        sign = find(tokens, ASSIGNMENTS)
        if sign > 0 and (sign == 1 or tokens[0].word not in IMPERATIVES or word_at(tokens, 1) == "-"):
            yield from _names(tokens[:sign], may_link=False)


def _names(tokens: Tokens, may_link: bool) -> Iterator[Tokens]:
    """The names in "a, the start node and b". "The vertex v" declares only v."""
    if len(tokens) == 1 and tokens[0].items:
        tokens = tokens[0].items
    for part in split(tokens, (",", "and", "→")):
        part = part[len(part) > 1 and part[0].word in DETERMINERS :]
        names = [token for at, token in enumerate(part) if not _is_hyphen(part, at)]
        if (
            not names
            or names[0].word in ("it", "its")
            or len(names) > _LONGEST_NAME
            or any(token.kind != "name" for token in names)
        ):
            continue
        links = LINKS - vocabulary("has have is was" if may_link else "") | DETERMINERS
        if len(names) > 1 and any(token.word in links and token.spaced for token in names):
            continue
        last = names[-1]
        is_symbol = (
            last.spaced and not is_plain_word(last) and not (last.text.isupper() and len(last.text) > 2)
        )
        yield part[-1:] if is_symbol else part


def _is_hyphen(tokens: Tokens, at: int) -> bool:
    if not 0 < at < len(tokens) - 1 or tokens[at].word != "-":
        return False
    before, hyphen, after = tokens[at - 1 : at + 2]
    return before.kind == after.kind == "name" and not hyphen.spaced and not after.spaced


def _spelling(span: Tokens) -> str:
    return ("" if span and span[0].text == "Δ" else "_").join(t.text for t in span if t.word != "-")


def _merged(span: Tokens, name: str) -> Token:
    return replace(span[0], text=name, word=name.lower(), end=span[-1].end)


def _with_possessions(tokens: list[Token]) -> list[Token]:
    """One name on each side of `'s`: "the parser's token list" is `parser 's token_list`."""
    done: list[Token] = []
    at = 0
    while at < len(tokens):
        token = tokens[at]
        at += 1
        if token.word == "'s":
            _merge_owner(done)
        done.append(token)
        if token.word in ("'s", "its"):
            length = _attribute_length(tokens[at : at + _LONGEST_NAME])
            span = tokens[at : at + length]
            done += [_merged(span, _spelling(_essential(span)))] if span else []
            at += length
    return done


def _merge_owner(done: list[Token]) -> None:
    start = len(done) - 1
    if start < 0 or done[start].kind != "name" or word_at(done, start - 1) in ("'s", "its", "."):
        return
    while start and len(done) - start < 3 and not done[start].declared and _is_noun(done[start - 1]):
        word = done[start - 1]
        may_be_verb = word.word in IMPERATIVES or word.word.endswith(("s", "ing")) or word.declared
        if may_be_verb and word_at(done, start - 2) not in DETERMINERS:
            break
        start -= 1
    owner = _merged(done[start:], _spelling(done[start:]))
    if word_at(done, start - 1) == "the":
        start -= 1
        owner = replace(owner, start=done[start].start, spaced=done[start].spaced)
    done[start:] = [owner]


def _attribute_length(tokens: Tokens) -> int:
    length = 0
    for at, token in enumerate(tokens):
        is_verb = at and token.word.endswith("s") and at + 1 < len(tokens) and _is_object(tokens[at + 1])
        is_state = at and token.word.endswith("ed") and word_at(tokens, at + 1) in LINKS - {"is", "to", "be"}
        if token.kind != "name" or is_verb or is_state or (at and not _is_noun(token)):
            break
        length += 1
    return length


def _is_object(token: Token) -> bool:
    is_name = token.kind == "name" and (token.word in DETERMINERS or not is_plain_word(token))
    return token.kind in ("number", "string") or (is_name and token.word not in LINKS)


def _is_noun(token: Token) -> bool:
    is_grammar = token.word in LINKS or token.word in DETERMINERS or token.word in CLASSES["<between>"]
    return token.kind == "name" and len(token.text) > 1 and not is_grammar


def _essential(attribute: Tokens) -> Tokens:
    """ "left child" is `left`, and "own type attribute" is `type`."""
    attribute = attribute[len(attribute) > 1 and attribute[0].word == "own" :]
    roles = ROLES - {"value"}
    while len(attribute) > 1 and (attribute[-1].word in roles or attribute[-2].word in ("left", "right")):
        attribute = attribute[:-1]
    return attribute
