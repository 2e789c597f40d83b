"""Questions that do not wait for the first index."""

import threading
import time

import numpy as np
import pytest

from beryllium_lsp import Cancelled, Workspace
from beryllium_lsp.index.reading import pool
from beryllium_lsp.pseudocode import read_document
from beryllium_lsp.search.lexical.scoring import rarity_in
from beryllium_lsp.workspace import provisional, updates
from tests.index.projects import GCD_QUERY, contents, expected, gcd, many, paths, write

FILES = many(60, functions=3) | {"zoo/numbers.c": gcd("fast_gcd")}
[QUERY] = read_document(GCD_QUERY).queries


@pytest.fixture(autouse=True)
def small_budget(monkeypatch):
    monkeypatch.setattr(provisional, "BUDGET_BYTES", 1000)
    monkeypatch.setattr(updates, "BUDGET_BYTES", 1000)


def test_only_the_likeliest_files_are_read_and_a_search_that_waits_reads_the_rest(root):
    with Workspace(write(root, FILES)) as workspace:
        assert workspace.search(GCD_QUERY, wait=False)[0].symbol == "fast_gcd"
        early = len(paths(workspace))
        assert early < 10 and not workspace.is_complete
        assert workspace.search(GCD_QUERY)[0].symbol == "fast_gcd"
        assert workspace.is_complete and workspace.status().parsed == len(FILES) - early
        assert contents(workspace.snapshot) == expected(FILES)


def test_the_files_that_were_picked_do_not_make_their_words_look_common(root):
    def rarity():
        return rarity_in(workspace._updater.snapshot, np.array([50]), np.array([9.0]))[0]

    with Workspace(write(root, FILES)) as workspace:
        workspace.search(GCD_QUERY, wait=False)
        assert rarity() == 9
        workspace.search(GCD_QUERY)
        assert rarity() < 4


def test_a_full_cache_gives_the_final_answer(root):
    write(root, FILES)
    time.sleep(0.1)  # a file that is read within a clock tick of its last change is read again next time
    with Workspace(root) as workspace:
        final = workspace.search(GCD_QUERY)
    with Workspace(root) as workspace:
        assert workspace.search(GCD_QUERY, wait=False) == final and workspace.is_complete


@pytest.mark.parametrize("cores", [1, 3])
def test_a_running_update_reads_them_next(root, tmp_path, monkeypatch, cores):
    monkeypatch.setattr(pool, "_cores", lambda: cores)
    monkeypatch.setattr(pool, "BYTES_PER_WORKER", 1)
    monkeypatch.setattr(pool, "_BYTES_AHEAD_PER_WORKER", 1)
    first, second = write(root, many(60, functions=3)), write(tmp_path / "second", {"numbers.c": gcd()})
    answers = []

    def ask():
        answers.append((workspace.search(GCD_QUERY, wait=False)[0].symbol, workspace.is_complete))

    def progress(done, total):
        if done == 2:
            asker.start()
            while not workspace._updater._questions:
                asker.join(0.01)
        if done == 30:
            asker.join()

    with Workspace([first, second]) as workspace:
        asker = threading.Thread(target=ask)
        status = workspace.refresh(progress=progress)
        assert answers == [("gcd", False)]
        assert (status.files, status.skipped, status.notes, workspace.is_complete) == (61, (), (), True)


def test_unsaved_text_counts(root):
    with Workspace(write(root, FILES)) as workspace:
        workspace.set_buffer("zoo/numbers.c", gcd("typed_gcd"))
        assert workspace.search(GCD_QUERY, wait=False)[0].symbol == "typed_gcd"


def test_a_question_can_be_cancelled(root):
    with Workspace(write(root, FILES)) as workspace:
        with pytest.raises(Cancelled):
            workspace.read_first([QUERY], lambda: True)
        assert workspace.refresh().files == len(FILES)


@pytest.mark.parametrize(
    "spelling", ["cocktail_shaker", "CocktailShaker", "Cocktail shaker", "COCKTAIL-SHAKER"]
)
def test_a_title_is_recognised_in_any_spelling(root, spelling):
    [query] = read_document(GCD_QUERY.replace("GCD", "Cocktail-Shaker")).queries
    filler = "int x;\n" * 100
    write(root, {"a.c": f"// shaker, cocktail\n{filler}", "b.c": f"// {spelling}\n{filler}", "c.c": filler})
    clues = provisional.clues_of(query, Workspace(root).model)
    sizes = {file: file.stat().st_size for file in root.iterdir()}
    assert provisional.likeliest(sizes, [clues], lambda: None) == [root / "b.c"]
