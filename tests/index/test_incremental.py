"""Any sequence of edits gives the same index and results as a fresh start."""

import random
import shutil
from dataclasses import replace

import pytest

from beryllium_lsp import Workspace
from beryllium_lsp.index import store
from tests.index.projects import GCD_QUERY, contents, eventually, function, gcd, write

FOLDERS = ["a", "b", "a/deep", "b/deep"]
PATHS = [f"{folder}/{name}.c".lstrip("/") for folder in ["", *FOLDERS] for name in "xyz"]
RULES = ["", "x.c", "deep/", "*.c\n!y.c", "/a"]
# Calls `step`, which some other file may define.
SPLIT_GCD = gcd("outer").replace("a % b", "step(a, b)")
STEP = "int step(int a, int b) {\n return a % b;\n}\n"


def random_text(chance):
    pieces = [gcd(), gcd("euclid"), SPLIT_GCD, STEP, function("f", chance.randrange(9)), "\n// note\n"]
    return "\0" * 99 if chance.random() < 0.05 else "".join(chance.sample(pieces, chance.randrange(4)))


def edit_disk(chance, root):
    """Returns the paths that a watcher would report."""
    path, other = chance.sample(PATHS, 2)
    folder, target = chance.sample(FOLDERS, 2)
    match chance.choice(["write"] * 4 + ["delete", "rename", "delete folder", "rename folder", "ignore"]):
        case "delete" if (root / path).exists():
            (root / path).unlink()
        case "rename" if (root / path).exists() and (root / other).parent.exists():
            (root / path).replace(root / other)
            return [path, other]
        case "delete folder" if (root / folder).exists():
            shutil.rmtree(root / folder)
            return [folder]
        case "rename folder" if (root / folder).exists() and not target.startswith(folder):
            if not (root / target).exists() and (root / target).parent.exists():
                (root / folder).rename(root / target)
            return [folder, target]
        case "ignore":
            path = chance.choice(["", "a/", "b/"]) + ".gitignore"
            write(root, {path: chance.choice(RULES)})
        case _:
            write(root, {path: random_text(chance)})
    return [path]


def observed(workspace):
    """An ignored buffer is no file, so it is counted only in the copy in which it is saved."""
    status = workspace.status()
    not_searched = [each for each in status.not_searched if not each.kind.startswith("ignored")]
    return contents(workspace.snapshot), replace(status, parsed=0, not_searched=not_searched)


def fresh_copy(root, buffers, copy):
    """A new folder, so a new cache, in which the buffers are saved."""
    workspace = Workspace(write(shutil.copytree(root, copy), buffers))
    workspace.refresh()
    workspace.close()
    return workspace


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("watched", [False, True])
def test_edits_equal_a_fresh_index(root, tmp_path, monkeypatch, seed, watched):
    chance, buffers = random.Random(seed), {}
    monkeypatch.setattr(store, "_TINY_BYTES", 0)  # so that there are several segments, with tombstones

    def reopen():
        workspace = Workspace(root)
        if watched:
            workspace.watch()
        workspace.refresh()
        for path, text in buffers.items():
            workspace.set_buffer(path, text)
        return workspace

    write(root, {path: random_text(chance) for path in PATHS})
    workspace = reopen()
    for turn in range(3):
        for _ in range(15):
            path, action = chance.choice(PATHS), chance.random()
            if action < 0.2:
                is_unchanged = action < 0.07 and (root / path).exists()
                buffers[path] = (root / path).read_text() if is_unchanged else random_text(chance)
                workspace.set_buffer(path, buffers[path])
            elif action < 0.3 and buffers:
                workspace.close_buffer(buffers.popitem()[0])
            elif action < 0.32:
                workspace.close()
                edit_disk(chance, root)
                workspace = reopen()
            else:
                changed = edit_disk(chance, root)
                if not watched:
                    workspace.refresh(changed)
        fresh = fresh_copy(root, buffers, tmp_path / f"copy{turn}")
        if watched:
            eventually(lambda: observed(workspace) == observed(fresh))  # noqa: B023
        assert observed(workspace) == observed(fresh)
        for method in ("hybrid", "paper"):
            assert workspace.search(GCD_QUERY, 50, method) == fresh.search(GCD_QUERY, 50, method)
    for path in buffers:
        workspace.close_buffer(path)
    counted = fresh_copy(root, {}, tmp_path / "last").status().not_searched
    eventually(lambda: workspace.status().not_searched == counted)
    workspace.close()
