"""The results of a scan or of a check as a SARIF 2.1.0 log."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence
from dataclasses import dataclass
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from typing import Any
from urllib.parse import quote

from beryllium_lsp.catalog import Entry
from beryllium_lsp.cli.inputs import Chosen
from beryllium_lsp.search.results import Fragment, Match
from beryllium_lsp.workspace.checks import CAVEAT, Check
from beryllium_lsp.workspace.scan import Finding

SCHEMA = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"
ROOT_ID = "SRCROOT"
CHECK_RULES = {
    "step-differs": "A step is done differently from its listing",
    "step-missing": "A step of the listing is missing",
    "no-implementation": "Nothing implements the listing",
}

Json = dict[str, Any]


@dataclass(frozen=True, slots=True)
class _Paths:
    """Code-scanning services take relative paths from the top of the repository, whatever the log says."""

    root: Path
    top: Path

    @classmethod
    def of(cls, root: Path) -> _Paths:
        """Outside a repository, the top is the current folder if the root lies under it."""
        top = next((folder for folder in (root, *root.parents) if os.path.exists(folder / ".git")), None)
        return cls(root, top or (Path.cwd() if root.is_relative_to(Path.cwd()) else root))

    def location(self, path: str, first: int, last: int) -> Json:
        file = self.root / path
        if file.is_relative_to(self.top):
            artifact = {
                "uri": quote(os.fsencode(file.relative_to(self.top).as_posix())),
                "uriBaseId": ROOT_ID,
            }
        else:
            artifact = {"uri": file.as_uri()}
        return {
            "physicalLocation": {
                "artifactLocation": artifact,
                "region": {"startLine": first, "endLine": last},
            }
        }

    def of_code(self, place: Match | Fragment) -> Json:
        return self.location(place.path, place.start_line, place.end_line)


def sarif_log(root: Path, findings: Sequence[Finding]) -> Json:
    """A rule for each algorithm, and a result for each implementation."""
    paths = _Paths.of(root)
    results = [
        _result(paths, rule, each, match) for rule, each in enumerate(findings) for match in each.matches
    ]
    return _log(paths, [_rule(finding.entry) for finding in findings], results)


def check_log(root: Path, chosen: Chosen, check: Check) -> Json:
    """A result for each step that differs or is missing. An accepted one is marked as suppressed."""
    paths, match, title = _Paths.of(root), check.match, chosen.query.title or "the listing"

    def in_listing(line: int) -> list[Json]:
        return [] if chosen.file == "-" else [paths.location(os.path.abspath(chosen.file), line, line)]

    def result(rule: str, text: str, locations: list[Json], related: Sequence[Json] = ()) -> Json:
        found = {"ruleId": rule, "ruleIndex": list(CHECK_RULES).index(rule), "level": "error"}
        others = [{"id": number, **each} for number, each in enumerate(related, 1)]
        return found | {"message": _message(text), "locations": locations, "relatedLocations": others}

    rules = [
        {"id": rule, "shortDescription": _message(text), "fullDescription": _message(f"{text}. {CAVEAT}")}
        for rule, text in CHECK_RULES.items()
    ]
    if match is None:
        return _log(
            paths,
            rules,
            [result("no-implementation", f"No code implements {title}.", in_listing(chosen.query.line))],
        )
    results = []
    for line in match.missing_steps:
        step = f"line {line} of {title}, `{''.join(chosen.lines[line - 1 : line]).strip()}`"
        if difference := next((each for each in match.differing_steps if each.query_line == line), None):
            place = paths.location(difference.path, difference.line, difference.line)
            found = result(
                "step-differs", f"Differs from {step}: {difference.message}.", [place], in_listing(line)
            )
        else:
            found = result(
                "step-missing", f"{match.symbol} lacks {step}.", [paths.of_code(match)], in_listing(line)
            )
        results.append(
            found | ({"suppressions": [{"kind": "inSource"}]} if line in match.accepted_steps else {})
        )
    return _log(paths, rules, results)


def _log(paths: _Paths, rules: Sequence[Json], results: Sequence[Json]) -> Json:
    run = {
        "tool": {"driver": {"name": "Beryllium", **_version(), "rules": rules}},
        "originalUriBaseIds": {ROOT_ID: {"uri": paths.top.as_uri().removesuffix("/") + "/"}},
        "results": results,
    }
    return {"$schema": SCHEMA, "version": "2.1.0", "runs": [run]}


def _version() -> Json:
    try:
        return {"version": version("beryllium-lsp")}
    except PackageNotFoundError:
        return {}


def _rule(entry: Entry) -> Json:
    return {
        "id": entry.id,
        "shortDescription": _message(entry.name),
        "fullDescription": _message(entry.summary or entry.name),
        "defaultConfiguration": {"level": "note"},
        "properties": {"tags": [entry.category]},
    }


def _result(paths: _Paths, rule: int, finding: Finding, match: Match) -> Json:
    count = len(finding.matches)
    repeated = f", which is implemented {count} times in this codebase" if count > 1 else ""
    return {
        "ruleId": finding.entry.id,
        "ruleIndex": rule,
        "level": "note",
        "message": _message(f"{match.symbol} implements {finding.entry.name}{repeated}."),
        "locations": [paths.of_code(match)],
        "relatedLocations": [
            {"id": n, **paths.of_code(part)} for n, part in enumerate(match.fragments[1:], 1)
        ],
        "properties": {"confidence": match.confidence, "score": match.score},
    }


def _message(text: str) -> Json:
    """SARIF reads square brackets as links and braces as placeholders."""
    return {"text": re.sub(r"[{}]", r"\g<0>\g<0>", re.sub(r"[\[\]\\]", r"\\\g<0>", text))}
