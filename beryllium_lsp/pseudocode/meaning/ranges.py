"""What a counter runs through: `1 to n by 2`, `n:-1:1`, `1, 3, …, n`."""

from __future__ import annotations

from beryllium_lsp.pseudocode.meaning import brackets
from beryllium_lsp.pseudocode.meaning.operators import is_prose
from beryllium_lsp.pseudocode.meaning.values import Values
from beryllium_lsp.pseudocode.syntax.boundaries import trim
from beryllium_lsp.pseudocode.syntax.tokens import Tokens, find, split, word_at
from beryllium_lsp.pseudocode.vocabulary import vocabulary
from beryllium_lsp.steps.expressions import ONE, TWO, ZERO, Binary, Expr, Number, Range, Unary, Variable

_ENDS = vocabulary("to downto upto through thru until → ..")
_STRIDES = vocabulary("by step stride increment")
_PREAMBLE = vocabulary("the range interval from inclusive")


def counted(tokens: Tokens, is_assigned: bool, values: Values) -> Expr | None:
    while len(tokens) > 3 and tokens[0].word in _PREAMBLE and tokens[1].spaced and tokens[1].kind != "symbol":
        tokens = tokens[1:]
    bound = word_at(tokens, len(tokens) - 1)
    tokens = trim(tokens[:-1]) if bound in ("inclusive", "exclusive") else tokens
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
    last = last[:-1] if word_at(last, len(last) - 1) == "()" and not values.maths(last) else last
    falls = tokens[end].word == "downto" or (turn == "down" and end > 1)
    low, high = values.read(first), values.read(last)
    falls = falls or (high in (ZERO, ONE, TWO) and low.tag in ("var", "-", "call", "field"))
    high = Binary("-", high, ONE) if bound == "exclusive" and not falls else high
    return None if is_prose(low) and is_prose(high) else _range(low, high, stride, falls)


def _range(first: Expr, last: Expr, stride: Expr, falls: bool = False) -> Range:
    match stride:
        case Unary("neg", size):
            return Range("down", first, last, size)
    return Range("down" if falls else "up", first, last, stride)


def _bounds(tokens: Tokens, is_assigned: bool, values: Values) -> Expr | None:
    """A range with no word between its ends: `1:n`, `n:-1:1`, `[1, n]`, and `algpseudocode`'s `1, n`."""
    ends = split(tokens[0].items, (",",)) if len(tokens) == 1 and tokens[0].text == "[]" else []
    is_interval = any(word_at(end, 0) in ("0", "1", "2") for end in ends)
    parts = split(
        tokens[0].items if is_interval else tokens, (":", ",") if is_assigned or is_interval else (":",)
    )
    bounds = [values.read(part) for part in parts]
    if len(split(tokens, (":",))) == len(bounds) == 3 and not any(map(is_prose, bounds)):
        first, stride, last = bounds
        return _range(first, last, stride)
    is_member = is_interval and tokens[0].source.chars[: tokens[0].start].rstrip().endswith("∈")
    is_pair = isinstance(bounds[-1], Number) and not is_member  # `for b in [0, 1]`
    if len(bounds) != 2 or any(map(is_prose, bounds)) or (is_interval and is_pair):
        return None
    first, last = bounds
    match last:
        case Binary("<" | "<=" as sign, Variable(), bound):  # `i ← 0, i < n`
            return _range(first, Binary("-", bound, ONE) if sign == "<" else bound, ONE)
    return _range(first, last, ONE, falls=isinstance(last, Number) and not isinstance(first, Number | Unary))
