"""What stands inside brackets: arguments, positions, sets, ranges and comprehensions."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Literal, TypeAlias

from beryllium_lsp.pseudocode.meaning.operators import BIG_OPERATORS, CONDITIONS, is_prose
from beryllium_lsp.pseudocode.meaning.rounds import without_rounds
from beryllium_lsp.pseudocode.meaning.series import series
from beryllium_lsp.pseudocode.meaning.words import is_letter
from beryllium_lsp.pseudocode.syntax.tokens import Token, Tokens, find, split, word_at, words
from beryllium_lsp.steps.expressions import (
    ABSENT,
    EMPTY,
    INFINITY,
    ONE,
    Binary,
    Call,
    Expr,
    Index,
    List,
    Number,
    Over,
    Prose,
    Range,
    Reduction,
    Slice,
    Tuple,
    Unary,
    Variable,
)

Read: TypeAlias = Callable[[Tokens], Expr]

ANONYMOUS = Variable("_")
AGGREGATES: dict[str, Reduction] = {**BIG_OPERATORS, "any": "any", "all": "all"}


def items(tokens: Tokens, read: Read) -> tuple[Expr, ...]:
    """`x_1, …, x_n` is one item, and the `·` of `f(·, y)` stands for any value."""
    parts = [part for part in split(tokens, (",", ";")) if part]
    dots = next((at for at, part in enumerate(parts[:-1]) if at and [t.word for t in part] == [".."]), 0)
    if dots:
        last = read(parts[dots + 1])
        for start in range(max(0, dots - 3), dots):
            if not isinstance(first := read(parts[start]), Number) and (
                whole := series(",", _stem(first), _stem(last))
            ):
                return (
                    *map(read, parts[:start]),
                    whole,
                    *(read(p) for p in parts[dots + 2 :] if p[0].word != ".."),
                )
    return tuple(ANONYMOUS if len(part) == 1 and part[0].word in "*~" else read(part) for part in parts)


def group(token: Token, read: Read) -> Expr:
    if token.text in ("⌊⌋", "⌈⌉"):
        return Call("floor" if token.text == "⌊⌋" else "ceil", (read(token.items),))
    if not token.items:
        return EMPTY
    if filled := _repeated(token.items, read):
        return filled
    if collection := sequence(token.items, read) or comprehension("list", token.items, read):
        return collection
    parts = items(token.items, read) or (ABSENT,)
    if len(parts) == 1 and find(token.items, (",",)) > 0 and find(token.items, ("..",)) > 0:
        return parts[0]
    match token.text, parts:
        case "[)", [first, beyond]:
            return Range("up", first, Binary("-", beyond, ONE), ONE)
        case ("()", [only]) | (_, [Range() as only]):
            return only
    return List(parts) if token.text in ("[]", "{}") else Tuple(parts)


def _repeated(tokens: Tokens, read: Read) -> Expr | None:
    """`(0, …, 0)`."""
    parts = split(tokens, (",",))
    listed = [part for part in parts if word_at(part, 0) != ".."]
    is_same = 1 < len(listed) < len(parts) and len(set(map(words, listed))) == 1
    return Binary("*", List((read(listed[0]),)), ANONYMOUS) if is_same else None


def call(name: str, arguments: Tokens, read: Read) -> Expr:
    how = AGGREGATES.get(name.lower())
    if how and (aggregate := comprehension(how, arguments, read)):
        return aggregate
    if len(name) == 1 and any(token.word == ":" and not token.spaced for token in arguments):
        return index(Variable(name), arguments, read)  # A(k, 1:n)
    return Call(name, given(name, arguments, read))


def given(function: str, arguments: Tokens, read: Read) -> tuple[Expr, ...]:
    """A function's arguments. The bar of a probability, `p(x | y)`, only separates them."""
    sides = split(arguments, ("|",))
    if (
        len(sides) == 2
        and all(sides)
        and (is_letter(function.partition("_")[0]) or function in ("Pr", "Prob"))
    ):
        return (*items(sides[0], read), *items(sides[1], read))
    return items(arguments, read)


def index(base: Expr, positions: Tokens, read: Read) -> Expr:
    if base in (Variable("length"), Variable("size")) and len(positions) == 1 and positions[0].text.isupper():
        return Call("length", (read(positions),))  # the older textbooks' `length[A]`
    if whole := sequence(positions, read):
        return Slice(base, whole.first, whole.last)
    for part in split(positions, (",",)) if positions else ():
        bounds = split(part, ("..", ":", "to"))
        base = Slice(base, read(bounds[0]), read(bounds[1])) if len(bounds) == 2 else Index(base, read(part))
    return base


def sequence(tokens: Tokens, read: Read) -> Range | None:
    """`1, 2, ..., n` as a range."""
    dots = find(tokens, ("..",))
    if dots < 1 or find(tokens, (",",)) < 0:
        return None
    end = tokens[dots + 1 :]
    while word_at(end, 0) in (",", "not", "exceeding", "up", "to"):
        end = end[1:]
    before, after = items(tokens[:dots], read), items(end, read)
    if not before:
        return None
    first, last = before[0], after[-1] if after else INFINITY
    if len(before) > 1 and (stride := _stride(first, before[1])):
        return Range(stride[0], first, last, stride[1])
    if any(isinstance(part, Index | Prose | Call | Tuple) or part.tag in CONDITIONS for part in before):
        return None
    if after and _stem(first) == _stem(last):  # `key_1, …, key_n` are items, not numbers
        return None
    if word_at(tokens, dots - 1) != "," and word_at(tokens, dots + 1) != "," and len(before) < 2:
        return None
    if isinstance(first, Number) and isinstance(last, Number):
        return Range("down" if float(first.text) > float(last.text) else "up", first, last, ONE)
    return Range("down" if isinstance(last, Number) else "up", first, last, ONE)


