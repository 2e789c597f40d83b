"""Leaves out what only one side knows: a context that is passed, an item's key, the end to pop."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TypeAlias

from beryllium_lsp.checking.form.nodes import Node
from beryllium_lsp.checking.form.terms import is_container_type
from beryllium_lsp.checking.form.trees import MIRRORED, UNKNOWN, tags, variables
from beryllium_lsp.checking.meaning.values import Evaluator
from beryllium_lsp.steps.expressions import EMPTY, Binary, Call, Constant, Expr, Index, New, Operation, walk

Trees: TypeAlias = tuple[Expr, Expr]  # the step's and the statement's, both in the code's terms

_CONCERNED = frozenset({"call", "new", "push", "pop", "peek", "index"})
_PLAIN = frozenset({"index", "var", "num"})


class Allowances:
    def __init__(self, step: Node, node: Node, mapping: Mapping[Expr, Expr], evaluator: Evaluator) -> None:
        self._step, self._node, self._mapping, self._value = step, node, mapping, evaluator.value
        self._images = set(mapping.values())
        self.kept: dict[str, list[int]] = {}  # for a function, the arguments that the listing's has too

    def applied(self, ours: Expr, theirs: Expr) -> Trees:
        if _CONCERNED.isdisjoint(tags(theirs)):
            return ours, theirs
        match ours, theirs:
            case Index(is_field=False), Index(key, Index() as item, True) if key not in self._images:
                if not any(theirs in walk(image) for image in self._images):
                    return self.applied(ours, item)
            case Call(name), Call(other) if name == other:
                ours, theirs = self._without_context(ours, theirs)
            case Constant("empty"), Call(kind) | New(kind) if is_container_type(kind) and not kind.islower():
                if self._images.isdisjoint(variables(theirs)):  # it is given a capacity, or an order
                    return ours, ours
            case Operation("push", (_, _, *_)), Operation("push", (_, _, *_)):
                ours, theirs = self._entries(ours, theirs)
            case Operation("pop" | "peek" as name, held, end), Operation(other, given) if name == other:
                if not (end and self._end_of(theirs, end)):
                    return Operation(name, held), Operation(name, given)
            case Binary(operator, left, right), Binary(other, first, second) if other in MIRRORED:
                is_crossed = len(variables(left) & variables(second)) > len(
                    variables(left) & variables(first)
                )
                if is_crossed and operator in MIRRORED:
                    ours = Binary(MIRRORED[operator], right, left)
        is_comparison = ours.tag in MIRRORED and theirs.tag in MIRRORED
        if (ours.tag != theirs.tag and not is_comparison) or len(ours.operands) != len(theirs.operands):
            return ours, theirs
        pairs = [self.applied(*pair) for pair in zip(ours.operands, theirs.operands, strict=True)]
        return ours.rebuilt([pair[0] for pair in pairs]), theirs.rebuilt([pair[1] for pair in pairs])

    def is_part(self, name: Expr, entry: Expr) -> bool:
        """Whether a variable is taken out of a container's entry, at once or in a statement of its own."""
        block = (node for node in self._node.routine.nodes if node.parent is self._node.parent)
        takers = (node for node in block if entry in variables(node.value) and tags(node.value) <= _PLAIN)
        return name in entry.operands or any(
            name in (node.target, *node.target.operands) for node in takers if node.target.tag != "index"
        )

    def _without_context(self, ours: Expr, theirs: Expr) -> Trees:
        arguments, given = ours.operands, theirs.operands
        if ours.label in self.kept:
            given = tuple(given[at] for at in self.kept[ours.label] if -at <= len(given))
        elif excess := len(arguments) - len(given):
            passed = {self._mapping.get(each, UNKNOWN) for each in self._step.routine.parameters}
            unused = [at for at, each in enumerate(arguments) if each in passed and each not in given]
            spare = () if UNKNOWN in arguments else unused[: max(excess, 0)]
            arguments = tuple(
                each for at, each in enumerate(arguments) if at not in spare and each != UNKNOWN
            )
            given = tuple(each for each in given if not self._is_context(each))
        return ours.rebuilt(arguments), theirs.rebuilt(given)

    def _is_context(self, argument: Expr) -> bool:
        is_foreign = argument not in self._images and self._images.isdisjoint(variables(argument))
        return is_foreign and bool(variables(argument))

    def _entries(self, ours: Expr, theirs: Expr) -> Trees:
        """An entry's parts come in any order, and the code's may have more of them."""
        (holder, *items), (other, *given) = ours.operands, theirs.operands
        given = [part for each in given for part in (each.operands if _is_record(each) else [each])]
        wanted, held = list(map(self._value, items)), list(map(self._value, given))
        if len(given) > 1 and set(wanted) <= set(held):
            return ours.rebuilt([holder]), theirs.rebuilt([other])
        if len(given) == len(items) == 2:
            is_crossed = wanted[0] == held[1] or wanted[1] == held[0]
            return ours.rebuilt([holder, *items[:: -1 if is_crossed else 1]]), theirs.rebuilt([other, *given])
        return ours, theirs

    def _end_of(self, pop: Expr, wanted: str) -> str:
        """A bare `pop` takes from the back of a list, but a heap may have one too."""
        made = (node.statement.step.value for node in self._node.routine.nodes if node.target in pop.operands)
        is_list = any(value == EMPTY or value.tag in ("list", "over") for value in made)
        return "" if wanted in ("min", "max") and pop.label == "back" and not is_list else pop.label


def _is_record(item: Expr) -> bool:
    is_constructed = item.tag == "call" and item.label[:1].isupper() and len(item.operands) > 1
    return is_constructed or item.tag in ("list", "tuple", "new")
