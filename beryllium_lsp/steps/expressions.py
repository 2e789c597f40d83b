"""Expression trees: a closed set of immutable nodes, made to be taken apart with `match`.

Readers produce these as written; `normalise` reduces them to fewer, and adds `Operation`. Parentheses,
address-of, borrows and awaits leave no trace. Prose that names a common operation becomes a call with the
container first: push(S, x), pop(S), pop_min(Q), peek(S), remove(S, x), decrease_key(Q, x, key), swap(a, b),
sort(S), reverse(S), copy(S), random(...), is_empty(S), length(S), neighbours(x), output(x).
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, ClassVar, Literal, TypeAlias, final

from msgspec import Struct

# Readers replace anything nested deeper with ABSENT, so that every later pass may recurse.
MAX_EXPRESSION_DEPTH = 40

Arithmetic: TypeAlias = Literal["+", "-", "*", "/", "//", "%", "**", "&", "|", "^", "<<", ">>", ">>>"]
Comparison: TypeAlias = Literal["<", "<=", ">", ">=", "==", "!="]
BinaryOperator: TypeAlias = Arithmetic | Comparison | Literal["in", "and", "or"]
UnaryOperator: TypeAlias = Literal["neg", "not", "~", "deref"]
Reduction: TypeAlias = Literal["list", "sum", "product", "min", "max", "argmin", "argmax", "any", "all"]
ConstantName: TypeAlias = Literal["nil", "true", "false", "inf", "empty"]
OperationName: TypeAlias = Literal[
    "push", "pop", "peek", "remove", "rekey", "length", "empty", "swap", "sort", "reverse",
    "random", "compare", "min", "max", "abs", "sqrt", "maths", "output", "recurse", "store",
]  # fmt: skip


# A struct is built, hashed and compared in C, and a tree holds no cycle for the collector to look for.
class Expr(Struct, frozen=True, cache_hash=True, gc=False):
    """`tag`, `label`, `operands` and `rebuilt` serve the passes that treat all nodes alike.

    Trained parts are keyed by hashes of tags and labels, so those stay as they are.
    """

    if TYPE_CHECKING:

        @property
        def tag(self) -> str:
            """The kind of node, or its operator."""

        @property
        def label(self) -> str:
            """What it holds besides operands: a name, a number's digits, a direction."""

        @property
        def operands(self) -> tuple[Expr, ...]: ...

    else:  # constants are read several times faster than properties
        label = ""
        operands = ()

    def rebuilt(self, operands: Sequence[Expr]) -> Expr:
        """The same node over other operands."""
        return self


@final
class Variable(Expr, frozen=True):
    """`this` and `self` are both called "self"."""

    name: str

    tag: ClassVar[str] = "var"

    @property
    def label(self) -> str:
        return self.name


@final
class Number(Expr, frozen=True):
    text: str  # decimal, without suffix: "255", "0.5"

    tag: ClassVar[str] = "num"

    @property
    def label(self) -> str:
        return self.text


@final
class String(Expr, frozen=True):
    text: str

    tag: ClassVar[str] = "str"

    @property
    def label(self) -> str:
        return self.text


@final
class Prose(Expr, frozen=True):
    """Words that were not understood as a formula."""

    text: str

    tag: ClassVar[str] = "prose"

    @property
    def label(self) -> str:
        return self.text


@final
class Constant(Expr, frozen=True):
    name: ConstantName

    tag: ClassVar[str] = "const"

    @property
    def label(self) -> str:
        return self.name


@final
class Other(Expr, frozen=True):
    """Syntax with no counterpart here. With no parts, it marks an absent operand."""

    parts: tuple[Expr, ...] = ()

    tag: ClassVar[str] = "other"

    @property
    def operands(self) -> tuple[Expr, ...]:
        return self.parts

    def rebuilt(self, operands: Sequence[Expr]) -> Expr:
        return Other(tuple(operands))


@final
class Field(Expr, frozen=True):
    """`a.b` and `a->b`."""

    owner: Expr
    name: str

    tag: ClassVar[str] = "field"

    @property
    def label(self) -> str:
        return self.name

    @property
    def operands(self) -> tuple[Expr, ...]:
        return (self.owner,)

    def rebuilt(self, operands: Sequence[Expr]) -> Expr:
        return Field(operands[0], self.name)


@final
class Index(Expr, frozen=True):
    """`a[i]`; `a[i, j]` and `a[i][j]` both nest."""

    base: Expr
    position: Expr
    is_field: bool = False  # in the normal form, `x.key` is `key[x]`

    tag: ClassVar[str] = "index"

    @property
    def label(self) -> str:
        return "field" if self.is_field else ""

    @property
    def operands(self) -> tuple[Expr, ...]:
        return self.base, self.position

    def rebuilt(self, operands: Sequence[Expr]) -> Expr:
        return Index(operands[0], operands[1], self.is_field)


