"""The first match is right, and "not here" is an answer."""

import pytest

from beryllium_lsp.search.results import Cancelled
from tests.search.code import INSERTION_SORT, ORDINARY, SIBLINGS, TIDY, find

UNTITLED = INSERTION_SORT.replace("INSERTION-SORT", "Proc")


def test_a_neutral_name_is_found_among_its_siblings():
    first, *others = find(INSERTION_SORT, {"a.c": TIDY, "b.py": SIBLINGS})
    assert (first.path, first.symbol, first.language, first.confidence) == ("a.c", "tidy", "c", "strong")
    assert "strong" not in {match.confidence for match in others}


def test_ordinary_code_gets_only_weak_matches():
    assert {match.confidence for match in find(INSERTION_SORT, {"app.py": ORDINARY})} == {"weak"}


def test_a_wrapper_and_a_test_with_the_name_rank_below_the_work():
    files = {
        "core.c": TIDY,
        "insertion_sort.c": "/* Insertion sort. */\nvoid insertion_sort(int *v, int n) { tidy(v, n); }",
        "tests/test_insertion_sort.c": "void test_insertion_sort(void) {\n"
        "int v[9]; for (int i = 0; i < 9; i++) v[i] = 9 - i;\ninsertion_sort(v, 9);\n"
        "for (int i = 1; i < 9; i++) if (v[i - 1] > v[i]) fail();\n}",
    }
    first, *others = find(INSERTION_SORT, files)
    assert first.symbol == "tidy"
    assert {match.confidence for match in others} == {"weak"}


def test_a_title_that_matches_nothing_changes_no_rank_and_hides_no_faithful_code():
    files = {"a.c": TIDY, "b.py": SIBLINGS}
    titled = find(INSERTION_SORT.replace("INSERTION-SORT", "Xqzvbrk"), files)
    assert [match.symbol for match in titled] == [match.symbol for match in find(UNTITLED, files)]
    assert titled[0].confidence == "strong"


def test_a_better_named_implementation_does_not_disown_another():
    files = {"a.c": TIDY, "insertion_sort.c": TIDY.replace("tidy", "insertion_sort"), "b.py": SIBLINGS}
    found = [match.symbol for match in find(INSERTION_SORT, files) if match.confidence != "weak"]
    assert found == ["insertion_sort", "tidy"]


def test_a_score_means_the_same_in_a_larger_workspace():
    small = {"a.c": TIDY, "b.py": ORDINARY}
    large = small | {f"app/{n}.py": ORDINARY.replace("rows", f"rows{n}") for n in range(300)}
    assert find(UNTITLED, large)[0].score == pytest.approx(find(UNTITLED, small)[0].score, abs=0.03)


def test_the_order_of_indexing_changes_nothing():
    files = {"a.c": TIDY, "b.c": TIDY, "c.py": SIBLINGS, "d.py": ORDINARY}
    assert find(INSERTION_SORT, files) == find(INSERTION_SORT, dict(reversed(files.items())))


def test_copies_move_down_but_stay():
    other = """\
def arrange(v):
    for p in range(1, len(v)):
        q = p
        while q > 0 and v[q - 1] > v[q]:
            v[q - 1], v[q] = v[q], v[q - 1]
            q -= 1
"""
    files = {f"vendor{n}/a.c": TIDY.replace("held", f"held{n}") for n in range(70)} | {"own.py": other}
    assert [match.symbol for match in find(INSERTION_SORT, files)][:3] == ["tidy", "arrange", "tidy"]
    assert len({match.path for match in find(INSERTION_SORT, files, limit=80)}) == 71


def test_an_empty_workspace_has_no_match():
    assert find(INSERTION_SORT, {}) == find(INSERTION_SORT, {"a.c": "int x;"}) == []


def test_a_search_can_be_cancelled():
    with pytest.raises(Cancelled):
        find(INSERTION_SORT, {"a.c": TIDY}, cancelled=lambda: True)


@pytest.mark.parametrize("query", ["return", "x = 1", "think hard about it", "while true\n    break"])
def test_a_trivial_query_is_never_a_strong_match(query):
    assert "strong" not in {match.confidence for match in find(query, {"a.c": TIDY, "b.py": ORDINARY})}


def test_a_very_long_query_is_answered():
    query = INSERTION_SORT + "".join(f"    x{n} = x{n - 1} * {n} + A[{n}]\n" for n in range(1, 400))
    assert find(query, {"a.c": TIDY, "b.py": ORDINARY})[0].symbol == "tidy"
