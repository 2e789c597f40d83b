"""Print Beryllium's speed and memory beside the references. Run it on a quiet Linux machine with ripgrep."""

from __future__ import annotations

import argparse
import os
import shutil
import statistics
import sys
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path

from benchmarks.live.starting import compile_package
from benchmarks.retrieval.functions import source_files
from benchmarks.retrieval.prepare import prepare
from benchmarks.speed.first_use import FirstUse, first_use
from benchmarks.speed.measures import Measures, measure
from benchmarks.speed.references import bare_parse_seconds, ripgrep_seconds
from benchmarks.tables import print_table

# A usual workspace is about 200,000 lines, a ninth of the corpus.
USUAL_SHARE = 9
USUAL_LINES = 200_000


def seconds(value: float) -> str:
    return f"{value * 1000:.0f} ms" if value < 1 else f"{value:.1f} s"


def megabytes(value: float) -> str:
    return f"{value / 1e6:.0f} MB"


def print_targets(found: Measures, first: FirstUse, parse: float, ripgrep: float) -> None:
    def verdict(is_met: bool) -> str:
        return "yes" if is_met else "no"

    def ratio(name: str, value: float, reference: str, unit: float, most: float) -> list[str]:
        figures = seconds(value), f"{reference}: {seconds(unit)}", f"{value / unit:.2f} ×", f"{most} ×"
        return [name, *figures, verdict(value <= most * unit)]

    def limit(name: str, value: float, most: float, shown: Callable[[float], str]) -> list[str]:
        return [name, shown(value), "", "", shown(most), verdict(value <= most)]

    usual, usual_parse = f"bare parse of {USUAL_LINES:,} lines", parse * USUAL_LINES / found.lines
    asked = len(first.seconds)
    share = (
        f"{first.final} of {asked}",
        "",
        f"{first.final / asked:.0%}",
        "80%",
        verdict(first.final >= 0.8 * asked),
    )
    print(f"{found.lines:,} lines, {len(os.sched_getaffinity(0))} cores\n")
    print_table(
        ["Measure", "Beryllium", "Reference", "Ratio", "Target", "Met"],
        [
            limit("First answer with an empty cache, median", statistics.median(first.seconds), 5, seconds),
            limit("First answer with an empty cache, slowest", max(first.seconds), 5, seconds),
            ["First answers that lead with the final first match", *share],
            ratio("First index", found.first_index, "bare one-core parse", parse, 3),
            ratio("Query to a server, median", found.query_median, "ripgrep", ripgrep, 0.6),
            ratio('The same with `"check": false`', found.unchecked_median, "ripgrep", ripgrep, 0.6),
            ratio("Query to a server, 95th percentile", found.query_p95, "ripgrep", ripgrep, 3),
            ratio("Warm start to first answer, server", found.server_start, usual, usual_parse, 2),
            ratio("Warm start to first answer, command", found.command_start, usual, usual_parse, 2),
            limit("Server's peak memory, warm", found.server_memory, 350e6, megabytes),
            limit("Server and workers at rest after the first index", found.resting_memory, 400e6, megabytes),
        ],
    )


def print_scaling(sizes: Sequence[Measures]) -> None:
    rows = [
        [
            f"{found.lines:,}",
            seconds(found.first_index),
            *map(megabytes, (found.index_memory, found.cache_size)),
            *map(seconds, (found.server_start, found.query_median, found.query_p95)),
            megabytes(found.server_memory),
        ]
        for found in sorted(sizes, key=lambda found: found.lines)
    ]
    header = ["Lines", "First index", "Its memory", "Cache", "Warm start", "Query", "95th", "Server's memory"]
    print()
    print_table(header, rows)


def measure_a_share(corpus: Path) -> Measures:
    """Every ninth file, so that the smaller workspace has the same mix of languages."""
    with tempfile.TemporaryDirectory() as folder:
        for file in source_files(corpus)[::USUAL_SHARE]:
            copy = folder / file.relative_to(corpus)
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(file, copy)
        return measure([Path(folder)])


def main() -> None:
    cli = argparse.ArgumentParser(prog="python -m benchmarks.speed", description=__doc__)
    cli.add_argument("work", type=Path, help="a folder outside the repository, for the corpus")
    cli.add_argument("--project", help="measure only this project of the corpus")
    cli.add_argument(
        "--larger", type=Path, nargs="+", help="also measure the corpus with these folders added"
    )
    cli.add_argument("--every", type=int, default=1, help="time the first answer for every Nth query only")
    args = cli.parse_args()
    if not shutil.which("rg"):
        cli.error("ripgrep (rg) is not installed")

    if missing := prepare(args.work):
        print(f"The figures leave out: {', '.join(missing)}", file=sys.stderr)
    corpus = args.work.resolve() / "plain" / (args.project or "")
    for folder in (corpus, *(args.larger or ())):
        if not folder.is_dir():
            cli.error(f"{folder} is not a folder")
    compile_package()
    # ripgrep goes first, and brings the files into the system's cache for everyone.
    ripgrep, parse = ripgrep_seconds(corpus), bare_parse_seconds(corpus)
    whole = measure([corpus])
    print_targets(whole, first_use(corpus, whole.leaders, args.every), parse, ripgrep)
    sizes = [measure_a_share(corpus), whole]
    if args.larger:
        sizes.append(measure([corpus, *(folder.resolve() for folder in args.larger)]))
    print_scaling(sizes)


if __name__ == "__main__":
    main()
