"""Comments and docstrings."""

from __future__ import annotations

import re
from collections.abc import Sequence

from beryllium_lsp.pseudocode.text import Text

_LINE_MARKER = re.compile(r"\s*(?://[/!]?<?|#+:?|--(?=\s|$)|%+|;+)")
_C_MARKER = re.compile(r"\s*//[/!]?<?")
_PYTHON_MARKER = re.compile(r"\s*#+:?")
_MARKERS = {None: _LINE_MARKER, "matlab": re.compile(r"\s*%+"), "fortran": re.compile(r"\s*![!>]?")}
_MARKERS |= dict.fromkeys(["python", "cython", "julia"], _PYTHON_MARKER)
_OPENER = re.compile(r"""\s*(?:(?P<c>/\*[*!]*)|[rRuU]?(?P<python>\"\"\"|'''))""")
_STAR = re.compile(r"\s*\*+(?!/)")


def find_comments(lines: Sequence[Text], language: str | None) -> list[list[Text]]:
    """The comments that stand on lines of their own, without their markers."""
    marker = _MARKERS.get(language, _C_MARKER)
    blocks: list[list[Text]] = []
    at = 0
    while at < len(lines):
        start, opener = at, _OPENER.match(lines[at].chars)
        if opener and language in (None, "python" if opener["python"] else language != "python" and language):
            block, at = _delimited(lines, at, opener.end(), opener["python"] or "*/")
            blocks.append(block)
            continue
        while at < len(lines) and marker.match(lines[at].chars):
            at += 1
        if at > start:
            blocks.append(_dedented([_after(marker, line) for line in lines[start:at]]))
        elif language == "python" and lines[at].chars.count('"""') % 2:
            at = _delimited(lines, at, lines[at].chars.rindex('"""') + 3, '"""')[
                1
            ]  # a string, not a docstring
        else:
            at += 1
    return blocks


def is_all_comments(lines: Sequence[Text]) -> bool:
    first = next((line.chars for line in lines if line.chars.strip()), "")
    is_wiki_bold = first.lstrip().startswith("'''") and first.count("'''") > 1
    starts = bool(_LINE_MARKER.match(first) or _OPENER.match(first)) and not is_wiki_bold
    return starts and covers(find_comments(lines, None), lines)


def covers(blocks: Sequence[Sequence[Text]], lines: Sequence[Text]) -> bool:
    """Whether nothing but the comments and their markers is on the lines."""
    commented = {line.position(0)[0] for block in blocks for line in block if line}
    return all(
        line.position(0)[0] in commented for line in lines if any(map(str.isalnum, line.chars.lstrip()[1:]))
    )


def _delimited(lines: Sequence[Text], at: int, start: int, closer: str) -> tuple[list[Text], int]:
    block = []
    first = Text(" " * start + lines[at].chars[start:], lines[at].places)
    for line in (first, *lines[at + 1 : at + 5000]):
        end = line.chars.find(closer)
        block.append(line[:end] if end >= 0 else line)
        if end >= 0:
            break
    rest = [line for line in block[1:] if line.chars.strip()]
    if closer == "*/" and rest and all(_STAR.match(line.chars) for line in rest):
        block = [block[0][start:], *(_after(_STAR, line) for line in block[1:])]
    elif closer != "*/":
        block[0] = block[0][min(3, start) :]  # the text of a docstring lines up with its quotes
    return _dedented(block), at + len(block)


def _after(marker: re.Pattern[str], line: Text) -> Text:
    match = marker.match(line.chars)
    return line[match.end() :] if match else line


def _dedented(lines: list[Text]) -> list[Text]:
    margin = min((line.margin for line in lines if line.chars.strip()), default=0)
    return [line[margin:] for line in lines]
