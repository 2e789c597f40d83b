"""The shapes of a procedure: those within each step, and those that relate steps to each other."""

from __future__ import annotations

from array import array
from dataclasses import dataclass, field

from beryllium_lsp.features.elementwise import vector_form
from beryllium_lsp.features.memo import Memo
from beryllium_lsp.features.temporaries import inline_temporaries
from beryllium_lsp.features.trees import HASH_MASK, Family, Trees, trees_of
from beryllium_lsp.steps.expressions import Expr, Operation, Variable
from beryllium_lsp.steps.flow import Flow
from beryllium_lsp.steps.procedures import LOOPS, Step

# A variable's new role is paired with this many of its latest ones.
_ROLE_MEMORY = 5
_MAX_LOOP_DEPTH = 3
_NESTING, _CONTEXT, _FLOW = int(Family.NESTING), int(Family.CONTEXT), int(Family.FLOW)


@dataclass(slots=True)
class ShapeRows:
    """Rows for any number of procedures. Variables are numbered within their procedure."""

    shapes: array[int] = field(default_factory=lambda: array("I"))  # may repeat within a step
    shapes_per_step: list[int] = field(default_factory=list)
    variables: list[int] = field(default_factory=list)
    roles: list[int] = field(default_factory=list)
    sides: list[int] = field(default_factory=list)
    tallies: list[int] = field(default_factory=list)
    uses_per_step: list[int] = field(default_factory=list)
    written: list[int] = field(default_factory=list)  # the variable that each step changes, or -1
    loop_depths: list[int] = field(default_factory=list)

    def add(self, flow: Flow) -> None:
        loops, depths = _enclosing_loops(flow)
        self.loop_depths += depths
        inlined = inline_temporaries(flow, loops)
        trees: list[Trees] = []
        numbers: dict[str | None, int] = {}
        history: dict[Expr, list[int]] = {}
        latest_in: dict[int, Trees] = {}  # the last step seen in each block
        shapes, variables, all_roles, sides = self.shapes, self.variables, self.roles, self.sides
        add = shapes.append
        for step, parent, loop, depth, expanded in zip(
            flow.steps, flow.parents, loops, depths, inlined, strict=True
        ):
            own = trees_of(step.kind, step.target, step.value)
            trees.append(own)
            start = len(shapes)
            shapes.frombytes(own.shapes)
            uses = own.uses
            if expanded:
                other = trees_of(step.kind, *expanded)
                shapes.frombytes(other.shapes)
                uses = tuple({use[:2]: use for use in (*uses, *other.uses)}.values())
            if depth and (vector := vector_form(flow, loop, *(expanded or (step.target, step.value)))):
                shapes.frombytes(trees_of(step.kind, *vector).shapes)
            if depth:
                shapes.frombytes(_nested[min(depth, _MAX_LOOP_DEPTH), own.operators])
            if parent >= 0:
                outer = trees[parent]
                add(hash((1, outer.outline, own.outline)) & HASH_MASK | _CONTEXT)
                add(hash((1, outer.detail, own.detail)) & HASH_MASK | _CONTEXT)
            if previous := latest_in.get(parent):
                add(hash((2, previous.outline, own.outline)) & HASH_MASK | _CONTEXT)
                add(hash((2, previous.detail, own.detail)) & HASH_MASK | _CONTEXT)
            latest_in[parent] = own
            count = len(variables)
            for name, role, side in uses:
                roles = history.get(name)
                if roles is None:
                    history[name] = [role]
                elif role not in roles:
                    for old in roles[-_ROLE_MEMORY:]:
                        add(hash((role + old, 0)) & HASH_MASK | _FLOW)
                    roles.append(role)
                if type(name) is Variable:
                    variables.append(numbers.setdefault(name.name, len(numbers)))
                    all_roles.append(role)
                    sides.append(side)
            self.uses_per_step.append(len(variables) - count)
            self.tallies.append(own.tally)
            self.written.append(numbers.get(_written(step), -1))
            self.shapes_per_step.append(len(shapes) - start)


def _written(step: Step) -> str | None:
    """The name of the variable that a step changes."""
    value = step.value
    changed = value if type(value) is Operation and value.name in ("push", "swap") else step.target
    while operands := changed.operands:
        changed = operands[0]
    return changed.name if type(changed) is Variable else None


def _nesting(key: tuple[int, tuple[int, ...]]) -> bytes:
    level, operators = key
    return array("I", [hash((level, part)) & HASH_MASK | _NESTING for part in operators]).tobytes()


_nested = Memo(_nesting)


def _enclosing_loops(flow: Flow) -> tuple[list[int], list[int]]:
    """For each step, the innermost loop around it (or -1), and how many there are."""
    loops: list[int] = []
    depths: list[int] = []
    for parent in flow.parents:
        is_loop = parent >= 0 and flow.steps[parent].kind in LOOPS
        loops.append(parent if is_loop or parent < 0 else loops[parent])
        depths.append(0 if parent < 0 else depths[parent] + is_loop)
    return loops, depths
