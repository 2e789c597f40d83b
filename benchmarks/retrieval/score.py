"""Run a search command on a prepared corpus and judge its matches against the labels."""

from __future__ import annotations

import json
import re
import shlex
import subprocess
import tempfile
from dataclasses import dataclass, replace
from pathlib import Path
from statistics import mean, mode
from typing import Any

from benchmarks import DATA
from benchmarks.retrieval.blind import blind_path
from benchmarks.retrieval.functions import GRAMMARS
from beryllium_lsp.training.ranker import labels as labelling
from beryllium_lsp.training.ranker.labels import Label

LIMIT = 25
TRACKS = {"titled": "plain", "untitled": "plain", "blind": "blind"}
HEADER = re.compile(r"(?:(?:function|procedure|algorithm)\s+)?([^\s(]+)", re.IGNORECASE)

Match = dict[str, Any]


@dataclass(frozen=True)
class Outcome:
    algorithm: str
    project: str
    implementations: int
    rank: int | None
    found: int
    strong: bool  # the first match that counts claims confidence "strong"
    matches: list[Match]
    language: str = ""  # of most of the implementations


def read_queries(data: Path = DATA) -> dict[str, str]:
    return {file.stem: file.read_text(encoding="utf-8") for file in sorted(data.glob("queries/*.pcode"))}


def projects_in(corpus: Path) -> list[str]:
    return sorted(folder.name for folder in corpus.iterdir() if folder.is_dir())


def read_labels(file: Path, blind: bool) -> list[Label]:
    labels = labelling.read_labels(file)
    return [replace(label, path=blind_path(label.path)) for label in labels] if blind else labels


def untitled(query: str) -> str:
    """The query with its main procedure renamed, in recursive calls and helpers' names too."""
    header = HEADER.match(query)
    assert header, "a query starts with its procedure's header"
    return re.sub(rf"(?<!\w){re.escape(header[1])}(?![a-z])", "Proc", query)


def search(command: str, root: Path, queries: dict[str, str]) -> dict[str, list[Match]]:
    with tempfile.TemporaryDirectory() as scratch:
        files = [Path(scratch, f"q{number}.pcode") for number in range(len(queries))]
        for file, text in zip(files, queries.values(), strict=True):
            file.write_text(text, encoding="utf-8")
        call = [
            *shlex.split(command),
            "search",
            *map(str, files),
            "--root",
            str(root),
            "--limit",
            str(LIMIT),
            "--json",
        ]
        run = subprocess.run(call, capture_output=True, text=True, check=False)
    lines = run.stdout.splitlines()
    if len(lines) != len(queries):
        raise SystemExit(
            f"{len(queries)} queries but {len(lines)} result lines for {root.name}:\n{run.stderr[-2000:]}"
        )
    return {
        algorithm: json.loads(line)["matches"][:LIMIT] for algorithm, line in zip(queries, lines, strict=True)
    }


def judge(algorithm: str, project: str, matches: list[Match], labels: list[Label]) -> Outcome:
    prefix = f"{project}/" if project else ""
    matches = [{**match, "path": prefix + match["path"]} for match in matches]
    labels = [label for label in labels if label.algorithm == algorithm and label.path.startswith(prefix)]
    wanted = [label for label in labels if label.implements]
    counted = [m for m in matches if any(w.holds(m) for w in wanted) or not any(v.holds(m) for v in labels)]
    rank = next((n for n, m in enumerate(counted, 1) if any(w.holds(m) for w in wanted)), None)
    found = sum(any(label.holds(match) for match in counted) for label in wanted)
    strong = bool(counted) and counted[0].get("confidence") == "strong"
    language = mode(GRAMMARS.get(Path(label.path).suffix, "") for label in wanted) if wanted else ""
    return Outcome(algorithm, project, len(wanted), rank, found, strong, matches, language)


def summarize(outcomes: list[Outcome]) -> dict[str, float]:
    present = [o for o in outcomes if o.implementations]
    if not present:
        return {"cases": 0}
    figures = {
        "mrr": mean(1 / o.rank if o.rank else 0 for o in present),
        "top1": mean(o.rank == 1 for o in present),
        "top10": mean(o.rank is not None and o.rank <= 10 for o in present),
        "recall25": mean(o.found / min(o.implementations, LIMIT) for o in present),
    }
    if strong := [o for o in outcomes if o.strong]:
        figures["strong_precision"] = mean(o.rank == 1 for o in strong)
        figures["strong_recall"] = mean(o.strong and o.rank == 1 for o in present)
    return {"cases": len(present)} | {name: round(float(value), 3) for name, value in figures.items()}


def measure(command: str, work: Path, track: str, scope: str, data: Path = DATA) -> list[Outcome]:
    """One outcome per algorithm and project, or per algorithm when the scope is `all`."""
    corpus = work / TRACKS[track]
    projects = projects_in(corpus)
    labels = read_labels(data / "labels.tsv", blind=track == "blind")
    labels = [label for label in labels if label.path.split("/")[0] in projects]
    queries = read_queries(data)
    if track != "titled":
        queries = {name: untitled(text) for name, text in queries.items()}
    return [
        judge(algorithm, project, matches, labels)
        for project in (projects if scope == "one" else [""])
        for algorithm, matches in search(command, corpus / project, queries).items()
    ]
