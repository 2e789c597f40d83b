"""What the commands take and return, for a client with no capabilities."""

import os
import re

import pytest

from benchmarks.live.client import RequestError
from tests.server.samples import (
    COMMON_PY,
    GCD,
    GREET_PY,
    INSERTION_SORT,
    PAGE,
    SHOW_PY,
    TIDY_C,
    cursor,
    line_of,
    named,
    notebook,
    span,
    write,
)


@pytest.fixture(autouse=True)
def sources(editor, project):
    editor.add(project, {"a.c": TIDY_C, "numbers.py": COMMON_PY, "greet.py": GREET_PY})


def best(editor, **query):
    return editor.command("findImplementations", **query)[0]


def test_a_query_is_a_selection_or_the_block_around_the_cursor(editor):
    editor.open("untitled:notes.md", PAGE, "markdown")

    assert best(editor, uri="untitled:notes.md", range=cursor(PAGE, "$key"))["symbol"] == "tidy"
    match = best(editor, uri="untitled:notes.md", range=span(PAGE, "EUCLID", "return $a$"))
    assert (match["symbol"], match["query_uri"]) == ("common", "untitled:notes.md")
    assert line_of(PAGE, "$t = ") + 1 in [step["query_line"] for step in match["steps"]]


def test_a_document_that_is_not_open_comes_from_the_disk_or_the_argument(editor, tmp_path):
    write(tmp_path, {"notes.md": PAGE.encode("utf-16")})

    assert (
        best(editor, uri=(tmp_path / "notes.md").as_uri(), range=cursor(PAGE, "$t ="))["symbol"] == "common"
    )
    assert best(editor, uri="git:/notes.md?HEAD", text=PAGE, range=cursor(PAGE, "$t ="))["symbol"] == "common"


def test_the_first_of_several_algorithms_is_searched_for_with_a_note(editor):
    assert best(editor, text=INSERTION_SORT + "\n" + GCD)["symbol"] == "tidy"
    assert editor.messages() == ["Beryllium: the text holds 2 algorithms; searching for INSERTION-SORT"]


def test_a_search_runs_on_what_could_be_read_and_says_so(editor):
    assert best(editor, text=INSERTION_SORT.replace("$i = j - 1$", "$i = j - 1"))["symbol"] == "tidy"
    (message,) = editor.messages()
    assert f"Line {line_of(INSERTION_SORT, '$i = j') + 1}: " in message


def test_weak_matches_are_returned_up_to_the_limit(editor, project):
    editor.add(project, {"show.py": SHOW_PY})
    matches = editor.command("findImplementations", text=INSERTION_SORT)
    assert matches[-1]["confidence"] == "weak"
    assert editor.command("findImplementations", text=INSERTION_SORT, limit=1) == matches[:1]
    quick = editor.command("findImplementations", text=INSERTION_SORT, check=False)
    assert [each["symbol"] for each in quick] == [each["symbol"] for each in matches]
    assert matches[0]["checked"] and not any(each["checked"] for each in quick)


def test_a_step_with_no_counterpart_has_its_range_and_text(editor):
    query = GCD.replace("    return", "    @send an email to the auditor@\n    return")
    editor.regrade(missing_steps=[line_of(query, "@send") + 1])
    match = best(editor, text=query)

    assert match["missing_ranges"] == [span(query, "@send", "auditor@")]
    assert match["missing_texts"] == ["@send an email to the auditor@"]


def test_a_match_in_a_notebook_names_its_cell_and_has_its_ranges_there(editor, project):
    editor.add(project, {"numbers.py": "", "study.ipynb": notebook(COMMON_PY)})
    answer = editor.command("search", text=GCD)
    match = answer["matches"][0]

    assert "study.ipynb:cell 3" in answer["headline"] and "study.ipynb:cell 3:3" in editor.hover(
        editor.pcode(GCD), 2
    )
    assert (match["cell"], match["range"]) == (3, span(COMMON_PY, "def", "return a"))
    assert match["opens_at"]["start"] == span(COMMON_PY, "while")["start"]
    assert (match["step_map"][1]["cell"], match["step_map"][1]["range"]) == (
        3,
        span(COMMON_PY, "rest = a % b"),
    )

    # An editor with plain LSP shows the JSON.
    [place] = editor.on("implementation", editor.pcode(GCD), position={"line": 2, "character": 6})
    line = line_of(notebook(COMMON_PY), "rest = a % b")
    assert (place["range"]["start"]["line"], match["step_map"][1]["file_line"]) == (line, line + 1)
    assert match["file_line"] == line_of(notebook(COMMON_PY), "while") + 1


