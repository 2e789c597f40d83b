import pytest

from beryllium_lsp.features.schema import Column
from beryllium_lsp.index.snapshot import snapshot_of
from beryllium_lsp.source import read_source
from beryllium_lsp.steps.calls import local_calls
from beryllium_lsp.steps.flow import flow_of
from beryllium_lsp.workspace import Workspace
from beryllium_lsp.workspace.models import load_model


def check(files, *expected):
    """`expected` is what the procedure `main` calls, each as path:symbol."""
    snapshot = snapshot_of(files, load_model())
    symbols = [snapshot.segments[0].tables.symbol(n) for n in range(snapshot.size)]
    (main,) = (n for n, symbol in enumerate(symbols) if symbol.endswith("main"))
    callees = snapshot.calls.callees(main)
    assert sorted(f"{snapshot.file_of(n).path}:{symbols[n]}" for _, n in callees) == sorted(expected)
    for _, callee in callees:
        name = int(snapshot.column(Column.PROCEDURE_NAME_HASH)[callee])
        assert callee in snapshot.calls.callees_named(main, {name})
    assert not snapshot.calls.callees_named(main, set())
    return snapshot, main


def test_callers_mirror_callees():
    snapshot, main = check({"a.c": "int main() { x = 1; f(); }", "b.c": "void f() { g(); }"}, "b.c:f")
    ((step, callee),) = snapshot.calls.callees(main)
    assert list(snapshot.calls.callers(callee)) == [(main, step)]
    assert list(snapshot.calls.callers(main)) == []


def test_an_ambiguous_call_stays_unresolved():
    check({"a.c": "int main() { f(); }", "b.c": "void f() { g(); }", "c.c": "void f() { g(); }"})


def test_the_same_file_comes_first_and_then_what_is_included():
    both = "void f() { x(); } void g() { x(); }"
    files = {
        "a.c": '#include "lib/b.h"\nvoid f() { x(); } int main() { f(); g(); }',
        "lib/b.c": both,
        "c.c": both,
    }
    check(files, "a.c:f", "lib/b.c:g")


def test_arity_tells_overloads_apart():
    files = {
        "a.cpp": "int main() { f(1, 2); }",
        "b.cpp": "void f(int a) { x(); }",
        "c.cpp": "void f(A a, B b) { x(); }",
    }
    check(files, "c.cpp:f")


def test_calls_stay_within_a_language():
    check({"a.c": "int main() { f(); }", "b.py": "def f(): g()"})


@pytest.mark.parametrize(
    ("imported", "call"),
    [
        ("from .heap import sift", "sift(1)"),
        ("from pkg.heap import sift as down", "down(1)"),
        ("from . import heap", "heap.sift(1)"),
        ("import pkg.heap as h", "h.sift(1)"),
        ("from pkg import sift", "sift(1)"),
        ("from .heap import *", "sift(1)"),
    ],
)
def test_python_imports(imported, call):
    sift = "def sift(i): work(i)"
    files = {"pkg/a.py": f"{imported}\ndef main(): {call}", "pkg/heap.py": sift, "other/heap.py": sift}
    check(files, "pkg/heap.py:sift")


def test_python_names_that_are_not_imported_or_come_from_outside():
    main = "import numpy as np\ndef main():\n    np.solve(1)\n    tidy(1)"
    check({"a.py": main, "b.py": "def solve(x): work(x)\ndef tidy(x): work(x)"})


def test_a_plain_name_is_no_method_in_python():
    code = "def work(x): one()\nclass A:\n    def work(self, x): two()\n    def main(self): work(1)"
    check({"a.py": code}, "a.py:work")


def test_a_nested_function_hides_others():
    check({"a.py": "def visit(): one()\ndef main():\n    def visit(): two()\n    visit()"}, "a.py:main.visit")