def _stride(first: Expr, second: Expr) -> tuple[Literal["up", "down"], Expr] | None:
    """From `1, 3`, `n, n - h` and `n - 1, n - 2`."""
    match first, second:
        case Number(one), Number(two):
            gap = float(two) - float(one)
        case _, Binary("+" | "-" as sign, start, stride) if start == first:
            return "down" if sign == "-" else "up", stride
        case Binary("+" | "-" as sign, start, Number(one)), Binary(same, again, Number(two)) if (
            sign,
            start,
        ) == (same, again):
            gap = float(sign + two) - float(sign + one)
        case _:
            return None
    return "down" if gap < 0 else "up", Number(f"{abs(gap):g}")


def _stem(item: Expr) -> Expr:
    item = without_rounds(item)
    return Variable(item.name.rpartition("_")[0] or item.name) if isinstance(item, Variable) else item


def as_range(items: Expr) -> Expr:
    """What is counted over: there, `[n]` stands for 1 to n."""
    match items:
        case List([Variable() | Index() | Binary("+" | "-") as count]):
            return Range("up", ONE, count, ONE)
    return items


def comprehension(how: Reduction, tokens: Tokens, read: Read) -> Expr | None:
    """`f(x) for x in S`, `f(x) : x ∈ S` and `x ∈ S | test`."""
    bars = [at for at, token in enumerate(tokens) if token.word == "|"]
    cut = find(tokens, ("for", "∀", ":", "such", "where", "over"), 1)
    if cut < 0 and len(bars) % 2 and find(tokens, ("in", "<", "<=", "=", "!=", ">", ">=")) >= 0:
        cut = next(
            (at for at in bars if tokens[at].spaced and at and tokens[at - 1].kind != "symbol"), bars[0]
        )
    if cut < 1 or find(tokens[:cut], ("?",)) >= 0:
        return None
    if tokens[cut].word == ":" and len(tokens) == 3:
        return None  # `[a : b]`
    head, tail = tokens[:cut], tokens[cut + 1 + (word_at(tokens, cut + 1) in ("that", "all", "each")) :]
    head = head[:-1] if len(head) > 1 and head[-1].word == "," else head
    if find(head, ("in",)) > 0:
        variable, collection, _ = binding(head, read)
        return Over(how, variable, variable, collection, read(tail))
    variable, collection, test = binding(tail, read)
    if collection == ABSENT:
        return Over(how, read(head), read(head), ABSENT, read(tail))
    return Over(how, read(head), variable, collection, test)


def scripted_binding(scripts: Mapping[str, Tokens], read: Read) -> tuple[Expr, Expr, Expr]:
    """The variable, items and test of `_{i=1}^n`."""
    variable, items, test = binding(scripts["_"], read)
    if "^" in scripts:
        items = Range("up", ONE if items == ABSENT else items, read(scripts["^"]), ONE)
    return variable, items, test


def binding(tokens: Tokens, read: Read) -> tuple[Expr, Expr, Expr]:
    """The variable, items and test of `x ∈ S, test`, `0 ≤ i < n`, `i = 1 to n` or `j ≠ i`."""
    at = find(tokens, ("in", "=", "←", "from", "~"))
    if at > 0 and (whole := sequence(tokens[at + 1 :], read)):
        return read(tokens[:at]), whole, ABSENT
    cut = find(tokens, (",", ":", "if", "and", "with", "where", "|"), max(at + 2, 0))
    cut = -1 if word_at(tokens, cut) == "|" and len(split(tokens, ("|",))) % 2 else cut
    head, test = (tokens[:cut], read(tokens[cut + 1 :])) if cut > 0 else (tokens, ABSENT)
    if 0 < at < len(head) and isinstance(test, Number):  # `i = 1, 2`
        return read(head[:at]), Range("up", read(head[at + 1 :]), test, ONE), ABSENT
    if 0 < at < len(head):
        bounds = split(head[at + 1 :], ("to",))
        if len(bounds) == 2:
            return read(head[:at]), Range("up", read(bounds[0]), read(bounds[1]), ONE), test
        variable = read(head[:at])
        variable = read(head[at - 1 : at]) if is_prose(variable) else variable
        return variable, as_range(read(head[at + 1 :])), test
    if between := bounded(head, read):
        return *between, test
    if len(head) == 1 and isinstance(test, Variable):  # `i, j`
        return Tuple((read(head), test)), ABSENT, ABSENT
    if len(head) == 1 or (len(head) == 3 and head[1].word in ("_", "^")):
        return read(head), ABSENT, test
    is_simple = bool(head) and head[0].kind == "name"
    return read(head[:1]) if is_simple else Prose(words(head)), ABSENT, read(head)


def bounded(tokens: Tokens, read: Read) -> tuple[Expr, Expr] | None:
    """`1 ≤ i < n` as a variable and its range."""
    signs = [token.word for token in tokens if token.word in ("<", "<=")]
    if len(signs) != 2:
        return None
    first, variable, last = (read(part) for part in split(tokens, ("<", "<=")))
    first = Binary("+", first, ONE) if signs[0] == "<" else first
    last = Binary("-", last, ONE) if signs[1] == "<" else last
    return variable, Range("up", first, last, ONE)


def is_quantity(expression: Expr) -> bool:
    """Whether bars around it mean an absolute value rather than a size."""
    match expression:
        case Binary("-", _, List()):
            return False
        case Binary("-" | "+" | "*" | "/" | "**") | Unary("neg") | Number() | Index(Index()):
            return True
        case Call(name):
            return len(name) == 1 and name.islower()
    return False
