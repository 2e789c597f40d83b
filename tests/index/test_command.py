"""`beryllium index`, and how the command starts."""

import pytest

from tests.index.projects import start_python, write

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
