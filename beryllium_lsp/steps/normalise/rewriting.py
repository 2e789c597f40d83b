"""One expression in normal form, with its side effects lifted out."""

from __future__ import annotations

from functools import lru_cache

from msgspec import Struct

from beryllium_lsp.steps.calls import accepts, call_of
from beryllium_lsp.steps.expressions import (
    ABSENT,
    EMPTY,
    ONE,
    SELF,
    Assign,
    Binary,
    Call,
    Cast,
    Conditional,
    Expr,
    Field,
    Index,
    Keyword,
    List,
    Method,
    New,
    Number,
    Operation,
    Over,
    Post,
    Reduction,
    Slice,
    String,
    Unary,
    Variable,
    bare,
)
from beryllium_lsp.steps.normalise import algebra
from beryllium_lsp.steps.normalise.operations import rewrite_call
from beryllium_lsp.steps.normalise.vocabulary import constant_named, in_place, is_namespace, operation_named
from beryllium_lsp.steps.procedures import CallSite, Procedure

ACCUMULATOR: Expr = Variable("")  # holds a comprehension's result when the code gives it no name
_SHAPE = Variable("shape")
# These say how an array is laid out or gone through, which no listing does.
_LAYOUT = frozenset(
    "axis dim dtype device keepdim keepdims order copy memory_format strict byteorder".split()
)
_REDUCTIONS: dict[str, Reduction] = {"sum": "sum", "min": "min", "max": "max", "any": "any", "all": "all"}


class Rewritten(Struct, gc=False):
    value: Expr = ABSENT
    before: tuple[tuple[Expr, Expr], ...] = ()  # assignments, still as written
    after: tuple[tuple[Expr, Expr], ...] = ()
    calls: tuple[CallSite, ...] = ()
    sets: tuple[Expr, ...] = ()  # containers that are tested for membership
    self_calls: int = 0


@lru_cache(maxsize=1 << 14)
def rewrite(expression: Expr, for_effect: bool) -> Rewritten:
    """The result is shared between callers and must not be changed."""
    return _Rewriter(None).run(expression, for_effect)


def rewrite_within(expression: Expr, procedure: Procedure, for_effect: bool) -> Rewritten:
    """As `rewrite`, but calls to the procedure itself are recognised."""
    return _Rewriter(procedure).run(expression, for_effect)


