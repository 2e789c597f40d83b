"""Uses the commands, flags and JSON fields of release 0.1. Run it in the project's folder."""

import json
import subprocess
import sys
from pathlib import Path

MATCH = set("path start_line end_line symbol language score confidence fragments steps missing_steps".split())
INDEXING = "--trust --model ../model --extra-root ../library --exclude docs/ --max-file-size 100000".split()


def run(*arguments, status=0, stdin=""):
    command = [sys.executable, "-P", "-m", "beryllium_lsp.cli", *arguments]
    done = subprocess.run(command, input=stdin, capture_output=True, encoding="utf-8", check=False)
    assert done.returncode == status, (arguments, done.stderr)
    return done.stdout


def records(*arguments, **options):
    return [json.loads(line) for line in run(*arguments, "--json", **options).splitlines()]


(index,) = records("index", ".", "--rebuild", *INDEXING)
assert index.keys() >= {"root", "files", "procedures", "steps", "lines", "parsed", "languages", "skipped"}
assert (index["files"], index["languages"], index["skipped"]) == (3, {"c": 1, "python": 2}, [])

query = Path("sort.pcode").read_text()
search = ["search", "sort.pcode", "-", "gone.pcode", "--algorithm", "top up", "--catalog", "algorithms"]
file, piped, gone, entry = records(*search, "--root", ".", "--limit", "1", *INDEXING, stdin=query, status=2)
assert (file["query"], piped["query"], entry["query"]) == ("sort.pcode", "-", "top up")
assert gone["matches"] == [] and "no such file" in gone["error"] and "error" not in file
(match,) = file["matches"]
assert match.keys() >= MATCH and "gamma" not in match and match["confidence"] in ("strong", "likely")
assert (match["path"], match["symbol"], match["missing_steps"]) == ("src/tidy.c", "insertion_sort", [])
assert (
    match["fragments"][0].items()
    >= {name: match[name] for name in ("path", "start_line", "end_line")}.items()
)
assert (4, "src/tidy.c", 5) in [(step["query_line"], step["path"], step["line"]) for step in match["steps"]]
assert piped["matches"][0]["symbol"] == "insertion_sort" and entry["matches"][0]["symbol"] == "restock"

(paper,) = records("search", "sort.pcode", "--block", "2", "--method", "paper", "--trust")
assert paper["matches"][0]["gamma"] > 0
assert str(Path.cwd().parent / "library/numbers_.py") in [each["path"] for each in paper["matches"]]
assert "int held = v[k];" in run("search", "sort.pcode", "--explain", "--trust")

found = {each["algorithm"]: each["matches"] for each in records("scan", ".", *INDEXING)}
assert found["insertion-sort"][0].keys() >= MATCH and found["euclid-gcd"][0]["symbol"] == "gcd"
results = json.loads(run("scan", "--sarif", "--trust"))["runs"][0]["results"]
assert {result["ruleId"] for result in results} == found.keys()

(own,) = records("catalog", "top up", "--catalog", "algorithms", "--trust")
assert own.keys() >= {"id", "name", "aliases", "category", "complexity", "summary", "path", "text"}
assert (own["id"], own["name"], own["aliases"], own["category"]) == (
    "restock",
    "Restocking",
    ["top up"],
    "shop",
)

# Tidy p-code is its own conversion, so every line was read as what it was written for.
assert run("convert", "forms.pcode") == Path("forms.pcode").read_text()
assert run("convert", "sort.pcode", "--model", "../model") == query
assert run("graph", "sort.pcode", "--block", "2", "--format", "dot").startswith("digraph")
assert run("graph", "src/stock.py", "--line", "2", "--format", "mermaid").startswith("flowchart")
assert json.loads(run("graph", "src/stock.py", "--function", "restock", "--format", "json"))

assert records("cache")[0].keys() >= {"root", "folder", "size", "last_used"}
run("cache", "clear", ".")
usage = run("train", "--help")
assert all(
    flag in usage for flag in "--output --pairs --encoder --part --with-corpus --seed --effort".split()
)
