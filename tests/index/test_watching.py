import errno
import shutil
import sys
from pathlib import Path

import pytest
from watchdog.observers.inotify_c import InotifyFD

from beryllium_lsp import Workspace
from beryllium_lsp.workspace.watching import watcher
from beryllium_lsp.workspace.watching.recursive import TreeEvents
from tests.index.projects import eventually, gcd, git, many, paths, symbols, write


@pytest.fixture
def watch():
    opened = []

    def start(root, **callbacks):
        opened.append(Workspace(root))
        opened[-1].watch(**callbacks)
        opened[-1].refresh()
        return opened[-1]

    yield start
    for workspace in opened:
        workspace.close()


def watch_count():
    total = 0
    for file in Path("/proc/self/fdinfo").iterdir():
        if file.exists():
            total += file.read_text().count("inotify wd:")
    return total


@pytest.mark.parametrize("backend", ["native", "recursive", "polling"])
def test_files_folders_and_ignore_files(root, watch, monkeypatch, backend):
    def at_the_limit(*_):
        raise OSError(errno.ENOSPC, "inotify watch limit reached")

    if backend == "recursive":
        monkeypatch.setattr(watcher, "open_events", TreeEvents)
    if backend == "polling":
        monkeypatch.setattr(InotifyFD, "add_callback", at_the_limit)
        monkeypatch.setattr(watcher, "POLL_SECONDS", 0.05)
    warnings = []
    workspace = watch(write(root, {"a.c": gcd("first")}), on_warning=warnings.append)

    write(root, {".a.c.tmp": gcd("saved")})
    (root / ".a.c.tmp").replace(root / "a.c")
    eventually(lambda: symbols(workspace) == {"saved"})
    write(root, {"new/deep/b.c": gcd("made")})
    eventually(lambda: paths(workspace) == {"a.c", "new/deep/b.c"})
    (root / "new").rename(root / "moved")
    eventually(lambda: paths(workspace) == {"a.c", "moved/deep/b.c"})
    write(root, {"moved/deep/b.c": gcd("edited")})
    eventually(lambda: symbols(workspace) == {"saved", "edited"})
    write(root, {".gitignore": "deep/"})
    eventually(lambda: paths(workspace) == {"a.c"})
    (root / ".gitignore").unlink()
    eventually(lambda: paths(workspace) == {"a.c", "moved/deep/b.c"})
    shutil.rmtree(root / "moved")
    eventually(lambda: paths(workspace) == {"a.c"})
    assert ["inotify watch limit reached" in text for text in warnings] == [True] * (backend == "polling")


@pytest.mark.skipif(sys.platform != "linux", reason="only inotify spends a watch on each folder")
def test_ignored_folders_use_no_watches(root, watch):
    files = {f"{top}/{n}/a.c": "" for top in ("out", "node_modules", "src") for n in range(10)}
    before = watch_count()
    watch(write(root, files | {".gitignore": "out"}))
    assert watch_count() - before <= 12
    write(root, {".gitignore": "out\nsrc"})
    eventually(lambda: watch_count() - before <= 1)


def test_a_burst_settles_although_events_are_dropped(root, watch, monkeypatch):
    changed = watcher.Watcher.changed
    monkeypatch.setattr(watcher, "BURST", 5)
    monkeypatch.setattr(
        watcher.Watcher, "changed", lambda self, path: (path and path.name == "lost.c") or changed(self, path)
    )
    workspace = watch(root)
    files = {"lost.c": gcd()} | many(50)
    write(root, files)
    eventually(lambda: paths(workspace) == set(files))


def test_ignore_files_above_the_root_and_in_the_repository(root, watch):
    workspace = watch(write(root, {".git/info/exclude": "", "src/a.c": gcd(), "src/b.c": gcd()}) / "src")
    write(root, {".gitignore": "a.c"})
    eventually(lambda: paths(workspace) == {"b.c"})
    write(root, {".git/info/exclude": "b.c"})
    eventually(lambda: paths(workspace) == set())


@pytest.mark.parametrize("backend", [watcher.open_events, TreeEvents])
def test_what_git_tracks_is_followed(root, watch, monkeypatch, backend):
    monkeypatch.setattr(watcher, "open_events", backend)
    git(write(root, {".gitignore": "lib/", "src/lib/a.c": gcd(), "src/lib/b.c": gcd()}), "init")
    workspace = watch(root / "src")
    before = workspace.status().not_searched
    git(root, "add", "--force", "src/lib/a.c")
    eventually(lambda: paths(workspace) == {"lib/a.c"})
    git(root, "rm", "--cached", "src/lib/a.c")
    eventually(lambda: (paths(workspace), workspace.status().not_searched) == (set(), before))


def test_the_recursive_watch_outlives_a_root_that_is_replaced_at_once(root, watch, monkeypatch):
    monkeypatch.setattr(watcher, "open_events", TreeEvents)
    workspace = watch(write(root, {"a.c": gcd()}))
    with workspace._updater.lock:  # so that no update sees the root missing
        shutil.rmtree(root)
        write(root, {"b.c": gcd()})
    eventually(lambda: paths(workspace) == {"b.c"})
    for name in ("c.c", "d.c"):
        write(root, {name: gcd()})
        eventually(lambda name=name: name in paths(workspace))


def test_the_recursive_watch_passes_on_nothing_from_ignored_folders(root, watch, monkeypatch):
    heard = []
    monkeypatch.setattr(watcher, "open_events", lambda changed: TreeEvents(heard.append))
    watch(write(root, {".gitignore": "out/", "out/deep/old.c": ""}))
    write(root, {f"out/deep/{n}.c": "" for n in range(50)} | {"last.c": ""})
    eventually(lambda: root / "last.c" in heard)
    assert set(heard) == {root / "last.c"}


def test_a_root_that_is_deleted_and_made_again(root, watch, monkeypatch):
    monkeypatch.setattr(watcher, "POLL_SECONDS", 0.05)
    workspace = watch(write(root, {"a.c": gcd()}))
    shutil.rmtree(root)
    eventually(lambda: workspace.status().notes)
    for name in ("b.c", "c.c"):
        write(root, {name: gcd()})
        eventually(lambda name=name: name in paths(workspace))
    assert (paths(workspace), workspace.status().notes) == ({"b.c", "c.c"}, ())


def test_watching_may_begin_after_the_first_refresh(root):
    with Workspace(write(root, {"x/a.c": gcd()})) as workspace:
        workspace.refresh()
        write(root, {"x/b.c": gcd()})
        workspace.watch()
        workspace.settle()
        assert paths(workspace) == {"x/a.c", "x/b.c"}
        write(root, {"x/c.c": gcd()})
        eventually(lambda: "x/c.c" in paths(workspace))


def test_callbacks_hear_only_of_what_matters(root, watch):
    heard = []
    watch(root, on_change=lambda: heard.append("change"), on_settings=lambda: heard.append("settings"))
    write(root, {"log.txt": "noise", "beryllium.toml": "limit = 3"})
    eventually(lambda: heard)
    assert set(heard) == {"settings"}
    write(root, {"a.c": gcd()})
    eventually(lambda: "change" in heard)


def test_roots_that_come_and_go_are_followed(root, tmp_path, watch):
    workspace = watch([])
    workspace.set_roots([root])
    write(root, {"a.c": gcd()})
    eventually(lambda: paths(workspace) == {"a.c"})
    workspace.set_roots([write(tmp_path / "other", {"b.c": gcd()})])
    assert paths(workspace) == {"b.c"}
