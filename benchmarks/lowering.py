"""How much of real code is lowered without loss, and at what cost, per language."""

from __future__ import annotations

import argparse
import time
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from tree_sitter import Parser

from benchmarks.tables import print_table
from beryllium_lsp.source import language_of, lines_of, read_source
from beryllium_lsp.source.languages import dialect_of
from beryllium_lsp.steps.expressions import Other, walk
from beryllium_lsp.steps.procedures import Kind, SourceFile, walk_steps
from beryllium_lsp.steps.text import NotText, decode


@dataclass
class Tally:
    lines: int = 0
    functions: int = 0
    lossless: int = 0  # functions with no syntax error and no limit reached within their lines
    stray_errors: int = 0  # lines with an error outside every function, where one may have been missed
    steps: int = 0
    opaque_steps: int = 0  # steps that hold syntax with no counterpart in the common form
    parse_seconds: float = 0
    read_seconds: float = 0

    def add(self, file: SourceFile, lines: int) -> None:
        self.lines += lines
        losses = {diagnostic.line for diagnostic in file.diagnostics}
        stray = set(losses)
        for procedure in file.procedures:
            if procedure.body and procedure.body[0].kind is Kind.PROSE:  # only the words of unread lines
                continue
            own = losses.intersection(range(procedure.line, procedure.end_line + 1))
            stray -= own
            self.functions += 1
            self.lossless += not own
            for step in walk_steps(procedure.body):
                self.steps += 1
                self.opaque_steps += any(isinstance(node, Other) and node.parts for node in walk(step.value))
        self.stray_errors += len(stray)

    def row(self) -> list[object]:
        return [
            f"{self.lines:,}",
            f"{self.functions:,}",
            f"{self.lossless / max(1, self.functions):.1%}",
            f"{self.stray_errors:,}",
            f"{self.opaque_steps / max(1, self.steps):.1%}",
            f"{self.read_seconds / (self.parse_seconds or 1):.2f}",
        ]


def sources(folders: Sequence[Path], every: int) -> Iterator[tuple[Path, str]]:
    paths = sorted(path for folder in folders for path in folder.rglob("*") if language_of(path.name))
    for path in paths[::every]:
        try:
            yield path, decode(path.read_bytes())
        except (OSError, NotText):
            continue


def main() -> None:
    cli = argparse.ArgumentParser(prog="python -m benchmarks.lowering", description=__doc__)
    cli.add_argument("folders", nargs="+", type=Path)
    cli.add_argument("--every", type=int, default=1, metavar="N", help="read only every Nth file")
    cli.add_argument("--losses", action="store_true", help="also print each line that was not understood")
    options = cli.parse_args()
    tallies: dict[str, Tally] = defaultdict(Tally)
    for path, text in sources(options.folders, options.every):
        started = time.process_time()
        file = read_source(text, path.name)
        read = time.process_time()
        if not file.language:
            continue
        lines = lines_of(text, path.name)
        Parser(dialect_of(file.language).language).parse("\n".join(lines).encode())
        parsed = time.process_time()
        for tally in (tallies[file.language], tallies["~all"]):
            tally.read_seconds += read - started
            tally.parse_seconds += parsed - read
            tally.add(file, len(lines) - 1)
        if options.losses and file.diagnostics:
            for loss in file.diagnostics:
                is_inside = any(each.line <= loss.line <= each.end_line for each in file.procedures)
                where = "in a function" if is_inside else "outside functions"
                print(f"{path}:{loss.line}: {loss.message} {where}: {lines[loss.line - 1].strip()[:100]!r}")
    header = ["Language", "Lines", "Functions", "Without loss", "Errors outside", "Opaque steps", "Cost"]
    print_table(header, [[name.lstrip("~"), *tally.row()] for name, tally in sorted(tallies.items())])


if __name__ == "__main__":
    main()
