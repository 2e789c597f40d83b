"""Source that is broken, huge or odd costs no more than the part that is."""

import random
import re

import pytest

from beryllium_lsp.source import language_of, read_source
from beryllium_lsp.source.languages import dialect_of
from beryllium_lsp.source.lowering import files
from beryllium_lsp.steps.expressions import walk
from beryllium_lsp.steps.flow import flow_of
from beryllium_lsp.steps.normalise import normalise
from beryllium_lsp.steps.procedures import Kind, walk_steps
from beryllium_lsp.steps.text import split_lines
from tests.source.algorithms import ALGORITHMS
from tests.source.checking import assert_sound

DEEP = 5000
FUNCTIONS = {
    "a.c": "int f(int x) { %s }\nint g() { h(); }",
    "a.cpp": "int f(int x) { %s }\nint g() { h(); }",
    "A.java": "class A { int f(int x) { %s }\nint g() { h(); } }",
    "a.js": "function f(x) { %s }\nfunction g() { h(); }",
    "a.go": "package p; func f(x int) { %s }\nfunc g() { h() }",
    "a.rs": "fn f(x: i32) { %s }\nfn g() { h(); }",
    "A.cs": "class A { int f(int x) { %s }\nint g() { h(); } }",
}
NESTINGS = {
    "blocks": "if (x) { " * DEEP + "y();" + " }" * DEEP,
    "else-ifs": "if (x) { y(); }" + " else if (x) { y(); }" * DEEP,
    "parentheses": "x = " + "(" * DEEP + "1" + ")" * DEEP + ";",
    "operators": "x = 1" + " + y" * DEEP + ";",
    "methods": "x" + ".y()" * DEEP + ";",
}


def lowered(text, path):
    file = read_source(text, path)
    assert_sound(file, len(split_lines(text)))
    for procedure in file.procedures:
        flow_of(normalise(procedure))
    return file


def summary(file):
    return [
        (each.name, each.line, [(step.kind, step.line, step.value) for step in walk_steps(each.body)])
        for each in file.procedures
    ]


@pytest.mark.parametrize("path", FUNCTIONS)
@pytest.mark.parametrize("nesting", NESTINGS)
def test_deep_nesting_is_cut_off_with_a_diagnostic(path, nesting):
    file = lowered(FUNCTIONS[path] % f"a(); {NESTINGS[nesting]}", path)
    assert [(each.name, bool(each.body)) for each in file.procedures] == [("f", True), ("g", True)]
    assert any("too" in each.message for each in file.diagnostics)


@pytest.mark.parametrize(
    ("path", "text"),
    [
        ("a.js", "f(function () { a(); " * DEEP + "})" * DEEP),
        ("a.js", "x = " + "a => " * DEEP + "1"),
        ("a.js", "xs.forEach(x => " * 1000 + "1" + ")" * 1000),
        ("a.js", "x = " + "{a: [" * DEEP + "]}" * DEEP),
        ("a.js", "x = " + "<a>{" * 1000 + "1" + "}</a>" * 1000),
        ("a.js", "a: " * DEEP + "b();"),
        ("a.js", "try { " * DEEP + "a();" + "} catch (e) {}" * DEEP),
        ("a.js", "switch (x) { case 1: " * DEEP + "}" * DEEP),
        ("A.java", "class A { " * DEEP + "}" * DEEP),
        ("a.cpp", "namespace a { " * DEEP + "}" * DEEP),
        ("a.c", "void f() { " + "a, " * DEEP + "b; }"),
        ("a.c", "void f() { " + "REP(i, n) " * DEEP + "b; }"),
        ("a.rs", "fn f() { let x = " + "g(match x { _ => " * 1000 + "1" + " })" * 1000 + "; }"),
        ("a.rs", "fn f() { " + "m!(loop { " * 200 + "})" * 200 + " }"),
        ("a.py", "x = " + "y = " * DEEP + "1"),
        ("a.py", "if a: b()\n" + "elif a: b()\n" * DEEP),
        ("a.py", "x = " + " < ".join("a" * DEEP)),
        ("a.pyx", "cdef int x = " + "<int>(" * 1000 + "1" + ")" * 1000),
        ("a.kt", "fun f() { " + "if (x) y() else " * 1000 + "z() }"),
        ("a.kt", "fun f() {\n" + "xs.forEach { run {\n" * 300 + "} }\n" * 300 + "}"),
        ("a.kt", "val x = " + "f(a ?: return " * 300 + "1" + ")" * 300),
        ("a.jl", "for i in x, j in y\n" * 1000 + "end\n" * 1000),
        ("a.jl", "x = " + "(a; " * 1000 + "1" + ")" * 1000),
        ("a.jl", "@m " * 1000 + "x && (y = " * 1000 + "1" + ")" * 1000),
        ("a.jl", "try\n" * 1000 + "catch\nf()\nend\n" * 1000),
        ("a.m", "function r = f()\n" + "if x\n" * 1000 + "r = 1;\n" + "end\n" * 1001),
        ("a.m", "x = a" + ".b(end, 1:end)" * 1000),
        ("a.f90", "function f()\n" + "do i = 1, n\n" * 1000 + "end do\n" * 1000 + "end"),
        (
            "a.f90",
            "".join(f"{n} x = 1\n" for n in range(1, 300))
            + "".join(f"if (x) goto {n}\n" for n in range(299, 0, -1))
            + "end",
        ),
        (
            "a.f90",
            "".join(f"if (x) goto {n}\n" for n in range(1, 300))
            + "".join(f"{n} x = 1\n" for n in range(299, 0, -1))
            + "end",
        ),
    ],
    ids=lambda value: value[:20],
)
def test_no_kind_of_nesting_overflows_the_stack(path, text):
    lowered(text, path)


