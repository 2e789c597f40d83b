"""Which matches a workspace checks, and what the others claim."""

import json

from beryllium_lsp import Workspace
from tests.checking.comparing import edited, marks
from tests.checking.test_differences import CLOSURE, PATHS
from tests.search.code import INSERTION_SORT, SIBLINGS, TIDY


def search(root, listing, files):
    for name, text in files.items():
        (root / name).write_text(text)
    with Workspace(root) as workspace:
        return workspace.search(listing)


def test_a_match_that_is_not_checked_claims_nothing(tmp_path):
    first, *others = search(tmp_path, INSERTION_SORT, {"a.c": TIDY, "b.py": SIBLINGS})
    assert (first.checked, marks(first)) == (True, "=======")
    assert others and not any(each.checked or set(marks(each)) - set("~?") for each in others)


def test_a_question_that_is_asked_again_gets_as_many_checks_as_it_wants_and_sees_edits(tmp_path):
    (tmp_path / "a.c").write_text(TIDY)
    with Workspace(tmp_path) as workspace:
        asked = [workspace.search(INSERTION_SORT, checks=checks)[0] for checks in (0, 1, 0, 3)]
        assert [each.checked for each in asked] == [False, True, False, True]
        workspace.set_buffer("a.c", edited(TIDY, "q--", "q++"))
        assert workspace.search(INSERTION_SORT)[0].differing_steps and not asked[-1].differing_steps


def test_a_long_file_is_read_only_around_the_match(tmp_path):
    chores = [f"int chore{n}(int x) {{\n    return x * {n};\n}}\n" for n in range(600)]
    code = "".join([*chores[:400], edited(TIDY, "q--", "q++"), *chores[400:]])
    [difference] = search(tmp_path, INSERTION_SORT, {"a.c": code})[0].differing_steps
    assert "q++" in code.split("\n")[difference.line - 1]


def test_a_notebook_is_checked_and_its_cell_named(tmp_path):
    cells = [{"cell_type": "code", "source": text} for text in ("import math", edited(CLOSURE, " + ", " - "))]
    match = search(tmp_path, PATHS, {"study.ipynb": json.dumps({"cells": cells})})[0]
    assert (match.cell, marks(match)) == (2, "===!===")


def test_a_file_that_has_changed_since_it_was_indexed_is_not_checked(tmp_path):
    (tmp_path / "a.c").write_text(TIDY)
    with Workspace(tmp_path) as workspace:
        workspace.refresh()
        (tmp_path / "a.c").write_text("int other(int x) {\n    return x;\n}\n")
        match = workspace.search(INSERTION_SORT)[0]
    assert (match.symbol, match.checked, match.missing_steps) == ("tidy", False, ())
