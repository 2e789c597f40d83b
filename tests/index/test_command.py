"""`beryllium index`, and how the command starts."""

import json

import pytest

from tests.index.projects import gcd, run_python, start_python, write

PRESS_CTRL_C = """
import signal, sys
class Keyboard:
    def find_spec(name, *_):
        if name == {module!r}:
            sys.meta_path.remove(Keyboard)
            signal.raise_signal(signal.SIGINT)
sys.meta_path.insert(0, Keyboard)
from beryllium_lsp.cli import main
sys.exit(main())
"""


@pytest.mark.parametrize(
    ("module", "argument"),
    [("click", "index"), ("numpy", "index"), ("beryllium_lsp.cli.commands.index", "--help")],
)
def test_ctrl_c_while_the_command_loads(root, module, argument):
    process = start_python("-c", PRESS_CTRL_C.format(module=module), argument, cwd=root)
    assert (process.communicate(timeout=120), process.returncode) == (("", ""), 130)


def test_patterns_are_not_expanded_on_windows(root):
    """There click plays the shell's part, unless it is told not to."""
    program = """
import os, sys, types, click.core
click.core.os = types.SimpleNamespace(**{**vars(os), "name": "nt"})
from beryllium_lsp.cli import main
sys.exit(main())
"""
    write(root, dict.fromkeys(["a_gen.c", "b_gen.c", "lib/c_gen.c", "kept.c"], "int f() { return 1; }"))
    output, _ = start_python("-c", program, "index", "--exclude", "*_gen.c", cwd=root).communicate(
        timeout=120
    )
    assert output.startswith("Indexed 1 file ")


def test_index_names_what_it_could_not_search(root):
    files = {"a.c": gcd() + "int ( } {{ ;\n", "b.min.js": "var b;", "x.swift": "", "y.swift": ""}
    command = "-P", "-m", "beryllium_lsp.cli", "index", write(root, files)
    lines = run_python(*command).splitlines()
    assert lines[2] == "Skipped b.min.js: minified" and lines[3].startswith("Partly read a.c: line 9: ")
    assert lines[4:] == [
        "Not searched:",
        "  2 Swift files, such as x.swift",
        "  1 minified file: b.min.js (add with --include PATTERN)",
        "  1 partly parsed file: a.c",
    ]
    status = json.loads(run_python(*command, "--json", "--include", "*.js"))
    assert [(each["kind"], each["count"]) for each in status["not_searched"]] == [
        ("Swift", 2),
        ("partly read", 1),
    ]
    assert (status["skipped"], status["partly_read"][0]["path"]) == ([], "a.c")


def test_a_warning_comes_before_the_home_folder_is_indexed(root, monkeypatch):
    monkeypatch.setenv("HOME", str(root))
    process = start_python("-P", "-m", "beryllium_lsp.cli", "index", cwd=write(root, {"a.c": gcd()}))
    [warning] = process.communicate(timeout=120)[1].splitlines()
    assert warning.startswith(f"warning: {root} is your home folder")