@final
class Slice(Expr, frozen=True):
    base: Expr
    first: Expr
    last: Expr

    tag: ClassVar[str] = "slice"

    @property
    def operands(self) -> tuple[Expr, ...]:
        return self.base, self.first, self.last

    def rebuilt(self, operands: Sequence[Expr]) -> Expr:
        return Slice(*operands)


@final
class Call(Expr, frozen=True):
    """`|S|` is a call to "length", and floors and roots are calls to "floor" and "sqrt"."""

    name: str
    arguments: tuple[Expr, ...] = ()

    tag: ClassVar[str] = "call"

    @property
    def label(self) -> str:
        return self.name

    @property
    def operands(self) -> tuple[Expr, ...]:
        return self.arguments

    def rebuilt(self, operands: Sequence[Expr]) -> Expr:
        return Call(self.name, tuple(operands))


@final
class Method(Expr, frozen=True):
    """Also `Space::name(...)`, with the space as receiver."""

    receiver: Expr
    name: str
    arguments: tuple[Expr, ...] = ()

    tag: ClassVar[str] = "method"

    @property
    def label(self) -> str:
        return self.name

    @property
    def operands(self) -> tuple[Expr, ...]:
        return (self.receiver, *self.arguments)

    def rebuilt(self, operands: Sequence[Expr]) -> Expr:
        return Method(operands[0], self.name, tuple(operands[1:]))


@final
class New(Expr, frozen=True):
    type: str
    arguments: tuple[Expr, ...] = ()

    tag: ClassVar[str] = "new"

    @property
    def label(self) -> str:
        return self.type

    @property
    def operands(self) -> tuple[Expr, ...]:
        return self.arguments

    def rebuilt(self, operands: Sequence[Expr]) -> Expr:
        return New(self.type, tuple(operands))


@final
class Keyword(Expr, frozen=True):
    """An argument given by name: `reverse=True`."""

    name: str
    value: Expr

    tag: ClassVar[str] = "keyword"

    @property
    def label(self) -> str:
        return self.name

    @property
    def operands(self) -> tuple[Expr, ...]:
        return (self.value,)

    def rebuilt(self, operands: Sequence[Expr]) -> Expr:
        return Keyword(self.name, operands[0])


@final
class Cast(Expr, frozen=True):
    type: str  # as written
    value: Expr

    tag: ClassVar[str] = "cast"

    @property
    def label(self) -> str:
        return self.type

    @property
    def operands(self) -> tuple[Expr, ...]:
        return (self.value,)

    def rebuilt(self, operands: Sequence[Expr]) -> Expr:
        return Cast(self.type, operands[0])


@final
class Tuple(Expr, frozen=True):
    items: tuple[Expr, ...] = ()

    tag: ClassVar[str] = "tuple"

    @property
    def operands(self) -> tuple[Expr, ...]:
        return self.items

    def rebuilt(self, operands: Sequence[Expr]) -> Expr:
        return Tuple(tuple(operands))


@final
class List(Expr, frozen=True):
    items: tuple[Expr, ...] = ()

    tag: ClassVar[str] = "list"

    @property
    def operands(self) -> tuple[Expr, ...]:
        return self.items

    def rebuilt(self, operands: Sequence[Expr]) -> Expr:
        return List(tuple(operands))


@final
class Binary(Expr, frozen=True):
    """`//` is a division that is known to round down, and `>>>` a shift that brings in zeros."""

    operator: BinaryOperator
    left: Expr
    right: Expr

    @property
    def tag(self) -> str:
        return self.operator

    @property
    def operands(self) -> tuple[Expr, ...]:
        return self.left, self.right

    def rebuilt(self, operands: Sequence[Expr]) -> Expr:
        return Binary(self.operator, *operands)


@final
class Unary(Expr, frozen=True):
    operator: UnaryOperator
    operand: Expr

    @property
    def tag(self) -> str:
        return self.operator

    @property
    def operands(self) -> tuple[Expr, ...]:
        return (self.operand,)

    def rebuilt(self, operands: Sequence[Expr]) -> Expr:
        return Unary(self.operator, operands[0])


@final
class Conditional(Expr, frozen=True):
    test: Expr
    then: Expr
    otherwise: Expr

    tag: ClassVar[str] = "cond"

    @property
    def operands(self) -> tuple[Expr, ...]:
        return self.test, self.then, self.otherwise

    def rebuilt(self, operands: Sequence[Expr]) -> Expr:
        return Conditional(*operands)


