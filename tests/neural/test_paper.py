import re

import networkx as nx
import numpy as np
import pytest
from scipy.cluster.hierarchy import linkage
from scipy.spatial.distance import pdist, squareform

from beryllium_lsp.index.snapshot import snapshot_of
from beryllium_lsp.pseudocode import read_document
from beryllium_lsp.search import search
from beryllium_lsp.search.paper import method
from beryllium_lsp.search.paper.graphs import component_labels, distances_among, graph_of
from beryllium_lsp.search.paper.linkage import merges_of
from beryllium_lsp.search.results import Cancelled
from beryllium_lsp.workspace.models import load_model
from tests.neural.samples import EUCLID, SOURCES


def find(files, text, **options):
    model = load_model()
    return search(snapshot_of(files, model), read_document(text).queries[0], model, method="paper", **options)


@pytest.fixture
def only_the_nearest(monkeypatch):
    """With 100 neighbours, every step of a tiny workspace would match every step of the query."""
    monkeypatch.setattr(method, "NEAREST", 1)


def test_gamma_is_coverage_plus_one_over_the_diameter(only_the_nearest):
    # The source's own names, because nothing else tells the two plain assignments apart.
    names = {"a": "top", "b": "bottom", "r": "rest"}
    (match,) = find(SOURCES, re.sub(r"\b[abr]\b", lambda name: names[name[0]], EUCLID))
    assert (match.path, match.symbol, match.start_line, match.end_line) == ("numbers.c", "reduce", 2, 7)
    # Five steps; the farthest are the return and the middle of the loop's body, three edges apart.
    assert match.gamma == pytest.approx(5 + 1 / 3, abs=1e-3)
    assert match.score == pytest.approx(match.gamma / 6, abs=1e-3)
    assert [(step.query_line, step.line) for step in match.steps] == [(2, 2), (3, 3), (4, 4), (5, 5), (6, 7)]
    assert match.missing_steps == ()


SPLIT_QUERY = """\
procedure Proc(A, n)
    for i ← 1 to n
        A[i] ← A[i] × A[i]
    Finish(A, n)

procedure Finish(A, n)
    while n mod 2 = 0
        n ← n / 2
"""
CALLER = """\
from tail import shrink

def squares(values, count):
    for k in range(count):
        values[k] = values[k] * values[k]
    shrink(values, count)
"""
CALLEE = """\
def shrink(values, count):
    while count % 2 == 0:
        count = count // 2
"""


def test_a_group_follows_a_call_into_another_file(only_the_nearest):
    (match,) = find({"main.py": CALLER, "tail.py": CALLEE}, SPLIT_QUERY)
    assert match.symbol == "squares"
    assert [(f.path, f.start_line, f.end_line) for f in match.fragments] == [
        ("main.py", 4, 6),
        ("tail.py", 2, 3),
    ]
    assert match.gamma == pytest.approx(5 + 1 / 4, abs=1e-3)


def test_steps_that_no_path_joins_are_not_grouped(only_the_nearest):
    first, second = find({"main.py": CALLER, "tail.py": CALLEE.replace("shrink", "halve")}, SPLIT_QUERY)
    assert (first.symbol, first.gamma, first.missing_steps) == ("squares", 3.5, (7, 8))
    assert (second.symbol, second.gamma, second.missing_steps) == ("halve", 3, (2, 3, 4))


def test_matches_are_ranked_by_gamma_and_share_no_line():
    # Groups share no step, and in these functions no line holds two.
    files = {"numbers.c": SOURCES["numbers.c"], "lists.py": SOURCES["lists.py"].partition("def locate")[0]}
    matches = find(files, EUCLID, limit=25)
    assert matches[0].symbol == "reduce"
    assert [match.gamma for match in matches] == sorted((match.gamma for match in matches), reverse=True)
    assert all(0 < match.score <= 1 for match in matches)
    ends = [(match.path, line) for match in matches for line in {match.start_line, match.end_line}]
    assert len(ends) == len(set(ends)) > 4
    assert find(files, EUCLID, limit=2) == matches[:2]


def test_the_order_of_indexing_plays_no_part():
    files = SOURCES | {"copy.c": SOURCES["numbers.c"]}
    assert find(files, EUCLID) == find(dict(reversed(files.items())), EUCLID)


def test_a_single_step_is_no_candidate():
    assert find({"one.py": "def f(a, b):\n    return a % b\n"}, EUCLID) == []
    assert find({}, EUCLID) == []


def test_a_search_can_be_cancelled():
    with pytest.raises(Cancelled):
        find(SOURCES, EUCLID, cancelled=lambda: True)


@pytest.mark.parametrize("seed", range(5))
def test_shrinking_a_graph_keeps_its_distances(seed):
    graph = nx.connected_watts_strogatz_graph(1500, 2 + seed % 2 * 2, 0.1, seed=seed)
    wanted = np.sort(np.random.default_rng(seed).choice(1500, 80, replace=False))
    lengths = [nx.single_source_shortest_path_length(graph, node) for node in wanted]
    expected = [[row[node] for node in wanted] for row in lengths]
    assert distances_among(graph_of(1500, *np.array(graph.edges).T), wanted).tolist() == expected


@pytest.mark.parametrize("seed", range(5))
def test_components_are_those_of_networkx(seed):
    graph = nx.gnm_random_graph(400, 250, seed=seed)
    expected = [min(nx.node_connected_component(graph, node)) for node in range(400)]
    assert component_labels(graph_of(400, *np.array(graph.edges).T)).tolist() == expected


@pytest.mark.parametrize("seed", range(5))
def test_merges_are_those_of_scipy_also_where_distances_tie(seed):
    distances = pdist(np.random.default_rng(seed).integers(0, 12, (80, 2)), "cityblock")
    last_points, expected = list(range(80)), []
    for left, right, diameter, _ in linkage(distances, "complete").astype(int).tolist():
        expected.append((*sorted((last_points[left], last_points[right])), diameter))
        last_points.append(expected[-1][1])
    assert merges_of(squareform(distances)) == expected
