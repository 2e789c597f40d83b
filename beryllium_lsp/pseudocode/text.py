"""Text that remembers where each of its characters stood in the user's document."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import TypeAlias

from beryllium_lsp.steps.procedures import Diagnostic
from beryllium_lsp.steps.text import split_lines

Span: TypeAlias = tuple[int, int]  # a first and a last line

_COLUMNS = 1 << 32


@dataclass(frozen=True, slots=True)
class Text:
    chars: str = ""
    places: Sequence[int] = ()  # line and column in one number, so that an untouched line is a `range`

    def __len__(self) -> int:
        return len(self.chars)

    def __getitem__(self, span: slice) -> Text:
        return Text(self.chars[span], self.places[span])

    def position(self, offset: int) -> tuple[int, int]:
        """The 1-based line and 0-based column of a character."""
        return divmod(self.places[min(offset, len(self.places) - 1)], _COLUMNS)

    def stand_in(self, chars: str, offset: int = 0) -> Text:
        """New characters that stand for the one at an offset."""
        return Text(chars, [self.places[min(offset, len(self) - 1)] if self else _COLUMNS] * len(chars))

    def replace(self, pattern: re.Pattern[str], replacement: str | Callable[[re.Match[str]], str]) -> Text:
        parts, done = [], 0
        for match in pattern.finditer(self.chars):
            chars = replacement if isinstance(replacement, str) else replacement(match)
            parts += [self[done : match.start()], self.stand_in(chars, match.start())]
            done = match.end()
        return join([*parts, self[done:]]) if parts else self

    def strip(self) -> Text:
        return self[self.margin : len(self.chars.rstrip())]

    def split(self, separator: str) -> list[Text]:
        parts, start = [], 0
        for chars in self.chars.split(separator):
            parts.append(self[start : start + len(chars)])
            start += len(chars) + len(separator)
        return parts

    @property
    def margin(self) -> int:
        return len(self.chars) - len(self.chars.lstrip())

    def diagnostic(self, message: str, start: int, end: int) -> Diagnostic:
        line, column = self.position(start)
        last_line, last = self.position(max(start, end - 1))
        return Diagnostic(message, line, column, max(column, last if last_line == line else column) + 1)


@dataclass(frozen=True, slots=True)
class Origin:
    """The file that some line numbers count in."""

    name: str = ""
    lines: Sequence[str] = ()


@dataclass(slots=True)
class Listing:
    """One block of pseudo code, taken out of its container. Leading blanks are its indentation."""

    lines: list[Text]
    line: int
    end_line: int
    caption: str = ""
    language: str = ""  # the programming language that the container claims, if any
    topic: str = ""  # the heading above it, which is the title of last resort
    written: Sequence[Text] = ()  # the lines of a plain listing before its maths is spelled out
    diagnostics: list[Diagnostic] = field(default_factory=list)
    heading: str = ""
    topics: Sequence[str] = ()
    label: str = ""
    page: int | None = None
    origin: Origin | None = None  # when it stands in a file that the document includes
    section: Span = (0, 0)  # the lines from its heading to the next
    lead_in: str = ""  # the paragraph before it
    is_whole_text: bool = False  # nothing set it apart from a document around it
    remarks: list[Diagnostic] = field(default_factory=list)  # all that reading it had to say
    unread: Sequence[int] = ()
    is_prose: bool = False  # only sentences, taken for want of anything better

    def overlaps(self, span: Span) -> bool:
        return self.line <= span[1] and span[0] <= self.end_line

    def cut(self, span: Span | None) -> Listing:
        kept = [
            line for line in self.written if line and (not span or span[0] <= line.position(0)[0] <= span[1])
        ]
        return replace(self, written=kept)


def line_of(place: int) -> int:
    return place // _COLUMNS


def join(parts: Iterable[Text]) -> Text:
    chars: list[str] = []
    places: list[int] = []
    for part in parts:
        chars.append(part.chars)
        places += part.places
    return Text("".join(chars), places)


def join_lines(lines: Sequence[Text], separator: str = "\n") -> Text:
    parts: list[Text] = []
    place = _COLUMNS
    for line in lines:
        parts += [Text(separator, [place] * len(separator)), line]
        place = line.places[-1] + 1 if line else place
    return join(parts[1:])


def lines_of(document: str) -> list[Text]:
    return [
        Text(chars, range(number * _COLUMNS, number * _COLUMNS + len(chars)))
        for number, chars in enumerate(split_lines(document), 1)
    ]


def listing_of(lines: Sequence[Text], caption: str = "", language: str = "") -> Listing:
    numbers = [line.position(end)[0] for line in lines if line.chars.strip() for end in (0, len(line))]
    return Listing(list(lines), min(numbers, default=1), max(numbers, default=1), caption, language)


def within(lines: Sequence[Text], span: Span | None) -> list[Text]:
    """The lines that the span touches, with the blank ones between them."""
    if span is None:
        return list(lines)
    touched = [at for at, line in enumerate(lines) if line and span[0] <= line.position(0)[0] <= span[1]]
    return list(lines[touched[0] : touched[-1] + 1]) if touched else []
