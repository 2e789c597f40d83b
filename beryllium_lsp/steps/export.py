"""The interprocedural control-flow graph of some procedures, for networkx or as text."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator, Sequence
from dataclasses import asdict, dataclass, field
from itertools import accumulate
from typing import TYPE_CHECKING

from beryllium_lsp.steps.calls import local_calls
from beryllium_lsp.steps.display import printable
from beryllium_lsp.steps.flow import Flow, flow_of
from beryllium_lsp.steps.procedures import LOOPS, Kind, Procedure, Step, outline

if TYPE_CHECKING:
    import networkx

_MAX_LABEL = 80
_TESTS = frozenset(kind.name.lower() for kind in (Kind.IF, Kind.SWITCH, *LOOPS))
_ENDS = ("entry", "exit")


@dataclass(frozen=True, slots=True)
class _Node:
    id: int
    procedure: int
    kind: str  # "entry", "exit" or the kind of a step
    line: int
    text: str


@dataclass(frozen=True, slots=True)
class _Edge:
    source: int
    target: int
    kind: str = "flow"  # or "call" or "return"
    label: str = ""  # "yes" or "no" after a test


@dataclass(slots=True)
class _Graph:
    procedures: list[dict[str, str | int]] = field(default_factory=list)
    nodes: list[_Node] = field(default_factory=list)
    edges: list[_Edge] = field(default_factory=list)

    def groups(self) -> Iterator[tuple[int, str, list[_Node]]]:
        for number, procedure in enumerate(self.procedures):
            nodes = self.nodes[int(procedure["entry"]) : int(procedure["exit"]) + 1]
            yield number, str(procedure["name"]) or "(top level)", nodes


def export_graph(procedures: Sequence[Procedure], format: str) -> str:
    if format not in _WRITERS:
        raise ValueError(f"unknown graph format {format!r}; use one of {', '.join(_WRITERS)}")
    return "\n".join(_WRITERS[format](_graph_of(procedures))) + "\n"


def as_digraph(procedures: Sequence[Procedure]) -> networkx.DiGraph:
    return _digraph(_graph_of(procedures), str)


def _graph_of(procedures: Sequence[Procedure]) -> _Graph:
    """Each procedure has an entry and an exit node; a call leads to the one and returns from the other."""
    flows = [flow_of(procedure) for procedure in procedures]
    graph = _Graph()
    for flow in flows:
        _add(graph, flow)
    steps = [node.id for node in graph.nodes if node.kind not in _ENDS]
    entries = list(accumulate((len(flow.steps) + 2 for flow in flows), initial=0))
    for step, callee in dict.fromkeys(local_calls(flows)):
        graph.edges.append(_Edge(steps[step], entries[callee], "call"))
        graph.edges.append(_Edge(entries[callee + 1] - 1, steps[step], "return"))
    return graph


def _add(graph: _Graph, flow: Flow) -> None:
    own, number, entry = flow.procedure, len(graph.procedures), len(graph.nodes)
    first, end = entry + 1, entry + 1 + len(flow.steps)
    name = ".".join(filter(None, (own.scope, own.name)))
    graph.procedures.append(
        {"name": name, "line": own.line, "end_line": own.end_line, "entry": entry, "exit": end}
    )
    signature = f"{own.name}({', '.join(own.parameters)})" if own.name else "start"
    graph.nodes.append(_Node(entry, number, "entry", own.line, signature))
    for node, step in enumerate(flow.steps, first):
        graph.nodes.append(_Node(node, number, step.kind.name.lower(), step.line, _text(step)))
    graph.nodes.append(_Node(end, number, "exit", own.end_line, "end"))
    graph.edges.append(_Edge(entry, first + flow.entry))
    for source, target in dict.fromkeys([*flow.edges, *((step, len(flow.steps)) for step in flow.exits)]):
        graph.edges.append(_Edge(first + source, first + target, label=_outcome(flow, source, target)))


def _text(step: Step) -> str:
    return step.text or outline([Step(step.kind, 0, 0, step.value, step.target, label=step.label)])[0]


def _outcome(flow: Flow, source: int, target: int) -> str:
    """A REPEAT gets none: its test may be written `until` or `while`."""
    step = flow.steps[source]
    if step.kind not in (Kind.IF, Kind.WHILE) or not step.body:
        return ""
    first = source + 1
    while flow.steps[first].kind is Kind.REPEAT and flow.steps[first].body:
        first += 1
    return "yes" if target == first else "no"


def _label(text: str) -> str:
    text = " ".join(text.split())
    return printable(text if len(text) <= _MAX_LABEL else text[: _MAX_LABEL - 1] + "…")


def _mermaid(graph: _Graph) -> Iterator[str]:
    def quoted(text: str) -> str:
        # These would end the label, or start HTML, Markdown, maths, a directive or an entity.
        return '"' + "".join(f"#{ord(c)};" if c in '"#$%&*:<>\\`' else c for c in _label(text) or " ") + '"'

    yield "flowchart TD"
    for number, name, nodes in graph.groups():
        yield f"  subgraph p{number} [{quoted(name)}]"
        for node in nodes:
            opening, closing = (
                ("([", "])") if node.kind in _ENDS else ("{{", "}}") if node.kind in _TESTS else "[]"
            )
            yield f"    n{node.id}{opening}{quoted(node.text)}{closing}"
        yield "  end"
    for edge in graph.edges:
        arrow = f"-.->|{edge.kind}|" if edge.kind != "flow" else f"-->|{edge.label}|" if edge.label else "-->"
        yield f"  n{edge.source} {arrow} n{edge.target}"


def _dot(graph: _Graph) -> Iterator[str]:
    def quoted(text: str) -> str:
        return '"' + _label(text).replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;") + '"'

    yield "digraph icfg {"
    for number, name, nodes in graph.groups():
        yield f"  subgraph cluster_{number} {{"
        yield f"    label={quoted(name)};"
        for node in nodes:
            shape = "oval" if node.kind in _ENDS else "hexagon" if node.kind in _TESTS else "box"
            yield f"    n{node.id} [shape={shape}, label={quoted(node.text)}];"
        yield "  }"
    for edge in graph.edges:
        style = f' [label="{edge.label}"]' if edge.label else ""
        style = style if edge.kind == "flow" else f' [style=dashed, label="{edge.kind}"]'
        yield f"  n{edge.source} -> n{edge.target}{style};"
    yield "}"


def _json(graph: _Graph) -> Iterator[str]:
    yield json.dumps(asdict(graph))


def _digraph(graph: _Graph, written: Callable[[str], str]) -> networkx.DiGraph:
    import networkx  # slow to import, and a search never needs it

    digraph = networkx.DiGraph()
    for node in graph.nodes:
        name = written(str(graph.procedures[node.procedure]["name"]))
        digraph.add_node(node.id, kind=node.kind, line=node.line, text=written(node.text), procedure=name)
    for edge in graph.edges:
        digraph.add_edge(edge.source, edge.target, kind=edge.kind, label=edge.label)
    return digraph


def _graphml(graph: _Graph) -> Iterator[str]:
    from networkx import generate_graphml

    def allowed_in_xml(text: str) -> str:
        return printable(" ".join(text.split())).replace("\ufffe", "\ufffd").replace("\uffff", "\ufffd")

    yield from generate_graphml(_digraph(graph, allowed_in_xml))


_WRITERS: dict[str, Callable[[_Graph], Iterator[str]]] = {
    "mermaid": _mermaid,
    "dot": _dot,
    "json": _json,
    "graphml": _graphml,
}
