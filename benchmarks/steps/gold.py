"""Pairs with a labelled step map, two one-line bugs and one harmless edit each."""

from __future__ import annotations

import tomllib
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from benchmarks.retrieval.score import read_queries
from benchmarks.steps.cases import Case, Checker, part_of, reports, share, text_of, ticked


def pairs(work: Path, part: str) -> Iterator[tuple[Case, dict]]:
    queries = read_queries()
    algorithms = part_of(queries, part)
    for pair in tomllib.loads(Path(__file__).with_name("gold.toml").read_text(encoding="utf-8"))["pair"]:
        if pair["query"] in algorithms:
            text = text_of(work / "plain" / pair["path"])
            yield Case(pair["query"], queries[pair["query"]], pair["path"], text, *pair["lines"]), pair


def edited(case: Case, edit: dict) -> Case:
    """A dropped line stays as a blank one, so that line numbers hold."""
    lines = case.text.split("\n")
    line = lines[edit["line"] - 1]
    if line.count(edit["old"]) != 1:
        raise SystemExit(f"{case.path}:{edit['line']}: expected {edit['old']!r} exactly once")
    lines[edit["line"] - 1] = line.replace(edit["old"], edit["new"]) if "new" in edit else ""
    return replace(case, text="\n".join(lines))


def measure(work: Path, part: str, checker: Checker) -> dict[str, float | None]:
    counts = defaultdict(list)
    for case, pair in pairs(work, part):
        gold = {int(step): lines for step, lines in pair["gold"].items()}
        clean = checker.checked(case)
        places = {step.query_line: step.line for step in clean.steps} if clean else {}
        carried = [step for step, lines in gold.items() if lines]
        counts["map_precision"] += [line in gold[step] for step, line in places.items() if step in gold]
        counts["map_recall"] += [places.get(step) in gold[step] for step in carried]
        counts["false_missing"] += [step in reports(clean) for step in carried]
        counts["ticked"] += [step in ticked(clean) for step in carried]
        for bug in pair["bugs"]:
            answer = checker.checked(edited(case, bug))
            counts["bugs_ticked"].append(bug["violates"] in ticked(answer))
            counts["bugs_caught"].append(bug["violates"] in reports(answer) - reports(clean))
        counts["clean_flagged"].append(not reports(clean).isdisjoint(carried))
        harmless = checker.checked(edited(case, pair["harmless"]))
        counts["harmless_flagged"].append(bool(reports(harmless) - reports(clean)))
    return {"cases": len(counts["clean_flagged"])} | {name: share(values) for name, values in counts.items()}
