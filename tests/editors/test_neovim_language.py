"""The filetype, which needs no server, and the choice of folder."""

import re
import shutil

import pytest

from tests.editors.neovim import PLUGIN


@pytest.fixture
def buffer(editor):
    editor.lua("vim.lsp.enable('beryllium', false)")
    editor.press(":edit new.pcode<CR>")
    return editor.nvim.current.buffer


def test_syntax(editor, buffer):
    cases = [
        ("‸while i > 0", "pcodeRepeat"),
        ("    ‸Return x", "pcodeStatement"),
        ("‸INSERTION-SORT(A)", "pcodeCall"),
        ("procedure ‸sift-down", "pcodeName"),
        ("x = ‸n-size(A)", ""),
        ("x = 1 // ‸for ever", "pcodeComment"),
        ("x = $a // ‸b$", "pcodeMaths"),
        ("@‸for each edge@", "pcodeProse"),
        ("‸12  x = 1", "pcodeLineNumber"),
        ("d = ‸∞", "pcodeConstant"),
    ]
    buffer[:] = [marked.replace("‸", "") for marked, _ in cases]
    for line, (marked, group) in enumerate(cases, 1):
        syntax = editor.nvim.funcs.synID(line, marked.index("‸") + 1, 1)
        assert editor.nvim.funcs.synIDattr(syntax, "name") == group, marked


def test_typing_indents_blocks_and_reindenting_keeps_them(editor, buffer):
    expected = ["FIND(A, x)", "    for i = 1 to n", "        if i = 9 then x = 0", "        if A[i] = x"]
    expected += ["            return i", "        count = i"]
    editor.press("i" + "<CR>".join(line.strip() for line in expected) + "<Esc>")
    assert buffer[:] == expected
    editor.press("<lt><lt>gg=G")
    assert buffer[:] == [*expected[:-1], "    count = i"]


def test_comments_toggle(editor, buffer):
    editor.press("ix = 1<Esc>gcc")
    assert buffer[:] == ["// x = 1"]


def test_every_command_has_help(editor, tmp_path):
    documentation = shutil.copytree(PLUGIN / "doc", tmp_path / "doc")
    editor.nvim.command(f"helptags {documentation}")
    tagged = re.findall(r"^:(\w+)", (documentation / "tags").read_text(), re.MULTILINE)
    assert sorted(tagged) == sorted(editor.nvim.funcs.getcompletion("Beryllium", "command"))
    assert "BerylliumFind" in tagged


def test_the_searched_folder(editor, tmp_path):
    def root_of(path):
        editor.nvim.command("edit " + editor.nvim.funcs.fnameescape(str(path)))
        return editor.lua("require('beryllium.project').root(0)")

    editor.lua("vim.lsp.enable('beryllium', false)")
    other = tmp_path / "other"
    (other / ".git").mkdir(parents=True)
    assert root_of(other / "paper.tex") == str(editor.folder)
    assert root_of(other / "main.c") == str(other)
    editor.nvim.chdir("/")
    assert root_of(other / "paper.tex") == str(other)
    assert root_of(tmp_path / "loose.pcode") == str(tmp_path)
