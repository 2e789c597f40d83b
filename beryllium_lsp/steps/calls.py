"""Calls in steps, and those that stay within one file."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from beryllium_lsp.steps.expressions import Call, Field, Method, Variable, bare, walk
from beryllium_lsp.steps.flow import Flow
from beryllium_lsp.steps.procedures import CallSite, Procedure, Step

# On an object of unknown type, these are far likelier to be a standard container's than the project's own.
LIBRARY_METHODS = frozenset(
    """
    add append at back begin clear clone contains copy count delete empty end equals erase extend filter find
    first front get has hasNext hashCode index indexOf insert isEmpty is_empty items iter iterator join keys
    last len length map max min next offer peek poll pop push push_back put read remove replace reverse set
    size slice sort split swap toString top update values write Add Clear Contains Remove ToString
    """.split()
)
LIBRARY_SPACES = frozenset(
    "Array Arrays Collections JSON Math Number Object Objects String System math np std super".split()
)
# Keeps resolution linear in a generated file where thousands of classes have the same methods.
_MAX_NAMESAKES = 100


def call_of(node: Call | Method) -> CallSite:
    if isinstance(node, Call):
        return CallSite(node.name, "", len(node.arguments))
    receiver = bare(node.receiver)
    is_named = isinstance(receiver, (Variable, Field))
    return CallSite(node.name, receiver.label if is_named else "?", len(node.arguments))


def calls_in(step: Step) -> Iterator[CallSite]:
    if step.calls is not None:
        return iter(step.calls)
    nodes = (node for part in (step.target, step.value) for node in walk(part))
    return (call_of(node) for node in nodes if isinstance(node, (Call, Method)))


def accepts(procedure: Procedure, arity: int) -> bool:
    count = len(procedure.parameters)
    return procedure.variadic or count - procedure.optional_parameters <= arity <= count


def local_calls(flows: Sequence[Flow]) -> list[tuple[int, int]]:
    """Calls between the given flows, as (number of the step over all flows, number of the callee)."""
    named: dict[str, dict[int, Procedure]] = defaultdict(dict)
    for number, flow in enumerate(flows):
        named[flow.procedure.name][number] = flow.procedure
    found = []
    first = 0
    for flow in flows:
        for position, step in enumerate(flow.steps, first):
            for call in calls_in(step):
                namesakes = named.get(call.name)
                if namesakes and (callee := _callee(flow.procedure, call, namesakes)) is not None:
                    found.append((position, callee))
        first += len(flow.steps)
    return found


def _callee(caller: Procedure, call: CallSite, namesakes: Mapping[int, Procedure]) -> int | None:
    """The one procedure in the nearest scope that fits the call."""
    name, receiver, arity = call
    if len(namesakes) > _MAX_NAMESAKES:
        return None
    fitting = {n: each for n, each in namesakes.items() if accepts(each, arity)} or namesakes
    scopes = {"": (caller.name, caller.scope, ""), "self": (caller.scope,)}.get(receiver, (receiver,))
    for scope in scopes:
        if nearest := [n for n, each in fitting.items() if each.scope == scope]:
            return nearest[0] if len(nearest) == 1 else None
    is_foreign = receiver in LIBRARY_SPACES or (receiver and name in LIBRARY_METHODS)
    return next(iter(fitting)) if len(fitting) == 1 and not is_foreign else None
