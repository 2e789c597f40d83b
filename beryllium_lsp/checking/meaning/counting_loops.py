"""Loops over the items of a collection, where one side counts through it or gives it another name."""

from __future__ import annotations

from collections.abc import Set

from beryllium_lsp.checking.form.nodes import Node
from beryllium_lsp.checking.form.trees import plus, substituted, tags, variables, whole_number
from beryllium_lsp.checking.meaning.edits import Edit
from beryllium_lsp.checking.meaning.shifts import COUNT_FROM_ONE
from beryllium_lsp.checking.meaning.translation import Translation
from beryllium_lsp.steps.expressions import (
    ONE,
    ZERO,
    Assign,
    Binary,
    Expr,
    Index,
    Number,
    Operation,
    Variable,
)

_WHOLE = frozenset({"var", "index", "call"})  # no slice, filter or arithmetic leaves items out


def ways_to_skip(loop: Node) -> list[Edit] | None:
    """How a loop departs from visiting each position once. None if it does not count up to a size."""
    if not (loop.start and loop.update) or loop.routine.language in COUNT_FROM_ONE:
        return None
    counter, first, update = loop.update.target, loop.start.value, loop.update.value
    match loop.value, update:
        case Binary(">" | ">=", left, bound), Binary("+", _, Number()) if (left, first) == (counter, ZERO):
            return [Edit("comparison", loop.value, Binary("<", left, bound))]
        case Binary("<" | "<=" | "!=" as operator, left, bound), Binary("+" | "-", _, Number()) if (
            left == counter
        ):
            size, excess = _size_and_excess(bound)
        case _:
            return None
    is_size = substituted(size, loop.known).tag in ("length", "call") or size not in loop.routine.assigned
    if operator != "!=" and update.tag == "-":
        return [Edit("operator", update, Binary("+", *update.operands))]
    is_stretch = tags(first) <= _WHOLE and tags(bound) <= _WHOLE and operator != "<="  # as between iterators
    if not is_stretch and (not is_size or whole_number(first) is None or whole_number(size) is not None):
        return None
    edits = []
    if first != ZERO and not is_stretch:
        edits.append(Edit("constant", first, ZERO, (Assign(counter, first), Assign(counter, ZERO))))
    if excess + (operator == "<="):
        edits.append(Edit("offset", loop.value, Binary("<", counter, size)))
    if update != plus(counter, 1):
        edits.append(Edit("offset", update, Binary("+", counter, ONE)))
    return edits


def _size_and_excess(bound: Expr) -> tuple[Expr, int]:
    match bound:
        case Binary("+" | "-" as sign, size, amount) if (number := whole_number(amount)) is not None:
            return size, number if sign == "+" else -number
    return bound, 0


def takes_the_same_items(translation: Translation) -> bool:
    """Whether a for-each loop of the code runs over what the step does, as far as inputs can be told."""
    step, loop, mapping = translation.step, translation.node, translation.mapping
    items = substituted(loop.value, {k: v for k, v in loop.known.items() if k not in mapping.values()}, 2)
    if loop.head != "each" or not tags(items) <= _WHOLE:
        return False
    if step.head == "each":
        inputs = variables(step.value) - step.routine.changed
        chosen = [mapping.get(name) for name in variables(step.value) - inputs]
        if not all(each and variables(each) <= variables(items) for each in chosen):
            return False
        if not chosen and not loop.routine.items.isdisjoint(variables(items)):
            return False
        images = [mapping.get(name) for name in variables(step.target)]
    elif step.start and step.update and _counts_all(step, step.start.value, step.update):
        counter = step.update.target
        images = [
            image
            for term, image in mapping.items()
            if term == counter or (isinstance(term, Index) and term.position == counter)
        ]
    else:
        return False
    return any(image and comes_from(image, variables(loop.target), loop) for image in images)


def _counts_all(loop: Node, first: Expr, update: Node) -> bool:
    """As `for i = 1 to n` and `for i = 0 to n - 1` do."""
    match loop.value:
        case Binary("<=" | "<" as operator, _, Variable() | Operation("length")):
            return first == (ONE if operator == "<=" else ZERO) and update.value == plus(update.target, 1)
    return False


def comes_from(item: Expr, sources: Set[Expr], loop: Node) -> bool:
    """Whether a term holds one of some variables, or is worked out from them in a loop's own block."""
    made = set(sources)
    for node in loop.routine.nodes:
        if node.parent is loop and node.target.tag != "index" and not made.isdisjoint(variables(node.value)):
            made |= variables(node.target)
    return not made.isdisjoint(variables(item))
