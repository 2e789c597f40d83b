"""Listings in papers, standards and notes; names as queries; and the actions on them."""

import pytest

from benchmarks.live.client import RequestError
from tests.server.clients import eventually
from tests.server.samples import (
    COMMON_PY,
    GCD,
    INSERTION_SORT,
    PAGE,
    PAPER_PDF,
    PAPER_TEX,
    TIDY_C,
    cursor,
    line_of,
    span,
    write,
)

PAPER = "file:///notes/paper.tex"
FIND = "Find implementations of this algorithm"


@pytest.fixture(autouse=True)
def sources(editor, project):
    editor.add(project, {"a.c": TIDY_C, "numbers.py": COMMON_PY})
    editor.sorts()


def titles(actions):
    return [action["title"] for action in actions]


@pytest.mark.parametrize(
    ("uri", "language", "text"),
    [
        (PAPER, "latex", PAPER_TEX),
        ("untitled:Untitled-9", "latex", PAPER_TEX),
        ("file:///notes/page.md", "markdown", PAGE),
        (
            "file:///notes/draft.txt",
            "plaintext",
            f"Some words first.\n\n{INSERTION_SORT}\nSome more words.\n",
        ),
    ],
)
def test_a_listing_gets_the_lens_and_hover_of_p_code(editor, project, uri, language, text):
    editor.open(uri, text, language)
    lens = editor.on("codeLens", uri)[0]

    assert "tidy at a.c:3" in lens["command"]["title"]
    assert editor.command("search", **lens["command"]["arguments"][0])["matches"][0]["symbol"] == "tidy"
    assert "`tidy`" in editor.hover(uri, lens["range"]["start"]["line"])
    assert "```c\nint key = a[j];\n```" in editor.hover(uri, line_of(text, "$key"))
    assert editor.at("implementation", uri, line_of(text, "$key"))[0]["uri"] == (project / "a.c").as_uri()
    assert editor.at("hover", uri, 0) is editor.on("documentSymbol", uri) is None


def test_a_document_with_no_listing_shows_nothing(editor):
    text = "# Shop\n\nIf you like it, buy it.\nFor each order we plant a tree.\n\n```sh\nmake all\n```\n"
    editor.open("file:///notes/README.md", text, "markdown")

    assert editor.on("codeLens", "file:///notes/README.md") == []
    assert [editor.at("hover", "file:///notes/README.md", line) for line in range(8)] == [None] * 8
    assert editor.command("listings", uri="file:///notes/README.md") == []


def test_a_setting_turns_them_off_but_for_p_code(editor):
    editor.open(PAPER, PAPER_TEX, "latex")
    editor.configure(documentLenses=False)

    assert editor.on("codeLens", PAPER) is editor.at("hover", PAPER, line_of(PAPER_TEX, "$key")) is None
    assert len(editor.lenses(editor.pcode(GCD))) == 1 and editor.messages() == []


def test_later_lenses_are_searched_for_only_when_the_editor_resolves_them(editor):
    text = "".join(f"## Part {n}\n\n```\n{GCD.replace('EUCLID', f'EUCLID{n}')}```\n\n" for n in range(12))
    editor.open("file:///notes/long.md", text, "markdown")
    lenses = editor.on("codeLens", "file:///notes/long.md")

    assert ["command" in lens for lens in lenses] == [True] * 8 + [False] * 4
    assert "common at numbers.py:1" in editor.request("codeLens/resolve", lenses[-1])["command"]["title"]
    editor.change("file:///notes/long.md", "Nothing.\n")
    with pytest.raises(RequestError) as refusal:
        editor.request("codeLens/resolve", lenses[-1])
    assert refusal.value.code == -32801


def test_a_file_offers_its_listings(editor, tmp_path):
    write(tmp_path, {"notes.md": PAGE})
    uri = (tmp_path / "notes.md").as_uri()
    sort, gcd = editor.command("listings", uri=uri)

    assert (sort["title"], gcd["title"]) == ("INSERTION-SORT", "EUCLID")
    assert gcd["start_line"] <= line_of(PAGE, "$t =") + 1 <= gcd["end_line"]
    for query in (gcd["query"], {"uri": uri, "line": line_of(PAGE, "$t =") + 1}):
        assert editor.command("search", **query)["matches"][0]["symbol"] == "common"
    traced = editor.command("trace", uri=uri)
    assert [(each["title"], each["matches"][0]["symbol"]) for each in traced] == [
        ("INSERTION-SORT", "tidy"),
        ("EUCLID", "common"),
    ]

    editor.answers["window/showMessageRequest"] = lambda params: params["actions"][-1]
    editor.command("showListings", uri=uri)
    listings, matches = editor.received["window/showMessageRequest"]
    assert listings["actions"][1]["title"].startswith("2. EUCLID") and "common" in matches["message"]


