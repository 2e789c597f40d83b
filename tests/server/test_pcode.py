"""Hovers, lenses, diagnostics and actions in p-code, and silence in source files."""

import re

import pytest
from markdown_it import MarkdownIt

from benchmarks.live.client import RequestError
from tests.server.samples import (
    GCD,
    GREET_PY,
    INSERTION_SORT,
    QUICKSORT,
    SPLIT_PY,
    TIDY_C,
    cursor,
    line_of,
    span,
)

UNMARKED = (
    "procedure gcd(a, b)\n  while b ≠ 0 do\n    t ← a mod b\n    a ← b\n    b ← t\n  end while\n  return a\n"
)


def diagnostics_after(editor, action):
    published = editor.received["textDocument/publishDiagnostics"]
    published.clear()
    action()
    editor.wait_until(lambda: published)
    return published[-1]["diagnostics"]


def test_a_helper_has_matches_of_its_own(editor, project):
    editor.add(project, {"split.py": SPLIT_PY})
    uri = editor.pcode(QUICKSORT)
    header = line_of(QUICKSORT, "\nPARTITION") + 1

    assert "**: `split` at " in editor.hover(uri, header)
    (target,) = editor.at("implementation", uri, line_of(QUICKSORT, "$x = A[r]$"))
    assert target["range"] == span(SPLIT_PY, "pivot = items[high]")
    lens = editor.on("codeLens", uri)[1]
    assert lens["range"]["start"]["line"] == header and "split at split.py:1" in lens["command"]["title"]
    match = editor.command("findImplementations", **lens["command"]["arguments"][0])[0]
    assert (match["symbol"], match["missing_steps"]) == ("split", [])


def test_there_is_no_hover_on_comments_blank_lines_or_past_the_end(editor, project):
    editor.add(project, {"a.c": TIDY_C})
    uri = editor.pcode("// about sorting\n\n" + INSERTION_SORT)

    assert [editor.at("hover", uri, line) for line in (0, 1, 500)] == [None] * 3


def test_a_p_code_file_need_not_be_open(editor, project):
    editor.add(project, {"a.c": TIDY_C, "sort.pcode": INSERTION_SORT})
    editor.sorts()

    assert "`tidy`" in editor.hover((project / "sort.pcode").as_uri(), 0)
    assert editor.at("hover", (project / "gone.pcode").as_uri(), 0) is None


def test_source_files_get_nothing_unasked(editor, project):
    editor.add(project, {"a.c": TIDY_C})
    uri = (project / "a.c").as_uri()
    editor.open(uri, TIDY_C + "}}} $", "c")
    editor.sorts()

    assert editor.at("hover", uri, 4) is editor.at("implementation", uri, 4) is None
    assert editor.on("codeLens", uri) is editor.on("documentSymbol", uri) is None
    assert editor.on("formatting", uri, options={"tabSize": 4, "insertSpaces": True}) is None
    assert len(editor.actions(uri, cursor(TIDY_C, "while"), diagnostics=[{"severity": 99}])) == 2
    with pytest.raises(RequestError, match="does not change source files"):
        editor.command("convert", uri=uri, range=span(TIDY_C, "for", "= key;"))
    diagnostics_after(editor, lambda: editor.pcode(GCD))
    assert uri not in [each["uri"] for each in editor.received["textDocument/publishDiagnostics"]]


def test_pseudo_code_in_a_source_comment_can_be_searched_for_but_not_rewritten(editor, project):
    text = "".join(f"# {line}\n" for line in UNMARKED.splitlines()) + GREET_PY
    uri = (project / "greet.py").as_uri()
    editor.open(uri, text, "python")

    titles = [each["title"] for each in editor.actions(uri, span(text, "# procedure", "return a"))]
    assert "Find implementations of this algorithm" in titles and "Convert to p-code" not in titles


