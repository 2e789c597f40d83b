import json

import pytest
from sarif_pydantic import Sarif

from tests.cli.project import NUMBERS, SORT, TIDY

REVERSED = TIDY.replace("v[p] > held", "v[p] < held")
UNFINISHED = TIDY.replace("        v[p + 1] = held;\n", "")


def results(project, *arguments, status):
    log = json.loads(project.run(*arguments, "--sarif", status=status).stdout)
    Sarif.model_validate(log)
    return log["runs"][0]["results"]


def place(location):
    physical = location["physicalLocation"]
    return physical["artifactLocation"]["uri"], physical["region"]["startLine"]


def test_right_code_passes_and_the_limits_are_stated(project):
    out = project.run("check", "sort.pcode").stdout
    assert "No difference found.\nCompared 7 of 7 steps: 7 the same.\n" in out and "not a proof" in out


def test_a_difference_fails_with_both_places(project):
    project.write({"src/tidy.c": REVERSED})
    out = project.run("check", "sort.pcode", "src", status=1).stdout
    assert "src/tidy.c:7: differs from sort.pcode:5: " in out and "`v[p] < held`" in out
    [result] = results(project, "check", "sort.pcode", "src", status=1)
    assert (result["ruleId"], place(result["locations"][0])) == ("step-differs", ("src/tidy.c", 7))
    assert place(result["relatedLocations"][0]) == ("sort.pcode", 5)


def test_json_counts_a_missing_step(project):
    project.write({"src/tidy.c": UNFINISHED})
    [record] = project.records("check", "sort.pcode", status=1)
    assert (record["passes"], record["match"]["missing_steps"]) == (False, [8])
    assert record["counts"] == {"same": 6, "corresponds": 0, "differs": 0, "missing": 1, "unlocated": 0}


def test_an_accepted_difference_passes_and_is_suppressed(project):
    project.write({"src/tidy.c": REVERSED.replace("held) {", "held) {  // beryllium: accept, largest first")})
    [result] = results(project, "check", "sort.pcode", status=0)
    assert result["suppressions"] == [{"kind": "inSource"}]


def test_no_implementation_fails(project):
    project.write({"lib/hello.py": NUMBERS})
    assert "no implementation found" in project.run("check", "sort.pcode", "lib", status=1).stdout
    assert (
        project.records("check", "sort.pcode", "--against", "numbers_.py:greet", status=1)[0]["match"] is None
    )


def test_against_names_the_code(project):
    project.write({"src/other.c": TIDY + REVERSED.replace("tidy", "untidy")})
    project.run("check", "sort.pcode", "--against", "src/other.c:tidy")
    [record] = project.records(
        "check", "sort.pcode", "--root", "src", "--against", "other.c:untidy", status=1
    )
    assert (record["match"]["symbol"], record["match"]["missing_steps"]) == ("untidy", [5])


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["absent.pcode"], "absent.pcode"),
        (["sort.pcode", "--against", "absent.c"], "absent.c: no such file"),
        (
            ["sort.pcode", "--against", "src/tidy.c:tidi"],
            "src/tidy.c has no function tidi; did you mean tidy?",
        ),
        (["sort.pcode", "--against", "gcd.pcode"], "gcd.pcode: not searched"),
    ],
)
def test_a_check_that_cannot_be_made_ends_with_2(project, arguments, cause):
    assert cause in project.run("check", *arguments, status=2).stderr


def test_explain_gives_statuses_differences_and_variables(project):
    project.write({"src/tidy.c": TIDY.replace("p--", "p++"), "sort.pcode": SORT})
    out = " ".join(project.run("check", "sort.pcode", "--explain", status=1).stdout.split())
    assert "3 key = A[j] ✓ same 5 int held = v[k];" in out
    assert "7 i = i - 1 ✗ differs 9 p++; the listing subtracts, the code adds" in out
    assert "key is held" in out


def test_sarif_paths_start_at_the_top_of_the_repository(project):
    assert place(results(project, "scan", "src", status=0)[0]["locations"][0])[0] == "src/tidy.c"
    (project.root.parent / ".git").mkdir()
    assert place(results(project, "scan", "src", status=0)[0]["locations"][0])[0] == "project/src/tidy.c"
