"""The shipped text encoder."""

import numpy as np
import pytest

from beryllium_lsp.features.vectors.text import TEXT_WIDTH, encode_steps
from beryllium_lsp.steps.expressions import List, Variable
from beryllium_lsp.steps.procedures import Kind, Step
from beryllium_lsp.training.text.pairs import normal_steps, prose_step
from beryllium_lsp.training.text.spoc import text_steps
from beryllium_lsp.workspace.models import load_model
from tests.encoder.samples import CRAWL, procedure_of

# One meaning a line.
STATEMENTS = [
    "u = heapq.heappop(q)",
    "heapq.heappush(q, (cost, v))",
    "dist[v] = dist[u] + e.weight",
    "total = total + a[i] * b[i]",
    "items[i], items[j] = items[j], items[i]",
    "seen[node] = True",
    "count += 1",
    "mid = (low + high) // 2",
    "edges.sort(key=weight)",
    "pick = random.randint(0, n)",
    "result = []",
    "parent[child] = node",
    "return result",
]


def encode(steps):
    return encode_steps(steps, load_model().parts["text"])


def nearest(step, statements):
    steps = [normal_steps(procedure_of(f"def f():\n    {statement}\n"))[0] for statement in statements]
    return statements[int(np.argmax(encode(steps) @ encode([step])[0]))]


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("D[y] ← D[x] + c(x, y)", "dist[v] = dist[u] + e.weight"),
        ("s ← s + x[k] · y[k]", "total = total + a[i] * b[i]"),
        ("m ← ⌊(p + r) / 2⌋", "mid = (low + high) // 2"),
        ("remove the vertex with the smallest cost", "u = heapq.heappop(q)"),
    ],
)
def test_pseudo_code_is_nearest_to_the_statement_that_does_it(line, expected):
    assert nearest(text_steps(line)[0], STATEMENTS) == expected


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("remove the vertex with the smallest cost", "u = heapq.heappop(q)"),
        ("put the successor into the priority queue", "heapq.heappush(q, (cost, v))"),
        ("exchange these two cards", "items[i], items[j] = items[j], items[i]"),
        ("mark the cell as visited", "seen[node] = True"),
        ("arrange the jobs in increasing order", "edges.sort(key=weight)"),
        ("choose a position at random", "pick = random.randint(0, n)"),
    ],
)
def test_words_alone_find_the_statement(words, expected):
    assert nearest(prose_step(words), STATEMENTS) == expected


def test_a_queue_serves_for_a_heap():
    statements = ["u = queue.poll()", *STATEMENTS[1:]]
    assert nearest(prose_step("remove the vertex with the smallest cost"), statements) == statements[0]


def test_a_vector_is_of_unit_length_and_depends_on_its_step_alone():
    steps = normal_steps(procedure_of(CRAWL))
    vectors = encode(steps)
    assert vectors.dtype == np.float32
    assert np.allclose(np.linalg.norm(vectors, axis=1), 1, atol=1e-5)
    assert np.allclose(vectors, np.vstack([encode([step]) for step in steps]), atol=1e-5)


def test_odd_steps_have_vectors_too():
    wide = List(tuple(Variable(f"v{n}") for n in range(5000)))
    steps = [
        prose_step(""),
        prose_step("\ud800 世界 " * 500),
        Step(Kind.DO, 1, 1, wide),
        Step(Kind.CATCH, 1, 1),
    ]
    assert np.allclose(np.linalg.norm(encode(steps), axis=1), 1, atol=1e-5)
    assert encode([]).shape == (0, TEXT_WIDTH)
