"""Where a grammar fails on part of a file, the functions are still found and the rest keeps its words."""

import re
from textwrap import indent

import pytest

from beryllium_lsp.source import language_of, read_source
from beryllium_lsp.source.languages import dialect_of
from beryllium_lsp.source.lowering import files
from beryllium_lsp.steps.procedures import Kind, outline
from tests.source.algorithms import ALGORITHMS
from tests.source.test_faults import lowered

LOOP = ["while (n > 1)", "  n = (n / 2)"]
BRACED = "{\n    while (n > 1) {\n        n /= 2;\n    }\n}\n"
GO = BRACED.replace("while (n > 1)", "for n > 1")
PYTHON = "    while n > 1:\n        n /= 2\n"


def steps_by_name(file):
    return {each.name: outline(each.body) for each in file.procedures if each.name}


@pytest.mark.parametrize(
    ("path", "code"),
    [
        ("a.go", f"package p\nfunc (r *Row) half[T cmp.Ordered](n T) {GO}"),
        ("a.go", f"package p\nfunc (r Row[K]) half[S ~[]E, E any](n E) {GO}"),
        (
            "A.cs",
            f"static class A {{\n extension<T>(T[] a) where T : struct {{\n void half(int n) {BRACED}}}\n}}",
        ),
        ("a.js", f"export const half = <T>(a: Array<T>, n: ?number): Array<T> => {BRACED}"),
        (
            "a.js",
            f"import typeof B from 'b';\nfunction half<T: R>(a: {{| +n: ?T |}}, b: M<*, *>): ?T {BRACED}",
        ),
        (
            "a.js",
            f"opaque type Id = {{\n ...B,\n}};\nclass A {{\n +n: ?Id;\n half(n: number): void {BRACED}}}",
        ),
        ("a.cpp", f"void half(int n)\n  pre(n != 0)\n  post(ok(n)) {BRACED}"),
        ("a.py", "def half(n):\n    while (n >\n1):\n        n /= 2\n"),
        ("a.py", 'def half(n):\n    while (n >  # ")\n  1):\n        n /= 2\n'),
        ("A.kt", f"class A<T>\n@Inject\ninternal constructor(n: Int) {{\n fun half() {BRACED}}}"),
    ],
)
def test_valid_syntax_that_the_grammar_lacks(path, code):
    file = lowered(code, path)
    assert (steps_by_name(file), file.diagnostics) == ({"half": LOOP}, [])


@pytest.mark.parametrize(
    ("path", "code"),
    [
        ("a.go", f"package p\nfunc half[[T]](n ?int) -> ! {GO}"),
        ("a.rs", f"pub gen fn half<const ?N>(n: u32 is 1..) yields u32 {BRACED}"),
        ("A.java", "class A {\n" + indent(f"int half(int! n, #[x] y) -> z {BRACED}", "  ") + "}"),
        ("a.ts", f"function half<in @T>(n:: number) renders Row {BRACED}"),
        ("a.js", f"component half(n: number) renders Row {BRACED}"),
        ("a.py", f"def half(n => 1, ?m) raises Stop:\n{PYTHON}"),
    ],
)
def test_a_head_that_no_grammar_knows_costs_no_step(path, code):
    file = lowered(code, path)
    assert steps_by_name(file)["half"] == LOOP
    assert {each.severity for each in file.diagnostics} == {"warning"}


@pytest.mark.parametrize("path", ALGORITHMS)
@pytest.mark.parametrize("damage", ["f((a, [", '"open', "} } ) end end", "<<<<<<< HEAD", "if {{"])
def test_damage_in_one_function_spares_the_others(path, damage):
    text = ALGORITHMS[path]
    whole = steps_by_name(lowered(text, path))
    found = steps_by_name(lowered(re.sub(r"a % b|mod\(a, b\)", lambda _: damage, text), path))
    assert [found.get("search"), found.get("bubble")] == [whole["search"], whole["bubble"]]


@pytest.mark.parametrize("path", ALGORITHMS)
def test_what_cannot_be_read_keeps_its_words(path):
    text = ALGORITHMS[path] + "\n) ] ?? quaternion slerp ] ) ??\n"
    file = lowered(text, path)
    assert any("quaternion" in step.text for each in file.procedures for step in each.body)
    assert {each.severity for each in file.diagnostics} == {"warning"}
    assert steps_by_name(file) == steps_by_name(lowered(ALGORITHMS[path], path))


@pytest.mark.parametrize("path", ALGORITHMS)
def test_a_long_run_of_comments_costs_nothing(path):
    mark = dialect_of(language_of(path)).line_comment
    comments = f"{mark} One more line of the table of results.\n\n" * 15_000
    file = lowered(ALGORITHMS[path] + comments, path)
    assert (steps_by_name(file), file.diagnostics) == (steps_by_name(lowered(ALGORITHMS[path], path)), [])


def test_a_function_in_a_docstring_is_not_recovered():
    file = lowered(
        f'def f(:\n    pass\n\ndef g():\n    """\n    def half(n):\n{indent(PYTHON, "    ")}"""\n    h()',
        "a.py",
    )
    assert "half" not in steps_by_name(file)


def test_functions_that_an_open_bracket_swallowed():
    halves = "".join(f"exports.half{n} = function (n) {BRACED.strip()};\n\n" for n in range(3))
    file = lowered(
        "exports.f = function (a) {\n    f((a, [\n    while (a) {\n        g();\n    }\n};\n" + halves, "a.js"
    )
    assert [steps_by_name(file).get(f"half{n}") for n in range(3)] == [LOOP] * 3


def test_a_call_that_looks_like_a_method_stays_a_call():
    code = "function f(xs) {\n  forEach(xs, function (x) {\n    g(x);\n  });\n}\n"
    assert steps_by_name(lowered(code + "?? ) ]", "a.js")) == {"f": ["for x in xs", "  do g(x)"]}


def test_functions_are_read_one_by_one_when_the_whole_takes_too_long(monkeypatch):
    monkeypatch.setattr(files, "PARSE_SECONDS", 0.05)
    table = "table = [" + "[1]," * 200_000 + "]\n"
    file = read_source(f"def half(n):\n{PYTHON}{table}", "a.py")
    assert steps_by_name(file) == {"half": LOOP}
    assert [step.kind for step in file.procedures[-1].body] == [Kind.PROSE]
    assert "took more than" in file.diagnostics[0].message
