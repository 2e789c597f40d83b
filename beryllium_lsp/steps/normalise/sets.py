"""A set is a table of flags: `add x to S` is `S[x] = true` wherever the code also asks what S holds."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from beryllium_lsp.steps.expressions import FALSE, TRUE, Expr, Index, Operation, Tuple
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


def store_first_entries(body: Sequence[Step]) -> None:
    """`{k: v}` and `[(k, v)]` are read alike. Where the code goes on to store by key, it was the former."""
    steps = list(walk_steps(body))
    tables = {step.target.base for step in steps if type(step.target) is Index}
    for made, step in pairwise(steps):
        match step.value:
            case Operation("push", (table, Tuple((key, item)))) if (
                made.target == table and made.line == step.line
            ):
                if table in tables:
                    step.kind, step.target, step.value = Kind.ASSIGN, Index(table, key), item