def test_bad_arguments_and_queries_name_the_cause(editor, tmp_path):
    os.mkfifo(tmp_path / "pipe.pcode")
    write(tmp_path, {"picture.pcode": bytes(range(256))})
    for argument, code, cause in [
        ({}, -32602, '"uri"'),
        ({"text": 7}, -32602, '"text" must be a string'),
        ({"text": GCD, "limit": 0}, -32602, '"limit"'),
        ({"text": GCD, "limit": True}, -32602, '"limit"'),
        ({"text": GCD, "line": "3"}, -32602, '"line"'),
        ({"text": GCD, "wait": 0}, -32602, '"wait"'),
        ({"text": GCD, "block": 2}, -32803, "no block 2"),
        ({"text": GCD, "page": 2}, -32803, "PDF"),
        ({"text": GCD, "range": {"start": 1}}, -32602, '"range"'),
        ({"text": " \n"}, -32803, "empty"),
        ({"text": "x = 1\n" * 100_000}, -32803, "limit"),
        ({"uri": "untitled:unknown"}, -32803, "not open"),
        ({"uri": (tmp_path / "gone.pcode").as_uri()}, -32803, "No such file"),
        ({"uri": (tmp_path / "pipe.pcode").as_uri()}, -32803, "not a regular file"),
        ({"uri": (tmp_path / "picture.pcode").as_uri()}, -32803, "binary"),
        ({"algorithm": "insertoin-sort"}, -32803, "insertion-sort"),
    ]:
        with pytest.raises(RequestError, match=cause) as refusal:
            editor.command("findImplementations", **argument)
        assert refusal.value.code == code and "\n" not in str(refusal.value)
    assert "Traceback" not in editor.new_log()


def test_the_picker_lists_the_matches_and_falls_back_to_naming_the_place(editor, project):
    editor.answers["window/showMessageRequest"] = lambda params: params["actions"][0]
    editor.command("showImplementations", text=GCD)

    (asked,) = editor.received["window/showMessageRequest"]
    assert "here: common at numbers.py:1" in asked["message"]
    (action,) = asked["actions"]
    assert re.fullmatch(r"1. common at numbers.py:1 \((strong|likely)\)", action["title"])
    assert not editor.received["window/showDocument"]
    assert editor.messages()[0].endswith(f"{project / 'numbers.py'}:{line_of(COMMON_PY, 'while') + 1}")


def test_the_catalog_can_be_listed_and_searched_for(editor):
    (entry,) = [each for each in editor.command("catalog") if each["id"] == "insertion-sort"]
    assert set(entry) == {"id", "name", "aliases", "category", "complexity", "summary", "uri"}

    match = best(editor, algorithm="insertion-sort")
    assert (match["symbol"], match["query_uri"]) == ("tidy", entry["uri"])


def test_a_scan_names_the_algorithms_in_the_workspace(editor, project):
    editor.add(project, {"a.c": named("insertion_sort"), "numbers.py": COMMON_PY.replace("common", "gcd")})
    found = {
        each["algorithm"]: [match["uri"] for match in each["matches"]] for each in editor.command("scan")
    }
    assert found == {
        "insertion-sort": [(project / "a.c").as_uri()],
        "euclid-gcd": [(project / "numbers.py").as_uri()],
    }


def test_identify_names_a_function_or_says_that_it_knows_none(editor, project):
    first, *_ = editor.command("identify", uri=(project / "a.c").as_uri(), range=cursor(TIDY_C, "while"))
    assert (first["algorithm"], first["match"]["symbol"]) == ("insertion-sort", "tidy")

    editor.command("showAlgorithm", uri=(project / "greet.py").as_uri(), range=cursor(GREET_PY, "print"))
    assert editor.messages() == ["Beryllium: No algorithm in the catalog matches this function"]


def test_rebuild_reads_every_file_again_and_returns_the_status(editor):
    status = {"indexing": False, "done": 3, "total": 3, "files": 3, "procedures": 3, "skipped": []}
    status |= {"not_searched": [], "not_searched_text": ""}
    assert editor.command("rebuild") == status
    assert editor.request("workspace/executeCommand", {"command": "beryllium.status"}) == status
