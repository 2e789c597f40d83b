"""The slips that people make: every tree that is one small edit from a given one."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple, TypeAlias

from beryllium_lsp.checking.form.trees import MIRRORED, OPPOSITE, literal, plus, size, whole_number
from beryllium_lsp.steps.expressions import (
    FALSE,
    ONE,
    TRUE,
    Binary,
    BinaryOperator,
    Constant,
    Expr,
    Index,
    Number,
    Operation,
    OperationName,
    String,
    Unary,
    Variable,
)

Slip: TypeAlias = Literal[
    "operator", "comparison", "tie", "negation", "order", "constant", "offset", "variable"
]

_OPERATORS: dict[str, tuple[BinaryOperator, ...]] = {
    "+": ("-", "*"), "-": ("+",), "*": ("/", "+"), "/": ("*", "%"), "//": ("*", "%"), "%": ("/",),
    "<<": (">>",), ">>": ("<<",), ">>>": ("<<",), "&": ("|", "^"), "|": ("&", "^"), "^": ("&", "|"),
    "and": ("or",), "or": ("and",),
}  # fmt: skip
_TIES: dict[str, BinaryOperator] = {"<": "<=", "<=": "<", ">": ">=", ">=": ">"}
_EXTREMES: dict[str, OperationName] = {"min": "max", "max": "min"}
_ENDS = ("min", "max", "front", "back")
_ORDERED = frozenset({"-", "/", "//", "%", "**", "<<", ">>"})
_TAKE_POSITIONS = frozenset({"call", "random", "slice", "push", "output"})


class Edit(NamedTuple):
    slip: Slip
    found: Expr
    expected: Expr
    within: tuple[Expr, Expr] | None = None  # for a name or a number: the tree around it, before and after
    is_exact: bool = True  # otherwise the edit makes the two agree in outline only


def edits(tree: Expr, leaves: Sequence[Expr], is_position: bool = False) -> Iterator[tuple[Edit, Expr]]:
    """Each edit, with the tree that it makes. `leaves` are the names and numbers that may be put in."""
    replacements = [(Edit(slip, tree, new), new) for slip, new in _replacements(tree, leaves, is_position)]
    # Several edits may give one meaning. The first is reported: an operator, else the smallest part.
    yield from (each for each in replacements if each[0].slip != "offset")
    operands = tree.operands if whole_number(tree) is None else ()
    for at, operand in enumerate(operands):
        is_place = tree.tag in _TAKE_POSITIONS or (
            at == 1 and (isinstance(tree, Index) or tree.tag in OPPOSITE)
        )
        for edit, edited in edits(operand, leaves, is_place):
            whole = tree.rebuilt([*operands[:at], edited, *operands[at + 1 :]])
            yield with_context(edit, tree, whole), whole
    yield from (each for each in replacements if each[0].slip == "offset")


def with_context(edit: Edit, before: Expr, after: Expr) -> Edit:
    is_clear = edit.within or size(edit.found) > (3 if edit.slip == "offset" else 2)
    return edit if is_clear else edit._replace(within=(before, after))


def _replacements(tree: Expr, leaves: Sequence[Expr], is_position: bool) -> Iterator[tuple[Slip, Expr]]:
    match tree:
        case Binary(operator, left, right):
            others = [other for other in _OPERATORS.get(operator, ()) if (other, right) != ("*", ONE)]
            yield from (("operator", Binary(other, left, right)) for other in others)
            if operator in _TIES:
                yield "tie", Binary(_TIES[operator], left, right)
                yield "comparison", Binary(MIRRORED[operator], left, right)
            if operator in OPPOSITE:
                yield "comparison", Binary(OPPOSITE[operator], left, right)
            if operator in _ORDERED:
                yield "order", Binary(operator, right, left)
        case Index(Index(array, row, False), column, False):
            yield "order", Index(Index(array, column), row)
        case Operation(name, arguments) if name in _EXTREMES:
            yield "operator", Operation(_EXTREMES[name], arguments)
        case Operation("pop", arguments, end) if end in _ENDS:
            yield from (("operator", Operation("pop", arguments, other)) for other in _ENDS if other != end)
        case Unary("neg", Number()) if (number := whole_number(tree)) is not None:
            yield from (("constant", literal(other)) for other in (-number, number + 1, number - 1))
        case Unary("not" | "neg", operand):
            yield "negation", operand
        case Constant("true" | "false"):
            yield "constant", FALSE if tree == TRUE else TRUE
        case Number():
            yield from (("constant", leaf) for leaf in leaves if isinstance(leaf, Number) and leaf != tree)
            if (number := whole_number(tree)) is not None:
                yield from (
                    ("constant", literal(number + step)) for step in (1, -1, 2, -2) if number + step >= 0
                )
    if isinstance(tree, Variable) or (isinstance(tree, Number) and is_position):
        yield from (("variable", leaf) for leaf in leaves if not isinstance(leaf, Number) and leaf != tree)
    if is_position and not isinstance(tree, Constant | String):
        yield from (("offset", plus(tree, step)) for step in (1, -1))