def test_diagnostics_follow_the_text_and_leave_with_the_document(editor):
    broken = "F(a)\n    $x = 1$\n    else\n        $x = 2$\n"
    uri = "file:///notes/f.pcode"

    (problem,) = diagnostics_after(editor, lambda: editor.open(uri, broken))
    assert problem["range"] == span(broken, "else") and problem["source"] == "beryllium"
    assert diagnostics_after(editor, lambda: editor.change(uri, GCD)) == []
    assert diagnostics_after(editor, lambda: editor.change(uri, broken)) == [problem]
    assert diagnostics_after(editor, lambda: editor.about("didClose", uri)) == []


def test_formatting_keeps_the_line_ends_and_leaves_tidy_text_alone(editor):
    options = {"tabSize": 4, "insertSpaces": True}
    untidy = re.sub("    ", "  ", INSERTION_SORT).replace("\n", "\r\n")
    uri = editor.pcode(untidy)

    (edit,) = editor.on("formatting", uri, options=options)
    assert edit["newText"] == INSERTION_SORT.replace("\n", "\r\n")
    editor.change(uri, edit["newText"], edit["range"])
    assert editor.on("formatting", uri, options=options) == []


def test_converting_gives_p_code_that_needs_no_converting(editor):
    uri, top = editor.pcode(UNMARKED), cursor(UNMARKED, "procedure")
    find, _, convert = editor.actions(uri, top)
    assert (find["command"], convert["command"]) == ("beryllium.showImplementations", "beryllium.convert")

    (edit,) = editor.command("convert", **convert["arguments"][0])
    assert "$a = b$" in edit["newText"] or "$a ← b$" in edit["newText"]
    editor.change(uri, edit["newText"], edit["range"])
    assert editor.actions(uri, top) == [find]


def test_in_a_page_only_the_selection_is_converted(editor):
    page = f"Some words.\n\n```\n{UNMARKED}```\n"
    editor.open("file:///notes/page.md", page, "markdown")

    assert editor.actions("file:///notes/page.md", cursor(page, "Some")) == []
    assert len(editor.actions("file:///notes/page.md", cursor(page, "while"))) == 2
    selection = span(page, "procedure", "return a")
    (edit,) = editor.command("convert", uri="file:///notes/page.md", range=selection)
    assert edit["range"] == selection and not edit["newText"].endswith("\n")


def test_escape_codes_markdown_and_command_links_stay_text(editor, project):
    bait = "``` \x1b[31m [run](command:evil) <img src=x> **loud**"
    source = TIDY_C.replace("int key = a[j];", f"int key = a[j]; /* {bait}\n```\n[run](command:evil) */")
    names = ["x](command:evil) `\x1b[31m<b>.c", "a_b_ *c* (command:evil)\n# d.c"]
    editor.add(project, dict.fromkeys(names, source))
    uri = editor.pcode(INSERTION_SORT.replace("$i = j - 1$", f"$i = j - 1$ // {bait}"))

    markdown = MarkdownIt()
    markdown.validateLink = lambda _: True  # as in an editor

    for line in (0, line_of(INSERTION_SORT, "$key")):
        text = editor.hover(uri, line)
        blocks = markdown.parse(text)
        tokens = [*blocks, *(child for block in blocks for child in block.children or ())]
        links = {token.attrs["href"].partition("#")[0] for token in tokens if token.type == "link_open"}
        assert links == {(project / name).as_uri() for name in names}
        assert {token.type for token in tokens if "evil" in token.content} == {
            "inline",
            "code_inline",
            "fence",
        }
        assert not [token for token in tokens if token.type.startswith(("html", "image", "heading", "em"))]
        assert "\x1b" not in text and "\\x1b" in text
    editor.command("showImplementations", uri=uri)
    titles = [action["title"] for action in editor.received["window/showMessageRequest"][0]["actions"]]
    assert len(titles) == 2 and not re.search(r"\]\(|\x1b|\n", " ".join(titles))