class _Rewriter:
    __slots__ = ("procedure", "result")

    def __init__(self, procedure: Procedure | None) -> None:
        self.procedure = procedure
        self.result = Rewritten()

    def run(self, node: Expr, for_effect: bool) -> Rewritten:
        node = bare(node) if for_effect else node
        if type(node) is Call or type(node) is Method:
            self.result.value = self.call(node, for_effect)
        else:
            self.result.value = self.visit(node)
        return self.result

    def visit(self, node: Expr) -> Expr:
        # Nine nodes in ten are of these kinds, and a `match` tries its classes slowly.
        if type(node) is Variable:
            return constant_named(node.name) or node
        if type(node) is Binary and node.operator != "in":
            return algebra.binary(node.operator, self.visit(node.left), self.visit(node.right))
        if type(node) is Field:
            return self.field(node.name, self.visit(node.owner))
        if type(node) is Call or type(node) is Method:
            return self.call(node)
        if type(node) is Number:
            return Number(node.text[:-2]) if node.text.endswith(".0") else node
        if type(node) is Index:
            return self.element(node.base, node.position)
        if operands := node.operands:
            return self.compound(node) or node.rebuilt([*map(self.visit, operands)])
        return EMPTY if type(node) in (New, List) else node

    def compound(self, node: Expr) -> Expr | None:
        match node:
            case Unary("not", test):
                return algebra.negate(self.visit(test))
            case Unary("deref", pointer):
                return algebra.pointee(self.visit(pointer))
            case (
                Cast(_, value) | Keyword(_, value) | Unary("~", Unary("~", value)) | New("Reverse", (value,))
            ):
                return self.visit(value)
            case Slice(base, first, last):
                return algebra.sliced(self.visit(base), self.visit(first), self.visit(last))
            case Binary("in", item, holder):
                return self.member(self.visit(item), self.visit(holder))
            case Conditional(test, then, otherwise):
                return algebra.choice(
                    algebra.as_test(self.visit(test)), self.visit(then), self.visit(otherwise)
                )
            case Assign(target, value):
                self.result.before += ((target, value),)
                return _Rewriter(None).visit(target)
            case Post(operator, target):
                self.result.after += ((target, Binary(operator, target, ONE)),)
                return self.visit(target)
            case Over():
                self.result.before += ((ACCUMULATOR, node),)
                return ACCUMULATOR
            case New("vector", (size, item)) if not isinstance(bare(item), Method):
                return algebra.repeated(self.visit(item), self.visit(size))
        return None

    def element(self, base: Expr, position: Expr) -> Expr:
        if type(base) is Field and operation_named(base.name) == "length":  # `sets.size[x]` is a table
            self.visit(base.owner)
            return algebra.element(Variable(base.name), self.visit(position))
        base, position = _unwrapped(self.visit(base)), self.visit(position)
        if type(position) is String and (place := algebra.keyed(base, position.text)):
            return place
        if type(base) is Index and base.base == _SHAPE and base.is_field:  # A.shape[0]
            return algebra.length(algebra.container(base.position))
        return algebra.element(base, position)

    def field(self, name: str, owner: Expr) -> Expr:
        if operation_named(name) == "length" and owner != SELF:
            return algebra.length(algebra.container(owner))
        if name.isupper() and is_namespace(owner):  # Colour.RED
            owner = SELF
        return constant_named(name) or algebra.field(name, owner)

    def member(self, item: Expr, holder: Expr) -> Expr:
        holder = algebra.container(holder)
        self.result.sets += (holder,)
        return Index(holder, item)

    def arguments(self, node: Call | Method) -> tuple[list[Expr], Expr | None]:
        """Those that say what is computed, and the one named `out`."""
        arguments: list[Expr] = []
        output = None
        for argument in node.arguments:
            value = self.visit(argument)
            keyword = argument.name if type(argument) is Keyword else ""
            if keyword == "out":
                output = value
            elif keyword == "alpha" and arguments and node.name.rstrip("_") in ("add", "sub"):
                arguments[-1] = algebra.binary("*", value, arguments[-1])
            elif keyword not in _LAYOUT:
                arguments.append(value)
        return arguments, output

    def call(self, node: Call | Method, for_effect: bool = False) -> Expr:
        name = node.name
        if type(node) is Call and len(node.arguments) == 1:
            inner = bare(node.arguments[0])
            if for_effect and type(inner) is Call and name.isupper() and not operation_named(name):
                self.result.calls += (call_of(node),)
                return self.call(inner, for_effect)  # CHECK(work(...)) does the work
            if type(inner) is Over and (how := _REDUCTIONS.get(operation_named(name))):
                return self.visit(Over(how, *inner.operands))
        call = call_of(node)
        self.result.calls += (call,)
        receiver = self.visit(node.receiver) if type(node) is Method else None
        arguments, output = self.arguments(node)
        own = self.procedure
        if own and name == own.name and call.receiver in ("", "self", own.scope) and accepts(own, call.arity):
            self.result.self_calls += 1
            return Operation("recurse", tuple(arguments))
        if type(node) is Method and (verb := in_place(name)):
            changed = _computed(rewrite_call(verb, receiver, arguments, False))
            if verb == "copy" and len(arguments) == 1:
                changed = arguments[0]
            if type(changed) is not Call:
                return algebra.store(_changed_by(node), changed) if for_effect else changed
        if output and for_effect:
            return algebra.store(output, _computed(rewrite_call(name, receiver, arguments, False)))
        value = rewrite_call(name, receiver, arguments, for_effect)
        if not for_effect:
            value = _computed(value)
        if type(value) is Binary and value.operator == "in":
            return self.member(value.left, value.right)
        return value


def _computed(value: Expr) -> Expr:
    """What a call gives, leaving aside that it also stores it."""
    return value.arguments[-1] if type(value) is Operation and value.name == "store" else value


def _changed_by(call: Method) -> Expr:
    """The `x` of `x.mul_(a).add_(b)`."""
    changed = call.receiver
    while type(changed) is Method and in_place(changed.name):
        changed = changed.receiver
    return _Rewriter(None).visit(changed)


def _unwrapped(array: Expr) -> Expr:
    """An array without the macro that C libraries reach it by: `VECTOR(v)[i]`."""
    is_macro = type(array) is Call and len(array.arguments) == 1 and array.name.isupper()
    return array.operands[0] if is_macro else array
