"""One file of LaTeX, with its braces and environments paired in a single pass."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence

from beryllium_lsp.pseudocode.text import Origin, Text, join_lines

_COMMENT = re.compile(r"\\.|%[^\n]*")
_PAIRED = re.compile(r"\\(begin|end)\s*\{([\w-]+)\*?\}|\\.|[{}]", re.DOTALL)
_BEFORE_GROUP = re.compile(r"(?:[ \t\0*]|\n(?![ \t]*\n)|\[[^\[\]]{0,200}\]|<[\d+,.|-]+>){0,300}+(?=\{)")
_BEFORE_BODY = re.compile(r"(?:[\s\0]|\[[^\[\]]{0,200}\]|#\d){0,300}+(?=\{)")
_CAPTION = re.compile(r"\\caption(?:of\{\w+\})?")
_MOST_INNER = 200


class Source:
    def __init__(self, lines: Sequence[Text], origin: Origin | None = None) -> None:
        self.origin = origin
        self.raw = join_lines(lines)
        # NUL stands for a comment, so that offsets stay those of the raw text.
        self.chars = _COMMENT.sub(
            lambda match: "\0" * len(match[0]) if match[0][0] == "%" else match[0], self.raw.chars
        )
        self.text = Text(self.chars, self.raw.places)
        self._closers: dict[int, int] = {}
        self._environments: dict[int, tuple[str, int, int]] = {}
        braces: list[int] = []
        opened: defaultdict[str, list[int]] = defaultdict(list)
        for match in _PAIRED.finditer(self.chars):
            if match[1] == "begin":
                opened[match[2]].append(match.start())
                self._environments[match.start()] = (match[2], match.end(), len(self.chars))
            elif match[1] and opened[match[2]]:
                start = opened[match[2]].pop()
                self._environments[start] = (*self._environments[start][:2], match.end())
            elif match[0] == "{":
                braces.append(match.start())
            elif match[0] == "}" and braces:
                self._closers[braces.pop()] = match.start()
        self._starts = list(self._environments)

    def groups(self, at: int, most: int, is_defining: bool = False) -> list[tuple[int, int]]:
        """Where the contents of the next groups start and end."""
        found: list[tuple[int, int]] = []
        while len(found) < most and (
            gap := (_BEFORE_BODY if is_defining else _BEFORE_GROUP).match(self.chars, at)
        ):
            if gap.end() not in self._closers:
                break
            found.append((gap.end() + 1, self._closers[gap.end()]))
            at = found[-1][1] + 1
        return found

    def end_of_groups(self, at: int, most: int, is_defining: bool = False) -> int:
        groups = self.groups(at, most, is_defining)
        return groups[-1][1] + 1 if groups else at

    def environment(self, start: int) -> tuple[str, int, int]:
        """Its name, where its body starts, and where it ends. One left open runs to the end."""
        return self._environments.get(start, ("", start, start))

    def environments_within(self, start: int, end: int) -> set[str]:
        first = bisect_left(self._starts, start + 1)
        return {self._environments[at][0] for at in self._starts[first : first + _MOST_INNER] if at < end}

    def caption_around(self, start: int) -> Text | None:
        """That of the figure that holds an environment."""
        first = bisect_left(self._starts, start)
        for outer in reversed(self._starts[max(0, first - 4) : first]):
            name, _, end = self._environments[outer]
            is_around = name in ("figure", "subfigure", "table") and start < end < start + 20_000
            if is_around and (caption := _CAPTION.search(self.chars, outer, end)):
                return next((self.text[a:b] for a, b in self.groups(caption.end(), 1)), None)
        return None
