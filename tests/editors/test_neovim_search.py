"""Neovim against the real server."""

import re
import sys
from pathlib import Path

import pytest

from tests.server.samples import COMMON_PY, notebook, too_large_to_wait_for, write

GCD = (
    "int reduce(int x, int y) {\n while (y != 0) {\n  int t = x % y;\n  x = y;\n  y = t;\n }\n return x;\n}\n"
)
FLOAT_TEXT = """vim.b.lsp_floating_preview and table.concat(
    vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(vim.b.lsp_floating_preview), 0, -1, true), '\\n')"""
FOUND = "(Implemented|Probably) here"


def test_a_selection_in_any_buffer_lands_on_its_implementation(editor):
    (editor.folder / "README.md").write_text("# Trains\n")
    editor.press(":edit README.md<CR>:edit src/scores.c<CR>")
    editor.lua("vim.wait(0)")
    assert editor.lua("#vim.lsp.get_clients({ _uninitialized = true })") == 0

    # An empty entry of PYTHONPATH stands for the working folder.
    (editor.folder / "sitecustomize.py").write_text("open(__file__ + '.ran', 'w')\n")
    editor.nvim.command("let $PYTHONPATH = ':' .. $PYTHONPATH")
    verdict = editor.search(":edit docs/notes.md<CR>/BINARY<CR>V/NIL<CR>:BerylliumFind<CR>")
    assert re.match(f"{FOUND}.*departure", verdict)
    assert editor.quickfix()[0].startswith("Timetable.departure  [")
    assert not (editor.folder / "sitecustomize.py.ran").exists()
    editor.press("<CR>")
    assert editor.cursor() == ("Timetable.java", "int first = 0;")

    # An unnamed buffer, with the pseudo code starting and ending inside lines after wide characters.
    editor.press(":enew<CR>")
    lines = (editor.folder / "docs/sort.pcode").read_text().splitlines()[:-1]
    editor.nvim.current.buffer[:] = ["🏆🏆 " + lines[0], *lines[1:-1], lines[-1] + " 🏆 ))"]
    editor.search("gg0fIvG0fy:BerylliumFind<CR>")
    assert max(editor.steps().values()) == 17
    assert editor.quickfix()[0].startswith("tidy  [")

    editor.press(":only<CR>:enew<CR>")
    assert "pseudo code" in editor.run(":BerylliumFind<CR>").lower()


def test_lens_hover_jump_and_steps_in_a_pcode_file(editor):
    editor.open_attached("docs/sort.pcode")
    editor.press("K")
    assert "tidy" in editor.wait_for(FLOAT_TEXT)

    editor.press("/key = A<CR>gri")
    editor.wait_for("vim.bo.filetype == 'c'")
    assert editor.cursor() == ("scores.c", "int held = scores[next];")

    editor.wait_for("#vim.lsp.get_clients({ bufnr = 0 }) == 1")
    assert editor.nvim.funcs.maparg("K", "n") == "", "source keeps its own K"

    editor.search(":edit docs/sort.pcode<CR>gg:lua vim.lsp.codelens.run()<CR>")
    assert "! missing: checksum = checksum xor 255" in editor.steps()

    editor.press(":lclose<CR>:cclose<CR>")
    editor.nvim.current.buffer[13] = "            scores[slot - 1] = scores[slot];"
    editor.search(":edit docs/sort.pcode<CR>gg:BerylliumFind<CR>")
    steps = editor.steps()
    by_line = {line: text for text, line in steps.items()}
    assert by_line[11].startswith("✓ same: key")
    assert re.match(r"≠ differs: A\[i \+ 1\].*\(.+\)$", by_line[14])
    assert any(re.match("variables: .*key is held", text) for text in steps)

    editor.press(":checkhealth beryllium<CR>")
    editor.wait_for("vim.bo.filetype == 'checkhealth'")
    report = "\n".join(editor.nvim.current.buffer[:])
    assert "6 functions in 4 files" in report
    assert "ERROR" not in report
    assert editor.lua("deprecations") == []


def test_results_and_lenses_follow_edits_and_jumps_keep_the_ranking(editor):
    editor.open_attached("docs/gcd.pcode")
    find = ":cclose<CR>:buffer gcd.pcode<CR>:BerylliumFind<CR>"
    (editor.folder / "src/App.swift").write_text("let answer = 42\n")
    editor.press("Go<Esc>")
    assert re.match("Nothing close|Unsure", editor.search(find))

    editor.press(":cclose<CR>")
    (editor.folder / "src/z.c").write_text(GCD.replace("reduce", "gcd"))
    editor.wait_for("lenses(0):find('here: gcd') ~= nil")

    editor.press(":edit src/scores.c<CR>")
    editor.nvim.current.buffer.append(GCD.replace(" return x", " log(x);\n return x").splitlines())
    assert re.match(FOUND, editor.search(find))
    assert [text.split()[0] for text in editor.quickfix()[:2]] == ["gcd", "reduce"]

    editor.press(":cclose<CR>:buffer gcd.pcode<CR>gggri")
    editor.wait_for("vim.bo.buftype == 'quickfix'")
    files = [editor.nvim.funcs.bufname(item["bufnr"]) for item in editor.nvim.funcs.getqflist()]
    assert files == ["src/z.c", "src/scores.c"]

    editor.press(":cclose<CR>:edit docs/absent.pcode<CR>iSHOW(q)<CR>while q is not empty<CR>draw POP(q)<Esc>")
    editor.search(":BerylliumFind<CR>")
    assert any("1 Swift file" in text for text in editor.quickfix())


