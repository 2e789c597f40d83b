"""The one place where the client's positions meet our 1-based lines and code-point columns."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

from lsprotocol import types

PlainRange: TypeAlias = dict[str, dict[str, int]]

_CODECS: dict[str, tuple[str, int]] = {
    types.PositionEncodingKind.Utf8: ("utf-8", 1),
    types.PositionEncodingKind.Utf16: ("utf-16-le", 2),
    types.PositionEncodingKind.Utf32: ("utf-32-le", 4),
}


@dataclass(frozen=True, slots=True)
class Positions:
    """Positions past the end of a line or of the text are moved back to it, as LSP asks."""

    encoding: str = types.PositionEncodingKind.Utf16

    def from_client(self, lines: Sequence[str], position: types.Position) -> tuple[int, int]:
        if position.line >= len(lines):
            return len(lines), len(lines[-1])
        codec, width = _CODECS[self.encoding]
        before = lines[position.line].encode(codec, "replace")[: position.character * width]
        return position.line + 1, len(before.decode(codec, "ignore"))

    def to_client(self, lines: Sequence[str], line: int, column: int) -> types.Position:
        return types.Position(**self._plain(line, line_at(lines, line)[: max(column, 0)]))

    def range_of(self, lines: Sequence[str], first: int, last: int) -> types.Range:
        """From the first non-blank character of one line to the end of another."""
        ends = self.plain_range_of(lines, first, last)
        return types.Range(types.Position(**ends["start"]), types.Position(**ends["end"]))

    def plain_range_of(self, lines: Sequence[str], first: int, last: int) -> PlainRange:
        """The same as JSON: an answer holds hundreds, and the protocol's classes are slow to send."""
        top = line_at(lines, first)
        indent = top[: len(top) - len(top.lstrip())]
        return {"start": self._plain(first, indent), "end": self._plain(last, line_at(lines, last))}

    def _plain(self, line: int, before: str) -> dict[str, int]:
        codec, width = _CODECS[self.encoding]
        character = len(before) if before.isascii() else len(before.encode(codec, "replace")) // width
        return {"line": line - 1 if line > 0 else 0, "character": character}


def line_at(lines: Sequence[str], line: int) -> str:
    """Empty for a line that is gone: a file may have shrunk since it was indexed."""
    return lines[line - 1] if 1 <= line <= len(lines) else ""
