import json
import re

import pytest

from tests.cli.project import GCD, NUMBERS, SORT, TIDY
from tests.server.samples import notebook, too_large_to_wait_for


def best(record):
    return record["matches"][0]["path"], record["matches"][0]["symbol"]


def test_json_follows_the_contract(project):
    run = project.run("search", "sort.pcode", "-", "--json", stdin=GCD)
    sort, gcd = map(json.loads, run.stdout.splitlines())
    assert (run.stderr, sort["query"], gcd["query"]) == ("", "sort.pcode", "-")
    assert sort["verdict"] in ("implemented", "probable")
    assert (sort["unread_lines"], sort["by_words"], sort["provisional"]) == ([], False, False)
    assert best(gcd) == ("numbers_.py", "gcd")
    match = sort["matches"][0]
    assert 0 <= match.pop("score") <= 1 and match.pop("confidence") in ("strong", "likely")
    place = {"path": "src/tidy.c", "start_line": 3, "end_line": 13}
    lines = {2: 4, 3: 5, 4: 6, 5: 7, 6: 8, 7: 9, 8: 11}
    expected = {**place, "symbol": "tidy", "language": "c", "fragments": [place], "missing_steps": []}
    assert expected.items() <= match.items()
    assert {step["query_line"]: step["line"] for step in match["steps"]} == lines
    assert {step["status"] for step in match["steps"]} <= {"same", "corresponds"}


def test_people_get_paths_from_where_they_stand(project):
    out = project.run("search", "sort.pcode", "--root", "src").stdout
    assert re.search(r"^src/tidy\.c:3  tidy  (strong|likely) [01]\.\d\d$", out, re.MULTILINE)
    assert "     5 >         int held = v[k];" in out and "7 of 7 steps located" in out
    assert "\x1b" not in out


def test_explain_puts_the_two_side_by_side(project):
    project.write({"sort.pcode": SORT + "    checksum = sqrt(total) xor 977\n"})
    out = project.run("search", "sort.pcode", "--explain", "--limit", "1").stdout
    assert re.search(r"3 +key = A\[j\] .* 5 +int held = v\[k\];", out)
    assert re.search(r"9 +checksum = .* +(no counterpart|missing|not located)", out)


def test_not_here_is_an_answer(project):
    (project.root / "numbers_.py").unlink()
    project.write({"App.swift": "let a = 1\n"})
    title, verdict, *notes = project.run("search", "--algorithm", "dijkstra").stdout.splitlines()
    assert notes[:2] == ["Not searched: 1 Swift file.", "Searched: 1 C file."]
    assert project.records("search", "gcd.pcode")[0]["not_searched"][0]["example"] == "App.swift"
    assert title == "Dijkstra's shortest paths (the catalog's entry dijkstra)"
    assert verdict.startswith(("Nothing close", "Unsure"))


def test_an_algorithm_is_found_in_any_of_its_forms(project):
    recursive = "int gcd(int a, int b) {\n  if (b == 0) return a;\n  return gcd(b, a % b);\n}\n"
    project.write({"src/more.c": recursive})
    [record] = project.records("search", "--algorithm", "Euclidean algorithm")
    paths = [match["path"] for match in record["matches"]]
    assert sorted(paths[:2]) == ["numbers_.py", "src/more.c"] and paths.count("src/more.c") == 1


def test_a_file_with_several_algorithms(project):
    project.write({"both.pcode": f"{SORT}\n{GCD}"})
    first = project.run("search", "both.pcode", "--json")
    assert best(json.loads(first.stdout))[1] == "tidy" and "2: GCD (line 10)" in first.stderr
    [second] = project.records("search", "both.pcode", "--block", "2")
    assert best(second)[1] == "gcd" and second["matches"][0]["steps"][0]["query_line"] == 11
    assert "no block 3" in project.run("search", "both.pcode", "--block", "3", status=2).stderr


def test_what_could_not_be_read_is_said_and_the_rest_is_searched(project):
    project.write({"sort.pcode": SORT.replace("key = A[j]", "$key = A[j]")})
    run = project.run("search", "sort.pcode", "--json")
    assert best(json.loads(run.stdout))[1] == "tidy" and run.stderr.startswith("sort.pcode:3:9: ")