@final
class Range(Expr, frozen=True):
    """Both bounds are included, and the stride is positive."""

    direction: Literal["up", "down"]
    first: Expr
    last: Expr
    stride: Expr

    tag: ClassVar[str] = "range"

    @property
    def label(self) -> str:
        return self.direction

    @property
    def operands(self) -> tuple[Expr, ...]:
        return self.first, self.last, self.stride

    def rebuilt(self, operands: Sequence[Expr]) -> Expr:
        return Range(self.direction, *operands)


@final
class Over(Expr, frozen=True):
    """A comprehension or a big operator."""

    how: Reduction
    element: Expr
    variable: Expr
    items: Expr
    test: Expr

    tag: ClassVar[str] = "over"

    @property
    def label(self) -> str:
        return self.how

    @property
    def operands(self) -> tuple[Expr, ...]:
        return self.element, self.variable, self.items, self.test

    def rebuilt(self, operands: Sequence[Expr]) -> Expr:
        return Over(self.how, *operands)


@final
class Lambda(Expr, frozen=True):
    """A closure of one expression."""

    body: Expr

    tag: ClassVar[str] = "lambda"

    @property
    def operands(self) -> tuple[Expr, ...]:
        return (self.body,)

    def rebuilt(self, operands: Sequence[Expr]) -> Expr:
        return Lambda(operands[0])


@final
class Assign(Expr, frozen=True):
    """An assignment used as a value, `++i` included."""

    target: Expr
    value: Expr

    tag: ClassVar[str] = "assign"

    @property
    def operands(self) -> tuple[Expr, ...]:
        return self.target, self.value

    def rebuilt(self, operands: Sequence[Expr]) -> Expr:
        return Assign(*operands)


@final
class Post(Expr, frozen=True):
    """`i++` and `i--` used as a value."""

    operator: Literal["+", "-"]
    target: Expr

    tag: ClassVar[str] = "post"

    @property
    def label(self) -> str:
        return self.operator

    @property
    def operands(self) -> tuple[Expr, ...]:
        return (self.target,)

    def rebuilt(self, operands: Sequence[Expr]) -> Expr:
        return Post(self.operator, operands[0])


@final
class Operation(Expr, frozen=True):
    """Only in the normal form: something that every library has, under its own name."""

    name: OperationName
    arguments: tuple[Expr, ...] = ()  # a container comes first
    flavour: str = ""  # "queue" or "heap" for a push or a pop; the function for "maths"

    @property
    def tag(self) -> str:
        return self.name

    @property
    def label(self) -> str:
        return self.flavour

    @property
    def operands(self) -> tuple[Expr, ...]:
        return self.arguments

    def rebuilt(self, operands: Sequence[Expr]) -> Expr:
        return Operation(self.name, tuple(operands), self.flavour)


ABSENT: Expr = Other()
NIL: Expr = Constant("nil")
TRUE: Expr = Constant("true")
FALSE: Expr = Constant("false")
INFINITY: Expr = Constant("inf")
EMPTY: Expr = Constant("empty")
SELF: Expr = Variable("self")
ZERO: Expr = Number("0")
ONE: Expr = Number("1")
TWO: Expr = Number("2")


def walk(expression: Expr) -> Iterator[Expr]:
    """The expression and everything in it, parents first, left to right."""
    stack = [expression]
    while stack:
        node = stack.pop()
        yield node
        stack += node.operands[::-1]


def replaced(expression: Expr, old: Expr, new: Expr) -> Expr:
    if expression == old:
        return new
    return expression.rebuilt([replaced(operand, old, new) for operand in expression.operands])


def bare(expression: Expr) -> Expr:
    """The value under any casts, or under the name that it is passed by."""
    while type(expression) is Cast or type(expression) is Keyword:
        expression = expression.value
    return expression


def show(expression: Expr) -> str:
    """A compact, unambiguous spelling, for tests and debugging."""
    parts = [show(operand) for operand in expression.operands]
    match expression:
        case Variable(text) | Number(text) | Constant(text):
            return text
        case String(text):
            return f'"{text}"'
        case Prose(text):
            return f"@{text}@"
        case Index():
            return f"{parts[0]}[{parts[1]}]"
        case Field(_, name):
            return f"{parts[0]}.{name}"
        case Method(_, name):
            return f"{parts[0]}.{name}({', '.join(parts[1:])})"
        case Binary(operator):
            return f"({parts[0]} {operator} {parts[1]})"
        case Call(name):
            return f"{name}({', '.join(parts)})"
    return f"{':'.join(filter(None, (expression.tag, expression.label)))}({', '.join(parts)})"
