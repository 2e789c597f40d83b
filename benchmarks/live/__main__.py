"""Measure the running server on a copy of the corpus: start, edits, a branch switch, memory and rest."""

from __future__ import annotations

import argparse
import shutil
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.live import editing, starting, switching
from benchmarks.live.client import Client
from benchmarks.live.figures import Row
from benchmarks.retrieval.prepare import prepare
from benchmarks.tables import print_table

# A few thousand lines, to show whether an edit costs more in a large workspace.
SMALL_PROJECT = "strsim"


def measure(corpus: Path, small: Path, scratch: Path, edits: int) -> Iterator[Row]:
    root = shutil.copytree(corpus, scratch / "large")
    yield from starting.initialize(root, scratch / "unused-cache")
    with Client(scratch / "cache", timeout=1800) as client:
        yield from starting.first_index(client, root)
        yield from editing.saved_edits(client, root, "this workspace")
        yield from switching.branch_switch(client, root)
        yield from editing.long_day(client, root, edits)
        yield from editing.rest(client)
    root = shutil.copytree(small, scratch / "small")
    with Client(scratch / "cache") as client:
        client.initialize(root)
        yield from editing.saved_edits(client, root, small.name)


def main() -> None:
    cli = argparse.ArgumentParser(prog="python -m benchmarks.live", description=__doc__)
    cli.add_argument("work", type=Path, help="a folder outside the repository, for the corpus")
    cli.add_argument("--project", default="", help="measure on this project alone")
    cli.add_argument("--edits", type=int, default=10_000, help="how many to watch memory over")
    args = cli.parse_args()

    if missing := prepare(args.work):
        print(f"The figures leave out: {', '.join(missing)}", file=sys.stderr)
    starting.compile_package()
    plain, rows = args.work / "plain", []
    with tempfile.TemporaryDirectory(prefix="beryllium-live-") as scratch:
        for row in measure(plain / args.project, plain / SMALL_PROJECT, Path(scratch), args.edits):
            print(f"{row.measure}: {row.figure}", file=sys.stderr)
            rows.append(row)
    print_table(Row._fields, rows)


if __name__ == "__main__":
    main()
