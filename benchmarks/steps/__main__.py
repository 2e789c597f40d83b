"""Measure the step map on labelled pairs, mutated implementations, buried ones, or quoted standards."""

from __future__ import annotations

import argparse
from pathlib import Path
from statistics import median

from benchmarks import DATA
from benchmarks.retrieval.prepare import prepare
from benchmarks.steps import fitting, gold, mutations, overlap, quoted
from benchmarks.steps.cases import Checker
from benchmarks.tables import print_table


def main() -> None:
    cli = argparse.ArgumentParser(prog="python -m benchmarks.steps", description=__doc__)
    cli.add_argument("set", choices=["gold", "mutations", "overlap", "quoted", "fit"])
    cli.add_argument(
        "work", type=Path, help="a folder outside the repository, for the corpus; quoted needs its own"
    )
    cli.add_argument(
        "--part", choices=["tuning", "unseen", "all"], default="tuning", help="never tune on unseen"
    )
    cli.add_argument("--most", type=int, help="mutate only so many implementations of each algorithm")
    cli.add_argument("--hints", type=Path, help="where searches are kept between runs (default: WORK/hints)")
    args = cli.parse_args()
    prepare(args.work, quoted.DATA if args.set == "quoted" else DATA)

    checker = Checker(args.hints or args.work / "hints")
    if args.set == "fit":
        cases = mutations.implementations(args.work, "tuning", args.most)
        fitting.print_fit([trial for case in cases for trial in fitting.trials_of(case, checker)])
        return
    if args.set == "mutations":
        figures = mutations.measure(mutations.implementations(args.work, args.part, args.most), checker)
    else:
        figures = {"gold": gold, "overlap": overlap, "quoted": quoted}[args.set].measure(
            args.work, args.part, checker
        )
    seconds = sorted(checker.seconds)
    figures |= {
        "median_s": median(seconds),
        "p95_s": seconds[len(seconds) * 95 // 100],
        "slowest_s": seconds[-1],
    }
    print_table(["figure", args.part], figures.items())


if __name__ == "__main__":
    main()