def test_unreadable_queries_cost_only_their_own_lines(project):
    project.write({"empty": " \n", "binary": bytes(range(256)) * 4, "huge": "x = 1\n" * 2_000_000})
    causes = {
        "empty": "empty",
        "binary": "binary",
        "absent.pcode": "no such file",
        "src": "folder",
        "huge": "limit",
    }
    run = project.run("search", *causes, "gcd.pcode", "--json", status=2)
    *bad, good = map(json.loads, run.stdout.splitlines())
    assert best(good)[1] == "gcd"
    for (name, cause), record, message in zip(causes.items(), bad, run.stderr.splitlines(), strict=True):
        assert (record["query"], record["matches"]) == (name, []) and cause in record["error"]
        assert message == f"error: {name}: {record['error']}"


def test_a_quick_search_is_provisional_until_there_is_an_index(project):
    project.write(too_large_to_wait_for())
    [early] = project.records("search", "sort.pcode", "--quick")
    assert early["provisional"] and "order.c" in [match["path"] for match in early["matches"]]
    assert "\nProvisional: " in project.run("search", "--algorithm", "dijkstra", "--quick").stdout

    project.run("index")
    assert not project.records("search", "sort.pcode", "--quick")[0]["provisional"]


def test_a_match_in_a_notebook_is_placed_by_its_cell(project):
    project.write({"numbers_.py": "", "study.ipynb": notebook(NUMBERS)})
    out = project.run("search", "gcd.pcode").stdout
    assert "\nstudy.ipynb:cell 3:1  gcd  " in out and "     3 >         rest = m % n" in out
    assert project.records("search", "gcd.pcode")[0]["matches"][0]["cell"] == 3


def test_a_step_that_differs_is_named_with_the_variables(project):
    project.write({"src/tidy.c": TIDY.replace("v[p] > held", "v[p] < held")})
    out = project.run("search", "sort.pcode").stdout
    assert "; 1 step differs\n" in out and "key is held" in out
    assert "  Differs: line 5 of the query, while i > 0 and A[i] > key, at src/tidy.c:7: " in out


def test_a_root_with_no_source(project):
    project.write({"notes/readme.txt": "Nothing here."})
    run = project.run("search", "sort.pcode", "--root", "notes", "--json")
    assert {"query": "sort.pcode", "matches": [], "verdict": "absent"}.items() <= json.loads(
        run.stdout
    ).items()
    [message] = run.stderr.splitlines()
    assert "notes: no source files" in message


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([], "Name a QUERY"),
        (["sort.pcode", "--root", "absent"], "absent: no such folder"),
        (["sort.pcode", "--limit", "0"], "--limit"),
        (["sort.pcode", "--method", "magic"], "--method"),
        (["sort.pcode", "--model", "src"], "model"),
        (["--algorithm", "quiksort"], "did you mean quicksort"),
    ],
)
def test_a_bad_call(project, arguments, cause):
    run = project.run("search", *arguments, status=2)
    assert run.stdout == "" and cause in run.stderr


def test_the_environment_sets_the_default_method(project):
    paper = {"BERYLLIUM_METHOD": "paper"}
    assert "gamma" in project.records("search", "sort.pcode", environment=paper)[0]["matches"][0]
    [record] = project.records("search", "sort.pcode", "--method", "hybrid", environment=paper)
    assert "gamma" not in record["matches"][0]


def test_outside_roots_of_a_project_need_trust(project):
    project.write({"../library/maths.py": NUMBERS, "beryllium.toml": 'extra_roots = ["../library"]'})
    search = ["search", "gcd.pcode", "--exclude", "numbers_.py"]
    untrusted = project.run(*search, "--json")
    assert "--trust" in untrusted.stderr and "maths.py" not in untrusted.stdout
    [record] = project.records(*search, "--trust")
    assert best(record)[0] == (project.root.parent / "library/maths.py").as_posix()
