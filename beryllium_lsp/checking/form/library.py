"""Calls to what every library has, as operations. Unlike the ranking's form, these keep their differences."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce

from beryllium_lsp.checking.form.trees import field, length, plus, whole_number
from beryllium_lsp.steps.expressions import (
    EMPTY,
    NIL,
    ONE,
    SELF,
    TWO,
    ZERO,
    Assign,
    Binary,
    BinaryOperator,
    Call,
    Constant,
    Expr,
    Index,
    Keyword,
    List,
    Operation,
    Other,
    Prose,
    Range,
    String,
    Tuple,
    Unary,
    Variable,
)
from beryllium_lsp.steps.identifiers import split_name
from beryllium_lsp.steps.normalise.vocabulary import accessor, constant_named, operation_named

_OPERATORS: dict[str, BinaryOperator] = {
    "add": "+", "-": "-", "*": "*", "/": "/", "//": "//", "%": "%", "^": "^", ">>": ">>", "<<": "<<",
}  # fmt: skip
_COMPARISONS: dict[str, BinaryOperator] = {"<": "<", "<=": "<=", ">": ">", ">=": ">=", "==": "==", "!=": "!="}
_FORMULAS = {
    "pow": "power", "power": "power", "powi": "power", "powf": "power", "square": "square", "sqr": "square",
    "iseven": "even", "isodd": "odd", "iszero": "zero", "defined": "defined", "isdefined": "defined",
    "divmod": "divmod", "divrem": "divmod",
}  # fmt: skip
_VIEWS = frozenset({"enumerate", "keys", "values", "items"})  # the ranking takes these for what they view
_ROUNDINGS = frozenset({"floor", "trunc", "int", "long", "int32", "int64"})
# The end of a container that a word in an operation's name stands for.
_ENDS = {
    "min": "min", "max": "max", "heappop": "min",
    "front": "front", "first": "front", "left": "front", "popleft": "front", "appendleft": "front",
    "shift": "front", "unshift": "front", "dequeue": "front", "back": "back", "last": "back",
}  # fmt: skip
# In the others, the container's type decides which end a bare `pop` takes from.
_POP_FROM_THE_BACK = frozenset({"python", "javascript", "typescript"})
_UPPER_BOUND_EXCLUDED = frozenset({"randrange", "nextint", "genrange"})


def _operation(name: str) -> str:
    joined = "".join(split_name(name))
    return (
        _FORMULAS.get(joined) or operation_named(name).partition(":")[0] or "compare" * joined.endswith("cmp")
    )


def rounded_down(value: Expr) -> Expr:
    match value:
        case Binary("/" | "//", left, right):
            return Binary("//", left, right)
        case Binary("*", Operation("random", ()), count) | Binary("*", count, Operation("random", ())):
            return Operation("random", (ZERO, plus(count, -1)))
    return Operation("maths", (value,), "floor")


def known_call(
    name: str, receiver: Expr | None, arguments: Sequence[Expr], for_effect: bool, language: str
) -> Expr | None:
    """What a call does, if its name tells. One that stores something comes back as an `Assign`."""
    operation, words = _operation(name), split_name(name)
    operands = list(arguments) if receiver in (None, SELF) else [receiver, *arguments]
    if operation == "random":
        return _random(words, arguments, language)
    if operation in ("rotl", "rotr") and for_effect:  # a tree is rotated, not a word
        return None
    if operation in ("get", "set") and receiver in (None, SELF) and len(words) == 2 and "_" not in name:
        operands = [SELF, *arguments]  # getEntry(i, j)
    if not operands:
        return length(SELF) if operation == "length" else None
    return (
        _on_container(operation, words, operands, for_effect, language)
        or _arithmetic(operation, words, operands, for_effect)
        or _on_values(operation, name.lower(), operands)
        or _accessed(name, receiver, arguments, for_effect)
    )


def _random(words: Sequence[str], arguments: Sequence[Expr], language: str) -> Expr | None:
    """A whole number between two bounds, both included."""
    name = "".join(words)
    match arguments:
        case []:
            return Operation("random")
        case [Range(_, first, last)]:
            return Operation("random", (first, last))
        case [first, last] if not language or name == "randint":
            return Operation("random", (first, last))
        case [first, stop] if name in _UPPER_BOUND_EXCLUDED:
            return Operation("random", (first, plus(stop, -1)))
        case [stop] | [Variable(), stop] if language and ("int" in name or name in _UPPER_BOUND_EXCLUDED):
            return Operation("random", (ZERO, plus(stop, -1)))
    return Operation("random", tuple(arguments), "of unknown range")


def _on_container(
    operation: str, words: Sequence[str], operands: Sequence[Expr], for_effect: bool, language: str
) -> Expr | None:
    holder, *rest = operands
    end = next((_ENDS[word] for word in reversed(words) if word in _ENDS), "")
    match operation, rest:
        case "get" | "lookup", [key, Constant() | Unary("neg") as default]:
            return Call("get", (holder, key, default))
        case "get", [_] | [_, _] | [_, _, _]:
            return reduce(Index, rest, holder)
        case "set", [_, *_, value] if for_effect:
            return Assign(reduce(Index, rest[:-1], holder), value)
        case "push", [key, value] if words == ("insert",) and language == "rust":
            return Assign(Index(holder, key), value)
        case "add" | "set", [item] if for_effect:
            return Operation("push", (holder, item))
        case "push", [_, *_]:
            items = [part for item in rest for part in (item.items if isinstance(item, Tuple) else [item])]
            return Operation("push", (holder, *items), "front" if end == "front" else "")
        case "pop" | "remove", []:
            is_back = words == ("pop",) and language in _POP_FROM_THE_BACK
            return Operation("pop", (holder,), "back" if is_back else end)
        case "pop" | "remove", [position] if position == ZERO:
            return Operation("pop", (holder,), "front")
        case "peek", []:
            return Operation("peek", (holder,), end)
        case "length", []:
            return length(holder)
        case "empty", [] if not for_effect:
            return Binary("==", length(holder), ZERO)
        case "length" | "contains", [item] if operation == "contains" or words == ("count",):
            return Binary("in", item, holder)
        case "remove" | "rekey", [_, *_]:
            return Operation("remove" if operation == "remove" else "rekey", tuple(operands))
        case "sort", _:
            return Operation("sort", tuple(operands))
        case "swap", [*_, first, second]:
            return Operation("swap", (Index(holder, first), Index(holder, second)))
        case "neighbours", _:
            return Index(Variable("neighbours"), operands[-1]) if len(rest) < 2 else None
        case _, [first, second] if operation in _COMPARISONS:
            return Binary(_COMPARISONS[operation], Index(holder, first), Index(holder, second))
    return None


def _arithmetic(
    operation: str, words: Sequence[str], operands: Sequence[Expr], for_effect: bool
) -> Expr | None:
    """Arithmetic on numbers that have no operators, such as big integers."""
    if len(words) == 2 and "mod" in words and len(operands) > 1:  # mulMod(a, b, m)
        (other,) = [word for word in words if word != "mod"] or ["mod"]
        if inner := _arithmetic(_operation(other), (other,), operands[:-1], False):
            return Binary("%", inner, operands[-1])
    match operation, operands:
        case _, [left, right] if operation in _OPERATORS:
            operator = "//" if operation == "/" and "floor" in "".join(words) else _OPERATORS[operation]
            return (
                Assign(left, Binary(operator, left, right)) if for_effect else Binary(operator, left, right)
            )
        case _, [target, left, right] if operation in _OPERATORS and for_effect:
            return Assign(target, Binary(_OPERATORS[operation], left, right))
        case _, [left, right] if operation in _COMPARISONS:
            return Binary(_COMPARISONS[operation], left, right)
        case "power", [base, exponent]:
            return Binary("**", base, exponent)
        case "power", [base, exponent, modulus]:
            return Binary("%", Binary("**", base, exponent), modulus)
        case "square", [value]:
            return Binary("*", value, value)
        case "neg", [value]:
            return Unary("neg", value)
        case "even" | "odd", [value]:
            return Binary("==" if operation == "even" else "!=", Binary("%", value, TWO), ZERO)
        case "defined", [value]:
            return Binary("!=", value, NIL)
        case "zero", [value]:
            return Binary("==", value, ZERO)
        case "divmod", [left, right]:
            return Tuple((Binary("//", left, right), Binary("%", left, right)))
    return None


def _on_values(operation: str, name: str, operands: Sequence[Expr]) -> Expr | None:
    match operation, operands:
        case _, [value] if name in _ROUNDINGS:
            rounded = rounded_down(value)
            return value if rounded.label == "floor" and name != "floor" else rounded
        case "compare", [first, second, _] if name.endswith(("ncmp", "memcmp")):  # the last is a length
            return Operation("compare", (first, second))
        case "compare", [*_, first, second]:
            return Operation("compare", (first, second))
        case "swap", [_, _]:
            return Operation("swap", tuple(operands))
        case "min" | "max", [List(items) | Tuple(items)] if len(items) > 1:
            return Operation("min" if operation == "min" else "max", items)
        case "min" | "max", _:
            return Operation("min" if operation == "min" else "max", tuple(operands))
        case "abs" | "sqrt", [_]:
            return Operation("abs" if operation == "abs" else "sqrt", tuple(operands))
        case "maths" | "rotl" | "rotr" | "norm", _:
            return Operation("maths", tuple(operands), name if operation == "maths" else operation)
        case "output", [Other((Prose(), formula))]:  # "report a match at i - m"
            return Operation("output", (formula,))
        case "output", _:
            return Operation("output", tuple(operands))
        case "tuple", _:
            return Tuple(tuple(operands))
        case "range", _ if not any(isinstance(operand, Keyword) for operand in operands):
            return _range(operands)
        case "stride", [Range(direction, first, last), stride]:
            return Range(direction, first, last, stride)
        case "reverse", [Range(direction, first, last, stride)] if stride == ONE:
            return Range("down" if direction == "up" else "up", last, first, ONE)
        case "same", [String(text)]:
            return constant_named(text)
        case "same", [value] if name not in _VIEWS:
            return value
    return None


def _range(operands: Sequence[Expr]) -> Expr | None:
    match operands:
        case [stop]:
            return Range("up", ZERO, plus(stop, -1), ONE)
        case [start, stop]:
            return Range("up", start, plus(stop, -1), ONE)
        case [start, stop, Unary("neg", stride)]:
            return Range("down", start, plus(stop, 1), stride)
        case [start, stop, stride] if (whole_number(stride) or 1) > 0:
            return Range("up", start, plus(stop, -1), stride)
    return None


def _accessed(name: str, receiver: Expr | None, arguments: Sequence[Expr], for_effect: bool) -> Expr | None:
    """`x.getWeight()` is `x.weight`, and `setLeft(x, y)` is `x.left = y`."""
    verb, attribute = accessor(name)
    is_setter = verb == "set"
    if not verb or is_setter != for_effect or (is_setter and not arguments):
        return None
    keys = arguments[:-1] if is_setter else arguments
    place: Expr
    if keys or receiver in (None, SELF):
        place = Variable(attribute)
        for key in keys:
            place = Index(place, key)
    else:
        place = field(receiver or EMPTY, attribute)
    return Assign(place, arguments[-1]) if is_setter else constant_named(attribute) or place
