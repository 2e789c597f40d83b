"""One form for code that means the same, applied to pseudo code and source alike.

The result is for comparing, never for running: it forgets what differs between implementations of one
algorithm, such as integer against real division. Fields, getters and membership all become an
`Index`, and what every library has becomes an `Operation`. It holds no `Field`, `Method`, `Keyword`, `Cast`,
`Over`, `Assign` or `Post`, and none of the operators `deref`, `in`, `//`, `>>>`, `>` and `>=`.
"""

from __future__ import annotations

from beryllium_lsp.steps.normalise.arrays import subscript_calls
from beryllium_lsp.steps.normalise.blocks import normalise_block
from beryllium_lsp.steps.normalise.recursion import unroll_tail_calls
from beryllium_lsp.steps.normalise.sets import mark_members, store_first_entries
from beryllium_lsp.steps.normalise.statements import Context
from beryllium_lsp.steps.procedures import Kind, Procedure


def normalise(procedure: Procedure) -> Procedure:
    context = Context(procedure)
    body = normalise_block(procedure.body, context, depth=0, skip=Kind.RETURN)
    if context.arrays:
        subscript_calls(body, context.arrays)
    if context.has_list_literal:
        store_first_entries(body)
    if context.sets:
        mark_members(body, context.sets)
    if context.self_calls:
        body = unroll_tail_calls(body, procedure, context.self_calls)
    return procedure.with_body(body)
