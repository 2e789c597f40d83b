"""Bury an implementation in a long function: how well does the match's range fit it?"""

from __future__ import annotations

from pathlib import Path
from random import Random
from statistics import median

from benchmarks.retrieval.score import read_queries
from benchmarks.steps.cases import Case, Checker, drawn, part_of, query_of
from benchmarks.steps.specimens import FIRST_LINE, Specimen, specimens

HOST_LINES = 200


def buried(specimen: Specimen, others: list[Specimen], listing: str) -> tuple[Case, set[int]]:
    """A long body of other algorithms in the same language, and the specimen's lines in it."""
    random = Random(drawn(specimen.text()))
    fillers = [o for o in others if o.language == specimen.language and o.algorithm != specimen.algorithm]
    end = [";"] * (specimen.language == "rust")  # a block's last expression becomes a statement
    sides: list[list[str]] = [[], []]
    for side in sides:
        while fillers and len(side) < HOST_LINES // 2:
            side += random.choice(fillers).body + end
    start = FIRST_LINE + len(sides[0])
    case = case_of(specimen, listing, sides[0] + specimen.body + end + sides[1])
    return case, set(range(start, start + len(specimen.body)))


def case_of(specimen: Specimen, listing: str, body: list[str]) -> Case:
    return Case(
        specimen.algorithm, listing, f"host{specimen.suffix}", specimen.text(body), 1, len(body) + FIRST_LINE
    )


def trials(work: Path, part: str, checker: Checker) -> list[tuple[Case, set[int]]]:
    """Those of the specimens that are found when they stand alone."""
    queries, everyone = read_queries(), list(specimens(work))
    # A specimen is one function, so it cannot hold the steps of a listing's other procedures.
    algorithms = {name for name in part_of(queries, part) if len(query_of(queries[name]).procedures) == 1}
    chosen = [(each, queries[each.algorithm]) for each in everyone if each.algorithm in algorithms]
    alone = [checker.found(case_of(each, listing, each.body)) for each, listing in chosen]
    return [
        buried(each, everyone, listing)
        for (each, listing), match in zip(chosen, alone, strict=True)
        if match and match.confidence != "weak"
    ]


def measure(work: Path, part: str, checker: Checker) -> dict[str, float | None]:
    overlaps = []
    for case, wanted in trials(work, part, checker):
        match = checker.checked(case)
        given = set(range(match.start_line, match.end_line + 1)) if match else set()
        overlaps.append(len(given & wanted) / len(given | wanted))
    return {"cases": len(overlaps), "median_overlap": float(median(overlaps))}
