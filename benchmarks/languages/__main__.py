"""For each language outside the main corpus: how much of real packages is read, and how search does."""

from __future__ import annotations

import argparse
import hashlib
import os
import shlex
import shutil
import subprocess
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

from benchmarks.lowering import Tally, sources
from benchmarks.retrieval.score import (
    Outcome,
    judge,
    read_labels,
    read_queries,
    search,
    summarize,
    untitled,
)
from benchmarks.tables import print_table
from beryllium_lsp.source import language_of, lines_of, read_source
from beryllium_lsp.training.corpus.packages import Package, PackageError, fetch, read_packages
from beryllium_lsp.training.ranker.labels import Label

HERE = Path(__file__).parent
BERYLLIUM = shlex.join([sys.executable, "-m", "beryllium_lsp.cli"])


def prepare(package: Package, language: str | None, work: Path) -> Path:
    folder, downloads = work / "plain" / package.name, work / "downloads"
    if not folder.exists():
        (install if package.registry == "conda-forge" else fetch)(package, downloads, folder)
        for file in list(folder.rglob("*")):
            if file.is_file() and language_of(file.name) != language:
                file.unlink()
    return folder


def install(package: Package, downloads: Path, folder: Path) -> None:
    """Julia's library comes with the program, which Debian 12 does not have."""
    if not shutil.which("micromamba"):
        raise PackageError("micromamba is not installed")
    cache = downloads.resolve() / "conda"
    build = package.archive.removesuffix(".conda").rpartition("-")[2]
    with tempfile.TemporaryDirectory() as scratch:
        prefix = Path(scratch, "prefix")
        command = ["micromamba", "create", "-qy", "--no-deps", "-c", "conda-forge", "-p", str(prefix)]
        settings = {**os.environ, "CONDA_PKGS_DIRS": str(cache), "MAMBA_ROOT_PREFIX": scratch}
        done = subprocess.run([*command, f"{package.package}={package.version}={build}"], env=settings)
        archive = next(cache.rglob(package.archive), None)
        if done.returncode or archive is None:
            raise PackageError(f"{package.archive} could not be installed")
        if hashlib.sha256(archive.read_bytes()).hexdigest() != package.sha256:
            raise PackageError(f"{archive} does not match its pinned checksum")
        for file in (prefix / package.root).rglob("*"):
            path = file.relative_to(prefix / package.root)
            if package.wants(path.as_posix()) and file.is_file():
                (folder / path).parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(file, folder / path)


def outcomes_of(folder: Path, labels: list[Label]) -> tuple[list[Outcome], list[Outcome]]:
    """One for each algorithm that the project implements, with the query as written and then untitled."""
    known = read_queries()
    titled = {label.algorithm: known[label.algorithm] for label in labels if label.implements}
    both = titled | {f"{name} untitled": untitled(text) for name, text in titled.items()}
    answers = search(BERYLLIUM, folder, both)
    judged = [judge(name.split()[0], folder.name, matches, labels) for name, matches in answers.items()]
    return judged[: len(titled)], judged[len(titled) :]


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
    titled: dict[str, list[Outcome]] = defaultdict(list)
    renamed: dict[str, list[Outcome]] = defaultdict(list)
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
        for track, outcomes in zip((titled, renamed), outcomes_of(folder, labels), strict=True):
            track[language] += outcomes
            for miss in (outcome for outcome in outcomes if options.misses and outcome.rank != 1):
                first = [f"{each['path']}:{each['start_line']} {each['symbol']}" for each in miss.matches[:3]]
                print(
                    f"{miss.algorithm}{' untitled' * (track is renamed)}, rank {miss.rank}:", *first, sep="  "
                )
    rows = [
        [
            name,
            *tally.row()[:3],
            len(titled[name]),
            *(summarize(each[name])["mrr"] for each in (titled, renamed)),
        ]
        for name, tally in sorted(tallies.items())
    ]
    print_table(["Language", "Lines", "Functions", "Without loss", "Cases", "MRR", "MRR untitled"], rows)


if __name__ == "__main__":
    main()
