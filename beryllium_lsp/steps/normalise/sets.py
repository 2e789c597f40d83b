"""A set is a table of flags: `add x to S` is `S[x] = true` wherever the code also asks what S holds."""

from __future__ import annotations

from collections.abc import Sequence

from beryllium_lsp.steps.expressions import FALSE, TRUE, Expr, Index, Operation
from beryllium_lsp.steps.procedures import Kind, Step, walk_steps


def mark_members(body: Sequence[Step], sets: set[Expr]) -> None:
    steps = [step for step in walk_steps(body) if type(step.value) is Operation]
    # What is also popped is a queue or a stack first.
    flagged = sets - {step.value.operands[0] for step in steps if step.value.tag == "pop"}
    for step in steps:
        match step.kind, step.value:
            case Kind.DO, Operation("push" | "remove" as change, (holder, item)) if holder in flagged:
                step.kind, step.target = Kind.ASSIGN, Index(holder, item)
                step.value = TRUE if change == "push" else FALSE
