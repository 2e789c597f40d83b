"""Shapes forget names and keep structure."""

import pytest

from beryllium_lsp.features.describe import describe
from beryllium_lsp.features.model import Model
from beryllium_lsp.features.schema import Column
from beryllium_lsp.features.trees import FAMILY_BITS, Family
from beryllium_lsp.features.words import spellings, word_terms
from beryllium_lsp.search.rarity import rarity
from beryllium_lsp.source import read_source
from beryllium_lsp.workspace.models import load_model


def shapes(body):
    source = read_source(f"void f() {{ {body} }}", "a.c")
    return describe(source.procedures, (), "", Model({}, ""))[Column.SHAPE_TERM]


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("x = a[i] + b * c;", "total = row[k] + p * q;"),
        ("x = a[i] + b * c;", "x = c * b + a[i];"),
        ("for (i = 0; i < n; i++) s += a[i];", "for (i = 1; i <= n; i++) s += a[i];"),
    ],
)
def test_the_same_shapes(one, other):
    assert set(shapes(one)) == set(shapes(other))


@pytest.mark.parametrize(
    ("one", "other"), [("x = a - b[i];", "x = b[i] - a;"), ("x = x * y;", "x = z * y;"), ("x = 7;", "x = 9;")]
)
def test_different_shapes(one, other):
    assert set(shapes(one)) != set(shapes(other))


def test_a_temporary_keeps_the_shapes_of_the_long_form():
    lost = set(shapes("if (d[u] + w < d[v]) go();")) - set(shapes("t = d[u] + w; if (t < d[v]) go();"))
    unrelated = set(shapes("if (d[u] + w < d[v]) go();")) - set(shapes("t = next(); if (t < d[v]) go();"))
    assert len(lost) < len(unrelated) / 4


def test_the_shipped_model_knows_these_shapes():
    """Trained models are keyed by shape, so a change to the hashing must come with a migration."""
    common = rarity(load_model(), "shape", shapes("for (i = 0; i < n; i++) s = s + a[i];"))
    assert common.mean() < 5


def test_words_meet_across_spellings():
    assert word_terms("neighbours of the vertices") == word_terms("neighborVertex")
    assert "bfs" in spellings("Breadth-First-Search")
    assert spellings("quick_sort") & spellings("quicksort")


@pytest.mark.parametrize(
    ("formula", "loop"),
    [
        ("x = x + a * p;", "for (i = 0; i < n; i++) x[i] += a * p[i];"),
        ("s = x * y;", "for (i = 0; i < n; i++) s += x[i] * y[i];"),
        ("C = A - B;", "for (i = 0; i < n; i++) for (j = 0; j < n; j++) C[i][j] = A[i][j] - B[i][j];"),
    ],
)
def test_a_loop_over_elements_has_the_shapes_of_its_formula(formula, loop):
    def trees(body):
        return {shape for shape in shapes(body) if shape % (1 << FAMILY_BITS) <= Family.REPEAT}

    assert trees(formula) <= trees(loop)


def test_a_recurrence_is_no_vector_formula():
    assert not set(shapes("x = y + z;")) <= set(shapes("for (i = 1; i < n; i++) x[i] = y[i - 1] + z[i];"))
