import os

import pytest

from beryllium_lsp import Settings, Workspace, load_settings
from tests.index.projects import GCD_QUERY, gcd, write


def load(root, text="", overrides=None, trusted=False):
    return load_settings(write(root, {"beryllium.toml": text}), overrides, trusted)


@pytest.mark.parametrize("key", ["max_file_size", "max-file-size", "maxFileSize"])
def test_every_spelling_works_everywhere(root, key):
    assert load(root, f"{key} = 5") == load(root, "", {key: 5.0}) == (Settings(max_file_size=5), [])


def test_precedence(root, monkeypatch):
    text = 'limit = 3\nmethod = "hybrid"\nexclude = "a"'
    monkeypatch.setenv("BERYLLIUM_METHOD", "paper")
    assert load(root, text, {"limit": None, "model": ""})[0] == Settings(
        limit=3, method="paper", exclude=("a",)
    )
    overrides = {"limit": 4, "method": "hybrid", "exclude": ["./b"]}
    assert load(root, text, overrides)[0] == Settings(limit=4, exclude=("a", "/b"))


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("limit = 0", "limit must be a whole number above 0, not 0; using 10"),
        ("limit = true", "limit must be a whole number above 0, not True; using 10"),
        ('method = ["x"]', "method must be hybrid or paper, not ['x']; using hybrid"),
        (
            "max_file_size = 1e12",
            "max_file_size must be at most 50000000 bytes, not 1000000000000; using 20000000",
        ),
        ("exclude = [1]", "exclude takes patterns as in .gitignore, not 1; leaving it out"),
        ('exclude = ["!"]', "exclude takes patterns as in .gitignore, not '!'; leaving it out"),
        ('catalog = ["\\u0000"]', "catalog takes the path of a folder, not '\\x00'; leaving it out"),
        ("excludes = []", "'excludes' is not a setting; did you mean exclude?"),
    ],
)
def test_a_wrong_setting_is_named_and_the_default_used(root, text, warning):
    assert load(root, text) == (Settings(), [f"beryllium.toml: {warning}"])


def test_a_wrong_method_in_the_environment(monkeypatch):
    monkeypatch.setenv("BERYLLIUM_METHOD", "x")
    assert load_settings()[1] == ["BERYLLIUM_METHOD: method must be hybrid or paper, not 'x'; using hybrid"]


@pytest.mark.parametrize(
    "content", ["limit = ", b"\0\1\2" * 99, "a = " + "[" * 5000, " " * 1_000_001, None], ids=type
)
def test_an_unreadable_project_file(root, content):
    os.mkfifo(root / "beryllium.toml") if content is None else write(root, {"beryllium.toml": content})
    settings, [warning] = load_settings(root)
    assert settings == Settings() and warning.startswith("beryllium.toml cannot be read (")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_project_file_saved_on_windows(root, encoding):
    assert load(root, "# größe\r\nlimit = 3\r\n".encode(encoding)) == (Settings(limit=3), [])


def test_a_project_needs_trust_for_a_model_and_for_folders_outside(root, tmp_path):
    write(tmp_path, {"outside/a": "", "project/inside/a": ""})
    (root / "link").symlink_to(tmp_path / "outside")
    text = 'model = "inside"\nextra_roots = ["inside", "../outside", "link"]\ncatalog = ["~"]'
    settings, warnings = load(root, text)
    assert settings == Settings(extra_roots=(root / "inside",))
    assert ["needs --trust" in warning for warning in warnings] == [True] * 4
    settings, warnings = load(root, text, trusted=True)
    assert (settings.model, len(settings.extra_roots), len(settings.catalog), warnings) == (
        root / "inside",
        3,
        1,
        [],
    )
    assert load(root, "", {"extraRoots": ["../outside"]}) == (
        Settings(extra_roots=(tmp_path / "outside",)),
        [],
    )


def test_a_workspace_reads_its_project_file(root):
    write(
        root,
        {"beryllium.toml": 'exclude = ["a.c"]\nlimit = 1\nx = 1', "a.c": gcd(), "b.c": gcd(), "c.c": gcd()},
    )
    with Workspace(root) as workspace:
        assert [match.path for match in workspace.search(GCD_QUERY)] == ["b.c"]
        assert "'x' is not a setting" in workspace.status().notes[0]


def test_settings_made_in_python_are_checked_too():
    assert Settings(exclude="build", extra_roots=["lib"]) == Settings(
        exclude=("build",), extra_roots=("lib",)
    )
    with pytest.raises(ValueError, match="max_file_size must be"):
        Settings(max_file_size="1 MB")
