import re
import threading

import pytest

import beryllium_lsp
from beryllium_lsp import QueryError, Settings, Workspace
from tests.index.projects import (
    GCD_QUERY,
    REPOSITORY,
    function,
    gcd,
    indexed,
    paths,
    run_python,
    symbols,
    write,
)


def test_the_documented_example_runs(root):
    page = (REPOSITORY / "docs/python-api.md").read_text()
    write(root, {"src/maths.c": function("scale") + gcd()})
    example = re.search(r"```python\n(.*?)```", page, re.DOTALL)[1]
    assert run_python("-c", example, cwd=root).startswith("src/maths.c:5-12 gcd")
    assert [name for name in beryllium_lsp.__all__ if f"`{name}" not in page] == []
    assert all(getattr(beryllium_lsp, name).__name__ == name for name in beryllium_lsp.__all__)


def test_heavy_libraries_are_imported_only_when_needed(root):
    script = f"""
import sys, beryllium_lsp
print("numpy" in sys.modules)
workspace = beryllium_lsp.Workspace()
workspace.refresh()
print(*{{"tree_sitter"}} & sys.modules.keys())
workspace.search({GCD_QUERY!r})
print(*{{"faiss", "scipy", "networkx", "watchdog", "torch"}} & sys.modules.keys())
"""
    assert run_python("-c", script, cwd=write(root, {"a.c": gcd()})) == "False\n\n\n"


def test_bad_arguments_name_their_cause(root):
    with Workspace(root) as workspace:
        with pytest.raises(QueryError, match="empty"):
            workspace.search(" ")
        with pytest.raises(ValueError, match="limit must be a whole number above 0, not 0"):
            workspace.search(GCD_QUERY, limit=0)
        with pytest.raises(ValueError, match="method must be hybrid or paper, not 'fast'"):
            workspace.search(GCD_QUERY, method="fast")


def test_no_root():
    with Workspace([]) as workspace:
        workspace.set_buffer("/somewhere/a.c", gcd())
        assert (workspace.search(GCD_QUERY), workspace.status().files) == ([], 0)


def test_paths_are_relative_to_the_first_root_and_absolute_outside(root, tmp_path):
    write(tmp_path, dict.fromkeys(["project/a.c", "second/a.c", "library/a.c"], gcd()))
    with Workspace([root, tmp_path / "second"], Settings(extra_roots=[tmp_path / "library"])) as workspace:
        found = {match.path for match in workspace.search(GCD_QUERY)}
        assert found == {"a.c", f"{tmp_path}/second/a.c", f"{tmp_path}/library/a.c"}
        assert {workspace.locate(path) for path in found} == set(tmp_path.glob("*/a.c"))
    assert indexed(tmp_path / "library")[0].parsed == 0


def test_overlapping_roots_hold_each_file_once(root, tmp_path):
    write(root, {".gitignore": "vendor", "a.c": gcd(), "lib/b.c": gcd(), "vendor/c.c": gcd()})
    (tmp_path / "link").symlink_to(root)
    with Workspace([root, root / "lib", root / "vendor", tmp_path / "link"]) as workspace:
        assert workspace.refresh().files == 3
        assert paths(workspace) == {"a.c", "lib/b.c", "vendor/c.c"}
        workspace.set_roots(root)
        assert paths(workspace) == {"a.c", "lib/b.c"}
        workspace.set_roots([root / "lib", root])
        assert paths(workspace) == {f"{root}/a.c", "b.c"}


def test_a_root_behind_a_link_keeps_its_spelling(root, tmp_path):
    (tmp_path / "link").symlink_to(write(root, {"a.c": gcd()}))
    with Workspace(tmp_path / "link") as workspace:
        workspace.set_buffer(root / "a.c", gcd("typed"))
        assert (symbols(workspace), workspace.locate("a.c")) == ({"typed"}, tmp_path / "link/a.c")
        workspace.close_buffer("a.c")
        assert symbols(workspace) == {"gcd"}


def test_a_buffer_overrides_the_disk_until_it_closes(root):
    with Workspace(write(root, {"a.c": gcd("saved"), ".gitignore": "out"})) as workspace:
        before = workspace.snapshot
        for path, text in {
            "a.c": gcd("saved"),
            "out/b.c": gcd(),
            "notes.txt": gcd(),
            "../c.c": gcd(),
        }.items():
            workspace.set_buffer(path, text)
        assert workspace.snapshot is before
        write(root, {"a.c": gcd("checked_out")})
        workspace.refresh()
        assert (symbols(workspace), workspace.lines("a.c")[0]) == ({"saved"}, "int saved(int a, int b) {")
        workspace.set_buffer("a.c", " " * 2_000_001)
        assert [path for path, _ in workspace.status().skipped] == ["a.c"]
        workspace.close_buffer("a.c")
        assert (symbols(workspace), workspace.status().skipped) == ({"checked_out"}, ())


def test_saving_a_buffer_parses_nothing(root):
    with Workspace(root) as workspace:
        workspace.refresh()
        workspace.set_buffer("a.c", gcd())
        write(root, {"a.c": gcd()})
        assert (workspace.refresh("a.c").parsed, workspace.status().files) == (0, 1)


def test_a_search_does_not_wait_for_an_update(root):
    answers = []

    def search_meanwhile(done, total):
        thread = threading.Thread(target=lambda: answers.append(workspace.search(GCD_QUERY)[0].symbol))
        thread.start()
        thread.join(30)

    with Workspace(write(root, {"a.c": gcd("old")})) as workspace:
        workspace.refresh()
        write(root, {"a.c": gcd("new")})
        workspace.refresh(progress=search_meanwhile)
        assert (answers, symbols(workspace)) == (["old", "old"], {"new"})
