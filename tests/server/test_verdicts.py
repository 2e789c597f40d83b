"""Hovers, lenses, pickers and results give one verdict, and claim of each step only what is known."""

import pytest

from tests.server.samples import INSERTION_SORT, TIDY_C, line_of, span

KEY, TEST, SHIFT, LOWER = (
    line_of(INSERTION_SORT, words) + 1 for words in ("$key", "while", "= A[i]", "= i -")
)
CHECKED = {
    "confidence": "strong",
    "checked": True,
    "steps": [[KEY, "a.c", 5, "same"], [TEST, "a.c", 7, "differs"], [SHIFT, "a.c", 8, "corresponds"]],
    "differing_steps": [[TEST, "a.c", 7, "the listing tests *above*", ">", "<"]],
    "missing_steps": [TEST, LOWER],
    "unlocated_steps": [2],
    "variables": {"A": "a", "key": "key"},
    "reason": "its name is [run](command:evil)",
}


@pytest.fixture
def uri(editor, project):
    editor.add(project, {"a.c": TIDY_C})
    return editor.pcode(INSERTION_SORT)


@pytest.mark.parametrize(
    ("confidence", "verdict", "headline"),
    [
        ("strong", "implemented", "Implemented here: tidy at a.c:3"),
        ("likely", "probable", "Probably here: tidy at a.c:3"),
        ("weak", "unsure", "Unsure: the best guess is tidy at a.c:3"),
    ],
)
def test_a_match_is_worded_alike_everywhere_and_can_be_opened(editor, uri, confidence, verdict, headline):
    editor.regrade(confidence=confidence, score=0.3, missing_steps=[])
    answer = editor.command("search", uri=uri)
    assert (answer["verdict"], answer["headline"], answer["shown"]) == (verdict, headline, 1)
    assert editor.lenses(uri) == [headline]

    level, _, rest = headline.partition(":")
    hover = editor.hover(uri, 0)
    assert hover.startswith(f"**{level}**:{rest.removesuffix('tidy at a.c:3')}`tidy` at [`a.c:3`]")
    assert "a[i + 1] = key;" in hover

    editor.command("showImplementations", uri=uri)
    assert editor.received["window/showMessageRequest"][0]["message"] == headline
    (target,) = editor.at("implementation", uri, 0)
    assert target["uri"] == answer["matches"][0]["uri"]
    assert editor.messages() == [f"Beryllium: {headline}"] * (verdict != "implemented")


def test_with_nothing_close_the_nearest_code_is_only_named(editor, uri):
    editor.regrade(confidence="weak", score=0.0)

    assert editor.lenses(uri) == ["Nothing close"]
    assert editor.hover(uri, 0).startswith("**Nothing close**\n\nThe nearest code: `tidy`")
    assert "```" not in editor.hover(uri, 0) + editor.hover(uri, 2)
    assert editor.at("implementation", uri, 0) == editor.at("implementation", uri, 2) == []
    editor.command("showImplementations", uri=uri)
    assert set(editor.messages()) == {"Beryllium: Nothing close"}


def test_every_answer_short_of_implemented_says_what_was_not_searched(editor, uri, project):
    editor.regrade(confidence="likely", missing_steps=[])
    editor.lenses(uri)
    editor.add(project, {"One.swift": "let a = 1\n", "Two.swift": "let b = 2\n"})
    answer, note = editor.command("search", uri=uri), "Not searched: 2 Swift files."

    assert answer["notes"] == [note] == [editor.command("status")["not_searched_text"]]
    assert [(each["kind"], each["count"]) for each in answer["not_searched"]] == [("Swift", 2)]
    assert note in editor.hover(uri, 0) and editor.lenses(uri)[0].endswith(" · not searched: 2 Swift files")
    editor.regrade(confidence="strong")
    assert "searched" not in editor.hover(uri, 0) + editor.lenses(uri)[0]


def test_only_a_step_shown_equal_earns_a_tick(editor, uri):
    editor.regrade(**CHECKED)
    said = {line: editor.hover(uri, line - 1).split("\n\n")[1].partition(" · ")[2] for line in range(2, 9)}

    assert said[KEY] == "✓ same"
    assert said[TEST] == "✗ differs: the listing tests \\*above\\* (`>` against `<`)"
    assert (said[SHIFT], said[LOWER], said[2]) == ("corresponds", "✗ missing", "not located")


def test_the_header_sums_up_the_comparison(editor, uri):
    editor.regrade(**CHECKED)
    hover = editor.hover(uri, 0)

    assert "3 of 5 steps located, 1 the same, 1 step differs, 1 step is missing" in hover
    assert "`i = i - 1` · ✗ missing" in hover and hover.endswith("Variables: `A` is `a`")
    assert "Why: its name is \\[run\\](command\\:evil)" in hover
    assert editor.lenses(uri) == ["Implemented here: tidy at a.c:3; 1 step differs, 1 step is missing"]


def test_a_result_has_a_row_for_every_step_and_opens_at_the_first(editor, uri):
    editor.regrade(**CHECKED)
    (match,) = editor.command("findImplementations", uri=uri)

    statuses = [row["status"] for row in match["step_map"]]
    assert statuses == ["unlocated", "same", "differs", "corresponds", "missing"]
    differing = match["step_map"][2]
    assert (differing["display"], differing["found"]) == ("while i > 0 and A[i] > key", "<")
    assert differing["range"] == match["differing_steps"][0]["range"] == span(TIDY_C, "while", "{")
    assert match["opens_at"]["start"] == match["opens_at"]["end"] == span(TIDY_C, "int key")["start"]


def test_an_editor_that_cannot_ask_is_told_the_matches(editor, uri):
    editor.unknown_methods.add("window/showMessageRequest")
    editor.command("showImplementations", uri=uri)

    (message,) = editor.messages()
    assert "here: tidy at a.c:3" in message and "1. tidy at a.c:3" in message


def test_with_no_folder_the_open_files_are_searched_and_the_answer_says_so(editor, project):
    editor.add(project, {"a [1].c": TIDY_C, "closed.c": TIDY_C, "inner/b.c": TIDY_C})
    editor.change_folders(removed=[project])
    editor.command("showImplementations", text=INSERTION_SORT)
    assert "No folder is open" in editor.messages()[0]

    editor.open((project / "a [1].c").as_uri(), TIDY_C, "c")
    assert editor.sorts() == {"a [1].c": "tidy"}
    editor.about("didClose", (project / "a [1].c").as_uri())
    assert editor.sorts() == {}
