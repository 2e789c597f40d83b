import json

from sarif_pydantic import Sarif

from tests.cli.project import NUMBERS


def test_reports_by_category_and_points_out_repeats(project):
    project.write({"copy.py": NUMBERS})
    out = project.run("scan").stdout
    assert out.index("Number theory\n") < out.index("numbers_.py:1  gcd") < out.index("Sorting\n")
    assert out.endswith("Implemented more than once: euclid-gcd (2).\n")


def test_json_has_a_line_per_algorithm(project):
    found = {each["algorithm"]: [m["symbol"] for m in each["matches"]] for each in project.records("scan")}
    assert found == {"euclid-gcd": ["gcd"], "insertion-sort": ["tidy"]}


def test_sarif(project):
    (project.root / "numbers_.py").rename(project.root / "100% é.py")
    log = json.loads(project.run("scan", "--sarif").stdout)
    Sarif.model_validate(log)
    [run] = log["runs"]
    assert run["originalUriBaseIds"] == {"SRCROOT": {"uri": f"{project.root.as_uri()}/"}}
    assert all(run["tool"]["driver"]["rules"][r["ruleIndex"]]["id"] == r["ruleId"] for r in run["results"])
    assert run["results"][0]["locations"][0]["physicalLocation"] == {
        "artifactLocation": {"uri": "100%25%20%C3%A9.py", "uriBaseId": "SRCROOT"},
        "region": {"startLine": 1, "endLine": 6},
    }


def test_nothing_found(project):
    project.write({"plain/hello.py": "def greet(names):\n    for name in names:\n        print(name)\n"})
    project.write({"plain/App.swift": "let a = 1\n"})
    run = project.run("scan", "plain")
    assert run.stdout.startswith("Found none") and run.stderr == "Not searched: 1 Swift file.\n"
    assert json.loads(project.run("scan", "plain", "--sarif").stdout)["runs"][0]["results"] == []
