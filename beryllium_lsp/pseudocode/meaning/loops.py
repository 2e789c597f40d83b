"""The header of a `for`: its variables, what they run over, and any condition on them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from beryllium_lsp.pseudocode.meaning import brackets
from beryllium_lsp.pseudocode.meaning.operators import COMPARISONS, CONDITIONS, has_prose, is_prose
from beryllium_lsp.pseudocode.meaning.patterns import Phrases
from beryllium_lsp.pseudocode.meaning.phrases import FILTERED_LOOPS, LOOPS
from beryllium_lsp.pseudocode.meaning.ranges import counted
from beryllium_lsp.pseudocode.meaning.values import Values
from beryllium_lsp.pseudocode.meaning.words import CLASSES, DETERMINERS, ITEMS, LINKS, without_asides
from beryllium_lsp.pseudocode.syntax.boundaries import trim
from beryllium_lsp.pseudocode.syntax.tokens import Tokens, find, split, word_at, words
from beryllium_lsp.pseudocode.vocabulary import vocabulary
from beryllium_lsp.steps.expressions import (
    ABSENT,
    INFINITY,
    ONE,
    ZERO,
    Binary,
    Call,
    Expr,
    Index,
    List,
    Prose,
    Range,
    Tuple,
    Variable,
)

_STARTS = vocabulary("= ← from in")
_JOINS = _STARTS | vocabulary("of adjacent to leaving out incident on")
_FILTERS = vocabulary("such where with whose if satisfying : that which except other s.t")
_REMARKS = LINKS | vocabulary(", still outgoing ordered sorted taken")
_COMPARING = COMPARISONS - {"in", "="}


@dataclass(frozen=True, slots=True)
class Loop:
    target: Expr
    items: Expr
    test: Expr = ABSENT


def read_loops(tokens: Tokens, values: Values) -> list[Loop]:
    """One loop, or several where one header runs two counters: `for i, j = 1 to n`."""
    tokens = _essential(tokens)
    joints = ("and",) if find(tokens, ("and",)) > 0 else (",",)
    parts = [trim(part[word_at(part, 0) == "∀" :]) for part in split(tokens, joints) if part]
    if len(parts) == 2 and all(find(part, _STARTS) == 1 for part in parts):
        return [_first(_RULES, part, values) for part in parts]
    match loop := _first(_RULES, tokens, values):
        case Loop(Tuple([*outer, inner]), Range() as span, test) if len(outer) < 3:
            return [*(Loop(target, span) for target in outer), Loop(inner, span, test)]
    return [Loop(loop.target, Prose(words(tokens))) if loop.items == ABSENT else loop]


def _essential(tokens: Tokens) -> Tokens:
    if len(tokens) == 1 and tokens[0].text == "()":
        tokens = tokens[0].items
    if [token.word for token in tokens[-2:]] == ["in", "parallel"]:
        tokens = tokens[:-2]
    while word_at(tokens, 0) in ("each", "all", "every", "the") and len(tokens) > 1:
        tokens = tokens[1:]
    named = find(tokens[:3], ("=",))
    if named > 0 and [word_at(tokens, named + n) for n in (1, 2)] == ["()", "in"]:
        return tokens[named + 1 :]  # "edge e = (u, v) ∈ E"
    if word_at(tokens, 1) == "in" and [word_at(tokens, 3), word_at(tokens, 4)] == ["=", "{}"]:
        return [*tokens[:2], *tokens[4:]]  # "h ∈ H = {1, …, n}"
    return without_asides(tokens)


def _phrase(table: Phrases, tokens: Tokens, values: Values) -> Loop | None:
    def fill(part: Tokens, kind: str) -> Expr | None:
        if kind == "neighbour" and find(part, CLASSES["<neighbours>"]) < 0:
            return None
        if kind in ("target", "neighbour"):
            return _target(part, values) if find(part, _JOINS | _FILTERS, 1) < 0 else None
        return _leading(part, values) if kind == "leading" else values.fill(part, kind)

    loop = table.read(tokens, fill)
    return Loop(*loop.operands) if loop else None


def _filtered(tokens: Tokens, values: Values) -> Loop | None:
    """`v in V such that d[v] > 0`."""
    cut = find(tokens, _FILTERS, 1)
    if cut < 0 < (member := find(tokens, ("in",))) and (joint := find(tokens, ("and", ","), member)) > 0:
        cut = joint if find(tokens, _COMPARING, joint) > 0 else cut
    is_range = word_at(tokens, cut) == ":" and find(tokens, COMPARISONS, cut) < 0
    if cut < 0 or word_at(tokens, cut + 1) in ("order", "step", "stride", "steps"):
        return None
    if is_range and (whole := _counting(tokens, values)) and not has_prose(whole.items):
        return whole
    loop = _first(_UNFILTERED_RULES, tokens[: cut - (tokens[cut - 1].word == ",")], values)
    condition = tokens[cut + 1 + (word_at(tokens, cut + 1) in ("that", "than")) :]
    if loop.items == ABSENT:
        between = brackets.bounded(condition, values.read)
        return Loop(*between) if between else None
    test = values.read(condition)
    if tokens[cut].word == "where" and test.tag == "==" and test.operands[0] in loop.items.operands:
        return loop  # `i = 1 to m, where m = 2n` defines the bound
    is_excluded = tokens[cut].word in ("except", "other")
    return Loop(loop.target, loop.items, Binary("!=", loop.target, test) if is_excluded else test)


def _counting(tokens: Tokens, values: Values) -> Loop | None:
    """`i = 1 to n`, `i : 1 to n` and `1, 2, …, n`."""
    start = find(tokens, _STARTS, 1)
    start = 1 if start < 0 and word_at(tokens, 1) == ":" else start
    if find(tokens[: max(start, 0)], CLASSES["<edge>"]) >= 0 or (start < 0 and find(tokens, ("..",)) < 0):
        return None
    span = counted(tokens[start + 1 :], word_at(tokens, start) != "in", values)
    head = split(tokens[:start], (",",))[-1] if start > 2 and len(tokens[0].text) > 2 else tokens[:start]
    return Loop(_target(head, values) if start > 0 else brackets.ANONYMOUS, span) if span else None


def _bounded(tokens: Tokens, values: Values) -> Loop | None:
    """`0 ≤ i < n` and `i ≤ n`, upwards unless `, i--` follows."""
    end = values.maths(tokens[2:]) if word_at(tokens, 1) in ("<", "<=") and tokens[0].kind == "name" else None
    if end and end.tag not in CONDITIONS:
        first, last = (ZERO, Binary("-", end, ONE)) if tokens[1].word == "<" else (ONE, end)
        return Loop(Variable(tokens[0].text), Range("up", first, last, ONE))
    if word_at(tokens, 1) == ">=" and len(tokens) == 3 and tokens[2].kind == "number":
        return Loop(values.read(tokens[:1]), Range("up", values.read(tokens[2:]), INFINITY, ONE))
    is_stepped = len(tokens) > 3 and tokens[-1].word in ("++", "--") and tokens[-3].word in (",", ";")
    match brackets.bounded(tokens[:-3] if is_stepped else tokens, values.read):
        case target, Range(_, first, last, stride) if is_stepped and tokens[-1].word == "--":
            return Loop(target, Range("down", last, first, stride))
        case target, span:
            return Loop(target, span)
    return None


def _first(rules: Sequence[Callable[[Tokens, Values], Loop | None]], tokens: Tokens, values: Values) -> Loop:
    loop = next((loop for rule in rules if (loop := rule(tokens, values))), None)
    match loop:
        case None:
            return Loop(_target(tokens, values), ABSENT)
        case Loop(target, Call("N" | "Γ", [vertex]), test):
            return Loop(target, Call("neighbours", (vertex,)), test)
    return Loop(loop.target, ABSENT if is_prose(loop.items) else brackets.as_range(loop.items), loop.test)


_UNFILTERED_RULES = (_counting, _bounded, partial(_phrase, LOOPS))
_RULES = (partial(_phrase, FILTERED_LOOPS), _filtered, *_UNFILTERED_RULES)


def _leading(tokens: Tokens, values: Values) -> Expr:
    """What the tokens name, ignoring a remark after it: "E, taken in order of weight"."""
    cuts = [at for at in range(1, len(tokens)) if tokens[at].word in _REMARKS]
    for end in [len(tokens), *cuts[:5]]:
        if thing := values.thing(tokens[:end], may_be_bare=True):
            return thing
    return Prose(words(tokens))


def _target(tokens: Tokens, values: Values) -> Expr:
    """The variable among the nouns: "vertex v", "edge (u, v)", "int i", "u, v", "key → value"."""
    if [token.word for token in tokens[-2:-1]] == ["→"] and len(tokens) > 2:
        return Tuple((values.read(tokens[-3:-2]), values.read(tokens[-1:])))
    for at, token in enumerate(tokens[:6]):
        if token.word in LINKS and at:
            return _target(tokens[:at], values)
        if at + 1 < len(tokens) and (token.word in DETERMINERS - {"a"} or token.word in ITEMS):
            continue
        value = values.read(tokens[at:])
        is_variable = isinstance(value, Variable | Tuple | Index | List) and not has_prose(value)
        if is_variable and not (at + 1 < len(tokens) and tokens[at + 1].spaced and isinstance(value, Index)):
            return Tuple(value.items) if isinstance(value, List) else value
    short = [token for token in tokens if token.kind == "name" and len(token.text) == 1]
    return Variable(short[0].text) if short else brackets.ANONYMOUS
