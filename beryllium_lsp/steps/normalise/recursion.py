"""A procedure that only calls itself last is a loop."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from beryllium_lsp.steps.expressions import TRUE, Other, Variable
from beryllium_lsp.steps.normalise.statements import derived
from beryllium_lsp.steps.procedures import Kind, Procedure, Step


def unroll_tail_calls(body: list[Step], procedure: Procedure, self_calls: int) -> list[Step]:
    """Turn each tail call into assignments to the parameters, unless other calls recurse too."""
    tails = list(_tail_calls(body, is_last=True))
    if len(tails) != self_calls or not procedure.parameters:
        return body
    for block, call in tails:
        updates = [
            derived(call, Kind.ASSIGN, argument, Variable(name))
            for name, argument in zip(procedure.parameters, call.value.operands, strict=False)
            if argument != Variable(name)
        ] or [derived(call, Kind.CONTINUE, call.target)]
        updates[0].calls = call.calls
        position = next(n for n, step in enumerate(block) if step is call)
        block[position : position + 1] = updates
    # The loop stands where the last call does, since that is the line that repeats.
    last_call = tails[-1][1]
    return [derived(last_call, Kind.WHILE, TRUE, last_call.target, *body)]


def _tail_calls(block: list[Step], is_last: bool) -> Iterator[tuple[list[Step], Step]]:
    for position, step in enumerate(block):
        ends = is_last and _nothing_in(block[position + 1 : position + 2])
        if step.value.tag == "recurse" and (step.kind is Kind.RETURN or (step.kind is Kind.DO and ends)):
            yield block, step
        elif step.kind is Kind.IF:
            step.body, step.tail = list(step.body), list(step.tail)
            yield from _tail_calls(step.body, ends)
            yield from _tail_calls(step.tail, ends)


def _nothing_in(rest: Sequence[Step]) -> bool:
    return not rest or (rest[0].kind is Kind.RETURN and isinstance(rest[0].value, Other))
