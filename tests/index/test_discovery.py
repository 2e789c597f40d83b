import os
import random

import pytest

from beryllium_lsp.index.discovery.tree import Listing, Tree
from tests.index.projects import git, write


def walk(root, exclude=(), include=(), limit=1000):
    tree, listing = Tree(root, exclude, limit, (), include), Listing()
    tree.scan("", listing, lambda folder: None)
    return tree, listing


def check(root, files, found, skipped=None, at="", exclude=(), include=()):
    write(root, files)
    tree, listing = walk(root / at, exclude, include)
    assert sorted(listing.files) == found
    listed = {path: reason for path, (_, reason) in listing.omitted.items() if reason}
    assert listed == (skipped or {})
    # A file event and an unsaved buffer get the same answer as the walk.
    for path in (path.removeprefix(at).lstrip("/") for path in files if path.startswith(at)):
        single = Listing()
        tree.scan(tree.scope(path), single, lambda folder: None)
        assert (path in single.files) == (path in found)
        assert path in listed or tree.admits(path) == (path in found)


def test_only_source_is_listed(root):
    files = dict.fromkeys(["a.c", "notes.txt", ".github/b.py", ".git/hooks/c.py", "odd.c/d.go"], "")
    check(root, files, [".github/b.py", "a.c", "odd.c/d.go"])


def test_nested_ignore_files(root):
    files = dict.fromkeys(["a.gen.c", "build/b.c", "lib/keep.gen.c", "lib/c.c", "lib/x/c.c", "c.c"], "")
    files |= {".gitignore": "*.gen.c\nbuild/\n", "lib/.gitignore": "!keep.gen.c\n/c.c\n"}
    check(root, files, ["c.c", "lib/keep.gen.c", "lib/x/c.c"])


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "latin-1"])
def test_ignore_file_saved_on_windows(root, encoding):
    check(
        root,
        {".gitignore": "é.c\r\n[\r\n!\r\nb.c \r\n".encode(encoding), "é.c": "", "a.c": "", "b.c": ""},
        ["a.c"],
    )


def test_rules_above_the_root_apply_inside_a_repository(root):
    files = dict.fromkeys(["src/app/a.c", "src/app/b.c", "src/app/c.c", "src/app/d.c"], "")
    files |= {".gitignore": "/src/app/b.c", "src/.gitignore": "app/c.c", ".git/info/exclude": "d.c"}
    check(root, files, ["a.c"], at="src/app")


def test_rules_above_the_root_do_not_apply_outside_a_repository(root):
    check(root, {".gitignore": "a.c", "src/a.c": ""}, ["a.c"], at="src")


def test_a_nested_repository_has_its_own_rules(root):
    check(root, {".gitignore": "a.c", "a.c": "", "inner/.git": "gitdir: x", "inner/a.c": ""}, ["inner/a.c"])


@pytest.mark.parametrize(
    "rules",
    [
        {".gitignore": "vendor/\nlib/"},
        {".gitignore": "vendor/x/*"},
        {".gitignore": "vendor/**"},
        {"vendor/.gitignore": "*"},
        {"vendor/x/.gitignore": "# made by a tool\n*", "vendor/x/pyvenv.cfg": ""},
    ],
)
def test_a_named_root_is_searched_although_it_is_ignored(root, rules):
    check(root, {".git/HEAD": "", "vendor/x/lib/a.c": "", **rules}, ["lib/a.c"], at="vendor/x")


def test_a_list_of_exceptions_stands(root):
    check(root, {".gitignore": "*\n!*/\n!a.c", "x/a.c": "", "x/b.c": ""}, ["x/a.c"])


def test_excludes_win_over_ignore_files(root):
    files = {".gitignore": "out/\n!test_a.c", "out/a.c": "", "test_a.c": "", "x/third/b.c": ""}
    check(root, files, ["out/a.c"], exclude=["test_*", "**/third/**", "!out"])


DEPENDENCIES = dict.fromkeys(
    ["node_modules/p/a.js", "node_modules/p/node_modules/q/b.js", "e/pyvenv.cfg", "e/c.py"], ""
)


def test_folders_of_tools_are_listed_as_skipped(root):
    check(root, DEPENDENCIES, [], {"node_modules": "installed dependencies", "e": "a Python environment"})


def test_folders_of_tools_can_be_asked_for(root):
    everything = ["e/c.py", "node_modules/p/a.js", "node_modules/p/node_modules/q/b.js"]
    check(root, DEPENDENCIES, everything, exclude=["!node_modules", "!e"])
    check(root, DEPENDENCIES, ["p/a.js", "p/node_modules/q/b.js"], at="node_modules")


def test_links_and_special_files_are_listed_and_never_opened(root):
    os.mkfifo(root / "pipe.c")
    os.mkfifo(root / ".gitignore")
    (root / "loop").symlink_to(root)
    (root / "self.c").symlink_to("self.c")
    (root / "zero.c").symlink_to("/dev/zero")
    skipped = dict.fromkeys(["loop", "self.c", "zero.c"], "a symbolic link") | {
        "pipe.c": "not a regular file"
    }
    check(root, {"a.c": ""}, ["a.c"], skipped)


def test_the_size_limit_is_inclusive(root):
    files = {"a.c": " " * 1000, "b.c": " " * 1001}
    check(root, files, ["a.c"], {"b.c": "larger than the size limit of 1,000 bytes"})


