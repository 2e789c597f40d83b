"""Calls to well-known operations, rewritten as those operations. Arguments are already normal."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial, reduce

from beryllium_lsp.steps.expressions import (
    INFINITY,
    ONE,
    SELF,
    ZERO,
    Arithmetic,
    Binary,
    Call,
    Constant,
    Expr,
    List,
    New,
    Number,
    Operation,
    Range,
    String,
    Tuple,
    Unary,
    Variable,
)
from beryllium_lsp.steps.normalise.algebra import (
    MINUS_ONE,
    binary,
    container,
    element,
    field,
    has_items,
    length,
    may_repeat,
    repeated,
    root,
    store,
)
from beryllium_lsp.steps.normalise.bits import rotated
from beryllium_lsp.steps.normalise.formulas import is_blas, rules_for
from beryllium_lsp.steps.normalise.vocabulary import (
    accessor,
    byte_conversion,
    constant_named,
    is_namespace,
    is_scalar,
    made_by,
    operation_named,
)

_OPERATORS: dict[str, Arithmetic] = {
    "add": "+", "-": "-", "*": "*", "/": "/", "%": "%", "^": "^", ">>": ">>", "<<": "<<",
}  # fmt: skip
_HEAP = Variable("heap")  # Go's package
# With no receiver these are the methods of a matrix class, not functions that are given the matrix.
_OWN_ENTRIES = frozenset({"getEntry", "setEntry", "GetEntry", "SetEntry"})
_NEIGHBOURS = Variable("neighbours")

# Both tables go by the operation, as `vocabulary` names it, and the number of operands.
# Here the first operand is a container.
_ON_CONTAINERS: dict[tuple[str, int], Callable[..., Expr | None]] = {
    ("get", 2): element,
    ("get", 3): lambda a, i, j: element(a, i) if _is_default(j) else element(element(a, i), j),
    ("get", 4): lambda a, *keys: reduce(element, keys, a),
    ("lookup", 2): element,
    ("lookup", 3): lambda a, key, _: element(a, key),
    ("remove", 1): lambda a: Operation("pop", (a,), "queue"),
    ("remove", 2): lambda a, item: Operation("remove", (a, item)),
    ("peek", 1): lambda a: Operation("peek", (a,)),
    ("length", 1): length,
    ("empty", 1): lambda a: Operation("empty", (a,)),
    ("any", 1): lambda a: has_items(a) if isinstance(a, Variable) else None,
    ("contains", 2): lambda a, item: Binary("in", item, a),
    ("contains", 3): lambda a, item, _: Binary("in", item, a),
    ("swap", 3): lambda a, i, j: Operation("swap", (element(a, i), element(a, j))),
    ("swap", 4): lambda a, _, i, j: Operation("swap", (element(a, i), element(a, j))),
    ("<", 3): lambda a, i, j: binary("<", element(a, i), element(a, j)),
    (">", 3): lambda a, i, j: binary(">", element(a, i), element(a, j)),
    ("<=", 3): lambda a, i, j: binary("<=", element(a, i), element(a, j)),
    (">=", 3): lambda a, i, j: binary(">=", element(a, i), element(a, j)),
    ("neighbours", 2): lambda _, vertex: element(_NEIGHBOURS, vertex),
}
_ON_VALUES: dict[tuple[str, int], Callable[..., Expr | None]] = {
    ("<", 2): lambda a, b: binary("<", a, b),
    (">", 2): lambda a, b: binary(">", a, b),
    ("<=", 2): lambda a, b: binary("<=", a, b),
    (">=", 2): lambda a, b: binary(">=", a, b),
    ("!=", 2): lambda a, b: binary("!=", a, b),
    ("==", 2): lambda a, b: binary("==", a, b),
    ("compare", 2): lambda a, b: Operation("compare", (a, b)),
    ("compare", 3): lambda _, a, b: Operation("compare", (a, b)),
    ("sign", 1): lambda x: Operation("compare", (x, ZERO)),
    ("swap", 2): lambda a, b: Operation("swap", (a, b)),
    ("abs", 1): lambda x: Operation("abs", (x,)),
    ("sqrt", 1): root,
    ("neg", 1): lambda x: Unary("neg", x),
    ("norm", 1): lambda x: Call("norm", (x,)),
    ("norm", 2): lambda x, _: Call("norm", (x,)),
    ("neighbours", 1): lambda vertex: element(_NEIGHBOURS, vertex),
    ("range", 1): lambda stop: _range(ZERO, stop, ONE),
    ("range", 2): lambda start, stop: _range(start, stop, ONE),
    ("range", 3): lambda start, stop, stride: _range(start, stop, stride),
    ("same", 1): lambda x: (constant_named(x.text) if isinstance(x, String) else None) or x,
}


def rewrite_call(name: str, receiver: Expr | None, arguments: list[Expr], for_effect: bool) -> Expr:
    """A call that stores something comes back as a `store`."""
    operation = "contains" if name == "count" and receiver and arguments else operation_named(name)
    if not arguments and (made := made_by(name)) and (receiver is None or receiver.label[:1].isupper()):
        return made
    if receiver is not None and is_namespace(receiver) and (arguments or not operation or operation == "max"):
        if name == "empty" and receiver.label != "std":  # numpy's
            operation = "allocate"
        receiver = None
    elif name == "join" and receiver == String(""):
        receiver, operation = None, "concat"
    match arguments:
        case [first, Call("end"), *rest] if type(first) is Call and first.name == "begin":
            arguments = [*first.arguments, *rest]  # a pair of iterators is their container
        case [_, _] if name == "copy" and for_effect and receiver is None:  # Go's
            operation = "assign"
    if receiver == _HEAP and (name, len(arguments)) in (("Push", 2), ("Pop", 1)):
        receiver, operation = None, f"{operation}:heap"
    if receiver is None and name in _OWN_ENTRIES:
        receiver = SELF
    operands = arguments if receiver is None else [receiver, *arguments]
    if known := _formula(name, receiver, arguments, for_effect):
        return known
    if operation:
        # `self.swap(a, b)` is a helper, but `self.get(i, j)` reads the object itself.
        is_helper = receiver == SELF and (
            operation not in ("get", "set", "add", "push") or len(arguments) > 3
        )
        if is_helper and (known := _operation(operation, name, arguments, for_effect)):
            return known
        if known := _operation(operation, name, operands, for_effect):
            return known
    verb, attribute = accessor(name)
    if verb and operands:
        value = operands[-1] if verb == "set" else None
        keys = arguments[: -1 if value else None]
        if len(keys) <= 2 and (not value or (for_effect and len(operands) > 1)):
            table: Expr = Variable(attribute)
            place = reduce(element, keys, table) if keys else field(attribute, operands[0])
            return store(place, value) if value else constant_named(attribute) or place
    if receiver is None or receiver == SELF:
        return Call(name, tuple(arguments))
    return Call(name, (container(receiver), *arguments))


def _formula(name: str, receiver: Expr | None, arguments: list[Expr], for_effect: bool) -> Expr | None:
    is_object = receiver is not None and receiver != SELF
    operands = [receiver, *arguments] if receiver and is_object else arguments
    if rules := rules_for(name):
        if is_blas(name) and len(arguments) > 2:
            operands = arguments  # any receiver is the library
        elif len(operands) not in rules and receiver == SELF:
            operands = [SELF, *arguments]
        if (rule := rules.get(len(operands))) and all(map(may_repeat, operands)):
            return rule.applied(operands, lambda inner, given: rewrite_call(inner, None, given, False))
    if name == "add" and is_object and len(arguments) == 2 and for_effect:
        vector, first, second = operands
        if is_scalar(first):
            return store(vector, binary("+", vector, binary("*", first, second)))
        return Operation("push", (container(vector), second))  # into a list, at a position
    match name, arguments:
        case ("Uint16" | "Uint32" | "Uint64", [data]) | ("unpack", [String(), data]):  # Go's and Python's
            return Call("from_bytes", (data,))
        case "pack", [String(), number]:
            return Call("to_bytes", (number,))
    if conversion := byte_conversion(name):
        return _converted(conversion, [each for each in operands if type(each) is not String], for_effect)
    return None


def _converted(conversion: str, operands: list[Expr], for_effect: bool) -> Expr | None:
    """Between a number and its bytes. Width and byte order are spelt too variously to compare."""
    match conversion, operands:
        case "to_bytes", [target, *rest] if for_effect and rest:
            return store(target, Call(conversion, (rest[-1],)))
        case _, [value, *_]:
            return Call(conversion, (value,))
    return None


def _operation(operation: str, name: str, operands: list[Expr], for_effect: bool) -> Expr | None:
    if operation == "random":
        return Operation("random", tuple(operands[-1:]))
    if not operands:
        return INFINITY if operation == "max" else None
    holder, rest = container(operands[0]), operands[1:]
    if rule := _ON_CONTAINERS.get((operation, len(operands))):
        return rule(holder, *rest)
    if rule := _ON_VALUES.get((operation, len(operands))):
        return rule(*operands)
    return _change(operation, holder, rest, for_effect) or _calculation(operation, name, operands, for_effect)


def _is_default(argument: Expr) -> bool:
    """Whether the last argument of `get(table, key, x)` is a default rather than a column."""
    match argument:
        case Number(text):
            return text not in ("1", "2", "3")
        case Constant() | String() | List() | Tuple() | Unary("neg"):
            return True
    return False


def _change(operation: str, holder: Expr, rest: list[Expr], for_effect: bool) -> Expr | None:
    operation, _, flavour = operation.partition(":")
    match operation, rest:
        case "set", [*keys, value] if 0 < len(keys) <= 3:
            return store(reduce(element, keys, holder), value)
        case "add" | "set", [item] if for_effect:
            return Operation("push", (holder, item))
        case "push", [item]:
            return Operation("push", (holder, item), flavour)
        case "push", [_, _] | [_, _, _]:
            return Operation("push", (holder, Tuple(tuple(rest))), flavour)
        case "pop", [] | [_]:
            return Operation("pop", (holder,), "queue" if rest == [ZERO] else flavour)
        case "rekey", _:
            return Operation("rekey", (holder, *rest))
        case "sort", _:
            return Operation("sort", (holder,))
        case ("fill", [item]) | ("memset", [item, _]) if for_effect:
            return store(holder, repeated(item, length(holder)))
        case "fill", [item] if isinstance(holder, New) and len(holder.arguments) == 1:
            return repeated(item, holder.arguments[0])
    return None


def _calculation(operation: str, name: str, operands: list[Expr], for_effect: bool) -> Expr | None:
    if operator := _OPERATORS.get(operation):
        match operands:
            case [Binary(earlier) as a, target, b] if earlier in _OPERATORS.values():  # z.Mul(z, x).Mod(z, m)
                pass
            case [target, a, b] | [target as a, b]:
                pass
            case _:
                return None
        return store(target, binary(operator, a, b)) if for_effect else binary(operator, a, b)
    match operation, operands:
        case "min" | "max", _:
            nested = (
                each.operands if each.tag == operation or type(each) is List else (each,) for each in operands
            )
            return Operation(
                "min" if operation == "min" else "max", tuple(x for group in nested for x in group)
            )
        case "output", _:
            return Operation("output", tuple(operands))
        case "tuple", _:
            return Tuple(tuple(operands))
        case "maths", [_] | [_, _]:
            return Operation("maths", tuple(operands), name.lower())
        case "rotl" | "rotr", [x, Number() as bits] if not for_effect and may_repeat(x):  # trees rotate too
            rest = binary("-", Number("64" if name.endswith("64") else "32"), bits)
            return rotated(x, bits, rest) if operation == "rotl" else rotated(x, rest, bits)
        case "concat", [List(parts) | Tuple(parts)] if len(parts) > 1:
            return reduce(partial(binary, "+"), parts)
        case "concat", [_, _, *_]:
            return reduce(partial(binary, "+"), operands)
        case ("concat", [joined]) | ("sum", [Binary("*") as joined]):  # the latter is an inner product
            return joined
        case "recast", [value, *_] if not for_effect:
            return value
        case "allocate", _:
            return New("array", tuple(operands[:1]))
        case "assign", [target, value] if for_effect:
            return store(target, value)
        case "zeros" | "ones", [size] | [size, _] if not isinstance(size, Tuple):
            return repeated(ZERO if operation == "zeros" else ONE, size)
        case "stride", [Range(direction, first, last), stride]:
            return Range(direction, first, last, stride)
        case "reverse", [Range(direction, first, last, stride)]:
            return Range("down" if direction == "up" else "up", last, first, stride)
        case "reverse", [Tuple() as entry]:  # Rust's way to a min-heap
            return entry
        case "reverse", [items]:
            return Operation("reverse", (items,))
    return None


def _range(start: Expr, stop: Expr, stride: Expr) -> Expr:
    match stride:
        case Unary("neg", back):
            return Range("down", start, ZERO if stop == MINUS_ONE else binary("+", stop, ONE), back)
    return Range("up", start, binary("-", stop, ONE), stride)
