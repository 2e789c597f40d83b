"""python -m benchmarks.reading.ranking WORK [--documents FOLDER]

Ranks the papers' LaTeX listings from their source and from a compiled PDF. Needs pdflatex.
"""

import argparse
from dataclasses import replace
from pathlib import Path

from benchmarks.listings.documents import excerpt
from benchmarks.ranking.sets import LISTINGS, listing_sets
from benchmarks.ranking.verdicts import FIGURES, figures, judged
from benchmarks.reading.compiling import compiled
from benchmarks.tables import print_table
from beryllium_lsp.training.ranker.labels import read_rows, read_set
from beryllium_lsp.training.ranker.searches import searches_in
from beryllium_lsp.workspace.documents import read_data
from beryllium_lsp.workspace.models import load_model


def from_pdfs(corpus, model):
    """By algorithm, the query in each listing that compiles; None where the PDF gives none."""
    for row in read_rows(LISTINGS / "papers" / "listings.tsv"):
        text = excerpt(corpus / row["document"], int(row["first"]), int(row["last"])).decode()
        paper = corpus.joinpath(*Path(row["document"]).parts[:2])
        if r"\begin{algorithm" in text and (data := compiled(text, paper)):
            yield row["algorithm"], read_data(data, "paper.pdf", model, guess=False).query_at()


def main():
    cli = argparse.ArgumentParser(usage=__doc__)
    cli.add_argument("work", type=Path, help="as for benchmarks.ranking")
    cli.add_argument(
        "--documents", type=Path, help="take the documents from papers/documents/ in this folder"
    )
    args = cli.parse_args()
    model = load_model()
    pasted, whole = (read_set(folder, model) for folder in listing_sets(args.work, "papers", args.documents))
    pdfs = dict(from_pdfs(args.work / "papers", model))
    rows = []
    for name, queries in {"pasted": pasted.queries, "in its document": whole.queries, "PDF": pdfs}.items():
        chosen = replace(pasted, queries={algorithm: queries[algorithm] for algorithm in pdfs})
        searches = searches_in(chosen, model, lambda *_: None, absent=0)
        rows.append([name, *figures([judged(search, model.parts["ranker"]) for search in searches])[:4]])
    print(f"{len(pdfs)} listings")
    print_table(["listing", *FIGURES[:4]], rows)


if __name__ == "__main__":
    main()
