"""`Queue<int> waiting;` is lowered to no step, yet it is where the code does `Q = an empty queue`."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace

from beryllium_lsp.steps.expressions import EMPTY, Variable
from beryllium_lsp.steps.procedures import Kind, Procedure, Step, walk_steps

# A capital or a template marks a type whose values start empty, unlike `int`.
_DECLARATION = re.compile(r"\s*(?:const |typename )?(?:[\w:]+<[^;=()]*>|[A-Z][\w:]*)\s+([a-zA-Z_]\w*)\s*;")
_LONGEST = 200


def with_declarations(procedure: Procedure, lines: Sequence[str]) -> Procedure:
    """For C++."""
    taken = {step.line for step in walk_steps(procedure.body)}
    found = [
        Step(Kind.ASSIGN, number, number, EMPTY, Variable(declared[1]), text=declared[0].strip())
        for number, text in enumerate(lines[procedure.line : procedure.end_line], procedure.line + 1)
        if number not in taken and (declared := _DECLARATION.match(text[:_LONGEST]))
    ]
    return replace(procedure, body=_among(procedure.body, found)) if found else procedure


def _among(block: Sequence[Step], declarations: Sequence[Step]) -> Sequence[Step]:
    if not declarations:
        return block
    steps: list[Step] = []
    waiting = list(declarations)
    for step in block:
        steps += [each for each in waiting if each.line < step.line]
        inner = [each for each in waiting if step.line <= each.line <= step.end_line]
        waiting = [each for each in waiting if each.line > step.end_line]
        if inner and step.body:  # otherwise they are those of a closure
            first = [each for each in inner if step.kind is not Kind.IF or each.line < step.body[-1].end_line]
            step = replace(step, body=_among(step.body, first), tail=_among(step.tail, inner[len(first) :]))
        steps.append(step)
    return [*steps, *waiting]
