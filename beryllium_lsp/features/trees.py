"""The shapes within one step: what is left of its expressions once the names are erased.

Shapes are hashes of tuples of integers, which Python computes alike in every process. The low bits of a
stored shape name its family.
"""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from enum import IntEnum
from functools import lru_cache
from itertools import repeat
from typing import TypeAlias

from msgspec import Struct

from beryllium_lsp.features.hashing import term_hash
from beryllium_lsp.features.memo import Memo
from beryllium_lsp.steps.expressions import ABSENT, Binary, Expr, Index, Variable
from beryllium_lsp.steps.procedures import Kind


class Family(IntEnum):
    TREE = 0  # subtrees of depth 1 to 3, and an operator over one operand
    SKELETON = 1  # arithmetic, with lookups and variables alike
    CONSTANT = 2
    EXACT = 3  # subtrees that keep the direction of tests and the flavour of containers
    REPEAT = 4  # one variable or element standing twice in a step
    NESTING = 5  # a subtree with its loop depth
    CONTEXT = 6  # a step with the one around it or before it
    FLOW = 7  # two roles that one variable plays in different steps


FAMILY_BITS = 3
HASH_MASK = 0xFFFFFFFF & -(1 << FAMILY_BITS)

# The operators that a faulty step confuses.
TALLIED = ("+", "-", "*", "/", "%", "^", "&", "|", "<<", ">>", "==", "!=", "and", "or", "min", "max")
TALLY_BITS = 4

# A variable or element, the role that it plays, and whether it is on the lesser (-1) or greater (1) side of
# a comparison.
Use: TypeAlias = tuple[Expr, int, int]


class Trees(Struct, frozen=True, gc=False):
    shapes: bytes  # four to a shape
    outline: int  # the step's operator and those of its operands
    detail: int  # one level more
    operators: tuple[int, ...]  # the outline of every operator in it
    uses: Sequence[Use]
    tally: int  # how often each of `TALLIED` stands in it, in `TALLY_BITS` bits each


# Implementations of one algorithm differ freely between the operators of a group.
_ALIKE = {"<=": "<", "!=": "==", "or": "and", "max": "min", "list": "tuple", "peek": "pop", "str": "num"}
_LOOKUPS = frozenset({"index", "call", "prose", "other", "slice", "maths"})
_UNORDERED = frozenset("+ * < == and min & | ^ swap call recurse tuple new output compare".split())
_LABELLED = frozenset({"push", "pop", "range", "maths"})
_DO = Kind.DO  # a member of an enum is slow to look up
_ROOTS = {kind: kind.name for kind in Kind} | {
    Kind.ASSIGN: "=",
    Kind.IF: "if",
    Kind.WHILE: "while",
    Kind.REPEAT: "while",
    Kind.FOR: "for",
}
_PLAIN_NUMBERS = frozenset({"0", "1", "2"})
_VARIABLE, _LOOKUP, _NUMBER = term_hash("var"), term_hash("lookup"), term_hash("num")
_VARIABLE_HASHES: tuple[int, ...] = (_VARIABLE,) * 6
_LESS = term_hash("<")
_TALLY_UNITS = {operator: 1 << TALLY_BITS * n for n, operator in enumerate(TALLIED)}
_MAX_OPERANDS = 6
_MAX_USES = 24
_TREE, _SKELETON, _CONSTANT, _EXACT, _REPEAT = (int(family) for family in list(Family)[:5])


class _Erased(Struct, frozen=True, cache_hash=True, gc=False):
    """A node without its name. Most steps differ from an earlier one only in their names."""

    tag: str
    label: str = ""
    operands: tuple[_Erased, ...] = ()
    number: int = -1  # of a variable or element, among those of its step


_erased_variables: Memo[int, _Erased] = Memo(lambda number: _Erased("var", number=number))

# As a `Use`, with the number of the variable or element.
_ErasedUse: TypeAlias = tuple[int, int, int]


@lru_cache(maxsize=1 << 14)
def trees_of(kind: Kind, target: Expr, value: Expr) -> Trees:
    names: list[Expr] = []
    if kind is _DO and value.operands:
        root = _erase(value, names)
    else:
        stored = () if target == ABSENT else (_erase(target, names),)
        root = _Erased(_ROOTS[kind], "", stored if value == ABSENT else (*stored, _erase(value, names)))
    shapes, outline, detail, operators, numbered, tally = _erased_trees[root]
    uses = [(names[number], role, side) for number, role, side in numbered]
    if len(set(names)) < len(names):
        shapes += _repeats(uses)
    return Trees(shapes, outline, detail, operators, uses, tally)


def _erase(node: Expr, names: list[Expr]) -> _Erased:
    """Variables and elements go to `names`, and are numbered by their positions there."""
    if type(node) is Variable:
        names.append(node)
        return _erased_variables[len(names) - 1]
    if type(node) is Binary:
        return _Erased(node.operator, "", (_erase(node.left, names), _erase(node.right, names)))
    if type(node) is Index:
        number = len(names)
        names.append(node)
        return _Erased("index", "", (_erase(node.base, names), _erase(node.position, names)), number)
    tag = node.tag
    if operands := node.operands:
        erased = tuple(map(_erase, operands, repeat(names)))
        return _Erased(tag, node.label if tag in _LABELLED else "", erased)
    label = node.label
    return _Erased(tag, label if tag in ("num", "const") or len(label) == 1 else "")