def test_a_pdf_offers_its_listings_and_sends_the_text_that_their_lines_refer_to(editor, tmp_path):
    write(tmp_path, {"paper.pdf": PAPER_PDF, "broken.pdf": "%PDF-1.4\nnothing more"})
    (listing,) = editor.command("listings", uri=(tmp_path / "paper.pdf").as_uri())
    answer = editor.command("search", **listing["query"])

    assert (listing["label"], listing["page"], answer["matches"][0]["symbol"]) == ("Algorithm 1", 2, "tidy")
    step = answer["matches"][0]["steps"][1]
    assert "key" in answer["query_document"].split("\n")[step["query_range"]["start"]["line"]]
    with pytest.raises(RequestError, match="PDF"):
        editor.command("listings", uri=(tmp_path / "broken.pdf").as_uri())


def test_a_main_file_offers_the_listings_that_it_includes_but_has_no_lens_for_them(editor, tmp_path):
    main = "\\documentclass{article}\n\\newcommand{\\hand}{key}\n"
    main += "\\begin{document}\n\\input{part}\n\\end{document}\n"
    write(tmp_path, {"main.tex": main, "part.tex": PAPER_TEX.replace("key", "\\hand ")})
    uri, part = (tmp_path / "main.tex").as_uri(), (tmp_path / "part.tex").as_uri()
    editor.open(uri, main, "latex")

    (listing,) = editor.command("listings", uri=uri)
    answer = editor.command("search", **listing["query"])
    assert editor.on("codeLens", uri) == [] and answer["query_uri"] == part
    assert "key ← A[j]" in [row["display"] for row in answer["matches"][0]["step_map"]]


def test_conversion_knows_the_macros_of_the_document(editor):
    text = "\\newcommand{\\hand}{held}\n" + PAPER_TEX.replace("key", "\\hand ")
    assert "held" in editor.command("pcode", uri=PAPER, text=text, range=cursor(text, "\\While"))["text"]


def test_steps_are_shown_as_people_read_them(editor):
    match = editor.command("findImplementations", uri=PAPER, text=PAPER_TEX)[0]
    assert "while i ≥ 1 and A[i] > key do" in [row["display"] for row in match["step_map"]]


def test_a_selected_name_uses_the_catalog_and_other_words_are_searched_for(editor, project):
    editor.add(project, {"wire.py": "def decode_packet_number(cut, largest):\n    return largest + cut\n"})
    text = "We use insertion sort here, and packet number decoding there.\n"
    editor.open(PAPER, text, "latex")

    named = editor.command("search", uri=PAPER, range=span(text, "insertion sort"))
    assert (named["algorithm"], named["by_words"]) == ("insertion-sort", False)
    assert named["matches"][0]["symbol"] == "tidy"
    worded = editor.command("search", uri=PAPER, range=span(text, "packet number decoding"))
    assert worded["matches"][0]["symbol"] == "decode_packet_number" and "by words" in worded["notes"][0]
    assert titles(editor.actions(PAPER, span(text, "packet number decoding"))) == [FIND]


def test_a_letter_or_a_word_selected_in_a_listing_stands_for_the_cursor(editor):
    editor.open(PAPER, PAPER_TEX, "latex")
    for words in ("A[j]", "j"):
        assert editor.command("search", uri=PAPER, range=span(PAPER_TEX, words))["title"] == "Insertion sort"


def test_eglot_is_not_kept_waiting_and_is_told_of_a_failure(start, project):
    editor = start()
    editor.initialize(project, clientInfo={"name": "Eglot"})
    assert editor.command("showImplementations", text=" ") is None
    editor.wait_until(editor.messages)
    assert editor.messages() == ["Beryllium: the query is empty"]

    answer = editor.command("search", uri=(project / "a.c").as_uri(), range=span(TIDY_C, "(i >= 0", "key)"))
    assert answer["title"] == "tidy"


def test_the_first_action_searches_and_conversion_leaves_the_text_alone(editor):
    editor.open(PAPER, PAPER_TEX, "latex")
    selection = span(PAPER_TEX, "\\begin{algorithm}", "\\end{algorithm}")
    eventually(
        lambda: titles(editor.actions(PAPER, selection)), [FIND, "Convert to p-code", "Replace with p-code"]
    )
    actions = editor.actions(PAPER, selection)
    assert not any("kind" in action or "edit" in action for action in actions)

    converted = editor.command("pcode", uri=PAPER, range=cursor(PAPER_TEX, "$key"))["text"]
    assert "$key ← A[j]$" in converted and "hand" not in converted
    editor.command(actions[1]["command"].removeprefix("beryllium."), **actions[1]["arguments"][0])
    (file,) = (editor.cache / "converted").iterdir()
    assert file.read_text(encoding="utf-8") == converted and str(file) in editor.messages()[0]
    assert not editor.received["workspace/applyEdit"]


@pytest.mark.parametrize("context", [{}, {"triggerKind": 2}, {"only": ["", "quickfix", "refactor"]}])
def test_source_gets_its_actions_however_the_editor_asks_and_however_busy_we_are(editor, project, context):
    uri = (project / "a.c").as_uri()
    editor.open(uri, TIDY_C, "c")
    editor.request("test/occupyThreads")
    try:
        offered = editor.actions(uri, cursor(TIDY_C, "while"), **context)
    finally:
        editor.request("test/release")

    assert titles(offered) == [FIND, "Which algorithm is this?"]
    assert editor.actions(uri, cursor(TIDY_C, "while"), only=["quickfix"]) == []
