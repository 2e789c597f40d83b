"""What comments say that a procedure is, and what they say that its class or file is."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import islice

from beryllium_lsp.source import language_of
from beryllium_lsp.steps.procedures import Procedure

# A comment says what a thing is in its first sentences, and then turns to parameters and neighbours.
_SUMMARY_LENGTH, _HEADER_LENGTH = 400, 1200
_SIGNATURE_LINES, _OPENING_LINES, _DOCSTRING_LINES = 40, 80, 25
_DECLARATION = re.compile(r"(?:class|struct|type|interface|object|module)[ \t]+(\w+)(?![^\n{]*;)")
_COMMENT_LINE = re.compile(r"\s*(?://|/?\*|#|@|%|!|template\b)")
_COMMENT = re.compile(
    r'""".*?(?:"""|\Z)|/\*.*?(?:\*/|\Z)|(?:^[ \t]*(?://|#(?!\w)|%|!)[^\n]*\n)+', re.S | re.M
)
_WORDS_OF_COMMENT = re.compile(r"^(?:[ \t]*[!%#]|[*cC](?!\w))[^\w\n]*(\w.*)", re.M)
_PURPOSE = re.compile(r"(?:par +)?purpose\b", re.I)
_LEGAL = re.compile(r"copyright|licen[cs]e|warrant", re.I)


def summary_of(procedure: Procedure, lines: Sequence[str], path: str) -> str:
    """Its name, and the start of the comment above it or of its docstring."""
    if not procedure.name or not procedure.body:
        return ""
    end = min(procedure.body[0].line - 1, procedure.line + _SIGNATURE_LINES)
    if procedure.comment_line:
        comment = "\n".join(lines[procedure.comment_line - 1 : procedure.line - 1])
    else:
        comment = "\n".join(lines[procedure.line : end]).partition('"""')[2]
    if language_of(path) in ("fortran", "matlab"):
        comment = _prologue(comment, "\n".join(lines[procedure.line : end]))
    return f"{procedure.name} {_shortened(comment, _SUMMARY_LENGTH)}"


def _prologue(above: str, below: str) -> str:
    """Fortran and MATLAB describe a procedure under its head too, and a long prologue in its Purpose."""
    said = _WORDS_OF_COMMENT.findall(below if _LEGAL.search(above) else f"{above}\n{below}")
    purpose = next((number for number, line in enumerate(said) if _PURPOSE.match(line)), 0)
    return " ".join(said[:1] + said[max(1, purpose) :])


def headers_of(procedures: Sequence[Procedure], lines: Sequence[str]) -> Iterator[str]:
    """For the first procedure of each class, the class's name and comment, or else the file's comment."""
    declared = _declarations(lines) if any(procedure.scope for procedure in procedures) else {}
    opening = _opening(lines)
    seen = set()
    for procedure in procedures:
        if (scope := procedure.scope) in seen:
            yield ""
            continue
        seen.add(scope)
        comment = _comment_at(lines, declared[scope]) if scope in declared else ""
        yield f"{scope} {_shortened(comment or opening, _HEADER_LENGTH)}"


def _declarations(lines: Sequence[str]) -> dict[str, int]:
    """The 0-based line on which each type is first declared."""
    text = "\n".join(lines)
    found: dict[str, int] = {}
    line = counted = 0
    for declaration in _DECLARATION.finditer(text):
        line += text.count("\n", counted, declaration.start())
        counted = declaration.start()
        if not _COMMENT_LINE.match(lines[line]) or "template" in lines[line]:
            found.setdefault(declaration[1], line)
    return found


def _comment_at(lines: Sequence[str], line: int) -> str:
    top = line
    while top and _COMMENT_LINE.match(lines[top - 1]):
        top -= 1
    below = _COMMENT.search("\n".join(lines[line + 1 : line + _DOCSTRING_LINES]))
    is_docstring = below and below[0].startswith(('"""', "/*!"))
    return "\n".join(lines[top:line]) + (below[0] if below and is_docstring else "")


def _opening(lines: Sequence[str]) -> str:
    """The first comments of a file, but for its licence."""
    comments = (found[0] for found in _COMMENT.finditer("\n".join(lines[:_OPENING_LINES])))
    return "\n".join(islice((comment for comment in comments if not _LEGAL.search(comment)), 2))


def _shortened(comment: str, length: int) -> str:
    return " ".join(comment[: 2 * length].split())[:length]
