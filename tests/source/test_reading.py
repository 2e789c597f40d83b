import subprocess
import sys

import pytest

from beryllium_lsp.source import language_of, read_snippet, read_source
from beryllium_lsp.steps.procedures import outline, walk_steps
from tests.source.checking import read


@pytest.mark.parametrize(
    ("path", "language"),
    [("a/b.CPP", "cpp"), ("x.d.ts", "typescript"), ("a.jsx", "javascript"), ("go", None), ("a.py/b", None)],
)
def test_language_of(path, language):
    assert language_of(path) == language


@pytest.mark.parametrize(
    ("path", "head", "language"),
    [
        ("bin/arrange", b"#!/usr/bin/env python3\n", "python"),
        ("arrange", b"#! /usr/local/bin/python3.13t -u\r\n", "python"),
        ("arrange.cgi", b"#!/usr/bin/env -S NODE_ENV=a node --harmony\n", "javascript"),
        ("arrange", b"#!/usr/bin/env -S uv run --script\n", "python"),
        ("arrange", b"#!/usr/bin/octave -qf\n", "matlab"),
        ("arrange", b"#!/bin/sh\npython a.py\n", None),
        ("arrange", b"#!", None),
        ("a.m", b"% #import is no comment here\nfunction f()", "matlab"),
        ("a.m", b"## include the ends\nfunction f()", "matlab"),
        ("a.m", b"//\n//  Row.m\n", None),
        ("a.m", b"#import <Foundation/Foundation.h>\n", None),
        ("a.m", b"(* ::Package:: *)\n", None),
        ("a.f", b": square dup * ;\n", None),
        ("app_de.ts", b'\xef\xbb\xbf<?xml version="1.0"?>\n<!DOCTYPE TS>', None),
        ("app_de.ts", "<!DOCTYPE TS><TS>".encode("utf-16"), None),
        ("a.ts", b"<T>(x: T) => x", "typescript"),
    ],
)
def test_language_by_content(path, head, language):
    assert language_of(path, head) == language


def test_a_script_is_read_by_its_shebang():
    assert [each.name for each in read("bin/arrange", "#!/usr/bin/python\ndef f(): g()").procedures] == ["f"]


def test_a_grammar_loads_only_for_its_own_files():
    code = (
        "import sys; from beryllium_lsp.source import read_source; read_source('x = 1', 'a.jl');"
        "print(*[name for name in sys.modules if name.startswith('tree_sitter_') and '.' not in name])"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).split() == ["tree_sitter_julia"]


def test_free_form_fortran_under_an_old_extension():
    (procedure,) = read("a.f", "subroutine f(x)\ncall g(x, &\n  1)\nend").procedures
    assert outline(procedure.body) == ["do g(x, 1)"]


def test_naming_a_language_does_not_import_the_parser():
    code = "import sys, beryllium_lsp.source; sys.exit('tree_sitter' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_an_unknown_language_is_a_diagnostic():
    assert [each.severity for each in read_source("x", "a.cob").diagnostics] == ["error"]


def test_steps_keep_their_lines_and_their_text_without_comments():
    (procedure,) = read(
        "a.c",
        """
        /* Counts
           down. */
        int f(int n) {
            for (int i = n;   // from the top
                 i > 0; i--) {
                puts("é // kept"); /* dropped */
            }
            do n--;
            while (n);
        }
        """,
    ).procedures
    assert (procedure.comment_line, procedure.line, procedure.end_line) == (1, 3, 10)
    assert [(step.line, step.end_line, step.text) for step in walk_steps(procedure.body)] == [
        (4, 4, "int i = n"),
        (4, 7, "for (int i = n; i > 0; i--)"),
        (6, 6, 'puts("é // kept")'),
        (5, 5, "i--"),
        (9, 9, "while (n)"),
        (8, 8, "n--"),
    ]


@pytest.mark.parametrize(
    ("path", "code", "line"),
    [
        ("a.py", "x = 1\n# One.\n# Two.\n@cached\ndef f(): g()", 2),
        ("a.rs", "/// Docs.\n#[inline]\nfn f() { g() }", 1),
        ("a.cpp", "int x;\n// Why.\n\ntemplate <class T>\nvoid f() { g(); }", 2),
        ("a.go", "package p\n// Far away.\n\n\nfunc f() { g() }", 0),
    ],
)
def test_the_comment_above_a_function(path, code, line):
    assert read(path, code).procedures[-1].comment_line == line


