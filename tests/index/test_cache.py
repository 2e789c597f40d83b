import os
import random
import resource
import shutil
import signal
import time

import numpy as np
import psutil
import pytest

from beryllium_lsp import Cancelled, Workspace
from beryllium_lsp.features.model import Model
from beryllium_lsp.features.schema import Column
from beryllium_lsp.features.tables import Tables
from beryllium_lsp.index import store
from beryllium_lsp.index.cache import version
from beryllium_lsp.index.cache.folders import claim, clear_caches, folder_for, list_caches
from beryllium_lsp.index.cache.segment_file import MAPPED_SIZE, Damaged, read_segment, save_segment
from beryllium_lsp.index.cache.shelf import DAMAGED
from beryllium_lsp.index.segment import Segment
from tests.index.projects import (
    GCD_QUERY,
    contents,
    expected,
    function,
    gcd,
    indexed,
    many,
    run_python,
    segment_files,
    start_python,
    symbols,
    write,
)

# Tiny segments, so that much of the time goes into writing and merging them.
INDEX = """
import sys, beryllium_lsp, beryllium_lsp.index.store as store
store.SEGMENT_BYTES = 20_000
status = beryllium_lsp.Workspace(sys.argv[1]).refresh(progress=lambda done, total: print(done, flush=True))
print(status.files, *status.notes)
"""


def test_a_second_run_reads_only_what_changed(root):
    files = many(6)
    assert indexed(write(root, files))[0].parsed == 6
    del files["part0/file0.c"]
    (root / "part0/file0.c").unlink()
    changes = {"part1/file1.c": gcd(), "new.c": gcd("other")}
    write(root, changes)
    os.utime(root / "part2/file2.c")
    for parsed in (2, 0):
        status, found = indexed(root)
        assert (status.parsed, status.files, status.procedures, status.lines) == (parsed, 6, 6, 32)
        assert found == expected(files | changes)


def test_excluding_files_for_one_run_does_not_cost_their_cache(root):
    write(root, many(7))
    time.sleep(0.05)  # the times of a file that was only just written prove nothing
    indexed(root)
    for exclude, files in ((["part[0-4]"], 2), (["part[0-4]"], 2), ([], 7)):
        status, _ = indexed(root, exclude=exclude)
        assert (status.files, status.parsed) == (files, 0)


def test_an_edit_that_keeps_size_and_time_is_seen(root):
    with Workspace(write(root, {"a.c": gcd("one")})) as workspace:
        workspace.refresh()
        workspace.refresh()
        before = (root / "a.c").stat()
        write(root, {"a.c": gcd("two")})
        os.utime(root / "a.c", ns=(before.st_atime_ns, before.st_mtime_ns))
        workspace.refresh()
        assert symbols(workspace) == {"two"}


def test_rebuild_reads_everything_again(root):
    with Workspace(write(root, many(3))) as workspace:
        workspace.refresh()
        old = segment_files()
        assert workspace.rebuild().parsed == 3
        assert len(segment_files()) == 1 and segment_files() != old


def test_any_flipped_bit_or_cut_is_noticed(root):
    indexed(write(root, many(2)))
    [file] = segment_files()
    data = file.read_bytes()
    for position in [*range(32), *random.Random(0).sample(range(len(data)), 100), len(data) - 1]:
        flipped = bytearray(data)
        flipped[position] ^= 1 << position % 8
        for damaged in (flipped, data[:position]):
            file.write_bytes(damaged)
            with pytest.raises(Damaged):
                read_segment(file)


def test_a_damaged_cache_is_rebuilt_and_reported_once(root, monkeypatch):
    monkeypatch.setattr(store, "SEGMENT_BYTES", 1)
    monkeypatch.setattr(store, "_MERGED_BYTES", 0)
    _, healthy = indexed(write(root, many(3)))
    for file in segment_files()[:2]:
        file.write_bytes(file.read_bytes()[:-100])
    for parsed, notes in ((2, (DAMAGED,)), (0, ())):
        status, found = indexed(root)
        assert (status.parsed, status.notes, found) == (parsed, notes, healthy)


@pytest.mark.parametrize(
    "harm", [lambda file: os.truncate(file, 0), lambda file: shutil.rmtree(file.parents[1])]
)
def test_a_mapped_cache_may_be_cut_or_deleted_while_in_use(root, harm):
    with Workspace(write(root, many(20, functions=100) | {"a.c": gcd()})) as workspace:
        before = workspace.search(GCD_QUERY)
        [file] = segment_files()
        assert file.stat().st_size > MAPPED_SIZE
        harm(file)
        assert workspace.search(GCD_QUERY, limit=9) == before[:9]  # the same question would be remembered
        write(root, {"b.c": gcd("second")})
        workspace.refresh()
        assert "second" in symbols(workspace)


def test_a_full_disk_is_reported_once_and_leaves_nothing_behind(root, cache):
    def fill_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))

    output = run_python("-B", "-c", INDEX, write(root, many(40)), preexec_fn=fill_disk)
    note = f"cannot write the cache in {cache} (file too large); the index is kept in memory"
    assert output.splitlines()[-1] == f"40 {note}"
    assert [file.name for file in cache.glob("*/*")] == ["root.txt"]


