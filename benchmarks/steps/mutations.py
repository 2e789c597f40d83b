"""Every labelled implementation is a clean case, and a mutation of one of its located lines is a bug."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from random import Random

from benchmarks import DATA
from benchmarks.retrieval.score import read_labels, read_queries
from benchmarks.steps.cases import Case, Checker, drawn, part_of, reports, share, text_of, ticked
from beryllium_lsp.search.results import Match

WRONG = {
    "operator": {
        "+": "-", "-": "+", "*": "+", "/": "*", "%": "/", "^": "&", "+=": "-=", "-=": "+=", "*=": "+=",
        "==": "!=", "!=": "==", "===": "!==", "!==": "===", "<": ">", ">": "<", "<=": ">=", ">=": "<=",
        "&&": "||", "||": "&&", "and": "or", "or": "and", "++": "--", "--": "++", "min": "max", "max": "min",
    },
    "bound": {"<": "<=", "<=": "<", ">": ">=", ">=": ">"},
    "constant": {
        "0": "1", "1": "2", "2": "3", "true": "false", "false": "true", "True": "False", "False": "True",
    },
}  # fmt: skip
TOKEN = re.compile(r"""//.*|/\*.*|#.*|"[^"]*"|'[^']*'|[\w.]*\d\.\w*|\w+|\+\+|--|->|[-+*/%^<>=!&|]+""")
# An update or a call alone on its line; dropping a declaration would not compile.
STATEMENT = re.compile(r"\s*[*\w][\w.>\-\[\]]*(?:\[[^=]*\] = | [-+*/]= |\+\+|--|\()[^{};#]*[\w)\]+-]?;?\s*")
BUGS_A_CASE = 3


@dataclass(frozen=True)
class Bug:
    kind: str
    line: int
    text: str  # of the whole line, once changed
    steps: frozenset[int]  # the listing's lines that are located there

    def put_into(self, case: Case) -> Case:
        lines = case.text.split("\n")
        lines[self.line - 1] = self.text
        return replace(case, text="\n".join(lines))


def implementations(work: Path, part: str, most: int | None = None, data: Path = DATA) -> list[Case]:
    queries = read_queries(data)
    labels = [label for label in read_labels(data / "labels.tsv", blind=False) if label.implements]
    labels = [label for label in labels if (work / "plain" / label.path).exists()]
    labels.sort(key=lambda label: drawn(f"{label.path} {label.start}"))
    chosen = [
        label
        for name in part_of(queries, part)
        for label in [each for each in labels if each.algorithm == name][:most]
    ]
    return [
        Case(
            label.algorithm,
            queries[label.algorithm],
            label.path,
            text_of(work / "plain" / label.path),
            label.start,
            label.end,
        )
        for label in sorted(chosen, key=lambda label: (label.path, label.start, label.algorithm))
    ]


def _mutations(line: str, names: list[str], is_python: bool, random: Random) -> Iterator[tuple[str, str]]:
    if (
        STATEMENT.fullmatch(line)
        and line.count("(") == line.count(")")
        and not re.match(r"\s*(if|for|while)\b", line)
    ):
        yield (
            "dropped",
            line[: len(line) - len(line.lstrip())] + (";" if ";" in line else "pass" if is_python else ""),
        )
    for token in TOKEN.finditer(line):
        before, after = line[: token.start()], line[token.end() :]
        is_spaced = before[-1:] == after[:1] == " "  # unlike a pointer's star or a template's bracket
        for kind, wrong in WRONG.items():
            if token[0] in wrong and (is_spaced or token[0] not in "<>*-"):
                yield kind, before + wrong[token[0]] + after
        is_declared = re.search(r"\w\s+[*&]?$", before) and not re.search(
            r"\b(?:return|if|while|in)\s+$", before
        )
        if (
            token[0] in names
            and len(names) > 1
            and not is_declared
            and before[-1:] != "."
            and after[:1] != "("
        ):
            yield "variable", before + random.choice([name for name in names if name != token[0]]) + after


def bugs_of(case: Case, clean: Match, most: int = BUGS_A_CASE) -> list[Bug]:
    """Each on a line of its own, and of a kind drawn evenly from those that the line allows."""
    random, lines = Random(drawn(f"{case.path} {case.first}")), case.text.split("\n")
    located = defaultdict(set)
    for step in clean.steps:
        located[step.line].add(step.query_line)
    assigned = re.findall(
        r"(?<![.>\w])([a-z_]\w*)\s*(?::?=(?!=)|\sin\s)", "\n".join(lines[n - 1] for n in located)
    )
    bugs = []
    for number in sorted(located, key=lambda number: drawn(f"{case.path} {number}")):
        choices = defaultdict(list)
        for kind, text in _mutations(
            lines[number - 1], sorted(set(assigned)), case.path.endswith(".py"), random
        ):
            choices[kind].append(text)
        if choices and reports(clean).isdisjoint(located[number]):
            kind = random.choice(sorted(choices))
            bugs.append(Bug(kind, number, random.choice(choices[kind]), frozenset(located[number])))
    return bugs[:most]


def measure(cases: list[Case], checker: Checker) -> dict[str, float | None]:
    """Every algorithm counts alike. A bug is checked with the clean case's match as its hint."""
    counts = defaultdict(lambda: defaultdict(list))
    for case in cases:
        hint = checker.found(case)
        if (clean := checker.checked(case, hint)) is None:
            continue
        steps = (
            len(clean.steps)
            + len(clean.unlocated_steps)
            + len(clean.missing_steps)
            - len(clean.differing_steps)
        )
        figures = {
            "located": [len(clean.steps) / steps],
            "ticked": [len(ticked(clean)) / steps],
            "clean_differs": [bool(clean.differing_steps)],
            "clean_flagged": [bool(clean.missing_steps)],
        }
        answers = [(bug, checker.checked(bug.put_into(case), hint)) for bug in bugs_of(case, clean)]
        caught = [(bug, bool(bug.steps & reports(answer))) for bug, answer in answers]
        figures["bugs_ticked"] = [bug.steps <= ticked(answer) for bug, answer in answers]
        figures["bugs_caught"] = [is_caught for _, is_caught in caught]
        figures["caught_where_ticked"] = [
            is_caught for bug, is_caught in caught if bug.steps <= ticked(clean)
        ]
        for name, values in figures.items():
            counts[name][case.group] += values
    means = {
        name: share(share(values) for values in groups.values() if values) for name, groups in counts.items()
    }
    totals = {"cases": "located", "bugs": "bugs_caught"}
    return {name: sum(map(len, counts[counted].values())) for name, counted in totals.items()} | means
