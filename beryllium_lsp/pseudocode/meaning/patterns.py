"""The matcher behind the phrase tables.

A pattern is a row of parts: `on|onto` is one of those words, `the?` may be left out, `<queue>` is a class of
words, `...` skips any words and `..` only adjectives and nouns. `{x}` is something that can be named,
`{x:any}` may stay prose, `{x:noun}` may also be a few bare words, `{x:word}` is one word, and `{x:maths}` is
a formula; `Values.fill` has the other kinds. A template is maths in the same letters.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache

from beryllium_lsp.pseudocode.meaning.brackets import AGGREGATES
from beryllium_lsp.pseudocode.meaning.maths import parse_maths
from beryllium_lsp.pseudocode.meaning.operators import is_prose
from beryllium_lsp.pseudocode.meaning.words import CLASSES, DETERMINERS, LINKS
from beryllium_lsp.pseudocode.syntax.tokens import Tokens, find, split, tokenize, word_at, words
from beryllium_lsp.pseudocode.text import Text
from beryllium_lsp.steps.expressions import (
    ABSENT,
    Assign,
    Call,
    Expr,
    Field,
    Method,
    New,
    Over,
    Prose,
    Variable,
)

_LONGEST_PHRASE = 48  # tokens; matching takes time polynomial in this
_MOST_TRIES = 400


@dataclass(frozen=True, slots=True)
class _Part:
    words: frozenset[str] = frozenset()  # empty for a slot or a gap
    optional: bool = False
    slot: str = ""
    kind: str = ""


class Phrases:
    def __init__(self, table: Mapping[str, Sequence[str]], kind: str = "") -> None:
        """`kind` is that of the slots that name none."""
        rows = [
            (_compile(pattern, kind), template)
            for template, patterns in table.items()
            for pattern in patterns
        ]
        self.rows = [
            (parts, [part.words for part in parts if part.words and not part.optional], template)
            for parts, template in rows
        ]
        # Each row is filed under the words of its narrowest part, so that few rows are tried.
        self.rows_by_word: dict[str, list[int]] = defaultdict(list)
        for at, (_, required, _) in enumerate(self.rows):
            for word in min(required, key=_commonness):
                self.rows_by_word[word].append(at)

    def read(self, tokens: Tokens, fill: Callable[[Tokens, str], Expr | None]) -> Expr | None:
        """The first phrase that fits, with its slots filled in."""
        if not 0 < len(tokens) <= _LONGEST_PHRASE:
            return None
        present = {token.word for token in tokens}
        for at in sorted({at for word in present for at in self.rows_by_word.get(word, ())}):
            parts, required, template = self.rows[at]
            is_elsewhere = parts[0].words and not parts[0].optional and tokens[0].word not in parts[0].words
            if is_elsewhere or any(map(present.isdisjoint, required)):
                continue
            for spans in _matches(parts, tokens, [_MOST_TRIES]):
                slots = {}
                for part, span in spans:
                    if (value := fill(span, part.kind)) is None:
                        break
                    slots[part.slot] = value
                else:
                    return _substitute(_template(template), slots, words(tokens))
        return None


def _commonness(choices: frozenset[str]) -> tuple[bool, int]:
    return not choices.isdisjoint(LINKS | DETERMINERS), len(choices)


def _compile(pattern: str, usual_kind: str) -> list[_Part]:
    parts = []
    for part in pattern.split():
        if part in ("...", ".."):
            parts.append(_Part(optional=True, kind="nouns" if part == ".." else ""))
        elif part.startswith("{") and part != "{}":
            slot, _, kind = part.strip("{}").partition(":")
            parts.append(_Part(slot=slot, kind=kind or usual_kind))
        else:
            choices = [CLASSES.get(choice, {choice}) for choice in part.removesuffix("?").split("|")]
            parts.append(_Part(frozenset().union(*choices), part.endswith("?")))
    return parts


def _matches(
    parts: Sequence[_Part], tokens: Tokens, tries: list[int]
) -> Iterator[list[tuple[_Part, Tokens]]]:
    tries[0] -= 1
    if not parts or tries[0] < 0:
        if not parts and not tokens:
            yield []
        return
    part, rest = parts[0], parts[1:]
    if part.words:
        is_function = tokens and tokens[0].word in ("min", "max") and word_at(tokens, 1) == "()"
        if tokens and tokens[0].word in part.words and not is_function:
            yield from _matches(rest, tokens[1:], tries)
        if part.optional:
            yield from _matches(rest, tokens, tries)
        return
    longest = min(1, len(tokens)) if part.kind == "word" else len(tokens)
    if not part.slot and rest and (comma := find(tokens, (",",))) >= 0:
        longest = comma  # the words that are skipped stay within their clause
    if part.kind == "nouns":
        longest = next((at for at, t in enumerate(tokens) if t.kind != "name" or t.word in LINKS), longest)
    anchor = rest[0].words if rest and not rest[0].optional else None
    for count in range(0 if part.optional else 1, longest + 1):
        if (not rest and count < len(tokens)) or (
            anchor and (count == len(tokens) or tokens[count].word not in anchor)
        ):
            continue
        for spans in _matches(rest, tokens[count:], tries):
            yield [(part, tokens[:count]), *spans] if part.slot else spans


@cache
def _template(template: str) -> Expr:
    def read(tokens: Tokens) -> Expr:
        return parse_maths(tokens, read) or ABSENT

    sides = [read(side) for side in split(tokenize(Text(template, range(len(template)))), ("←",))]
    return sides[0] if len(sides) == 1 else Assign(*sides)


def _substitute(template: Expr, slots: Mapping[str, Expr], whole: str) -> Expr:
    def named(name: str) -> str:
        """A slot may name a function or a field."""
        return slots[name].label if name in slots and not is_prose(slots[name]) else name

    operands = tuple(_substitute(operand, slots, whole) for operand in template.operands)
    match template:
        case Variable("words"):
            return Prose(whole)
        case Variable("unnamed"):
            return Variable("_")
        case Variable(name):
            return slots.get(name, template)
        case Field(_, name):
            return Field(operands[0], named(name))
        case Method(_, name):
            return Method(operands[0], named(name), operands[1:])
        case Call("new"):
            return New(operands[0].label, operands[1:])
        case Call(name) if name.startswith("over_"):
            return Over(AGGREGATES.get(name.removeprefix("over_"), "list"), *(*operands, ABSENT, ABSENT)[:4])
        case Call(name):
            return Call(named(name), operands)
    return template.rebuilt(operands)
