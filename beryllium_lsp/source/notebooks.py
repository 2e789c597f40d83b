"""A Jupyter notebook as a script: each cell under a marker line, and whatever is no code as comments.

The JSON's own lines would not do, since some tools save a whole notebook on one.
"""

from __future__ import annotations

import json
import re
from bisect import bisect
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from beryllium_lsp.steps.text import split_lines

CYTHON_MAGIC = re.compile(r"^# %%cython\b", re.MULTILINE)
_MARKER = re.compile(r"(?:#|%|!|//) %% cell (\d+)( \(text\))?")
# What kernels call their language, with its name here and its mark for comments.
_KERNELS = {
    "python": ("python", "#"), "ipython": ("python", "#"), "sage": ("python", "#"), "julia": ("julia", "#"),
    "octave": ("matlab", "%"), "matlab": ("matlab", "%"), "fortran": ("fortran", "!"),
    "kotlin": ("kotlin", "//"), "java": ("java", "//"), "c#": ("csharp", "//"), "csharp": ("csharp", "//"),
    "javascript": ("javascript", "//"), "typescript": ("typescript", "//"),
}  # fmt: skip
_CELL_MAGIC = re.compile(r"\s*%%(\w+)(.*)")
_RUNS_PYTHON = frozenset("time timeit capture prun cython px debug memit snakeviz".split())
# `%time f()`, `!ls`, `files = !ls` and `len?`. A continued expression may start with `% ` or `!=`.
_LINE_MAGIC = re.compile(
    r"\s*(?:%+[A-Za-z]|!(?!=)|\?|[\w, ]+= *(?:!|%[A-Za-z])|[\w.]+\?+\s*$)"
    # IPython also takes the commonest without their sign.
    r"|(?:run|pip|conda|cd|ls|cat|load|load_ext|matplotlib|mkdir|time|timeit) +"
    r"(?!(?:i[fns]|and|or|not)\b)-?[\w./~]"
)
_STRING_OR_KEY = re.compile(r'"(?:[^"\\]++|\\.)*+"(?P<key>\s*:)?', re.DOTALL)
_MISSHAPEN = (AttributeError, LookupError, TypeError, ValueError, RecursionError)


class NotANotebook(Exception):
    """The message says why the text cannot be read as one."""


class Script(NamedTuple):
    language: str
    lines: list[str]


def as_script(text: str) -> Script:
    try:
        notebook = _parsed(text)
        kernel = _kernel(notebook.get("metadata") or {})
        texts = [(kind, "".join(source)) for kind, source in _cells(notebook)]
    except json.JSONDecodeError as error:
        raise NotANotebook(f"not a notebook: its JSON is broken at line {error.lineno}") from None
    except _MISSHAPEN:
        raise NotANotebook("not a notebook: it holds no list of cells") from None
    if kernel not in _KERNELS:
        raise NotANotebook(f"a notebook in {kernel[:40]!r}, which is not a supported language")
    language, mark = _KERNELS[kernel]
    lines = []
    for number, (kind, source) in enumerate(texts, 1):
        own = [line + " " * bool(_MARKER.fullmatch(line)) for line in split_lines(source)]
        is_code = kind == "code" and not (language == "python" and _is_foreign(own[0]))
        lines.append(f"{mark} %% cell {number}" + ("" if is_code else " (text)"))
        if not is_code:
            lines += [f"{mark} {line} " for line in own]
        else:
            lines += map(_without_magic, own) if language == "python" else own
    return Script(language, lines)


def json_lines(text: str) -> list[list[int]]:
    """For each cell, the lines of the JSON on which its lines stand, for editors that show the JSON."""
    starts = [0, *(end.end() for end in re.finditer(r"\r\n?|\n", text))]
    # Read again with each string's line in its place.
    lines = _STRING_OR_KEY.sub(lambda it: it[0] if it["key"] else f"{bisect(starts, it.start())}", text)
    try:
        return [own if isinstance(own, list) else [own or 1] for _, own in _cells(_parsed(lines))]
    except _MISSHAPEN:
        return []


def _parsed(text: str) -> Any:
    return json.loads(text.removeprefix("\ufeff"), strict=False)


def _cells(notebook: Any) -> Iterator[tuple[Any, Any]]:
    """The kind and the source of each. Format 3 keeps them in worksheets."""
    for sheet in notebook.get("worksheets", [notebook]):
        for cell in sheet["cells"]:
            yield cell["cell_type"], cell.get("source") or cell.get("input") or ""


def _kernel(metadata: dict[str, Any]) -> str:
    named = (metadata.get("kernelspec") or {}).get("language") or (metadata.get("language_info") or {}).get(
        "name"
    )
    return str(named or "python").lower().rstrip("0123456789. ")


def _is_foreign(first_line: str) -> bool:
    """Whether a cell's magic hands it to another language, as `%%bash` does."""
    magic = _CELL_MAGIC.match(first_line)
    return bool(magic and magic[1] not in _RUNS_PYTHON and not magic[2].rstrip().endswith(".py"))


def _without_magic(line: str) -> str:
    if not _LINE_MAGIC.match(line, 0, 300):
        return line
    code = line.lstrip()
    indentation = line[: len(line) - len(code)]
    return f"{indentation}pass  # {code}" if indentation else f"# {code} "


def code_cells(lines: Sequence[str]) -> Iterator[tuple[int, str]]:
    """The first line and the text of each cell of code, with the cell of text above it."""
    markers = [(row, bool(match[2])) for row, line in enumerate(lines) if (match := _MARKER.fullmatch(line))]
    start = 0
    for (row, is_text), (end, _) in pairwise([*markers, (len(lines), False)]):
        if not is_text:
            yield start + 1, "\n".join(lines[start:end])
        start = row if is_text else end


def cell_at(lines: Sequence[str], line: int) -> tuple[int, int] | None:
    """The cell that a line of the script is in, among all cells, and the line in it. Both count from 1."""
    for row in reversed(range(min(line, len(lines)))):
        if marker := _MARKER.fullmatch(lines[row]):
            return int(marker[1]), max(1, line - row - 1)
    return None