def test_a_buffer_may_be_in_a_folder_that_does_not_exist_yet(root):
    tree, _ = walk(write(root, {".gitignore": "out/"}))
    assert tree.admits("new/deep/a.c")
    assert not tree.admits("new/out/a.c")


@pytest.mark.parametrize("seed", range(30))
def test_agrees_with_git(root, seed):
    chance = random.Random(seed)
    folders = ["", "a/", "b/", "a/a/", "a/b/", "b/x.c/", "a/b/a/"]
    files = {folder + name: "" for folder in folders for name in ("p.c", "q.c", "r.py")}
    pieces = ["a", "b", "*", "**", "*.c", "p.c", "[pq].c", "?.py", "x.c"]

    def pattern():
        glob = "/".join(chance.choices(pieces, k=chance.choice([1, 1, 2, 3])))
        return (
            chance.choice(["", "", "!"]) + chance.choice(["", "", "/"]) + glob + chance.choice(["", "", "/"])
        )

    for folder in ["", *chance.sample(folders[1:], 3)]:
        files[f"{folder}.gitignore"] = "\n".join([*(pattern() for _ in range(4)), "!unused"])
    write(root, files)
    # Every layout of git's index file.
    git(root, "init", f"--object-format={chance.choice(['sha1', 'sha256'])}")
    tracked = chance.sample(sorted(files), 8)
    git(root, "add", "--force", *tracked[:4])
    git(
        root,
        "update-index",
        f"--index-version={chance.choice([2, 4])}",
        *chance.choice([[], ["--split-index"]]),
    )
    git(root, "add", "--force", *chance.choice([[], ["--intent-to-add"]]), *tracked[4:])
    listed = git(root, "ls-files", "--cached", "--others", "--exclude-standard").split()
    assert set(walk(root)[1].files) == {path for path in listed if not path.endswith(".gitignore")}


@pytest.mark.parametrize("seed", range(20))
def test_a_damaged_git_index_is_no_error(root, seed):
    chance = random.Random(seed)
    write(root, {".gitignore": "lib/", "a.c": "", "lib/b.c": "", "lib/c.c": ""})
    git(root, "init")
    git(root, "-c", f"index.version={chance.choice([2, 4])}", "add", "--force", ".")
    data = bytearray((root / ".git/index").read_bytes())
    for _ in range(20):
        data[chance.randrange(4, len(data))] = chance.choice([0, 255, chance.randrange(256)])
    (root / ".git/index").write_bytes(data[: chance.randrange(2 * len(data))])
    assert "a.c" in walk(root)[1].files


def test_tracked_files_are_found_from_a_root_inside_the_repository_and_in_submodules(root):
    files = dict.fromkeys(["src/lib/a.c", "src/lib/b.c", "src/lib/sub/c.c"], "") | {".gitignore": "lib/"}
    for folder, name in ((write(root, files) / "src/lib/sub", "c.c"), (root, "src/lib/a.c")):
        git(folder, "init")
        git(folder, "add", "--force", name)
        git(folder, "commit", "-m", "Start")
    git(root, "add", "--force", "src/lib/sub")
    check(root, files, ["lib/a.c", "lib/sub/c.c"], at="src")


@pytest.fixture
def worktree(root):
    main = write(root / "main", {"a.c": ""})
    for command in (["init"], ["add", "."], ["commit", "-m", "Start"], ["worktree", "add", "trees/fix"]):
        git(main, *command)
    return main / "trees/fix"


def test_a_worktree_has_the_ignore_file_of_its_repository(root, worktree):
    write(root, {"main/.git/info/exclude": "*.c"})
    check(worktree, {"b.c": "", "c.py": ""}, ["a.c", "c.py"])


def test_a_repository_is_searched_in_one_worktree(root, worktree):
    reason = "another worktree of the same git repository"
    git(worktree, "worktree", "add", root / "beside")
    check(root / "main", {}, ["a.c"], {"trees/fix": reason})
    check(root, {}, ["main/a.c"], {"main/trees/fix": reason, "beside": reason})
    check(root / "main", {}, ["a.c", "trees/fix/a.c"], include=["trees"])


def test_the_worktrees_of_a_bare_repository_are_all_searched(root, worktree):
    git(root, "clone", "--bare", "main", "work/.git")
    git(root / "work", "worktree", "add", "one")
    check(root / "work", {}, ["one/a.c"])


@pytest.mark.parametrize(
    ("pattern", "found"),
    [
        ("out", ["out/a.c", "out/deep/b.c"]),
        ("out/deep/b.c", ["out/deep/b.c"]),
        ("/out/*/b.c", ["out/deep/b.c"]),
        ("out/**/*.c", ["out/a.c", "out/deep/b.c"]),
        ("node_modules/p", ["node_modules/p/a.js", "node_modules/p/node_modules/q/b.js"]),
        ("e/c.py", ["e/c.py"]),
        ("large.c", ["large.c"]),
    ],
)
def test_include_overrides_each_default_but_not_exclude(root, pattern, found):
    files = dict.fromkeys(["out/a.c", "out/deep/b.c", "out/no.c", "e/d.py", "node_modules/r/c.js"], "")
    write(root, files | DEPENDENCIES | {".gitignore": "out/", "large.c": " " * 1001})
    assert sorted(walk(root, ["no.c"], [pattern])[1].files) == found
