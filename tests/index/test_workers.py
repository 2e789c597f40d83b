import subprocess
import sys
import threading

import psutil
import pytest

from beryllium_lsp import Cancelled, Workspace
from beryllium_lsp.index.reading import crew, pool, worker
from tests.index.projects import (
    contents,
    eventually,
    expected,
    gcd,
    indexed,
    many,
    start_python,
    symbols,
    write,
)

# Makes the real worker's reader fail on files with these names, as a grammar written in C can.
FAULTY_READER = """
import ctypes, os, re, time
from beryllium_lsp.index.reading import rows
def read_source(text, path, read=rows.read_source):
    if path == "crash.c": ctypes.string_at(0)
    if path == "spin.c": re.match("(a*)*b", "a" * 99)
    if path == "sleep.c": time.sleep(999)
    if path == "greedy.c": os.kill(os.getpid(), 9)
    if path == "raise.c": raise KeyError("x")
    print("stray", flush=True)
    return read(text, path)
rows.read_source = read_source
"""
FAULTY_PROGRAM = FAULTY_READER + worker.PROGRAM


@pytest.fixture
def faulty_reader(monkeypatch):
    monkeypatch.setattr(worker, "PROGRAM", FAULTY_PROGRAM)


@pytest.fixture
def workers():
    others = set(psutil.Process().children())
    return lambda: set(psutil.Process().children()) - others


@pytest.mark.usefixtures("faulty_reader")
@pytest.mark.parametrize("batches", [1, 1000], ids=["together", "one by one"])
def test_a_crash_a_hang_or_a_fault_costs_one_file_and_is_remembered(root, monkeypatch, batches):
    monkeypatch.setattr(pool, "MIN_BATCHES", batches)
    monkeypatch.setattr(worker, "BASE_SECONDS", 1.0)
    write(root, many(5) | dict.fromkeys(["crash.c", "spin.c", "raise.c"], gcd()))
    for parsed in (8, 0):
        status, found = indexed(root)
        assert (status.parsed, found) == (parsed, expected(many(5)))
        assert dict(status.skipped) == {
            "crash.c": "the parser crashed on it",
            "spin.c": "not read within 1 seconds",
            "raise.c": "a fault in Beryllium: KeyError('x')",
        }


@pytest.mark.usefixtures("faulty_reader")
def test_a_hang_that_uses_no_processor_time_ends_too(root, monkeypatch):
    monkeypatch.setattr(worker, "BASE_SECONDS", 0.1)
    status, _ = indexed(write(root, {"sleep.c": gcd()}))
    assert status.skipped[0].reason.startswith("not read within")


def test_a_file_whose_worker_is_killed_every_time_is_tried_at_the_next_refresh(root):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(worker, "PROGRAM", FAULTY_PROGRAM)
        assert "was killed" in indexed(write(root, {"greedy.c": gcd()}))[0].skipped[0].reason
    assert indexed(root)[0].files == 1


def test_killed_workers_lose_nothing(root, workers, monkeypatch):
    def kill(done, total):
        if done in (3, 30):
            for process in workers():
                process.kill()

    monkeypatch.setattr(pool, "BYTES_PER_WORKER", 1)
    files = many(60, functions=3)
    with Workspace(write(root, files)) as workspace:
        assert workspace.refresh(progress=kill).skipped == ()
        assert contents(workspace.snapshot) == expected(files)


def test_a_large_job_uses_every_core_and_only_a_small_one_keeps_its_worker(root, workers, monkeypatch):
    monkeypatch.setattr(pool, "_cores", lambda: 3)
    monkeypatch.setattr(crew, "IDLE_SECONDS", 1000)
    with Workspace(root) as workspace:
        for files, bytes_per_worker, most, kept in ((many(40, 2), 1, 3, 0), (many(9), 1 << 20, 1, 1)):
            monkeypatch.setattr(pool, "BYTES_PER_WORKER", bytes_per_worker)
            write(root, files)
            seen = set()
            workspace.refresh(progress=lambda done, total, seen=seen: seen.update(workers()))
            assert (len(seen), len(workers())) == (most, kept)
    assert not workers()


def test_an_idle_worker_exits_and_the_next_edit_starts_another(root, workers, monkeypatch):
    monkeypatch.setattr(crew, "IDLE_SECONDS", 0.2)
    with Workspace(root) as workspace:
        for name in ("first", "second"):
            workspace.refresh([write(root, {"a.c": gcd(name)})])
            assert symbols(workspace) == {name}
            eventually(lambda: not workers())


@pytest.mark.usefixtures("faulty_reader")
def test_closing_stops_a_refresh_in_the_middle_of_a_file(root, workers):
    workspace = Workspace(write(root, {"a.c": gcd(), "sleep.c": gcd()}))
    closer = threading.Thread(target=workspace.close)
    with pytest.raises(Cancelled):
        workspace.refresh(progress=lambda done, total: done == 1 and closer.start())
    closer.join()
    assert not workers()


def test_workers_exit_with_a_killed_parent(root):
    script = "import beryllium_lsp as b; b.Workspace().refresh(progress=lambda d, t: d and input('ok\\n'))"
    parent = start_python("-c", script, cwd=write(root, many(50)), stdin=subprocess.PIPE)
    assert parent.stdout.readline() == "ok\n"
    [child] = psutil.Process(parent.pid).children()
    parent.kill()
    parent.communicate()

    def has_exited():
        try:
            return child.status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    eventually(has_exited)


def test_with_no_interpreter_to_start_files_are_read_in_process(root, monkeypatch):
    monkeypatch.setattr(sys, "executable", str(root / "missing"))
    status, found = indexed(write(root, many(3)))
    assert found == expected(many(3))
    assert [note.partition(",")[0] for note in status.notes] == ["cannot start a worker process"]


def test_a_worker_of_another_release_stores_nothing(root, monkeypatch):
    with Workspace(write(root, {"a.c": gcd()})) as workspace:
        with monkeypatch.context() as patch:
            patch.setattr(worker, "code_version", lambda: "older")
            assert "restart" in workspace.refresh().skipped[0].reason
        workspace.refresh()
        assert symbols(workspace) == {"gcd"}
