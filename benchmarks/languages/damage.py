"""Breaks one line of each file, and counts the other functions that are still read with the same steps."""

from __future__ import annotations

import argparse
import random
from collections import Counter, defaultdict
from pathlib import Path

from benchmarks.tables import print_table
from beryllium_lsp.source import language_of, read_source
from beryllium_lsp.steps.procedures import SourceFile, outline, walk_steps

DAMAGES = ("f((a, [", '"open', "} } ) end end", "<<<<<<< HEAD", "if {{", "?? => ::")
_MAX_BYTES = 40_000


def readings(file: SourceFile, but_line: int) -> set[tuple[str, str]]:
    others = (each for each in file.procedures if each.name and not each.line <= but_line <= each.end_line)
    return {(each.name, "\n".join(outline(each.body))) for each in others if each.body}


def main() -> None:
    cli = argparse.ArgumentParser(prog="python -m benchmarks.languages.damage", description=__doc__)
    cli.add_argument("folders", nargs="+", type=Path)
    cli.add_argument("--files", type=int, default=50, help="how many of each language")
    cli.add_argument("--seed", type=int, default=0)
    cli.add_argument("--losses", action="store_true", help="also print each file that lost a function")
    options = cli.parse_args()
    chance = random.Random(options.seed)
    paths = defaultdict(list)
    for path in sorted(path for folder in options.folders for path in folder.rglob("*")):
        if (
            language_of(path.name) not in (None, "notebook")
            and path.is_file()
            and path.stat().st_size < _MAX_BYTES
        ):
            paths[language_of(path.name)].append(path)
    rows = []
    for language, listed in sorted(paths.items()):
        counts: Counter[str] = Counter()
        for path in chance.sample(listed, min(len(listed), options.files)):
            lines = path.read_text(encoding="utf-8", errors="replace").split("\n")
            whole = read_source("\n".join(lines), path.name)
            steps = [step for each in whole.procedures if each.name for step in walk_steps(each.body)]
            if not steps:
                continue
            line, damage = chance.choice(steps).line, chance.choice(DAMAGES)
            lines[line - 1] = lines[line - 1].removesuffix(lines[line - 1].lstrip()) + damage
            expected = readings(whole, line)
            lost = expected - readings(read_source("\n".join(lines), path.name), 0)
            counts.update(functions=len(expected), lost=len(lost))
            if lost and options.losses:
                print(f"{path}:{line}: {damage!r} cost {len(lost)}: {sorted(name for name, _ in lost)[:3]}")
        rows.append(
            [language, counts["functions"], f"{1 - counts['lost'] / max(1, counts['functions']):.1%}"]
        )
    print_table(["Language", "Other functions", "Read the same"], rows)


if __name__ == "__main__":
    main()
