"""Real steps with their code: the functions that quote a standard's numbered steps in their comments."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from beryllium_lsp.steps.procedures import Procedure, walk_steps
from beryllium_lsp.training.corpus.files import CorpusFile

_COMMENT = re.compile(r"\s*(?://+|#(?=\s)|/\*+|\*(?=\s))\s*(.*?)\s*(?:\*/)?\s*$")
_STEP = re.compile(r"(?:Step )?((?:\d{1,2}\.)*\d{1,2}|[a-z]|[ivx]{2,5})[.):]\s+([A-Z].*)")
# Babel moves a comment to the end of the line before it, and leaves its own line blank.
_MOVED = re.compile(rf"[;{{}}] // {_STEP.pattern}")
_REMARK = re.compile(r"(?i)\W*(?:note|todo|fixme|https?)\b")
_ROMAN = "i ii iii iv v vi vii viii ix x xi xii xiii xiv xv xvi xvii xviii xix xx".split()
_MIN_STEPS = 3
# A longer stretch of code does more than its step says.
_MAX_STRETCH = 12


@dataclass(frozen=True, slots=True)
class QuotedStep:
    label: str
    text: str
    depth: int
    lines: range  # the code that does it; empty when that is not known


@dataclass(frozen=True, slots=True)
class Quotation:
    procedure: Procedure
    steps: Sequence[QuotedStep]

    @property
    def listing(self) -> str:
        """A line for each step, as the standard has them."""
        return "".join(f"{'   ' * step.depth}{step.label}. {step.text}\n" for step in self.steps)


@dataclass(slots=True)
class _Comment:
    line: int
    label: str
    text: str


def quotations_in(file: CorpusFile) -> Iterator[Quotation]:
    comments = _numbered_comments(file.lines)
    # The shortest first, so that a nested function keeps its own steps.
    for procedure in (
        sorted(file.source.procedures, key=lambda each: each.end_line - each.line) if comments else ()
    ):
        lines = range(procedure.line, procedure.end_line + 1) if procedure.name else ()
        own = [comments.pop(line) for line in lines if line in comments]
        if len(own) >= _MIN_STEPS:
            steps = list(_steps(procedure, own))
            if sum(bool(step.lines) for step in steps) >= _MIN_STEPS:
                yield Quotation(procedure, steps)


def _numbered_comments(lines: Sequence[str]) -> dict[int, _Comment]:
    comments: dict[int, _Comment] = {}
    unfinished = None
    for number, line in enumerate(lines, 1):
        text = found[1] if (found := _COMMENT.match(line)) else ""
        if step := _STEP.match(text):
            comments[number] = unfinished = _Comment(number, step[1], step[2])
        elif (moved := _MOVED.search(line)) and number < len(lines) and not lines[number].strip():
            comments[number + 1], unfinished = _Comment(number + 1, moved[1], moved[2]), None
        elif unfinished and text and not unfinished.text.endswith(".") and not _REMARK.match(text):
            unfinished.text += f" {text}"
        else:
            unfinished = None
    return comments


def _steps(procedure: Procedure, comments: Sequence[_Comment]) -> Iterator[QuotedStep]:
    """A step's code runs to the next step. Of several steps quoted together, nobody says which does what."""
    starts = {step.line for step in walk_steps(procedure.body)}
    ends = [*(comment.line for comment in comments[1:]), procedure.end_line + 1]
    follows_code = True
    for comment, depth, end in zip(comments, _depths([each.label for each in comments]), ends, strict=True):
        lines = range(comment.line, end)
        has_code = not starts.isdisjoint(lines)
        is_known = has_code and follows_code and len(lines) <= _MAX_STRETCH
        yield QuotedStep(
            comment.label.rpartition(".")[2], comment.text, depth, lines if is_known else range(0)
        )
        follows_code = has_code or _says_little(comment.text)


def _says_little(text: str) -> bool:
    """These steps often have no code of their own."""
    return text.startswith(("Assert", "NOTE")) or text in ("Else,", "Otherwise,", "Otherwise:")


def _depths(labels: Sequence[str]) -> Iterator[int]:
    """A label continues the innermost open list that it can, or else opens a list."""
    lists: list[tuple[str, int]] = []
    for label in labels:
        readings = _readings(label)
        continued = [
            (value - last, -depth, kind, value)
            for kind, value in readings
            for depth, (open_kind, last) in enumerate(lists)
            # `i` opens a list of Roman numerals unless it comes right after `h`.
            if kind == open_kind and 0 < value - last <= (1 if len(readings) > 1 else 9)
        ]
        if continued:
            _, height, kind, value = min(continued)
            lists[-height:] = [(kind, value)]
        else:
            lists.append(min(readings, key=lambda reading: reading[1]))
        yield len(lists) - 1


def _readings(label: str) -> list[tuple[str, int]]:
    """The kinds of list that a label may belong to, each with its place there."""
    parents, _, last = label.rpartition(".")
    if last.isdecimal():
        return [(parents, int(last))]
    readings = [("letter", ord(last) - ord("a") + 1)] if len(last) == 1 else []
    return [*readings, ("roman", _ROMAN.index(last) + 1)] if last in _ROMAN else readings or [("other", 1)]
