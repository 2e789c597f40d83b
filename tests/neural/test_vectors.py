import heapq
from pathlib import Path

import numpy as np
import pytest
import torch

from beryllium_lsp.features.describe import describe, describe_flows
from beryllium_lsp.features.schema import Column
from beryllium_lsp.features.vectors import vector_columns
from beryllium_lsp.features.vectors.blocks import BLOCK_COLUMNS, UNIT
from beryllium_lsp.features.vectors.columns import initial_blocks
from beryllium_lsp.features.vectors.context import whole_vectors
from beryllium_lsp.features.vectors.graph import graph_input, graph_output, icfg_edges
from beryllium_lsp.features.vectors.maths import OPERATOR_CLASSES, operator_counts
from beryllium_lsp.pseudocode import read_document
from beryllium_lsp.source import read_source
from beryllium_lsp.steps.calls import local_calls
from beryllium_lsp.steps.flow import flow_of
from beryllium_lsp.steps.normalise import normalise
from beryllium_lsp.training.graph_autoencoder import GraphEncoder
from beryllium_lsp.workspace.models import load_model

CODE = """
int lone(void) { return 7; }
int halve(int n) { int h = n / 2; return h; }
int count(int n) {
    int total = 0;
    while (n > 1) { n = halve(n); total = total + 1; }
    return total;
}
"""


def flows_of(code):
    return [flow_of(normalise(procedure)) for procedure in read_source(code, "a.c").procedures]


def counts_of(procedure):
    counts = operator_counts(normalise(procedure).body[:1])[0].tolist()
    return {name: count for name, count in zip(OPERATOR_CLASSES, counts, strict=True) if count}


@pytest.mark.parametrize(
    ("code", "pseudo_code", "expected"),
    [
        ("x = a[i] * b[j]", "x ← a[i] × b[j]", {"dereference": 2, "multiply or divide": 1}),
        ("x = a % b - c", "x ← (a mod b) − c", {"modulo": 1, "add or subtract": 1}),
        ("x = a ^ b", "x ← a xor b", {"bitwise": 1}),
        ("x = a <= b && c != d", "x ← a ≤ b and c ≠ d", {"logical": 1, "relational": 2}),
        ("x = y", "x ← y", {}),
    ],
)
def test_both_sides_count_the_same_operators(code, pseudo_code, expected):
    assert counts_of(read_source(f"void f() {{ {code}; }}", "a.c").procedures[0]) == expected
    assert counts_of(read_document(f"procedure P()\n    {pseudo_code}").queries[0].procedures[0]) == expected


def test_a_call_joins_its_step_to_the_callee():
    flows = flows_of(CODE)
    texts = [step.text for flow in flows for step in flow.steps]
    edges = {(texts[a], texts[b]) for a, b in icfg_edges(flows, local_calls(flows)).T}
    assert any("halve(n)" in a and "n / 2" in b for a, b in edges)
    assert edges == {(b, a) for a, b in edges}
    assert not any("7" in a for a, _ in edges)


def test_numpy_gives_the_vectors_that_torch_gives():
    model, flows = load_model(), flows_of(CODE)
    blocks = initial_blocks([step for flow in flows for step in flow.steps], model.parts["text"])
    features = graph_input(blocks, flows, describe_flows(flows, (), "", model)[Column.PROCEDURE_GIST])
    edges = icfg_edges(flows, local_calls(flows))
    encoder, part = GraphEncoder(features.shape[1]), model.parts["graph"]
    for number, layer in enumerate((encoder.first, encoder.second), 1):
        layer.lin.weight.data = torch.from_numpy(part[f"weight{number}"].T)
        layer.bias.data = torch.from_numpy(part[f"bias{number}"])
    expected = encoder(torch.from_numpy(features), torch.from_numpy(edges)).detach().numpy()
    assert np.abs(expected).max() > 0.1
    assert graph_output(features, edges, part) == pytest.approx(expected, abs=1e-4)
    assert graph_output(features, edges, encoder.export()) == pytest.approx(expected, abs=1e-4)


def test_only_the_graph_block_depends_on_the_neighbours():
    def first_step(code):
        tables = describe(read_source(code, "a.c").procedures, (), "a.c", load_model())
        return {
            name: whole_vectors(tables, load_model())[column][0] / UNIT
            for name, column in BLOCK_COLUMNS.items()
        }

    one = first_step("void f() { g = a + b; while (g < n) g = g * g; }")
    other = first_step('void f() { g = a + b; puts("done"); }')
    assert one["text"] @ other["text"] == pytest.approx(1, abs=0.02)
    assert one["maths"] @ other["maths"] == pytest.approx(1, abs=0.02)
    assert one["graph"] @ other["graph"] < 0.95


def test_a_file_with_no_steps_has_empty_columns():
    tables = describe(read_source("void f() {}", "a.c").procedures, (), "a.c", load_model())
    assert [len(block) for block in whole_vectors(tables, load_model()).values()] == [0, 0, 0]


def test_the_second_stage_gives_the_vectors_that_training_sees():
    model = load_model()
    flows = [
        flow_of(normalise(each)) for each in read_source(Path(heapq.__file__).read_text(), "a.py").procedures
    ]
    tables, calls = describe_flows(flows, (), "", model), local_calls(flows)
    at_once = vector_columns(flows, calls, tables[Column.PROCEDURE_GIST], model)[Column.STEP_GRAPH_VECTOR]
    second = whole_vectors(tables, model)[Column.STEP_GRAPH_VECTOR]
    assert len(calls) > 10 and np.abs(second - at_once.astype(int)).max() <= 2  # its input was rounded
