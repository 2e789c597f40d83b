"""python -m benchmarks.reading WORK [--fetch] [--pdf] [--show]

`listings.tsv` points at listings in public repositories, and `finds.tsv` at a sample of what is found in the
same documents. Their labels are a model's, and hold for the readers as they were when it judged: after a
change, judge again from what `--show` prints.
"""

import argparse
import csv
import json
import subprocess
from functools import cache
from pathlib import Path

from benchmarks.reading.compiling import compiled
from beryllium_lsp.pseudocode import read_document
from beryllium_lsp.steps.procedures import outline, walk_steps
from beryllium_lsp.steps.text import decode, split_lines
from beryllium_lsp.workspace.documents import open_document, read_data
from beryllium_lsp.workspace.models import load_model

HERE = Path(__file__).parent
MODEL = load_model(None)


def table(path):
    with path.open(encoding="utf-8") as stream:
        return list(csv.DictReader(stream, delimiter="\t"))


def folder_of(work, row):
    return work / row["repo"].replace("/", "+")


def fetch(work, rows):
    for row in rows:
        if not (folder := folder_of(work, row)).exists():
            subprocess.run(["git", "init", "-q", folder], check=True)
            address = f"https://github.com/{row['repo']}"
            subprocess.run(
                ["git", "-C", folder, "fetch", "-q", "--depth=1", address, row["commit"]], check=True
            )
            subprocess.run(["git", "-C", folder, "checkout", "-q", "FETCH_HEAD"], check=True)


@cache
def whole(path):
    return open_document(path, MODEL, guess=False)


def found_at(path, first, last):
    document = whole(path)
    own = (query for query in document.queries if not document.origin_of(query).name)
    return [query for query in own if query.line <= last and first <= query.end_line]


def own_procedures(queries):
    """Without the helpers from other listings, in the order written."""
    own = (
        each for query in queries for each in query.procedures if query.line <= each.line <= query.end_line
    )
    return sorted(own, key=lambda procedure: procedure.line)


def steps_of(queries):
    return [line for procedure in own_procedures(queries) for line in outline(procedure.body)]


def nesting_of(queries):
    """The blocks and how many steps each holds, whatever the steps say."""
    steps = (step for procedure in own_procedures(queries) for step in walk_steps(procedure.body))
    return [(len(step.body), len(step.tail)) for step in steps]


def compare(row, work, with_pdf, shows):
    path, first, last = folder_of(work, row) / row["path"], int(row["first"]), int(row["last"])
    text = "\n".join(split_lines(decode(path.read_bytes()))[first - 1 : last])
    pasted = read_document(text, f"query{path.suffix}", MODEL.parts.get("prose")).queries
    readings = {"document": found_at(path, first, last)}
    if with_pdf and path.suffix == ".tex" and (data := compiled(text, folder_of(work, row))):
        readings["pdf"] = read_data(data, "paper.pdf", MODEL, guess=False).queries
    if shows:
        print(f"===== {row['id']}\n{text}")
        for source, queries in readings.items():
            print(f"----- {source}: {[query.title for query in queries]}", *steps_of(queries), sep="\n")
    outcome = {}
    for source, queries in readings.items():
        # A PDF is compiled with the document's macros, which a paste lacks.
        model, expected = ("document", readings["document"]) if source == "pdf" else ("paste", pasted)
        outcome[f"found in the {source}"] = bool(queries)
        outcome[f"{source} nests as the {model}"] = nesting_of(queries) == nesting_of(expected)
        outcome[f"{source} reads as the {model}"] = steps_of(queries) == steps_of(expected)
    return outcome | (
        {"read rightly": row["read"] == "yes", "name, steps and nesting right": row["read"] != "no"}
        if "read" in row
        else {}
    )


def main():
    cli = argparse.ArgumentParser(usage=__doc__)
    cli.add_argument("work", type=Path, help="holds each repository as OWNER+NAME")
    cli.add_argument("--fetch", action="store_true", help="download the repositories that it lacks")
    cli.add_argument("--pdf", action="store_true", help="also compile the LaTeX listings; needs pdflatex")
    cli.add_argument("--show", action="store_true", help="print each listing with its readings")
    cli.add_argument("--listings", type=Path, default=HERE / "listings.tsv")
    args = cli.parse_args()
    rows = [row for row in table(args.listings) if row.get("read") != "no algorithm"]
    if args.fetch:
        fetch(args.work, rows)
    outcomes = [compare(row, args.work, args.pdf, args.show) for row in rows]
    for find in table(HERE / "finds.tsv") if args.listings.parent == HERE else ():
        if found_at(folder_of(args.work, find) / find["path"], int(find["line"]), int(find["line"])):
            outcomes.append({"finds that are no algorithm": find["algorithm"] == "no"})
    counts = {
        name: [each[name] for each in outcomes if name in each] for outcome in outcomes for name in outcome
    }
    print(json.dumps({name: f"{sum(values)} of {len(values)}" for name, values in counts.items()}, indent=1))


if __name__ == "__main__":
    main()
