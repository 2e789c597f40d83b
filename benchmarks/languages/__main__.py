"""For each language outside the main corpus: how much of real packages is read, and how search does."""

from __future__ import annotations

import argparse
import shlex
import sys
from collections import defaultdict
from pathlib import Path
from statistics import mean

from benchmarks.languages.corpus import prepare
from benchmarks.lowering import Tally, sources
from benchmarks.retrieval.score import (
    read_labels,
    read_queries,
    search,
    untitled,
)
from benchmarks.tables import print_table
from beryllium_lsp.source import language_of, lines_of, read_source
from beryllium_lsp.training.corpus.packages import PackageError, read_packages
from beryllium_lsp.training.ranker.labels import Label

HERE = Path(__file__).parent
BERYLLIUM = shlex.join([sys.executable, "-m", "beryllium_lsp.cli"])


def reciprocal_ranks(folder: Path, labels: list[Label], tells_misses: bool) -> dict[str, list[float]]:
    """By track, one for each algorithm that the project implements. Variants and parts are passed over."""
    known = read_queries()
    titled = {label.algorithm: known[label.algorithm] for label in labels if label.implements}
    queries = {f"{name} titled": text for name, text in titled.items()}
    queries |= {f"{name} untitled": untitled(text) for name, text in titled.items()}
    ranks = defaultdict(list)
    for case, found in search(BERYLLIUM, folder, queries).items():
        algorithm, track = case.split()
        matches = [{**match, "path": f"{folder.name}/{match['path']}"} for match in found]
        own = [label for label in labels if label.algorithm == algorithm]
        grades = [{label.implements for label in own if label.holds(match)} for match in matches]
        hits = [True in grade for grade in grades if grade != {False}]
        rank = hits.index(True) + 1 if any(hits) else None
        ranks[track].append(1 / rank if rank else 0)
        if tells_misses and rank != 1:
            first = [f"{match['path']}:{match['start_line']} {match['symbol']}" for match in matches[:3]]
            print(f"{case}, rank {rank}:", *first, sep="  ", flush=True)
    return ranks


def main() -> None:
    cli = argparse.ArgumentParser(prog="python -m benchmarks.languages", description=__doc__)
    cli.add_argument("work", type=Path, help="a folder outside the repository, for the corpus")
    cli.add_argument("--project", action="append", help="measure only this one")
    cli.add_argument(
        "--every", type=int, default=1, metavar="N", help="count functions in every Nth file only"
    )
    cli.add_argument("--misses", action="store_true", help="also print what came first where a label did not")
    options = cli.parse_args()
    every_label = read_labels(HERE / "labels.tsv", blind=False)
    tallies: dict[str, Tally] = defaultdict(Tally)
    ranks: dict[tuple[str, str], list[float]] = defaultdict(list)
    for package in read_packages(HERE / "corpus.toml"):
        if options.project and package.name not in options.project:
            continue
        labels = [label for label in every_label if label.path.startswith(f"{package.name}/")]
        language = language_of(labels[0].path) or ""
        try:
            folder = prepare(package, language, options.work)
        except PackageError as error:
            print(f"{package.name}: left out: {error}", file=sys.stderr)
            continue
        for path, text in sources([folder], options.every):
            tallies[language].add(read_source(text, path.name), len(lines_of(text, path.name)) - 1)
        for track, found in reciprocal_ranks(folder, labels, options.misses).items():
            ranks[language, track] += found
    rows = []
    for language, tally in sorted(tallies.items()):
        titled, renamed = ranks[language, "titled"], ranks[language, "untitled"]
        rows.append([language, *tally.row()[:3], len(titled), f"{mean(titled):.2f}", f"{mean(renamed):.2f}"])
    print_table(["Language", "Lines", "Functions", "Without loss", "Cases", "MRR", "MRR untitled"], rows)


if __name__ == "__main__":
    main()
