"""The control-flow graph of one procedure."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from beryllium_lsp.steps.expressions import ABSENT, TRUE
from beryllium_lsp.steps.procedures import (
    FALLS_THROUGH,
    LOOP_ELSE,
    LOOPS,
    PASSES_BREAKS,
    Kind,
    Procedure,
    Step,
)

_SIMPLE = frozenset({Kind.ASSIGN, Kind.DO, Kind.PROSE})


@dataclass(slots=True)
class Flow:
    """Nodes are positions in `steps`, which lists each step before those nested in it."""

    procedure: Procedure
    steps: list[Step] = field(default_factory=list)
    parents: list[int] = field(default_factory=list)  # the enclosing step, or -1
    edges: list[tuple[int, int]] = field(default_factory=list)
    entry: int = 0  # the step that runs first
    exits: list[int] = field(default_factory=list)  # the steps after which the procedure may return


def flow_of(procedure: Procedure) -> Flow:
    builder = _Builder(Flow(procedure))
    flow = builder.flow
    flow.exits += builder.block(procedure.body, [], -1)
    flow.entry = builder.first_to_run(0) if flow.steps else 0
    flow.edges += [(node, builder.labels[name]) for node, name in builder.gotos if name in builder.labels]
    return flow


@dataclass(slots=True)
class _Breakable:
    step: Step
    breaks: list[int] = field(default_factory=list)
    continues: list[int] = field(default_factory=list)


class _Builder:
    """Each method takes the nodes that lead into a construct and returns those that lead out of it."""

    def __init__(self, flow: Flow) -> None:
        self.flow = flow
        self.labels: dict[str, int] = {}
        self.gotos: list[tuple[int, str]] = []
        self.breakables: list[_Breakable] = []

    def block(self, block: Sequence[Step], before: list[int], parent: int) -> list[int]:
        flow = self.flow
        for step in block:
            node, kind = len(flow.steps), step.kind
            flow.steps.append(step)
            flow.parents.append(parent)
            is_simple = kind in _SIMPLE
            if not is_simple and kind is Kind.REPEAT:
                before = self.repeat(step, node, before)
            elif step.label == LOOP_ELSE and kind is Kind.IF and not step.tail:
                before = self.loop_else(step, node, before)
            else:
                for source in before:
                    flow.edges.append((source, node))
                before = [node] if is_simple else self.control(step, node)
        return before

    def control(self, step: Step, node: int) -> list[int]:
        match step.kind:
            case Kind.IF:
                return list(
                    dict.fromkeys(self.block(step.body, [node], node) + self.block(step.tail, [node], node))
                )
            case Kind.WHILE | Kind.FOR:
                return self.loop(step, node)
            case Kind.SWITCH:
                return self.switch(step, node)
            case Kind.TRY:
                return self.attempt(step, node)
            case Kind.RETURN:
                self.flow.exits.append(node)
            case Kind.THROW:
                pass  # a surrounding try links it to the handlers; otherwise nothing follows
            case Kind.BREAK | Kind.CONTINUE:
                return self.jump(step, node)
            case Kind.GOTO:
                self.gotos.append((node, step.label))
            case _:
                if step.kind is Kind.LABEL:
                    self.labels[step.label] = node
                return self.block(step.body, [node], node)
        return []

    def link(self, sources: list[int], node: int) -> None:
        self.flow.edges += [(source, node) for source in sources]

    def first_to_run(self, node: int) -> int:
        steps = self.flow.steps
        while steps[node].kind is Kind.REPEAT and steps[node].body:
            node += 1
        return node

    def loop_body(self, step: Step, node: int, before: list[int]) -> list[int]:
        """Link the body back to the loop's test, and return its breaks."""
        self.breakables.append(loop := _Breakable(step))
        ends = self.block(step.body, before, node)
        self.breakables.pop()
        self.link(self.block(step.tail, ends + loop.continues, node), node)
        return loop.breaks if step.value == TRUE else [node, *loop.breaks]

    def loop(self, step: Step, node: int) -> list[int]:
        return self.loop_body(step, node, [node])

    def repeat(self, step: Step, node: int, before: list[int]) -> list[int]:
        return self.loop_body(step, node, [*before, node])

    def loop_else(self, step: Step, node: int, before: list[int]) -> list[int]:
        breaks = [source for source in before if self.flow.steps[source].kind is Kind.BREAK]
        self.link([source for source in before if source not in breaks], node)
        return self.block(step.body, [node], node) + breaks

    def switch(self, step: Step, node: int) -> list[int]:
        self.breakables.append(switch := _Breakable(step))
        ends: list[int] = []
        fallen: list[int] = []
        for case in step.body:
            fallen = self.block([case], [node, *fallen], node)
            if case.label != FALLS_THROUGH:
                ends += fallen
                fallen = []
        self.breakables.pop()
        unmatched = [] if any(case.value == ABSENT for case in step.body) else [node]
        return ends + fallen + switch.breaks + unmatched

    def attempt(self, step: Step, node: int) -> list[int]:
        ends = self.block(step.body, [node], node)
        steps = self.flow.steps
        # Any step may raise; the try itself stands for them, which keeps the graph linear in size.
        raising = [node, *(n for n in range(node + 1, len(steps)) if steps[n].kind is Kind.THROW)]
        for handler in step.tail:
            ends = ends + self.block([handler], raising, node)
        return ends

    def jump(self, step: Step, node: int) -> list[int]:
        for outer in reversed(self.breakables):
            is_loop = outer.step.kind in LOOPS
            is_nearest = is_loop or (step.kind is Kind.BREAK and outer.step.label != PASSES_BREAKS)
            if (outer.step.label == step.label) if step.label else is_nearest:
                (outer.breaks if step.kind is Kind.BREAK else outer.continues).append(node)
                return []
        return [node]  # a selection can cut a jump off from its loop
