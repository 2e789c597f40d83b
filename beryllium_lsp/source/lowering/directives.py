"""Takes `#if` out of the parser's way. Grammars only accept it between whole statements."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from beryllium_lsp.source.parsing import blank

# A directive runs over continued lines, and over comments that start on it.
DIRECTIVE = re.compile(rb"\n[ \t]*#[ \t]*(\w*)((?:[^\n\\/]++|\\\n|/\*.*?(?:\*/|\Z)|[\\/])*+)", re.DOTALL)
COMMENT_OR_STRING = re.compile(
    rb"""/\*.*?(?:\*/|\Z)|//[^\n]*|"(?:[^"\\\n]|\\.)*+"|'(?:[^'\\\n]|\\.){1,4}'""", re.DOTALL
)


def directives(source: bytes) -> Iterator[tuple[int, int, bytes, bytes]]:
    """The start, end, name and argument of each directive outside comments."""
    padded, position, checked = b"\n" + source, 0, 0
    while match := DIRECTIVE.search(padded, position):
        opening = padded.rfind(b"/*", checked, match.start())
        if opening >= 0 and (comment_end := _end_of_comment(padded, opening)) > match.start():
            position = checked = comment_end
            continue
        position = checked = match.end()
        yield match.start(), match.end() - 1, match[1], match[2]


def _end_of_comment(source: bytes, opening: int) -> int:
    before = source[source.rfind(b"\n", 0, opening) : opening]
    return 0 if before.count(b'"') % 2 or b"//" in before else source.find(b"*/", opening)


@dataclass(slots=True)
class _Group:
    branches: list[tuple[int, int]] = field(default_factory=list)
    start: int = 0
    is_dead: bool = False


def without_directives(source: bytes) -> bytes:
    """Branches follow one another. Where they are parts of one statement, only the first is kept."""
    result = bytearray(source)
    groups: list[_Group] = []
    for start, end, name, argument in directives(source):
        if name != b"include":
            result[start:end] = blank(source[start:end])
        if name.startswith(b"if"):
            groups.append(_Group(start=end, is_dead=argument.split()[:1] in ([b"0"], [b"false"])))
        elif groups and name.startswith((b"el", b"endif")):
            group = groups[-1]
            if group.is_dead:
                result[group.start : start] = blank(result[group.start : start])
            else:
                group.branches.append((group.start, start))
            group.start, group.is_dead = end, False
            if name == b"endif":
                _keep_whole_branches(result, groups.pop().branches)
    return bytes(result)


def _keep_whole_branches(source: bytearray, branches: list[tuple[int, int]]) -> None:
    if len(branches) > 1 and not all(_is_whole(source[start:end]) for start, end in branches):
        for start, end in branches[1:]:
            source[start:end] = blank(source[start:end])


def _is_whole(branch: bytearray) -> bool:
    code = DIRECTIVE.sub(b"", COMMENT_OR_STRING.sub(b"", branch)).strip()
    is_balanced = code.count(b"{") == code.count(b"}") and code.count(b"(") == code.count(b")")
    return is_balanced and code[-1:] in (b"", b";", b"}") and not code.startswith((b"else", b"}"))
