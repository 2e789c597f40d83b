"""The header of a `for`: its variables, what they run over, and any condition on them."""

from __future__ import annotations

from dataclasses import dataclass

from beryllium_lsp.pseudocode.meaning import brackets
from beryllium_lsp.pseudocode.meaning.operators import COMPARISONS, has_prose, is_prose, negate
from beryllium_lsp.pseudocode.meaning.values import Values
from beryllium_lsp.pseudocode.meaning.words import DETERMINERS, ITEMS, LINKS, NEIGHBOURS
from beryllium_lsp.pseudocode.syntax.names import vocabulary
from beryllium_lsp.pseudocode.syntax.tokens import Tokens, find, split, word_at, words
from beryllium_lsp.steps.expressions import (
    ABSENT,
    ONE,
    ZERO,
    Binary,
    Call,
    Expr,
    Index,
    List,
    Number,
    Prose,
    Range,
    Tuple,
    Unary,
    Variable,
)

_STARTS = vocabulary("= ← from in")
_ENDS = vocabulary("to downto upto through thru until → ..")
_STRIDES = vocabulary("by step stride increment")
_EDGES = vocabulary("edge edges arc arcs")
_FILTERS = vocabulary("such where with whose if satisfying : that which except other s.t")


@dataclass(frozen=True, slots=True)
class Loop:
    target: Expr
    items: Expr
    test: Expr = ABSENT


def read_loops(tokens: Tokens, values: Values) -> list[Loop]:
    """One loop, or several where one header runs two counters: `for i, j = 1 to n`."""
    if len(tokens) == 1 and tokens[0].text == "()":
        tokens = tokens[0].items
    if [token.word for token in tokens[-2:]] == ["in", "parallel"]:
        tokens = tokens[:-2]
    while word_at(tokens, 0) in ("each", "all", "every", "the") and len(tokens) > 1:
        tokens = tokens[1:]
    if word_at(tokens, len(tokens) - 1) == "times":
        return [Loop(Variable("_"), Range("up", ONE, values.read(tokens[:-1]), ONE))]
    named = find(tokens[:3], ("=",))
    if named > 0 and [word_at(tokens, named + n) for n in (1, 2)] == ["()", "in"]:
        tokens = tokens[named + 1 :]  # "edge e = (u, v) ∈ E"
    parts = split(tokens, ("and", ","))
    if len(parts) == 2 and all(find(part, _STARTS) == 1 for part in parts):
        return [_loop(part, values) for part in parts]
    loop = _loop(tokens, values)
    if isinstance(loop.target, Tuple) and isinstance(loop.items, Range) and 0 < len(loop.target.items) <= 3:
        *outer, inner = loop.target.items
        return [*(Loop(target, loop.items) for target in outer), Loop(inner, loop.items, loop.test)]
    return [loop]


def _loop(tokens: Tokens, values: Values) -> Loop:
    cut = find(tokens, _FILTERS, 1)
    if word_at(tokens, cut) == ":" and find(tokens, COMPARISONS, cut) < 0:
        whole = _unfiltered(tokens, values)
        if isinstance(whole.items, Range) and not has_prose(whole.items):
            return whole
    source = find(tokens, ("from",), max(cut, 0))
    if word_at(tokens, cut) == "with" and source > 0 and find(tokens[cut:source], _EDGES) >= 0:
        return _neighbours(
            _target(tokens[:cut], values), tokens[source + 1 :], values
        )  # "with an edge from u"
    if (
        word_at(tokens, cut) == "with"
        and word_at(tokens, cut + 3) in ("in", "of")
        and find(tokens[:cut], ("in",)) < 0
    ):
        return _unfiltered([*tokens[:cut], *tokens[cut + 3 :]], values)  # "edge (u, v) with weight w in E"
    if cut > 0 and word_at(tokens, cut + 1) not in ("order", "step", "stride", "steps"):
        head = tokens[: cut - (tokens[cut - 1].word == ",")]
        loop = _unfiltered(head, values)
        condition = tokens[cut + 1 + (word_at(tokens, cut + 1) in ("that", "than")) :]
        if loop.items == ABSENT and (between := brackets.bounded(condition, values.read)):
            return Loop(*between)
        if loop.items != ABSENT and not is_prose(loop.items):
            test = values.read(condition)
            is_excluded = tokens[cut].word in ("except", "other")
            return Loop(loop.target, loop.items, Binary("!=", loop.target, test) if is_excluded else test)
    loop = _unfiltered(tokens, values)
    return Loop(loop.target, Prose(words(tokens))) if loop.items == ABSENT else loop


