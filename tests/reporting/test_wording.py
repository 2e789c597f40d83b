import pytest

from beryllium_lsp import Match, Status
from beryllium_lsp.reporting.answers import Answer
from beryllium_lsp.reporting.maths import readable
from beryllium_lsp.reporting.requests import Request, phrase_in

SCORES = {"strong": 0.95, "likely": 0.6, "weak": 0.3, "far": 0.0}


def answer(grades, provisional=False):
    matches = [
        Match("a.c", rank, rank, f"f{rank}", "c", SCORES[grade], grade.replace("far", "weak"), (), (), ())
        for rank, grade in enumerate(grades.split(), 1)
    ]
    return Answer(Request("", [], []), matches, Status(), provisional)


@pytest.mark.parametrize(
    ("grades", "headline", "shown"),
    [
        ("strong weak", "Implemented here: f1 at a.c:1", 1),
        (
            "strong strong likely likely weak",
            "Implemented here: f1 at a.c:1, and 1 more; 2 other candidates",
            4,
        ),
        ("likely likely", "Probably here: f1 at a.c:1; 1 other candidate", 2),
        ("weak weak", "Unsure: the best guess is f1 at a.c:1", 1),
        ("far", "Nothing close", 0),
        ("", "Nothing close", 0),
    ],
)
def test_only_certain_matches_are_counted_as_implementations(grades, headline, shown):
    assert (answer(grades).headline(), len(answer(grades).shown)) == (headline, shown)


@pytest.mark.parametrize("grades", ["", "far"])
def test_a_provisional_answer_never_says_nothing_close(grades):
    early = answer(grades, provisional=True)
    assert (early.verdict, early.headline()) == ("unsure", "Unsure: no good guess yet")


@pytest.mark.parametrize(
    "text",
    [
        "A*",
        "Dijkstra (with a heap)",
        "LZ77/LZSS, e.g. as in zlib",
        "\n  Grow a forest by always adding the lightest edge that joins\n  two of its trees.\n",
    ],
)
def test_a_name_or_a_sentence_is_a_phrase(text):
    assert phrase_in(text.split("\n")) == " ".join(text.split())


@pytest.mark.parametrize(
    "text",
    [
        "",
        "42",
        "x = y",
        "swap(a, b)",
        "@do it@",
        "Pick a pivot. Split the list.",
        "1. Pick a pivot",
        "go on\nstop",
    ],
)
def test_steps_are_not(text):
    assert phrase_in(text.split("\n")) is None


@pytest.mark.parametrize(
    ("linear", "shown"),
    [
        ("m_t ← β_1 m_{t-1}", "mₜ ← β₁ mₜ₋₁"),
        ("r ← 2^{n+1} x^T y", "r ← 2ⁿ⁺¹ xᵀ y"),
        ("w_{best} ← w_{q+1}", "w_best ← w_(q+1)"),
        ("s ← (a) / (√(v))", "s ← a / √v"),
        ("max_n ← f(x) / (a + b) ^ 2", "max_n ← f(x) / (a + b) ^ 2"),
    ],
)
def test_maths_is_shown_as_people_read_it(linear, shown):
    assert readable(linear) == shown
