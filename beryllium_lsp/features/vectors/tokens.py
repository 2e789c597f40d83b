"""A normalised step as a bag of hashed tokens: its shapes with names erased, and its words.

Trained weights are keyed by these hashes, so a change here needs a new version of the "text" part.
"""

from __future__ import annotations

import re
from typing import TypeAlias
from zlib import crc32

from beryllium_lsp.features.memo import Memo
from beryllium_lsp.steps.expressions import ABSENT, Expr, Variable
from beryllium_lsp.steps.identifiers import split_name
from beryllium_lsp.steps.procedures import Kind

TOKEN_SPACE = 1 << 21

Tokens: TypeAlias = tuple[int, ...]
# Tokens; the shape to depths 0, 1 and 2; the variables from left to right.
_Summary: TypeAlias = tuple[Tokens, str, str, str, tuple[str, ...]]

_MAX_TOKENS = 120  # what follows adds little, and a table of numbers would cost much
_MAX_OPERANDS = 4
_MAX_PATTERN = 12
_STEM = 4  # "dist" and "distance" share a token
_COMMUTATIVE = frozenset({"+", "*", "==", "!=", "and", "or", "&", "|", "^", "min", "max", "swap"})
_SMALL_NUMBERS = frozenset({"0", "1", "2"})
_PROSE_PIECE = re.compile(r"\w+|[^\w\s,.'\"]")
_KINDS = {kind: kind.name for kind in Kind} | {Kind.REPEAT: Kind.WHILE.name}


def step_tokens(kind: Kind, target: Expr, value: Expr) -> Tokens:
    name = _KINDS[kind]
    tokens, top, shallow, deep, variables = _summaries[value]
    if target is ABSENT or target == ABSENT:
        own: Tokens = (_hashes[name], _hashes[f"{name} {top}"], _hashes[f"{name} {deep}"])
    else:
        stored, _, stored_shallow, stored_deep, assigned = _summaries[target]
        # Tells `x = x + 1` and `d[v] = d[u] + w` from steps that merely compute something.
        sign = "updates" if assigned and assigned[0] in variables else "from"
        own = (
            _hashes[name],
            _hashes[f"{name} to {stored_deep}"],
            _hashes[f"{name} {stored_shallow} {sign} {top}"],
            _hashes[f"{name} {stored_shallow} {sign} {shallow}"],
            _hashes[f"{name} {stored_deep} {sign} {deep}"],
            *stored,
        )
        variables = assigned + variables
    if 2 < len(variables) <= _MAX_PATTERN:
        own += (_hashes[f"{name} {bytes(map(variables.index, variables))!r}"],)
    return (own + tokens)[:_MAX_TOKENS]


def _summarise(node: Expr) -> _Summary:
    if type(node) is Variable:
        return _words[node.name], "var", "var", "var", (node.name,)
    operator, label, operands = node.tag, node.label, node.operands
    if not operands and operator != "call":
        return _leaf(operator, label)
    if len(operands) == 2 and operator != "call":  # most nodes, so worth a path with no loop
        left_tokens, left, left_shallow, _, left_names = _summaries[operands[0]]
        right_tokens, right, right_shallow, _, right_names = _summaries[operands[1]]
        if left_shallow > right_shallow and operator in _COMMUTATIVE:
            left, right, left_shallow, right_shallow = right, left, right_shallow, left_shallow
        shallow, deep = f"{operator}({left},{right})", f"{operator}({left_shallow},{right_shallow})"
        tokens, variables = left_tokens + right_tokens, left_names + right_names
        if left_names and right_names and left_names[0] == right_names[0]:
            tokens += (_hashes["twice " + shallow],)
    else:
        parts = [_summaries[operand] for operand in operands[:_MAX_OPERANDS]]
        shallow = f"{operator}({','.join([part[1] for part in parts])})"
        deep = f"{operator}({','.join([part[2] for part in parts])})"
        tokens, variables = (), ()
        for part in parts:
            tokens += part[0]
            variables += part[4]
    if label:
        named = _words[label] if operator in ("call", "new") else ()
        tokens = (*named, _hashes[f"{operator}:{label}"], *tokens)
    if deep != shallow:
        tokens = (_hashes[operator], _hashes[shallow], _hashes[deep], *tokens[:_MAX_TOKENS])
    else:
        tokens = (_hashes[operator], _hashes[shallow], *tokens)
    return tokens, operator, shallow, deep, variables


def _leaf(operator: str, label: str) -> _Summary:
    if operator == "prose":
        return _prose_tokens(label), "prose", "prose", "prose", ()
    if operator in ("num", "const"):
        shape = label if operator == "const" or label in _SMALL_NUMBERS else "num"
        return (_hashes["=" + label],), shape, shape, shape, ()
    return (_hashes[operator],), operator, operator, operator, ()


def _hash(text: str) -> int:
    return crc32(text.encode(errors="replace")) % TOKEN_SPACE


def _name_tokens(name: str) -> Tokens:
    words = split_name(name)
    tokens = [_hashes["^" + words[0][0]]] if words else []  # pseudo code shortens `queue` to Q
    for word in words:
        tokens += _word_tokens(word)
    return tuple(tokens)


def _word_tokens(word: str) -> Tokens:
    if len(word) < _STEM:
        return (_hashes["w:" + word],)
    return _hashes["w:" + word], _hashes["s:" + word[:_STEM]]


def _prose_tokens(text: str) -> Tokens:
    """Words count as they do in a name, and again as prose, where they also say what is done."""
    pieces = _PROSE_PIECE.findall(text)[:_MAX_TOKENS]
    tokens: list[int] = []
    previous = ""
    for word in (word for piece in pieces for word in split_name(piece) or (piece,)):
        tokens += _word_tokens(word)
        word = "_" if len(word) == 1 and word.isalpha() else word
        tokens += (_hashes["p:" + word[: _STEM + 1]], _hashes[f"p:{previous} {word}"])
        previous = word
    return tuple(tokens)


_hashes: Memo[str, int] = Memo(_hash)
_words: Memo[str, Tokens] = Memo(_name_tokens)
_summaries: Memo[Expr, _Summary] = Memo(_summarise)
