"""Fit the ranker to the labelled sets, and print its figures cross-validated by algorithm."""

from __future__ import annotations

import argparse
import sys
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from benchmarks.ranking.sets import listing_sets, quoted_set, small_sets, textbook_sets
from benchmarks.ranking.verdicts import FIGURES, Judged, figures, judged
from benchmarks.tables import print_table
from beryllium_lsp.search.signals import MODULES
from beryllium_lsp.training.ranker.fitting import Sheet, fit, fit_folds, fold_of, graded, held_out_mrr
from beryllium_lsp.training.ranker.labels import read_set
from beryllium_lsp.training.ranker.recipe import RECIPE
from beryllium_lsp.training.ranker.searches import Search, searches_in
from beryllium_lsp.workspace.models import load_model, save_part, shipped_folder

FITTED_LISTINGS = ("specs", "papers", "prose")


def search_sets(folders: Sequence[Path]) -> list[Search]:
    def progress(activity: str, done: int, total: int) -> None:
        if not done:
            print(activity, file=sys.stderr)

    model = load_model()
    return [search for folder in folders for search in searches_in(read_set(folder, model), model, progress)]


def print_by_language(results: Mapping[str, Sequence[Judged]]) -> None:
    print("\nMRR by language\n")
    rows = []
    for language in sorted({case.outcome.language for own in results.values() for case in own} - {""}):
        cells = (
            figures([case for case in own if case.outcome.language == language]) for own in results.values()
        )
        rows.append([language, *(f"{mrr:.2f} ({count})" if count else "" for count, mrr, *_ in cells)])
    print_table(["language", *results], rows)


def print_ablation(sheet: Sheet) -> None:
    print("\nMRR of whole functions, refitted without each kind of signal\n")
    kinds = {"nothing": {}} | {module.__name__.rpartition(".")[2]: module.SIGNALS for module in MODULES}
    sets, rows = list(dict.fromkeys(sheet.sets.tolist())), []
    for kind, left_out in kinds.items():
        rankers = fit_folds(sheet, replace(RECIPE, which=tuple(n for n in RECIPE.which if n not in left_out)))
        rows.append([kind, *(held_out_mrr(sheet, rankers, sheet.sets == name) for name in sets)])
    print_table(["without", *sets], rows)


def main() -> None:
    cli = argparse.ArgumentParser(prog="python -m benchmarks.ranking", description=__doc__)
    cli.add_argument("work", type=Path, help="a folder outside the repository, for the corpora")
    cli.add_argument("--documents", type=Path, help="take the documents from SET/documents/ in this folder")
    cli.add_argument("--also", type=Path, action="append", default=[], help="measure this labelled set too")
    cli.add_argument("--prepare-only", action="store_true", help="lay out the sets in WORK/sets and stop")
    cli.add_argument("--ablation", action="store_true", help="also leave out one kind of signal at a time")
    cli.add_argument("--save", action="store_true", help="ship the weights fitted to all the labels")
    args = cli.parse_args()

    fitted = [folder for name in FITTED_LISTINGS for folder in listing_sets(args.work, name, args.documents)]
    fitted += [*textbook_sets(args.work), *small_sets(args.work)]
    unfitted = [quoted_set(args.work), *listing_sets(args.work, "unseen", args.documents), *args.also]
    if args.prepare_only:
        return
    searches = search_sets(fitted)
    sheet = Sheet([graded(search) for search in searches])
    ranker, held_out = fit(sheet), fit_folds(sheet)
    if args.save:
        save_part(shipped_folder(), "ranker", ranker)
    results: dict[str, list[Judged]] = defaultdict(list)
    for search in [*searches, *search_sets(unfitted)]:
        is_unseen = search.set_name.startswith("unseen")
        results[search.set_name].append(
            judged(search, ranker if is_unseen else held_out[fold_of(search.algorithm)])
        )
    print_table(["set", *FIGURES], [[name, *figures(own)] for name, own in results.items()])
    print_by_language(results)
    if args.ablation:
        print_ablation(sheet)


if __name__ == "__main__":
    main()