@pytest.mark.parametrize("editor", ["0.12"], indirect=True)
def test_a_provisional_list_is_replaced_where_it_is(editor, tmp_path):
    write(editor.folder, too_large_to_wait_for())
    held = [sys.executable, str(Path(__file__).with_name("held_server.py")), str(tmp_path)]
    editor.nvim.exec_lua("vim.lsp.config('beryllium', { cmd = ... })", held)
    editor.run(":edit docs/sort.pcode<CR>:BerylliumFind<CR>")
    assert any(text.startswith("Provisional") for text in editor.quickfix())
    editor.press("<C-w>p")
    (tmp_path / "release").touch()
    editor.wait_for("not vim.inspect(vim.fn.getqflist()):find('Provisional')")
    assert any("tidy  [" in text for text in editor.quickfix())
    assert editor.nvim.funcs.getqflist({"nr": "$"})["nr"] == 1
    assert editor.cursor()[0] == "sort.pcode"


def test_a_document_gets_lenses_a_picker_and_a_conversion_beside_it(editor):
    editor.open_attached("docs/paper.tex")
    before = editor.nvim.current.buffer[:]
    actions = editor.pick("/key<CR>gra")
    assert actions["labels"][0].startswith("Find implementations")
    editor.choose(actions, "convert to p-code")
    editor.wait_for("vim.bo.filetype == 'pcode'")
    converted = "\n".join(editor.nvim.current.buffer[:])
    assert "while" in converted
    assert "\\State" not in converted
    editor.press(":quit<CR>")
    assert editor.nvim.current.buffer[:] == before

    listings = editor.pick(":enew<CR>:BerylliumDocument docs/paper.tex<CR>")
    assert len(listings["labels"]) == 2
    editor.choose(listings, "insertion")
    editor.wait_for("messages[1]")
    assert editor.quickfix()[0].startswith("tidy  [")
    assert not any("\\" in text or "$" in text for text in editor.steps())


def test_the_catalog_the_scan_and_which_algorithm(editor):
    editor.choose(editor.pick(":BerylliumCatalog<CR>"), "insertion sort")
    editor.wait_for("messages[1]")
    assert editor.quickfix()[0].startswith("tidy  [")

    assert "binary-search" in editor.nvim.funcs.getcompletion("BerylliumCatalog binary-s", "cmdline")
    assert "known algorithm" in editor.run(":BerylliumScan<CR>")
    assert any("binary search: timetable.departure" in text.lower() for text in editor.quickfix())

    editor.search(":BerylliumCatalog binary-search<CR>")
    assert editor.quickfix()[0].startswith("Timetable.departure  [")
    assert "binary-search" in editor.run(":BerylliumCatalog binary-serch<CR>")

    entries = editor.pick(":cclose<CR>:edit src/scores.c<CR>/held<CR>:BerylliumIdentify<CR>")
    assert entries["prompt"] == "Which algorithm is this?"
    actions = editor.pick("gra")
    editor.nvim.exec_lua("picker = nil")
    editor.choose(actions, "which algorithm is this?")
    entries = editor.wait_for("picker")
    assert entries["labels"][0].lower().startswith("insertion sort  [")
    editor.choose(entries, "insertion sort")
    windows = [window.buffer.name.rsplit("/", 1)[1] for window in editor.nvim.windows]
    assert windows == ["scores.c", "insertion-sort.pcode"]
    assert not editor.nvim.current.buffer.options["modifiable"]
    editor.wait_for("#vim.lsp.get_clients({ bufnr = 0 }) == 1")
    assert editor.lua("#vim.lsp.get_clients({ _uninitialized = true })") == 1


@pytest.mark.parametrize("editor", ["0.12"], indirect=True)
def test_a_match_in_a_notebook_opens_at_its_line_of_the_json(editor):
    write(editor.folder, {"study.ipynb": notebook(COMMON_PY)})
    assert "study.ipynb:cell 3" in editor.search(":edit docs/gcd.pcode<CR>:BerylliumFind<CR>")
    editor.press("<CR>")
    name, line = editor.cursor()
    assert name == "study.ipynb" and "while" in line