def test_own_static_and_instance_methods():
    files = {
        "A.java": "class A { void main() { f(); B.g(); c.relax(); xs.add(1); Math.gamma(); }"
        " void f() { x(); } }",
        "B.java": "class B { void f() { x(); } static void g() { x(); } void add(int n) { x(); } }",
        "C.java": "class C { void g() { x(); } void relax() { x(); } void gamma() { x(); } }",
    }
    check(files, "A.java:A.f", "B.java:B.g", "C.java:C.relax")


def test_javascript_modules():
    both = "export function f(a, b) { x(); }\nexport function g() { x(); }"
    main = "import { f } from '../lib';\nconst b = require('./b.js');\nfunction main() { f(1); b.g(); }"
    check({"src/a.ts": main, "src/b.js": both, "lib/index.js": both}, "lib/index.js:f", "src/b.js:g")


def test_go_packages():
    both = "package p\nfunc F() { x() }\nfunc G() { x() }"
    main = 'package p\nimport "example.org/m/heap"\nfunc main() { F(); heap.G() }'
    check({"p/a.go": main, "p/b.go": both, "heap/c.go": both}, "p/b.go:F", "heap/c.go:G")


def test_rust_paths():
    both = "fn f() { x(); }\nfn g() { x(); }"
    main = "use crate::heap::f;\nfn main() { f(); tree::g(); }"
    check(
        {"src/a.rs": main, "src/heap/mod.rs": both, "src/tree.rs": both}, "src/heap/mod.rs:f", "src/tree.rs:g"
    )


def test_calls_within_a_file():
    code = "class A { void f() { g(); g(1); xs.add(1); } void g() {} void g(T n) { f(); } void add(T n) {} }"
    flows = [flow_of(procedure) for procedure in read_source(code, "A.java").procedures]
    assert local_calls(flows) == [(0, 1), (1, 2), (3, 0)]


def test_calls_follow_an_unsaved_edit(tmp_path, monkeypatch):
    monkeypatch.setenv("BERYLLIUM_CACHE_DIR", str(tmp_path / "cache"))
    root = tmp_path / "project"
    root.mkdir()
    (root / "a.c").write_text("int main() { f(); }")
    (root / "b.c").write_text("void f() { g(); }")
    workspace = Workspace(root)
    workspace.refresh()
    workspace.set_buffer(root / "b.c", "void e() { f(); }\nvoid f() { h(); }")
    snapshot = workspace.snapshot
    workspace.close()
    (main,), (e, f) = snapshot.procedures_in("a.c"), snapshot.procedures_in("b.c")
    assert list(snapshot.calls.callees(main)) == [(0, f)]
    assert sorted(snapshot.calls.callers(f)) == sorted([(main, 0), (e, 0)])


@pytest.mark.parametrize(
    ("caller", "callee"),
    [
        (("a.cu", "void main() { f(1); }"), ("lib/b.c", "void f(int x) { y = x; }")),
        (("a.kt", "fun main() { f(1) }"), ("lib/b.kt", "fun f(x: Int) { y = x }")),
        (("a.jl", "function main()\n f(1)\nend"), ("lib/b.jl", "function f(x)\n y = x\nend")),
        (("a.m", "function main()\n f(1);\nend"), ("lib/f.m", "function f(x, n)\n y = x;\nend")),
        (
            ("a.f90", "subroutine main()\n call f(1)\nend\n"),
            ("lib/b.f90", "subroutine f(x)\n y = x\nend\n"),
        ),
        (("a.py", "from b import f\ndef main():\n f(1)"), ("b.pyx", "cpdef f(int x):\n y = x")),
    ],
    ids=lambda file: file[0],
)
def test_a_plain_call_reaches_another_file_in_the_scientific_languages(caller, callee):
    snapshot = snapshot_of(dict([caller, callee]), load_model())
    [main], [f] = (snapshot.procedures_in(path) for path, _ in (caller, callee))
    assert list(snapshot.calls.callees(main)) == [(0, f)]
