"""Remove or change one step of real implementations, and bury them in long functions."""

from __future__ import annotations

import argparse
import re
from collections import defaultdict
from pathlib import Path
from random import Random
from statistics import mean, median

from benchmarks.explanation.specimens import FIRST_LINE, Specimen, specimens
from benchmarks.retrieval.prepare import prepare
from benchmarks.retrieval.score import read_queries
from benchmarks.tables import print_table
from beryllium_lsp.pseudocode import read_document
from beryllium_lsp.search.encoding import EncodedQuery, encode
from beryllium_lsp.search.results import Match
from beryllium_lsp.steps.procedures import Kind, walk_steps
from beryllium_lsp.training.rendering import render
from beryllium_lsp.workspace.models import load_model

WRONG_OPERATORS = {
    "+": "-", "-": "+", "*": "+", "/": "*", "%": "/", "^": "&", "+=": "-=", "-=": "+=", "*=": "+=",
    "==": "!=", "!=": "==", "<": ">", ">": "<", "<=": ">=", ">=": "<=", "&&": "||", "||": "&&",
}  # fmt: skip
OPERATOR = re.compile(rf"(?<= )(?:{'|'.join(map(re.escape, WRONG_OPERATORS))})(?= )")
HOST_LINES = 200
TRIALS = 2


def faulty_bodies(specimen: Specimen, match: Match, random: Random) -> list[tuple[str, int, list[str]]]:
    """The kind of fault, its line, and the body that has it, for steps that the match has mapped."""
    mapped = {step.line for step in match.steps}
    steps = [step for step in walk_steps(specimen.procedure().body) if step.line in mapped]
    shared = [step.line for step in steps]
    faults = defaultdict(list)
    for step in steps:
        row = step.line - FIRST_LINE
        text = specimen.body[row]
        if step.kind <= Kind.DO and step.line == step.end_line and shared.count(step.line) == 1:
            blank = text[: len(text) - len(text.lstrip())] + (
                "pass" if specimen.language == "python" else ";"
            )
            faults["removed"].append((row, blank))
        if step.kind is not Kind.FOR and (found := OPERATOR.search(text)) and found[0] in step.text:
            faults["changed"].append(
                (row, text[: found.start()] + WRONG_OPERATORS[found[0]] + text[found.end() :])
            )
    return [
        (kind, row + FIRST_LINE, [*specimen.body[:row], text, *specimen.body[row + 1 :]])
        for kind, choices in faults.items()
        for row, text in random.sample(choices, min(TRIALS, len(choices)))
    ]


def buried(specimen: Specimen, others: list[Specimen], random: Random) -> tuple[list[str], range]:
    """A long body of other algorithms in the same language, and the specimen's lines in it."""
    fillers = [o for o in others if o.language == specimen.language and o.algorithm != specimen.algorithm]
    sides: list[list[str]] = [[], []]
    for side in sides:
        while fillers and len(side) < HOST_LINES // 2:
            side += random.choice(fillers).body
            side += [";"] * (specimen.language == "rust")  # a block's last expression becomes a statement
    start = FIRST_LINE + len(sides[0])
    own = specimen.body + [";"] * (specimen.language == "rust")
    return sides[0] + own + sides[1], range(start, start + len(specimen.body))


def measure(pairs: list[tuple[Specimen, EncodedQuery]], everyone: list[Specimen]) -> list[object]:
    random, figures = Random(0), defaultdict(list)
    for specimen, encoded in pairs:
        match = specimen.search(encoded)
        if match is None or match.confidence == "weak":
            continue
        figures["untouched"] += [False] * len(match.steps) + [True] * len(match.missing_steps)
        for kind, line, body in faulty_bodies(specimen, match, random):
            after = specimen.search(encoded, body)
            lines = {step.query_line for step in match.steps if step.line == line}
            figures[kind].append(after is None or not lines.isdisjoint(after.missing_steps))
        body, wanted = buried(specimen, everyone, random)
        found = specimen.search(encoded, body)
        given = set(range(found.start_line, found.end_line + 1)) if found else set()
        figures["overlap"].append(len(given & {*wanted}) / len(given | {*wanted}))
    shares = [float(mean(figures[name])) for name in ("removed", "changed", "untouched")]
    return [len(figures["overlap"]), *shares, float(median(figures["overlap"]))]


def main() -> None:
    cli = argparse.ArgumentParser(prog="python -m benchmarks.explanation", description=__doc__)
    cli.add_argument("work", type=Path, help="a folder outside the repository, for the corpus")
    args = cli.parse_args()
    prepare(args.work)

    def encoded(text: str) -> EncodedQuery:
        return encode(read_document(text).queries[0], load_model())

    everyone = list(specimens(args.work))
    forms = {algorithm: encoded(text) for algorithm, text in read_queries().items()}
    # A specimen is one function, so it cannot hold the steps of a query's other procedures.
    independent = [(s, forms[s.algorithm]) for s in everyone if len(forms[s.algorithm].tables) == 1]
    renderings = [(s, render(s.procedure(), seed=0, looseness=0.0)) for s in everyone if len(s.body) <= 60]
    faithful = [(specimen, encoded(rendering.text)) for specimen, rendering in renderings if rendering]
    print_table(
        [
            "pseudo code",
            "functions",
            "removed step flagged",
            "changed step flagged",
            "untouched steps flagged",
            "median overlap",
        ],
        [
            ["the benchmark's queries", *measure(independent, everyone)],
            ["made from the function", *measure(faithful, everyone)],
        ],
    )


if __name__ == "__main__":
    main()
