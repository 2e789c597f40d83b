"""The calls that a newcomer makes."""

import json

import pytest

from tests.cli.project import GCD, SORT, TIDY
from tests.server.samples import PAPER_PDF

WIRE = "def decode_packet_number(cut, largest):\n    window = 1 << 8\n    return largest + cut % window\n"


def symbols(records):
    return [record["matches"][0]["symbol"] for record in records]


def test_a_catalog_name_uses_its_entry_however_it_is_given(project):
    project.write({"name.txt": "Insertion Sort\n", "insertion-sort/readme": ""})
    records = project.records("search", "insertion-sort", "-", "name.txt", stdin="insertion sort\n")

    assert symbols(records) == ["tidy"] * 3
    assert {(record["algorithm"], record["by_words"]) for record in records} == {("insertion-sort", False)}


def test_other_words_are_searched_for_as_words_and_the_answer_says_so(project):
    project.write({"wire.py": WIRE})
    records = project.records(
        "search", "packet number decoding", "-", "packet", stdin="Decode a packet number."
    )

    assert symbols(records) == ["decode_packet_number"] * 3 and all(each["by_words"] for each in records)
    assert "\nSearched by words" in project.run("search", "packet number decoding").stdout


def test_a_mistyped_file_name_is_still_an_error(project):
    causes = {
        "srot.pcode": "did you mean sort.pcode?",
        "sort": "did you mean sort.pcode?",
        "my paper.pdf": "no such file",
        "papers/quicksort": "no such file",
        "src/two words": "no such file",
        "while x > 0: x = x - 1": "standard input",
        "zyzzyva": "no such file",
    }
    records = project.records("search", *causes, status=2)
    assert [cause in record["error"] for cause, record in zip(causes.values(), records, strict=True)] == [
        True
    ] * 7


def test_a_bad_algorithm_spares_the_other_queries(project):
    run = project.run(
        "search", "sort.pcode", "--algorithm", "dijkstar", "--algorithm", "gcd", "--json", status=2
    )
    sort, wrong, gcd = map(json.loads, run.stdout.splitlines())

    assert symbols([sort, gcd]) == ["tidy", "gcd"] and "did you mean dijkstra" in wrong["error"]
    assert run.stderr == f"error: {wrong['error']}\n"


@pytest.mark.parametrize("query", [["sort.pcode"], ["--algorithm", "insertion-sort"]])
def test_a_folder_after_the_queries_is_the_root(project, query):
    project.write({"elsewhere/copy.c": TIDY})
    [record] = project.records("search", *query, "src")
    assert [match["path"] for match in record["matches"]] == ["tidy.c"]


def test_a_folder_elsewhere_gets_a_hint(project):
    assert "--root" in project.run("search", "src", "sort.pcode", status=2).stderr


def test_scan_takes_its_folder_either_way(project):
    assert project.records("scan", "--root", "src") == project.records("scan", "src")
    assert "not both" in project.run("scan", "src", "--root", ".", status=2).stderr


def test_a_listing_is_taken_by_its_line(project):
    project.write({"notes.md": f"# Notes\n\n```\n{SORT}```\n\nWords.\n\nMore words.\n\n```\n{GCD}```\n"})
    run = project.run("search", "notes.md", "--line", "21", "--json")

    assert symbols([json.loads(run.stdout)]) == ["gcd"] and run.stderr == ""
    assert "the nearest starts at line" in project.run("search", "notes.md", "--line", "99", status=2).stderr
    assert "PDF" in project.run("search", "notes.md", "--page", "1", status=2).stderr


def test_a_listing_is_taken_by_its_page(project):
    project.write({"paper.pdf": PAPER_PDF})
    assert symbols(project.records("search", "paper.pdf", "--page", "2")) == ["tidy"]
    assert "pages that have one: 2" in project.run("search", "paper.pdf", "--page", "1", status=2).stderr