@pytest.mark.parametrize(
    ("path", "code", "expected"),
    [
        ("a.py", "def f(a, b=1, *c): g()", (2, 1, True)),
        ("a.py", "def f(a, *, b: int = 1): g()", (2, 1, False)),
        ("a.c", "void f(void) { g(); }", (0, 0, False)),
        ("a.cpp", "void f(int, int (*b)(int), T c = {}, ...) { g(); }", (3, 1, True)),
        ("A.java", "class A { void f(int a, int... b) { g(); } }", (1, 0, True)),
        ("a.ts", "function f(a: (x: T) => T, b?: T, ...c: T[]) { g(); }", (2, 1, True)),
        ("a.go", "package p\nfunc (h H) f(a, b int, c ...int) { g() }", (2, 0, True)),
        ("a.rs", "fn f(&self, (a, b): P, mut c: T) { g() }", (2, 0, False)),
        ("A.cs", "class A { void F(int a, int b = 1, params int[] c) { G(); } }", (2, 1, True)),
    ],
)
def test_arity(path, code, expected):
    (procedure,) = read(path, code).procedures
    assert (len(procedure.parameters), procedure.optional_parameters, procedure.variadic) == expected


@pytest.mark.parametrize(
    ("path", "written", "expected"),
    [
        ("a.c", "0xFFu", "255"),
        ("a.c", "0xe1", "225"),
        ("a.c", "010", "8"),
        ("a.c", "2.0f", "2"),
        ("a.c", "-.50L", "neg(0.5)"),
        ("a.cpp", "1'000", "1000"),
        ("A.java", "0x1p-1", "0.5"),
        ("a.js", "0b101n", "5"),
        ("a.rs", "1_000u64", "1000"),
        ("a.rs", "1e3f32", "1000"),
    ],
)
def test_numbers_are_decimal(path, written, expected):
    (procedure,) = read_snippet(f"x = {written};", language_of(path)).procedures
    assert outline(procedure.body) == [f"x = {expected}"]


@pytest.mark.parametrize(
    ("code", "language", "name"),
    [
        ("    while n > 1:\n        n /= 2", "python", ""),
        ("while (n > 1) {\n  n /= 2; }", "c", ""),
        ("int half(int n) { while (n > 1)\n n /= 2; }", "c", "half"),
        ("function half(n) { let m; while (n > 1) {\n n /= 2 } }", "javascript", "half"),
        ("for n > 1 {\n n /= 2 }", "go", ""),
        ("fn half(mut n: u32) { while n > 1 {\n n /= 2; } }", "rust", "half"),
    ],
)
def test_a_snippet_is_read_in_the_first_language_that_fits(code, language, name):
    file = read_snippet(code)
    (procedure,) = file.procedures
    assert (file.language, procedure.name, procedure.scope) == (language, name, "")
    assert outline(procedure.body) == ["while (n > 1)", "  n = (n / 2)"]
    assert [step.line for step in walk_steps(procedure.body)] == [1, 2]


@pytest.mark.parametrize(
    "text",
    ["", "for each vertex v in G do\n  relax v", "while Q is not empty\n  u ← pop(Q)", "sort the edges"],
)
def test_pseudo_code_is_no_snippet(text):
    assert read_snippet(text) is None


@pytest.mark.parametrize(
    ("language", "written", "expected"),
    [
        ("c", "(unsigned char) y", "cast:unsigned char(y)"),
        ("c", "(struct node *) y", "y"),
        ("cpp", "static_cast<double>(y)", "cast:double(y)"),
        ("cpp", "float(y)", "cast:float(y)"),
        ("java", "(long) y >>> 1", "(cast:long(y) >>> 1)"),
        ("csharp", "Sort(y, reverse: true)", "Sort(y, keyword:reverse(true))"),
        ("rust", "Some(y as u32)", "cast:u32(y)"),
        ("typescript", "y as number", "y"),
    ],
)
def test_what_can_change_a_value_is_kept(language, written, expected):
    (procedure,) = read_snippet(f"x = {written};", language).procedures
    assert outline(procedure.body) == [f"x = {expected}"]