def test_a_file_in_place_of_the_cache_folder(root, cache):
    cache.write_text("mine")
    status, found = indexed(write(root, many(2)))
    assert (len(status.notes), found, cache.read_text()) == (1, expected(many(2)), "mine")


@pytest.mark.parametrize("ending", [signal.SIGKILL, signal.SIGINT])
def test_killed_at_random_moments(root, ending):
    chance, files = random.Random(ending), many(120, functions=2)
    write(root, files)
    for _ in range(3):
        process = start_python("-c", INDEX, root)
        for _ in range(chance.randint(2, 30)):
            process.stdout.readline()
        time.sleep(chance.random() / 100)
        process.send_signal(ending)
        process.communicate(timeout=60)
    status, found = indexed(root)
    assert (status.notes, found) == ((), expected(files))
    assert status.parsed < len(files)


def test_two_processes_on_one_cache(root):
    files = many(60)
    processes = [start_python("-c", INDEX, write(root, files) if first else root) for first in (True, False)]
    assert [process.communicate(timeout=120)[0].splitlines()[-1] for process in processes] == ["60", "60"]
    status, found = indexed(root)
    assert (status.parsed, status.notes, found) == (0, (), expected(files))
    assert sum(len(read_segment(file).files) for file in segment_files()) < 2 * len(files)


def test_a_cancelled_refresh_keeps_its_work_and_publishes_nothing(root):
    files, seen = many(20), []
    with Workspace(write(root, files)) as workspace:
        with pytest.raises(Cancelled):
            workspace.refresh(progress=lambda done, total: seen.append(done), cancelled=lambda: 5 in seen)
        assert workspace.snapshot.size == 0
        assert workspace.refresh([]).parsed <= 15
        assert contents(workspace.snapshot) == expected(files)


def test_edits_neither_pile_up_nor_rewrite_the_bulk(root):
    with Workspace(write(root, many(100, functions=5))) as workspace:
        workspace.refresh()
        [bulk] = segment_files()
        for edit in range(120):
            path = f"part0/file{edit % 10 * 7}.c"
            workspace.set_buffer(path, function("typed", edit))
            write(root, {path: function("saved", edit)})
            workspace.refresh([path])
            workspace.close_buffer(path)
            assert len(workspace.snapshot.segments) <= 4
            assert workspace.snapshot.size <= 530
        assert bulk in segment_files() and len(segment_files()) <= 4


def test_the_version_follows_the_model_the_code_and_the_grammars(tmp_path, monkeypatch):
    def current(fingerprint=""):
        version.code_version.cache_clear()
        return version.cache_version(Model({}, fingerprint))

    with monkeypatch.context() as patch:
        patch.setattr(version, "__file__", str(tmp_path / "index/cache/version.py"))
        patch.syspath_prepend(tmp_path)
        versions = [current(), current("retrained")]
        for change in ("source/c.py", "tree_sitter_c-9.9.dist-info/METADATA"):
            write(tmp_path, {change: "new"})
            versions.append(current())
    version.code_version.cache_clear()
    assert len(set(versions)) == 4


def cache_for(root, number=0, days_ago=0):
    root.mkdir(exist_ok=True)
    folder = folder_for(root, f"{number:016x}")
    claim(folder, root)
    then = time.time() - days_ago * 24 * 3600
    os.utime(folder / "root.txt", (then, then))
    return folder


def test_stale_caches_are_pruned(tmp_path, cache):
    kept = {
        cache_for(tmp_path / "a"),
        cache_for(tmp_path / "a", 1, days_ago=2),
        cache_for(tmp_path / "b", 0, 30),
    }
    cache_for(tmp_path / "a", 2, days_ago=8)
    cache_for(tmp_path / "forgotten", days_ago=61)
    cache_for(tmp_path / "gone")
    (tmp_path / "gone").rmdir()
    kept.add(cache_for(tmp_path / "new"))
    assert set(cache.iterdir()) == kept


def test_listing_and_clearing_touch_only_caches(tmp_path, root, cache):
    write(cache, {"index-of-mine/root.txt": "/nowhere"})
    indexed(write(root, many(1)))
    cache_for(tmp_path / "other", days_ago=1)
    assert [each.root for each in list_caches()] == [root, tmp_path / "other"]
    assert list_caches()[0].size > segment_files()[0].stat().st_size
    assert [each.root for each in clear_caches([root])] == [root]
    assert [each.root for each in clear_caches()] == [tmp_path / "other"]
    assert os.listdir(cache) == ["index-of-mine"]


def test_reading_scattered_rows_does_not_keep_a_large_column_resident(tmp_path):
    count, file = 2000, tmp_path / "large.segment"
    columns = {
        Column.PROCEDURE_LINE: np.arange(count),
        Column.PROCEDURE_STEP_ROWS: np.full(count, 64),
        Column.STEP_TEXT_VECTOR: np.ones((count * 64, 64), np.int8),
    }
    save_segment(Segment([], Tables(columns), {}), file)
    segment = read_segment(file)
    assert segment.take(np.arange(0, count, 10))[Column.STEP_TEXT_VECTOR].all()
    [mapping] = (each for each in psutil.Process().memory_maps() if each.path == str(file))
    assert mapping.rss < file.stat().st_size / 3