def _read(root: _Erased) -> tuple[bytes, int, int, tuple[int, ...], list[_ErasedUse], int]:
    """The fields of `Trees`, with numbers for names."""
    reader = _Reader()
    hashes = reader.visit(root, 0, 0) if root.operands else (term_hash(root.tag),) * 6
    return (
        array("I", {*reader.shapes, hashes[1] & HASH_MASK}).tobytes(),
        hashes[1],
        hashes[2],
        tuple(reader.operators),
        reader.uses[:_MAX_USES],
        reader.tally % (1 << 64),
    )


_erased_trees = Memo(_read)


def _repeats(uses: Sequence[Use]) -> bytes:
    shapes = array("I")
    seen: dict[Expr, list[int]] = {}
    for name, role, _ in uses:
        earlier = seen.setdefault(name, [])
        for other in earlier:
            shapes.append(hash((_REPEAT, role + other)) & HASH_MASK | _REPEAT)
        earlier.append(role)
    return shapes.tobytes()


@lru_cache(maxsize=256)
def _traits(operator: str) -> tuple[int, int, int, bool]:
    """An operator's code, its code as a parent sees it, its exact code, and whether order matters."""
    alike = _ALIKE.get(operator, operator)
    code = term_hash(alike)
    return code, _LOOKUP if operator in _LOOKUPS else code, term_hash(operator), alike not in _UNORDERED


def _without_offset(bound: _Erased) -> _Erased:
    """A loop's bound, the same for 0-based and 1-based arrays."""
    match bound:
        case _Erased("+" | "-", _, (base, _Erased("num"))):
            return base
        case _Erased("num"):
            return _Erased("num", "0")
    return bound


class _Reader:
    __slots__ = ("operators", "shapes", "side", "tally", "uses")

    def __init__(self) -> None:
        self.shapes: list[int] = []
        self.operators: list[int] = []
        self.uses: list[_ErasedUse] = []
        self.side = self.tally = 0

    def visit(self, node: _Erased, place: int, above: int) -> tuple[int, ...]:
        """The node's hashes to depths 0 to 3, its skeleton and its exact hash.

        `place` is the parent's operator and slot, and `above` the same for the grandparent.
        """
        operator = node.tag
        if operator == "var":
            self.uses.append((node.number, (place * 31 + above) & HASH_MASK, self.side))
            return _VARIABLE_HASHES
        if not node.operands:
            return self.leaf(node, place)
        if operator == "not":
            inner = self.visit(node.operands[0], place, above)
            exact = hash((_EXACT, inner[5]))
            self.shapes.append(exact & HASH_MASK | _EXACT)
            return (*inner[:5], exact)
        code, seen_as, exact_code, ordered = _traits(operator)
        operands = node.operands[:_MAX_OPERANDS]
        if operator == "range":
            first, last, stride = operands
            operands = (_without_offset(first), _without_offset(last), stride)
        elif operator == "index":
            self.uses.append((node.number, (place * 31 + above) & HASH_MASK, self.side))
        shapes = self.shapes
        # Sums of scrambled hashes ignore the order of operands; the slot restores it where it matters.
        one = two = three = skeleton = exact = 0
        slot = code
        self.tally += _TALLY_UNITS.get(operator, 0)
        if compares := code == _LESS:
            self.side = -1
        # Libraries pass different numbers of plain arguments.
        skips_variables = seen_as == _LOOKUP and not ordered
        is_exactly_ordered = ordered or operator[0] == "<"
        for operand in operands:
            if operand.tag == "var":  # half of all nodes, and alike at every depth
                self.uses.append((operand.number, (slot * 31 + place) & HASH_MASK, self.side))
                if skips_variables:
                    continue
                child = _VARIABLE_HASHES
                path = hash((slot, _VARIABLE))
                one, two, three, skeleton = one + path, two + path, three + path, skeleton + path
            else:
                child = self.visit(operand, slot, place)
                one += hash((slot, child[0]))
                two += (path := hash((slot, child[1])))
                three += hash((slot, child[2]))
                skeleton += hash((slot, child[4]))
            exact = hash((exact, child[5])) if is_exactly_ordered else exact + hash((child[5], 0))
            if child[0] != child[1]:
                shapes += (path & HASH_MASK, hash((slot, child[0], 0)) & HASH_MASK)
            slot += ordered
            if compares:
                self.side = int(self.side < 0)
        one, two, three = hash((code, one)), hash((code, two)), hash((code, three))
        label = term_hash(node.label) if operator in _LABELLED else 0
        exact = hash((exact_code, label, exact))
        shapes += (one & HASH_MASK, two & HASH_MASK, three & HASH_MASK, exact & HASH_MASK | _EXACT)
        if label:
            shapes.append(hash((exact_code, label)) & HASH_MASK | _CONSTANT)
        if seen_as == _LOOKUP:
            skeleton = _VARIABLE
        else:
            skeleton = hash((code, skeleton, _SKELETON))
            shapes += (skeleton & HASH_MASK | _SKELETON, code & HASH_MASK | _SKELETON)
        self.operators.append(one)
        return seen_as, one, two, three, skeleton, exact

    def leaf(self, node: _Erased, place: int) -> tuple[int, ...]:
        operator, label = node.tag, node.label
        if operator == "const" or (operator == "num" and label in _PLAIN_NUMBERS):
            code = term_hash(label)
            self.shapes.append(hash((place, code)) & HASH_MASK | _CONSTANT)
            return (code,) * 6
        if operator == "num" or (operator == "str" and len(label) == 1):
            exact = term_hash(label)
            self.shapes.append(exact & HASH_MASK | _CONSTANT)
            return (_NUMBER, _NUMBER, _NUMBER, _NUMBER, _VARIABLE, exact)
        code = _traits(operator)[1]
        if code != _LOOKUP:
            self.shapes.append(code & HASH_MASK | _SKELETON)
        return (code, code, code, code, _VARIABLE, code)