@pytest.mark.parametrize(
    ("path", "text"),
    [
        ("a.js", "y = x " + "++" * 60),
        ("a.js", "y = " + "++" * 60 + "x"),
        ("a.js", "a[" * 30 + "i" + "]++" * 30),
        ("a.js", "a[" * 30 + "i" + "] += 1" * 30),
        ("a.py", "x = " + "(a < " * 30 + "b" + " < c)" * 30),
        ("a.jl", "x = " + "(a < " * 30 + "b" + " < c)" * 30),
        ("a.jl", "x = a" + "[end ÷ 2]" * 30),
    ],
    ids=lambda value: value[:20],
)
def test_operands_that_are_spelled_out_twice_do_not_multiply(path, text):
    (script,) = lowered(text, path).procedures
    assert sum(1 for step in walk_steps(normalise(script).body) for _ in walk(step.value)) < 1000


def test_a_long_else_if_chain_keeps_every_test():
    (f, _) = lowered(FUNCTIONS["a.c"] % ("if (x) y();" + " else if (x) y();" * 299), "a.c").procedures
    assert sum(step.kind is Kind.IF for step in walk_steps(f.body)) == 300


def test_a_huge_table_is_not_lowered_item_by_item():
    (script,) = lowered("table = [" + "1234567, " * 100_000 + "]", "a.py").procedures
    assert len(script.body[0].value.items) < 20 and len(script.body[0].text) <= 200


def test_a_parse_that_runs_out_of_time_is_an_error(monkeypatch):
    monkeypatch.setattr(files, "PARSE_SECONDS", 0.001)
    file = read_source("x = 1\n" * 100_000, "a.py")
    assert (file.procedures, [each.severity for each in file.diagnostics]) == ((), ["error"])


@pytest.mark.parametrize("path", ALGORITHMS)
@pytest.mark.parametrize(
    "respell",
    [
        lambda text: text.replace("\n", "\r\n"),
        lambda text: text.replace("\n", "\r"),
        lambda text: "\ufeff" + text,
        lambda text: text.replace(" ", "\xa0"),
        lambda text: text.replace("\n", "\f\n", 1).replace("\n\n", "\n\f\n").replace("\n}\n", "\n}\f\n"),
    ],
    ids=["CRLF", "CR", "BOM", "no-break spaces", "form feeds"],
)
def test_line_ends_and_marks_change_nothing(path, respell):
    file = lowered(respell(ALGORITHMS[path]), path)
    assert summary(file) == summary(lowered(ALGORITHMS[path], path))
    assert file.diagnostics == []


@pytest.mark.parametrize("path", ALGORITHMS)
def test_a_syntax_error_spares_the_other_functions(path):
    broken = lowered(re.sub(r"a % b|mod\(a, b\)", "a * * ? b", ALGORITHMS[path]), path)
    assert summary(broken)[-2:] == summary(lowered(ALGORITHMS[path], path))[-2:]
    assert "syntax error" in [each.message for each in broken.diagnostics]


@pytest.mark.parametrize("path", ALGORITHMS)
def test_comments_between_any_tokens_change_nothing(path):
    text = ALGORITHMS[path]
    mark = dialect_of(language_of(path)).line_comment
    commented = text.replace("\n", f" {mark} é\n")
    if mark == "//":
        commented = re.sub(r"(?<=[\w,(]) ", " /* é */ ", text)
    assert summary(lowered(commented, path)) == summary(lowered(text, path))


@pytest.mark.parametrize("path", ALGORITHMS)
def test_mutated_code_lowers_to_sound_steps(path):
    chance = random.Random(path)
    foreign = re.findall(r"\w+|\W", "".join(ALGORITHMS.values()) + "#if\n#else\n\0\ud800'\"`$@\\")
    for _ in range(150):
        tokens = re.findall(r"\w+|\W", ALGORITHMS[path])
        for _ in range(chance.randint(1, 12)):
            at = chance.randrange(len(tokens))
            tokens[at : at + chance.randint(0, 4)] = chance.choices(foreign, k=chance.randint(0, 3))
        lowered("".join(tokens), path)
