"""A step's tree laid over a statement's: how much of it is covered, and which terms then stand for which."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from operator import itemgetter
from typing import TypeAlias

from beryllium_lsp.checking.alignment.variables import Pair
from beryllium_lsp.checking.form.nodes import Form, Node
from beryllium_lsp.checking.form.trees import MIRRORED, callee, size, tags, variables, whole_number
from beryllium_lsp.steps.expressions import (
    ABSENT,
    Binary,
    Call,
    Constant,
    Expr,
    Index,
    Number,
    Prose,
    String,
    Variable,
)

Cover: TypeAlias = tuple[float, tuple[Pair, ...]]  # about how many of the step's nodes are covered
_score = itemgetter(0)

_FAMILIES = (
    "+ -",
    "* / // % << >> >>> &",
    "< <= > >= == !=",
    "and or",
    "min max",
    "| ^",
    "pop peek",
    "list tuple",
)
_FAMILY = {tag: family for family in _FAMILIES for tag in family.split()}
_UNORDERED = frozenset("+ * == != and or min max swap & | ^".split())
# Terms that one side may name with a variable, and the other spell out.
_LOOKUPS = frozenset({"index", "length", "call"})
_PLAIN = _LOOKUPS | {"var"}
_SIZES = _PLAIN | {"num"}  # as in `length(a[0])`
# Operators that one side may have around what the other has: `x + 1`, `a and b`, `x % m`, `abs(x)`.
_WRAPPERS = frozenset(
    "+ - * / // % & | ^ >> << >>> and or not neg abs maths min max call new tuple cond over".split()
)
_EXTRA = 0.25  # the cost of a node that only the code has
_WIDEST = 7
_MOST_WRITTEN_OUT = 3
_MOST_COVERS = 100  # bounds the time for one statement


class Overlay:
    """Serves one step and one statement."""

    def __init__(self, step: Node, node: Node, fit: Callable[[Pair], float]) -> None:
        self._step, self._node, self._fit = step, node, fit
        self._our_copies, self._their_copies = step.copies, node.copies
        self._written_out = 0  # how many temporaries deep it is
        self._covers: dict[Pair, Cover] = {}

    def likeness(self, ours: Form, theirs: Form) -> Cover:
        """The share of the step that is covered: 1 for the same tree over variables that fit."""
        if (ours.value.tag, theirs.value.tag) == ("output", "push"):  # code collects what it finds
            theirs = theirs._replace(value=ours.value.rebuilt(theirs.value.operands[1:]))
        score, pairs = self._cover(ours.value, theirs.value)
        total: float = size(ours.value)
        if ours.target != ABSENT:
            total += size(ours.target)
            if theirs.target != ABSENT:
                target, target_pairs = self._cover_target(ours.target, theirs.target)
                score, pairs = score + target, target_pairs + pairs
                if target_pairs and ours.head == "assign":  # what a step changes says most about it
                    score, total = score + 1.5 * self._fit(target_pairs[0]) - 0.15, total + 1.35
        return (score + (0.8 if ours.head == theirs.head else 0.5)) / (total + 0.8), pairs

    def _cover_target(self, ours: Expr, theirs: Expr) -> Cover:
        if isinstance(ours, Variable) and isinstance(theirs, Variable):
            return self._fit((ours, theirs)), ((ours, theirs),)
        if isinstance(ours, Variable) and theirs.tag == "tuple" and theirs.operands:
            return max((self._cover_target(ours, part) for part in theirs.operands), key=_score)
        if isinstance(ours, Variable) != isinstance(theirs, Variable) and "tuple" not in (
            ours.tag,
            theirs.tag,
        ):
            fit = self._fit((ours, theirs))
            is_field = (
                "field" in (ours.label, theirs.label) or fit > 0.85 or self._is_kept_in_place(ours, theirs)
            )
            return (size(ours) * (fit - 0.25), ((ours, theirs),)) if is_field else (0.0, ())
        return (
            self._by_shape(ours, theirs) if ours.operands and theirs.operands else self._cover(ours, theirs)
        )

    def _cover(self, ours: Expr, theirs: Expr) -> Cover:
        if self._our_copies or self._their_copies:
            ours, theirs = self._our_copies.get(ours, ours), self._their_copies.get(theirs, theirs)
        if (cover := self._covers.get((ours, theirs))) is None:
            self._covers[ours, theirs] = 0.0, ()
            if len(self._covers) > _MOST_COVERS:
                return float(size(ours) if ours == theirs else 0), ()
            if isinstance(ours, Variable) or isinstance(theirs, Variable):
                cover = self._by_name(ours, theirs)
            elif not (ours.operands and theirs.operands) and not ours.tag == theirs.tag == "call":
                cover = _leaves(ours, theirs), ()
            else:
                cover = self._by_shape(ours, theirs)
            if ours.tag != theirs.tag or ours.tag in ("+", "-", "and", "or"):
                cover = self._unwrapping(ours, theirs, cover)
            self._covers[ours, theirs] = cover
        return cover

    def _by_name(self, ours: Expr, theirs: Expr) -> Cover:
        best: Cover = (-_EXTRA * min(size(theirs) - 1, 3), ())
        if ours.tag == theirs.tag:
            best = self._fit((ours, theirs)), ((ours, theirs),)
        elif self._may_stand_for(ours, theirs):
            best = size(ours) * (self._fit((ours, theirs)) - 0.1), ((ours, theirs),)
        if self._written_out >= _MOST_WRITTEN_OUT:
            return best
        self._written_out += 1
        their_value, our_value = self._node.known.get(theirs), self._step.known.get(ours)
        if their_value is not None and (ours.tag != "var" or their_value.tag == "var"):
            score, pairs = self._cover(ours, their_value)
            best = max(best, (score - 0.05, pairs), key=_score)
        if our_value is not None and theirs.operands:
            score, pairs = self._cover(our_value, theirs)
            best = max(best, (score / size(our_value), pairs), key=_score)
        self._written_out -= 1
        return best

    def _may_stand_for(self, ours: Expr, theirs: Expr) -> bool:
        """Only an input, or an item of a for-each loop, may stand for a larger term."""
        listing, code = self._step.routine, self._node.routine
        if isinstance(ours, Variable):
            is_free = ours in listing.items or ours not in listing.assigned
            if isinstance(theirs, Number | Constant | String):  # a name such as RED, or a radix
                return is_free and (
                    (ours.name.isupper() and len(ours.name) > 2) or (whole_number(theirs) or 0) > 2
                )
            return (is_free and _is_lookup(theirs)) or self._is_kept_in_place(ours, theirs)
        if not self._is_unspelt(ours):
            return False
        is_computed = theirs in self._node.known and not _is_lookup(self._node.known[theirs])
        return not is_computed and (ours.tag != "index" or theirs in code.assigned or ours.label == "field")

    def _is_unspelt(self, ours: Expr) -> bool:
        """A call that the code makes by the same name stands for nothing else."""
        return _is_lookup(ours) and not (
            ours.tag == "call" and ours.label.lower() in self._node.routine.callees
        )

    def _is_kept_in_place(self, ours: Expr, theirs: Expr) -> bool:
        """The listing sums into a variable, and the code straight into an array."""
        step, node = self._step, self._node
        is_update = ours in step.value.operands and theirs in node.value.operands
        return is_update and (ours, theirs) == (step.target, node.target) and isinstance(ours, Variable)

    def _by_shape(self, ours: Expr, theirs: Expr) -> Cover:
        match ours, theirs:
            case Binary(), Binary() if _FAMILY.get(ours.tag, "") == _FAMILY.get(theirs.tag):
                return self._either_way(ours, theirs)
            case Call(our_name), Call(their_name):
                names = callee(our_name), callee(their_name)
                score, pairs = self._in_order(ours.operands, theirs.operands)
                return score + 2 * self._fit(names) - 0.9, (names, *pairs)
            case Index(), Index():
                score, pairs = self._side_by_side(ours.operands, theirs.operands)
                best = score + (1 if ours.label == theirs.label else 0.8), pairs
                if theirs.label == "field" and theirs.operands[1].operands and not ours.label:
                    score, pairs = self._cover(ours, theirs.operands[1])  # the key of an item, for the item
                    best = max(best, (score - 0.1, pairs), key=_score)
            case _ if ours.tag == theirs.tag or _FAMILY.get(ours.tag, "") == _FAMILY.get(theirs.tag):
                if ours.tag in _UNORDERED and len(ours.operands) == len(theirs.operands) == 2:
                    return self._either_way(ours, theirs)
                score, pairs = self._in_order(ours.operands, theirs.operands)
                return score + (1.2 if ours.tag == theirs.tag else 0.7), pairs
            case _:
                best = -_EXTRA * min(size(theirs), 3), ()
        if ours.tag != theirs.tag and self._is_unspelt(ours) and _is_lookup(theirs):
            best = max(best, (size(ours) * (self._fit((ours, theirs)) - 0.15), ((ours, theirs),)), key=_score)
        return best

    def _either_way(self, ours: Expr, theirs: Expr) -> Cover:
        straight, pairs = self._side_by_side(ours.operands, theirs.operands)
        crossed, crossed_pairs = self._side_by_side(ours.operands, theirs.operands[::-1])
        straight += _operators(ours.tag, theirs.tag)
        if theirs.tag in MIRRORED:
            crossed += _operators(ours.tag, MIRRORED[theirs.tag]) - 0.02
        else:
            crossed += _operators(ours.tag, theirs.tag) - (0.02 if ours.tag in _UNORDERED else 0.5)
        return (straight, pairs) if straight >= crossed else (crossed, crossed_pairs)

    def _side_by_side(self, ours: Sequence[Expr], theirs: Sequence[Expr]) -> Cover:
        (first, first_pairs), (second, second_pairs) = (
            self._cover(ours[0], theirs[0]),
            self._cover(ours[1], theirs[1]),
        )
        return first + second, first_pairs + second_pairs

    def _in_order(self, ours: Sequence[Expr], theirs: Sequence[Expr]) -> Cover:
        """Arguments, of which either side may have more."""
        ours, theirs = ours[:_WIDEST], theirs[:_WIDEST]
        spare = abs(len(ours) - len(theirs))
        row: list[Cover] = [(0.0, ())] * (spare + 1)  # the best so far, by how many were passed over
        for at in range(min(len(ours), len(theirs))):
            best = row[0]
            for passed in range(spare + 1):
                best = max(best, row[passed], key=_score)
                pair = (
                    (ours[at + passed], theirs[at])
                    if len(ours) > len(theirs)
                    else (ours[at], theirs[at + passed])
                )
                score, pairs = self._cover(*pair)
                row[passed] = best[0] + score, best[1] + pairs
        score, pairs = max(row, key=_score)
        return score - 0.1 * spare, pairs

    def _unwrapping(self, ours: Expr, theirs: Expr, best: Cover) -> Cover:
        is_test = ours.tag in MIRRORED, theirs.tag in MIRRORED
        if theirs.tag in _WRAPPERS or (is_test[1] and not is_test[0]):
            for part in theirs.operands[:_WIDEST]:
                cost = (
                    _EXTRA * min(size(theirs) - size(part), 4) * (0.5 if theirs.tag in ("and", "or") else 1)
                )
                if best[0] < size(ours) - cost and not isinstance(part, Number):
                    score, pairs = self._cover(ours, part)
                    best = max(best, (score - cost, pairs), key=_score)
        if ours.tag in _WRAPPERS or (is_test[0] and not is_test[1]):
            for part in ours.operands[:_WIDEST]:
                # `x - 1` for `x`, and `x != 0` for `x`, are often only another convention.
                credit = 0.8 if size(ours) - size(part) == 2 and variables(ours) == variables(part) else 0
                if best[0] < size(part) + credit and not isinstance(part, Number):
                    score, pairs = self._cover(part, theirs)
                    best = max(best, (score + credit * (score > 0), pairs), key=_score)
        return best


def _is_lookup(term: Expr) -> bool:
    return term.tag in _LOOKUPS and tags(term) <= (_SIZES if term.tag == "length" else _PLAIN)


def _operators(ours: str, theirs: str) -> float:
    return 1.0 if ours == theirs else 0.75 if ours[0] == theirs[0] else 0.15 if ours in MIRRORED else 0.5


def _leaves(ours: Expr, theirs: Expr) -> float:
    if ours == theirs:
        return 1.0
    if isinstance(ours, Number | Constant) and isinstance(theirs, Number | Constant):
        return 0.6 if ours.tag == theirs.tag else 0.45
    return (
        0.45
        if isinstance(ours, Prose)
        else 0.6
        if ours.tag == theirs.tag
        else -_EXTRA * min(size(theirs) - 1, 3)
    )
