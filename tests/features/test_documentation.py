import pytest

from beryllium_lsp.features.documentation import summary_of
from beryllium_lsp.source import read_source


@pytest.mark.parametrize(
    ("path", "text", "expected"),
    [
        ("a.f90", "!-----\nsubroutine f(x)\n  !-----\n  !! Halves x.\n  x = x / 2\nend", "f Halves x."),
        ("a.f90", "! Copyright 2001\nsubroutine f(x)\n  ! Halves x.\n  x = x / 2\nend", "f Halves x."),
        ("a.f", "C Above.\n      SUBROUTINE F(X)\nC Halves.\n      X = X / 2\n      END", "f Above. Halves."),
        (
            "a.f90",
            "! One.\n! Two.\n! Purpose:\n! Sum.\nsubroutine f(x)\nx = 1\nend",
            "f One. Purpose: Sum.",
        ),
        ("a.m", "function x = f(x)\n%F Halves x.\ncount = x / 2;\nend", "f F Halves x."),
        ("a.py", 'def f(x):\n    """Halves x."""\n    return x / 2', 'f Halves x."""'),
        ("a.c", "int f(int x) {\n  assert(x &&\n    !odd);\n  return x / 2;\n}", "f "),
    ],
)
def test_a_summary_comes_from_where_the_language_puts_it(path, text, expected):
    [procedure] = read_source(text, path).procedures
    assert summary_of(procedure, text.split("\n"), path) == expected
