"""Fit the ranker to the labels, and print its figures cross-validated by algorithm."""

from __future__ import annotations

import argparse
from collections.abc import Sequence
from dataclasses import asdict, replace
from pathlib import Path
from statistics import mean

import numpy as np

from benchmarks.ranking.cases import NEUTRAL, RIGHT, WRONG, Case, cases, grade
from benchmarks.ranking.fitting import Sheet, fit, fit_folds, held_out_merits, reciprocal_ranks
from benchmarks.retrieval.prepare import prepare
from benchmarks.retrieval.score import LIMIT, TRACKS, Outcome, judge, summarize
from benchmarks.tables import print_table
from beryllium_lsp.features.tables import Tables
from beryllium_lsp.search.encoding import EncodedQuery
from beryllium_lsp.search.hybrid import rank
from beryllium_lsp.search.signals import MODULES
from beryllium_lsp.workspace.models import load_model, save_part, shipped_folder

FIGURES = ["cases", "mrr", "top1", "top10", "recall25", "strong_precision", "strong_recall"]
SCORE_BANDS = [0, 0.1, 0.3, 0.5, 0.7, 0.9, 1.01]


def outcome_of(case: Case, ranker: dict[str, np.ndarray]) -> Outcome:
    # Where the algorithm is absent, only the first match that counts is judged.
    limit = LIMIT if case.labels else 1
    matches = [asdict(match) for match in rank(case.shortlist, ranker, limit)]
    return judge(case.algorithm, case.project, matches, case.labels)


def print_outcomes(outcomes: dict[str, list[Outcome]]) -> None:
    rows = [[track, *map(summarize(own).get, FIGURES)] for track, own in outcomes.items()]
    print_table(["track", *FIGURES], rows)
    print("\nMRR by language\n")
    rows = []
    for language in sorted({outcome.language for outcome in outcomes["titled"]} - {""}):
        figures = [summarize([o for o in own if o.language == language]) for own in outcomes.values()]
        rows.append([language, figures[0]["cases"], *(figure["mrr"] for figure in figures)])
    print_table(["language", "cases", *outcomes], rows)


def print_calibration(sheet: Sheet, merits: np.ndarray) -> None:
    print("\nFirst candidates, all tracks\n")
    counted = np.where(sheet.grades == NEUTRAL, -np.inf, merits)
    scores = 1 / (1 + np.exp(-counted.max(1)))
    right = np.take_along_axis(sheet.grades, counted.argmax(1)[:, None], 1)[:, 0] == RIGHT
    bands = np.digitize(scores, SCORE_BANDS) - 1
    rows = [
        [f"from {low}", int((bands == n).sum()), scores[bands == n].mean(), right[bands == n].mean()]
        for n, low in enumerate(SCORE_BANDS[:-1])
        if (bands == n).any()
    ]
    print_table(["score", "searches", "mean score", "share right"], rows)


def split_figures(case: Case, outcome: Outcome) -> tuple[float, bool] | None:
    """Where one labelled function calls another: the reciprocal rank, and whether a match joins two."""
    labelled = np.flatnonzero(grade(case).grades != WRONG)
    if not case.is_present or not case.shortlist.calls[np.ix_(labelled, labelled)].any():
        return None

    def functions_in(match: dict) -> int:
        parts = [{**part, "path": f"{case.project}/{part['path']}"} for part in match["fragments"]]
        return sum(any(label.holds(part) for label in case.labels) for part in parts)

    return 1 / (outcome.rank or np.inf), any(functions_in(match) > 1 for match in outcome.matches[:10])


def mrr_row(name: str, sheet: Sheet, signals: Sequence[str]) -> list[object]:
    ranks = reciprocal_ranks(sheet, held_out_merits(sheet, fit_folds(sheet, signals)))
    return [name, *(ranks[sheet.present & (sheet.tracks == track)].mean() for track in TRACKS)]


def without_step_vectors(encoded: EncodedQuery) -> EncodedQuery:
    blank = {name: 0 * column for name, column in encoded.tables.columns.items() if name.endswith("_vector")}
    return replace(encoded, tables=Tables(encoded.tables.columns | blank))


def without_gists(encoded: EncodedQuery) -> EncodedQuery:
    return replace(encoded, gist=0 * encoded.gist)


def print_ablation(work: Path, sheet: Sheet, kinds: dict[str, list[str]]) -> None:
    print("\nMRR of whole functions, refitted without each signal\n")
    rows = [mrr_row("nothing", sheet, sheet.names)]
    rows += [mrr_row(name, sheet, [other for other in sheet.names if other != name]) for name in sheet.names]
    for kind, names in kinds.items():
        rows.append(
            mrr_row(f"all signals in {kind}", sheet, [other for other in sheet.names if other not in names])
        )
    for name, alter in {
        "step vectors, everywhere": without_step_vectors,
        "gists, everywhere": without_gists,
        "all trained vectors": lambda encoded: without_gists(without_step_vectors(encoded)),
    }.items():
        altered = Sheet([grade(case) for case in cases(work, load_model(), True, alter)])
        rows.append(mrr_row(name, altered, altered.names))
    print_table(["without", *TRACKS], rows)


def main() -> None:
    cli = argparse.ArgumentParser(prog="python -m benchmarks.ranking", description=__doc__)
    cli.add_argument("work", type=Path, help="a folder outside the repository, for the corpus")
    cli.add_argument("--ablation", action="store_true", help="also leave out one signal at a time")
    cli.add_argument("--save", action="store_true", help="ship the weights fitted to all the labels")
    args = cli.parse_args()
    prepare(args.work)

    searches = list(cases(args.work, load_model()))
    graded = [grade(case) for case in searches]
    sheet = Sheet(graded)
    if args.save:
        save_part(shipped_folder(), "ranker", fit(sheet, sheet.names))
    rankers = fit_folds(sheet, sheet.names)
    judged = [(case, outcome_of(case, rankers[sheet.fold_of[case.algorithm]])) for case in searches]
    print_outcomes({track: [outcome for case, outcome in judged if case.track == track] for track in TRACKS})
    print_calibration(sheet, held_out_merits(sheet, rankers))
    print("\nImplementations split over functions\n")
    rows = []
    for track in TRACKS:
        split = [found for pair in judged if pair[0].track == track and (found := split_figures(*pair))]
        rows.append([track, len(split), *(float(mean(column)) for column in zip(*split, strict=True))])
    print_table(["track", "cases", "mrr", "joined in one match"], rows)
    if args.ablation:
        kinds = {
            f"{m.__name__.rpartition('.')[2]}.py": list(m.measure(searches[0].shortlist)) for m in MODULES
        }
        print_ablation(args.work, Sheet([case for case in graded if case.is_present]), kinds)


if __name__ == "__main__":
    main()
