"""Prepare the corpus, then print Beryllium's retrieval quality beside that of BM25."""

from __future__ import annotations

import argparse
import json
import shlex
import sys
from collections.abc import Mapping, Sequence
from itertools import product
from pathlib import Path

from benchmarks import DATA
from benchmarks.retrieval.prepare import prepare
from benchmarks.retrieval.score import TRACKS, Outcome, measure, summarize
from benchmarks.tables import print_table

SYSTEMS = {
    "beryllium": shlex.join([sys.executable, "-P", "-m", "beryllium_lsp.cli"]),
    "bm25": shlex.join([sys.executable, "-m", "benchmarks.retrieval.bm25_baseline"]),
}
FIGURES = ["cases", "mrr", "top1", "top10", "recall25", "strong_precision", "strong_recall"]

Runs = Mapping[tuple[str, str, str], Sequence[Outcome]]  # by scope, track and system


def print_overall(runs: Runs) -> None:
    rows = [[*run, *map(summarize(list(outcomes)).get, FIGURES)] for run, outcomes in runs.items()]
    print_table(["scope", "track", "system", *FIGURES], rows)


def print_by_language(runs: Runs) -> None:
    per_project = {run[1:]: outcomes for run, outcomes in runs.items() if run[0] == "one"}
    languages = {outcome.language for outcomes in per_project.values() for outcome in outcomes} - {""}
    rows = []
    for language in sorted(languages):
        figures = [summarize([o for o in run if o.language == language]) for run in per_project.values()]
        rows.append([language, figures[0]["cases"], *(figure["mrr"] for figure in figures)])
    if rows:
        print("\nMRR by language, scope one\n")
        print_table(["language", "cases", *map(" ".join, per_project)], rows)


def main() -> None:
    cli = argparse.ArgumentParser(prog="python -m benchmarks.retrieval", description=__doc__)
    cli.add_argument("work", type=Path, help="a folder outside the repository, for the corpus")
    cli.add_argument("--track", choices=TRACKS, action="append")
    cli.add_argument("--scope", choices=["one", "all"], action="append")
    cli.add_argument("--system", choices=SYSTEMS, action="append")
    cli.add_argument("--command", help="measure this program, with any leading options, in place of both")
    cli.add_argument("--set", type=Path, default=DATA, help="folder with corpus.toml, labels.tsv, queries/")
    cli.add_argument("--details", type=Path, help="write each case's rank and matches here, as JSON Lines")
    cli.add_argument("--prepare-only", action="store_true", help="fetch the corpus and stop")
    args = cli.parse_args()

    if missing := prepare(args.work, args.set):
        print(f"The figures leave out: {', '.join(missing)}", file=sys.stderr)
    if args.prepare_only:
        return
    systems = {"command": args.command} if args.command else {s: SYSTEMS[s] for s in args.system or SYSTEMS}
    runs = {}
    for scope, track, system in product(args.scope or ["one", "all"], args.track or TRACKS, systems):
        print(f"Running {system}: scope {scope}, {track}", file=sys.stderr)
        runs[scope, track, system] = measure(systems[system], args.work, track, scope, args.set)
    print_overall(runs)
    print_by_language(runs)
    if args.details:
        with args.details.open("w", encoding="utf-8") as details:
            for (scope, track, system), outcomes in runs.items():
                for outcome in outcomes:
                    row = {"scope": scope, "track": track, "system": system, **vars(outcome)}
                    print(json.dumps(row), file=details)


if __name__ == "__main__":
    main()
