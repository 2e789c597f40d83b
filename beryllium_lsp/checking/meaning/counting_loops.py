"""`for each x in S`, where the code counts through S."""

from __future__ import annotations

from beryllium_lsp.checking.form.nodes import Node
from beryllium_lsp.checking.form.trees import plus, substituted, whole_number
from beryllium_lsp.checking.meaning.edits import Edit
from beryllium_lsp.checking.meaning.shifts import COUNT_FROM_ONE
from beryllium_lsp.steps.expressions import ONE, ZERO, Assign, Binary, Expr, Number


def ways_to_skip(loop: Node) -> list[Edit] | None:
    """How a loop departs from visiting each position once. None if it does not count up to a size."""
    if not (loop.start and loop.update) or loop.routine.language in COUNT_FROM_ONE:
        return None
    counter, first, update = loop.update.target, loop.start.value, loop.update.value
    match loop.value, update:
        case Binary("<" | "<=" | "!=" as operator, left, bound), Binary("+" | "-", _, Number()) if (
            left == counter
        ):
            size, excess = _size_and_excess(bound)
        case _:
            return None
    is_size = substituted(size, loop.known).tag in ("length", "call") or size not in loop.routine.assigned
    if not is_size or whole_number(first) is None or whole_number(size) is not None:
        return None
    edits = []
    if first != ZERO:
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
