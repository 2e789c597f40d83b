"""The graph as networkx has it, and as GraphML."""

import subprocess
import sys

import networkx
import pytest

from beryllium_lsp import QueryError
from beryllium_lsp.workspace.graphs import control_flow_graph

CODE = "def f(n):\n    if n:\n        g(n)\ndef g(n):\n    return n"


def test_a_path_leads_through_a_call(tmp_path):
    (tmp_path / "a.py").write_text(CODE)
    graph = control_flow_graph(tmp_path / "a.py")
    (end,) = (node for node, text in graph.nodes(data="text") if text == "return n")
    path = networkx.shortest_path(graph, 0, end)
    assert [graph.nodes[node]["procedure"] for node in path] == ["f", "f", "f", "g", "g"]
    assert [graph.edges[edge]["kind"] for edge in networkx.utils.pairwise(path)] == [
        "flow",
        "flow",
        "call",
        "flow",
    ]
    assert len(control_flow_graph(tmp_path / "a.py", function="g")) == 3


def test_the_loop_of_a_listing_is_a_cycle():
    graph = control_flow_graph("halve.pcode", "Halve(n)\n    while n > 1\n        n = n / 2\n    return n\n")
    (cycle,) = networkx.simple_cycles(graph)
    assert sorted(graph.nodes[node]["line"] for node in cycle) == [2, 3]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("absent.py",), "no such file"),
        (("absent.pcode",), "no such file"),
        (("a.py", CODE, "ff"), "did you mean f"),
    ],
)
def test_what_cannot_be_drawn_says_why(arguments, message):
    with pytest.raises(QueryError, match=message):
        control_flow_graph(*arguments)


def test_graphml_opens_whatever_the_text_holds(tmp_path):
    (tmp_path / "a.py").write_text("def f():\n    x = '<é&\x1b\uffff'\n", encoding="utf-8")
    command = [sys.executable, "-m", "beryllium_lsp.cli", "graph", tmp_path / "a.py", "--format", "graphml"]
    graph = networkx.parse_graphml(subprocess.run(command, capture_output=True, check=True).stdout)
    assert [text for _, text in graph.nodes(data="text")] == ["f()", "x = '<é&\\x1b\ufffd'", "end"]
