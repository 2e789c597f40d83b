"""Lists what the training corpus may not hold: copyleft files, and copies from a benchmark.

python -m benchmarks.training_overlap CODE --labelled LABELS ROOT --listings FOLDER --quoting ROOT
"""

from __future__ import annotations

import argparse
import csv
import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path

from beryllium_lsp.steps.text import decode, split_lines
from beryllium_lsp.training.corpus.files import lowered_files
from beryllium_lsp.training.quotations import quotations_in

_COPYLEFT = re.compile(r"General Public License|Mozilla Public|SPDX-License-Identifier: *(?:[AL]?GPL|MPL)")
_CODE_TOKEN, _WORD = re.compile(r"\w+|[^\w\s]"), re.compile(r"[a-z]{2,}")  # no labels of steps
_MARKUP = re.compile(r"</?[a-z][^<>]*>|&\w+;")
_CODE_RUN, _WORD_RUN = 10, 6
# A copy and its original share this part of the runs of tokens in the shorter one, and this many.
_SHARE, _LEAST = 0.4, 15


class Originals:
    def __init__(self, token: re.Pattern[str], run: int) -> None:
        self._token, self._run = token, run
        self._holders: dict[int, list[str]] = defaultdict(list)
        self._sizes: dict[str, int] = {}

    def add(self, name: str, text: str) -> None:
        if name not in self._sizes:
            runs = self._runs(text)
            self._sizes[name] = len(runs)
            for run in runs:
                self._holders[run].append(name)

    def copied_in(self, text: str) -> list[str]:
        runs = self._runs(text)
        shared = Counter(name for run in runs for name in self._holders.get(run, ()))
        sizes = {name: min(self._sizes[name], len(runs)) for name in shared}
        return [name for name, count in shared.items() if count >= max(_LEAST, _SHARE * sizes[name])]

    def _runs(self, text: str) -> set[int]:
        tokens = self._token.findall(text.lower())
        return set(map(hash, zip(*(tokens[start:] for start in range(self._run)), strict=False)))


def overlaps(packages: list[Path], functions: Originals, listings: Originals) -> Iterator[str]:
    for file in lowered_files(packages):
        place = f"{file.package}/{file.path}"
        if notice := _COPYLEFT.search("\n".join(file.lines)):
            yield f"{place}: names the {notice[0]}"
        quoted = {id(each.procedure): each.listing for each in quotations_in(file)}
        for procedure in file.source.procedures:
            text = "\n".join(file.lines[procedure.line - 1 : procedure.end_line]) if procedure.name else ""
            for original in functions.copied_in(text) + listings.copied_in(quoted.get(id(procedure), text)):
                yield f"{place}:{procedure.line}-{procedure.end_line}: {procedure.name} copies {original}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("code", type=Path, help="holds a folder for each training package")
    parser.add_argument(
        "--labelled", nargs=2, type=Path, action="append", default=[], metavar=("LABELS", "ROOT")
    )
    parser.add_argument("--listings", type=Path, action="append", default=[], help="a folder of queries")
    parser.add_argument(
        "--quoting", type=Path, action="append", default=[], help="code whose quoted steps are queries"
    )
    arguments = parser.parse_args()
    functions, listings = Originals(_CODE_TOKEN, _CODE_RUN), Originals(_WORD, _WORD_RUN)
    for labels, root in arguments.labelled:
        for row in csv.DictReader(labels.read_text(encoding="utf-8").splitlines(), delimiter="\t"):
            lines = split_lines(decode((root / row["path"]).read_bytes()))
            text = "\n".join(lines[int(row["start_line"]) - 1 : int(row["end_line"])])
            functions.add(f"{row['path']}:{row['start_line']}", text)
    for query in (path for folder in arguments.listings for path in sorted(folder.iterdir())):
        listings.add(query.name, _MARKUP.sub("", decode(query.read_bytes())))
    for file in lowered_files(arguments.quoting):
        for quotation in quotations_in(file):
            listings.add(f"{file.path}:{quotation.procedure.line}", quotation.listing)
    found = list(overlaps(sorted(arguments.code.iterdir()), functions, listings))
    print("\n".join(found) or "no overlap")
    raise SystemExit(bool(found))


if __name__ == "__main__":
    main()
