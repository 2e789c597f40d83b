"""FAISS search over segments, against brute force on made-up vectors."""

from pathlib import Path

import numpy as np
import pytest

from beryllium_lsp.features.model import Model
from beryllium_lsp.features.schema import Column
from beryllium_lsp.features.tables import Tables, join
from beryllium_lsp.features.vectors.blocks import BLOCK_COLUMNS, UNIT, joined, quantise, shares
from beryllium_lsp.index.files import FileRecord
from beryllium_lsp.index.segment import Segment
from beryllium_lsp.index.snapshot import Snapshot, View
from beryllium_lsp.index.vectors import nearest_steps

WIDTHS = {"text": 16, "maths": 8, "graph": 8}
CENTROIDS = np.random.default_rng(0).normal(size=(32, sum(WIDTHS.values()))).astype(np.float32)
MODEL = Model({"codebook": {"centroids": CENTROIDS}}, "")


def file_tables(seed, procedures=5, steps=40):
    random = np.random.default_rng(seed)
    columns = {
        BLOCK_COLUMNS[name]: quantise(random.normal(size=(procedures * steps, width)))
        for name, width in WIDTHS.items()
    }
    lines = np.arange(procedures) * 100
    return Tables(
        {Column.PROCEDURE_LINE: lines, Column.PROCEDURE_STEP_ROWS: np.full(procedures, steps), **columns}
    )


def view_of(files, dead=()):
    tables = join(list(files.values()))
    records = [FileRecord(path, "c", procedures=len(each)) for path, each in files.items()]
    segment = Segment(records, tables, {})
    return View(segment, np.array([path not in dead for path in files]), Path())


def places(snapshot, query, k, **options):
    found = nearest_steps(snapshot, MODEL, query, k, **options)
    lines = snapshot.column(Column.PROCEDURE_LINE)
    return [
        [(snapshot.file_of(p).path, int(lines[p] + s)) for p, s in zip(*row, strict=True) if p >= 0]
        for row in zip(found.procedures, found.steps, strict=True)
    ]


QUERY = file_tables(999, procedures=1, steps=6)


def test_a_small_workspace_is_searched_exactly():
    view = view_of({f"{number:02}.c": file_tables(number) for number in range(30)})
    found = nearest_steps(Snapshot([view]), MODEL, QUERY, 50)
    cosines = joined(QUERY.columns) * shares(QUERY.columns) @ joined(view.tables.columns).T / UNIT**2
    best = pytest.approx(-np.sort(-cosines, axis=1)[:, :50], abs=0.01)
    assert found.cosines == best
    assert np.take_along_axis(cosines, found.procedures * 40 + found.steps, 1) == best


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("scanned", [500, 100_000])
def test_results_do_not_depend_on_segments_or_replaced_files(seed, scanned):
    random = np.random.default_rng(seed)
    # Few distinct contents, so that many steps tie.
    files = {f"{number:02}.c": file_tables(number % 3) for number in range(40)}
    shuffled = random.permutation(list(files)).tolist()
    first, second = sorted(random.choice(np.arange(1, 40), 2, replace=False))
    stale = dict.fromkeys(shuffled[first:], QUERY)
    views = [
        view_of(stale | {path: files[path] for path in shuffled[:first]}, dead=stale),
        view_of({path: files[path] for path in shuffled[first:second]}),
        view_of({path: files[path] for path in shuffled[second:]}),
    ]
    whole = places(Snapshot([view_of(files)]), QUERY, 20, scanned=scanned)
    assert places(Snapshot(views), QUERY, 20, scanned=scanned) == whole
    assert [len(row) for row in whole] == [20] * 6


def test_a_long_tie_goes_to_the_first_paths():
    files = {f"{number:03}.c": QUERY for number in reversed(range(200))}
    assert places(Snapshot([view_of(files)]), QUERY, 3)[2] == [("000.c", 2), ("001.c", 2), ("002.c", 2)]


def test_too_few_steps_are_padded():
    found = nearest_steps(Snapshot([view_of({"a.c": QUERY})]), MODEL, QUERY, 10, rows=np.array([4]))
    assert found.procedures.tolist() == [[0] * 6 + [-1] * 4]
    assert found.steps[0, 0] == 4
    assert (nearest_steps(Snapshot(), MODEL, QUERY, 10).procedures == -1).all()
