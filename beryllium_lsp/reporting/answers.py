"""A request's matches with their verdict, in the words that every front end shows."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from beryllium_lsp.reporting.step_map import alarms
from beryllium_lsp.search.verdict import WORDING, Verdict, verdict_of
from beryllium_lsp.steps.display import counted
from beryllium_lsp.workspace.answers import USUAL_CHECKS
from beryllium_lsp.workspace.scan import search_forms
from beryllium_lsp.workspace.status import word_not_searched
from beryllium_lsp.workspace.tracing import contested

if TYPE_CHECKING:
    from beryllium_lsp.reporting.requests import Request
    from beryllium_lsp.search.results import Match
    from beryllium_lsp.workspace import Status, Workspace

BY_WORDS = "Searched by words, since the query has no steps to compare."
PROVISIONAL = "Provisional: only part of the code has been read."
_SPELLINGS = {
    "cpp": "C++",
    "csharp": "C#",
    "cuda": "CUDA",
    "javascript": "JavaScript",
    "matlab": "MATLAB",
    "typescript": "TypeScript",
}


def symbol_of(match: Match) -> str:
    return match.symbol or "top-level code"


def place_of(match: Match) -> str:
    return f"{match.path}:{match.start_line}" if match.cell is None else f"{match.path}:cell {match.cell}"


def grade_of(match: Match) -> str:
    return "a guess" if match.confidence == "weak" else match.confidence


def name_and_place(match: Match) -> str:
    return f"{symbol_of(match)} at {place_of(match)}"


def searched_note(status: Status) -> str:
    commonest = sorted(status.languages.items(), key=lambda pair: -pair[1])
    kinds = (counted(files, f"{_SPELLINGS.get(name, name.capitalize())} file") for name, files in commonest)
    return f"Searched: {', '.join(kinds)}."


def not_searched_note(status: Status, in_editor: bool = False) -> str:
    """Empty when everything was searched."""
    line = word_not_searched(status.not_searched, in_editor)
    return line and f"{line[0].upper()}{line[1:]}."


def not_searched_records(status: Status) -> list[dict[str, Any]]:
    return [each._asdict() for each in status.not_searched]


@dataclass(frozen=True, slots=True)
class Answer:
    request: Request
    matches: Sequence[Match]
    status: Status  # of the index that was searched
    provisional: bool = False  # the index was not complete

    @property
    def verdict(self) -> Verdict:
        verdict = verdict_of(self.matches)
        return "unsure" if verdict == "absent" and self.provisional else verdict

    @property
    def shown(self) -> Sequence[Match]:
        """The matches worth reading in full. The others are only near."""
        if verdict_of(self.matches) == "absent":
            return ()
        confident = (rank for rank, match in enumerate(self.matches, 1) if match.confidence != "weak")
        return self.matches[: max(confident, default=1)]

    def headline(self, name: Callable[[Match], str] = name_and_place) -> str:
        """The verdict in a line. `name` spells the best match, for instance as a link."""
        level = WORDING[self.verdict]
        if not self.shown:
            return f"{level}: no good guess yet" if self.provisional else level
        best, *others = self.shown
        line = f"{level}: {'the best guess is ' if self.verdict == 'unsure' else ''}{name(best)}"
        # Only what is as certain as the verdict counts as another implementation.
        certain = (
            sum(other.confidence == "strong" for other in others) if self.verdict == "implemented" else 0
        )
        line += f", and {certain} more" if certain else ""
        if guesses := len(others) - certain:
            line += f"; {counted(guesses, 'other candidate')}"
        if differences := alarms(best):
            line += f"; {', '.join(differences)}"
        return line

    @property
    def notes(self) -> list[str]:
        """What a reader must know in order to trust the verdict, a sentence each."""
        notes = self.worded_notes(in_editor=False)
        # An editor shows the size of the index elsewhere. Here, a miss should say that we did look.
        if self.verdict in ("unsure", "absent") and self.status.languages:
            notes.append(searched_note(self.status))
        return notes

    def worded_notes(self, in_editor: bool) -> list[str]:
        """In an editor, a remedy names a setting and not a flag."""
        notes = [BY_WORDS] if self.request.by_words else []
        if unread := self.unread_lines:
            numbers = ", ".join(map(str, unread))
            notes.append(f"Not read: {'line' if len(unread) == 1 else 'lines'} {numbers} of the query.")
        if self.provisional:
            notes.append(PROVISIONAL)
        if self.verdict != "implemented" and self.status.not_searched:
            notes.append(not_searched_note(self.status, in_editor))
        return notes

    @property
    def unread_lines(self) -> list[int]:
        return [line for form in self.request.forms for line in form.unread_lines]

    def summary(self) -> dict[str, Any]:
        """The JSON fields that go with the matches."""
        entry = self.request.entry
        return {
            "verdict": self.verdict,
            "provisional": self.provisional,
            "by_words": self.request.by_words,
            **({"algorithm": entry.id} if entry else {}),
            "unread_lines": self.unread_lines,
            "not_searched": not_searched_records(self.status),
        }


def ask(
    workspace: Workspace,
    request: Request,
    limit: int | None = None,
    cancelled: Callable[[], bool] | None = None,
    provisional: bool = False,
    checks: int = USUAL_CHECKS,
) -> Answer:
    matches = search_forms(workspace, request.forms, limit, cancelled=cancelled, checks=checks)
    return Answer(request, matches, workspace.status(), provisional)


def ask_together(
    workspace: Workspace, requests: Sequence[Request], limit: int, cancelled: Callable[[], bool]
) -> list[Answer]:
    """The listings of one document, which compete for the same code."""
    answers = [ask(workspace, request, limit, cancelled) for request in requests]
    settled = contested([answer.matches for answer in answers])
    return [replace(answer, matches=matches) for answer, matches in zip(answers, settled, strict=True)]