def _unfiltered(tokens: Tokens, values: Values) -> Loop:
    start = find(tokens, _STARTS, 1)
    if (
        start > 0
        and find(tokens[:start], _EDGES) < 0
        and (counted := _counted(tokens[start + 1 :], tokens[start].word != "in", values))
    ):
        return Loop(_target(tokens[:start], values), counted)
    if between := brackets.bounded(tokens, values.read):
        return Loop(*between)
    link = find(tokens, _STARTS | {"of", "adjacent", "to", "leaving", "out", "incident", "on"}, 1)
    if link < 0 and tokens and tokens[0].word in _EDGES and (pair := _ends_of_edge(tokens[1:], values)):
        return Loop(pair, Variable("edges"))
    if link < 0 or 0 < find(tokens, _FILTERS) < link:
        return Loop(_target(tokens, values), ABSENT)
    head, rest = tokens[:link], tokens[link + 1 :]
    target = _target(head, values)
    is_edge = find(head, _EDGES) >= 0
    if is_edge and tokens[link].word == "from" and len(ends := split(rest, ("to",))) == 2:
        return _neighbours(_leading(ends[1], values), ends[0], values)
    if tokens[link].word in ("adjacent", "leaving", "out", "incident") or (
        is_edge and tokens[link].word == "from"
    ):
        return _neighbours(target, rest[word_at(rest, 0) in ("to", "of", "on", "from") :], values)
    if find(head, NEIGHBOURS) >= 0 and tokens[link].word in ("of", "to"):
        loop = _neighbours(target, rest, values)
        state = next((token.word[2:] for token in head if token.word.startswith("un")), "")
        return Loop(target, loop.items, negate(Index(Variable(state), target))) if state else loop
    match items := _leading(rest, values):
        case Call("N" | "Γ", [vertex]):
            return Loop(target, Call("neighbours", (vertex,)))
    return Loop(target, ABSENT if is_prose(items) else brackets.as_range(items))


def _ends_of_edge(tokens: Tokens, values: Values) -> Expr | None:
    """The two variables of `(u, v)` or `u → v`."""
    parts = split(tokens[0].items if len(tokens) == 1 else tokens, (",", "→"))
    ends = tuple(values.read(part) for part in parts if part)
    return Tuple(ends) if [type(end) for end in ends] == [Variable, Variable] else None


def _neighbours(target: Expr, tokens: Tokens, values: Values) -> Loop:
    return Loop(target, Call("neighbours", (_leading(tokens, values),)))


def _leading(tokens: Tokens, values: Values) -> Expr:
    """What the tokens name, ignoring a remark after it: "E, taken in order of weight"."""
    if not tokens:
        return ABSENT
    for end in [
        len(tokens),
        *(at for at in range(1, len(tokens)) if tokens[at].word in LINKS | {",", "still", "outgoing"}),
    ][:6]:
        if thing := values.thing(tokens[:end]):
            return thing
    return Prose(words(tokens))


def _counted(tokens: Tokens, is_assigned: bool, values: Values) -> Expr | None:
    stride_at = find(tokens, _STRIDES | {"steps"}, 3)
    stride = ONE
    if stride_at > 0 and stride_at + 1 < len(tokens):
        stride = values.read(tokens[stride_at + 1 + (word_at(tokens, stride_at + 1) in ("of", "by", "=")) :])
        tokens = tokens[: stride_at - (word_at(tokens, stride_at - 1) in ("in", "with", ","))]
    if whole := brackets.sequence(tokens, values.read):
        return whole
    end = find(tokens, _ENDS, 1)
    if end < 0:
        return _bounds(tokens, is_assigned, values)
    if find(tokens[:end], ("adjacent",)) >= 0 or (tokens[end].word == "→" and not tokens[end].spaced):
        return None
    turn = word_at(tokens, end - 1)
    first = tokens[: end - (turn in ("down", "up") and end > 1)]
    if (algol := find(first, _STRIDES, 1)) > 0:
        first, stride = first[:algol], values.read(first[algol + 1 :])
    last = tokens[end + 1 :]
    last = (
        last[:-1] if word_at(last, len(last) - 1) in ("inclusive", "()") and not values.maths(last) else last
    )
    falls = tokens[end].word == "downto" or (turn == "down" and end > 1)
    low, high = values.read(first), values.read(last)
    falls = falls or (high in (ZERO, ONE) and low.tag in ("var", "-", "call", "field"))
    return None if is_prose(low) and is_prose(high) else _range(low, high, stride, falls)


def _range(first: Expr, last: Expr, stride: Expr, falls: bool = False) -> Range:
    match stride:
        case Unary("neg", size):
            return Range("down", first, last, size)
    return Range("down" if falls else "up", first, last, stride)


def _bounds(tokens: Tokens, is_assigned: bool, values: Values) -> Expr | None:
    """A range with no word between its ends: `1:n`, `n:-1:1`, `[1, n]`, and `algpseudocode`'s `1, n`."""
    is_interval = (
        len(tokens) == 1 and tokens[0].text == "[]" and word_at(tokens[0].items, 0) in ("0", "1", "2")
    )
    parts = split(
        tokens[0].items if is_interval else tokens, (":", ",") if is_assigned or is_interval else (":",)
    )
    bounds = [values.read(part) for part in parts]
    if len(split(tokens, (":",))) == len(bounds) == 3 and not any(map(is_prose, bounds)):
        first, stride, last = bounds
        return _range(first, last, stride)
    if len(bounds) != 2 or any(map(is_prose, bounds)) or (is_interval and isinstance(bounds[1], Number)):
        return None
    first, last = bounds
    return _range(first, last, ONE, falls=isinstance(last, Number) and not isinstance(first, Number))


def _target(tokens: Tokens, values: Values) -> Expr:
    """The variable among the nouns: "vertex v", "edge (u, v)", "int i", "u, v"."""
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
    return Variable(short[0].text if short else "_")
