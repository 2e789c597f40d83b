"""How right and how complete `beryllium scan` is on the labelled algorithms, and what it costs."""

from __future__ import annotations

import argparse
import json
import time
from collections.abc import Collection, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path

from benchmarks import DATA
from benchmarks.retrieval.prepare import prepare
from benchmarks.retrieval.score import TRACKS, Label, projects_in, read_labels, read_queries
from benchmarks.tables import print_table
from beryllium_lsp.catalog import load_catalog
from beryllium_lsp.workspace import Workspace
from beryllium_lsp.workspace.scan import scan
from beryllium_lsp.workspace.scan.survey import SURE

THRESHOLDS = sorted({0.6, 0.7, 0.8, 0.85, 0.9, 0.95, SURE})
FOLDS = 5
WANTED_PRECISION, WANTED_FOUND = 0.92, 0.75
FIGURES = ["reports", "precision", "pairs reported", "pair precision", "pairs", "pairs found"]


@dataclass(frozen=True)
class Report:
    algorithm: str
    project: str
    place: str
    score: float
    grade: int  # of the best label that holds it; 0 for none


def reports_on(corpus: Path, project: str, labels: Sequence[Label]) -> list[Report]:
    """A claim loses only to a better one, so a scan at a higher threshold is a subset of these."""
    with Workspace(corpus / project) as workspace:
        findings = scan(workspace, sure=THRESHOLDS[0])
    reports = []
    for finding in findings:
        own = [label for label in labels if label.algorithm == finding.entry.id]
        for match in finding.matches:
            found = asdict(match) | {"path": f"{project}/{match.path}"}
            grade = max((1 + label.implements for label in own if label.holds(found)), default=0)
            place = f"{match.path}:{match.start_line} {match.symbol}"
            reports.append(Report(finding.entry.id, project, place, match.score, grade))
    return reports


def figures(reports: Sequence[Report], pairs: Collection[tuple[str, str]]) -> list[float]:
    """In the order of FIGURES. A reported pair is right when its first match is."""
    firsts = {(report.algorithm, report.project): report for report in reversed(reports)}
    found = {(report.algorithm, report.project) for report in reports if report.grade == 2}
    return [
        len(reports),
        sum(report.grade > 0 for report in reports) / max(1, len(reports)),
        len(firsts),
        sum(report.grade > 0 for report in firsts.values()) / max(1, len(firsts)),
        len(pairs),
        len(found) / max(1, len(pairs)),
    ]


def cross_validated(reports: Sequence[Report], pairs: Collection[tuple[str, str]]) -> list[Report]:
    """Each algorithm's reports at the threshold that best meets both aims on the other folds."""
    algorithms = list(read_queries())
    kept = []
    for held in (algorithms[fold::FOLDS] for fold in range(FOLDS)):
        others = [report for report in reports if report.algorithm not in held]
        their_pairs = [pair for pair in pairs if pair[0] not in held]
        margins = {}
        for at in THRESHOLDS:
            _, precision, *_, found = figures([each for each in others if each.score >= at], their_pairs)
            margins[at] = min(precision - WANTED_PRECISION, found - WANTED_FOUND)
        best = max(margins, key=margins.__getitem__)
        kept += [report for report in reports if report.algorithm in held and report.score >= best]
    return kept


def print_cost(corpus: Path) -> None:
    entries = load_catalog().entries
    with Workspace(corpus) as workspace:
        # Whichever came first would otherwise pay for mapping the index and resolving calls.
        for entry in entries:
            workspace.search(entry.queries[0])
        start = time.process_time()
        scan(workspace)
        scanned = time.process_time()
        for entry in entries:
            workspace.search(entry.queries[0])
        searched = time.process_time()
    rows = [["scan", scanned - start], [f"one search for each of {len(entries)} entries", searched - scanned]]
    print_table(["whole corpus", "CPU seconds"], rows)


def main() -> None:
    cli = argparse.ArgumentParser(prog="python -m benchmarks.scan", description=__doc__)
    cli.add_argument("work", type=Path, help="a folder outside the repository, for the corpus")
    cli.add_argument("--blind", action="store_true", help="scan the copy without names and comments")
    cli.add_argument("--cost", action="store_true", help="time a scan of the whole corpus instead")
    cli.add_argument("--details", type=Path, help="write every report here, as JSON Lines")
    args = cli.parse_args()

    prepare(args.work)
    corpus = args.work / TRACKS["blind" if args.blind else "titled"]
    if args.cost:
        print_cost(corpus)
        return
    labels, projects = read_labels(DATA / "labels.tsv", args.blind), projects_in(corpus)
    pairs = {(label.algorithm, label.path.split("/")[0]) for label in labels if label.implements}
    pairs = {pair for pair in pairs if pair[1] in projects}
    reports = [report for project in projects for report in reports_on(corpus, project, labels)]
    if args.details:
        args.details.write_text("".join(json.dumps(asdict(each)) + "\n" for each in reports), "utf-8")
    algorithms = read_queries()
    labelled = [report for report in reports if report.algorithm in algorithms]
    rows = [
        [f"{at}{' (shipped)' * (at == SURE)}", *figures([r for r in labelled if r.score >= at], pairs)]
        for at in THRESHOLDS
    ]
    rows.append(["cross-validated", *figures(cross_validated(labelled, pairs), pairs)])
    print_table(["score at least", *FIGURES], rows)


if __name__ == "__main__":
    main()
