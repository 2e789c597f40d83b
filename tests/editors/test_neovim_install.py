"""Neovim from a clean profile, with no server."""

import re
import sys

import pytest

from tests.editors.programs import PATIENCE_SECONDS, find_program

FINISHED = "vim.iter(messages):find(function(text) return text:find('server .*installed') end)"


def test_the_first_use_says_how_to_install_and_a_missing_python_is_named(bare_editor):
    editor = bare_editor
    assert ":Beryllium install" in editor.run(":edit docs/sort.pcode<CR>")
    editor.press(":edit docs/gcd.pcode<CR>:edit docs/notes.md<CR>")
    editor.lua("vim.wait(0)")
    assert len(editor.lua("messages")) == 1, "opening files says it once"
    assert ":Beryllium install" in editor.run(":BerylliumFind<CR>")
    assert "No Python 3.11 or later was found" in editor.run(":Beryllium install<CR>")


@pytest.mark.parametrize("editor", ["0.12"], indirect=True)
def test_one_command_leads_from_nothing_to_a_match(bare_editor):
    editor = bare_editor
    (editor.programs / "uv").symlink_to(find_program("uv"))
    (editor.programs / "python3").symlink_to(sys._base_executable)
    editor.run(":edit docs/sort.pcode<CR>")
    editor.run(":Beryllium install<CR>")
    assert editor.wait_for(FINISHED, 5 * PATIENCE_SECONDS) == "Beryllium: the server is installed"
    editor.wait_for("lenses(0):find('tidy') ~= nil")
    assert "tidy" in editor.search(":BerylliumFind<CR>")

    # The plugin is updated, and needs other libraries.
    editor.nvim.exec_lua("require('beryllium.program').stamp = function() return 'newer' end")
    assert "Run :Beryllium install to update" in editor.run(":cclose<CR>:edit docs/gcd.pcode<CR>")


@pytest.mark.parametrize(
    ("program", "message"),
    [("no-such-server", "no-such-server was not found"), (sys.executable, "is not Beryllium's server")],
    ids=["missing", "python"],
)
def test_a_wrong_program_is_named(editor, program, message):
    editor.nvim.exec_lua("vim.lsp.config('beryllium', { cmd = { ... } })", program)
    editor.press(":checkhealth beryllium<CR>")
    editor.wait_for("vim.bo.filetype == 'checkhealth'")
    assert re.search(f"ERROR.*{message}", "\n".join(editor.nvim.current.buffer[:]))


def test_a_server_that_dies_is_reported(editor):
    editor.lua("vim.lsp.config('beryllium', { cmd = { vim.v.progpath, '--clean', '--headless', '+cquit' } })")
    editor.press(":BerylliumScan<CR>")
    editor.wait_for("table.concat(messages):find('the server stopped')")
