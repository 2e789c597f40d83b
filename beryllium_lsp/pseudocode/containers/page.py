"""The page that typesetting commands write their lines to."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from beryllium_lsp.pseudocode.text import Text, join

_INDENT = 4
_CASE_WORDS = re.compile(r"^(?:if|when|for) |[,.;]$")
_BY_CHANCE = re.compile(r"^(?:with prob(?:ability|\.)|w\. ?p\.) ?")


def choice_of(cases: Sequence[tuple[Text, Text]]) -> Iterator[Text]:
    """The values and tests of a definition by cases, as `a if t else b`."""
    for at, (value, test) in enumerate(cases, 1):
        yield value.replace(_CASE_WORDS, "")
        if at < len(cases):
            yield value.stand_in(" if " if test else ", ")
            yield test.replace(_CASE_WORDS, "").replace(_BY_CHANCE, "random() < ")
            yield value.stand_in(" else " * bool(test))


class Page:
    def __init__(self) -> None:
        self.rows: list[tuple[int, str, Text, Text]] = []  # indentation, number, text and comment
        self.depth = 0
        self.margin = 0  # blanks that the author put before the line
        self.number = ""
        self.chars: list[str] = []
        self.places: list[int] = []
        self.comment = Text()
        self.indent = 0

    @property
    def is_blank(self) -> bool:
        return not self.chars

    def tail(self, count: int) -> str:
        return "".join(self.chars[-count:])

    def write(self, chars: str, place: int) -> None:
        for char in chars:
            if char.isspace() and (not self.chars or self.chars[-1] == " "):
                continue
            if not self.chars:
                self.indent = self.depth * _INDENT + self.margin
            self.chars.append(" " if char.isspace() else char)
            self.places.append(place)

    def drop_blank(self) -> None:
        if self.chars[-1:] == [" "]:
            del self.chars[-1], self.places[-1]

    def drop_sign(self) -> None:
        """The last character that is no blank."""
        self.drop_blank()
        del self.chars[-1], self.places[-1]

    def copy(self, text: Text) -> None:
        for char, place in zip(text.chars, text.places, strict=True):
            self.write(char, place)

    def skip(self, width: int, place: int) -> None:
        """Horizontal space, which indents a line that has nothing but a number on it yet."""
        if not self.number and len(self.chars) < 8 and self.tail(8).strip(" ().:").isdigit():
            self.number, self.chars, self.places, self.margin = self.tail(8).strip(" ().:"), [], [], 0
        if self.chars:
            self.write(" ", place)
        else:
            self.margin += width

    def remark(self, comment: Text, is_own_line: bool = False) -> None:
        """A comment goes to the end of its line, which a block's header may already have closed."""
        if not comment:
            return
        comment = join([comment.stand_in("  ▷ "), comment])
        last = self.rows[-1] if self.rows and not is_own_line else None
        if self.is_blank and last and last[2] and last[2].position(len(last[2]))[0] == comment.position(0)[0]:
            self.rows[-1] = (*last[:3], join([last[3], comment]))
        elif self.is_blank:
            self.rows.append((self.depth * _INDENT + self.margin, "", Text(), comment.strip()))
        else:
            self.comment = join([self.comment, comment])

    def label(self, name: Text) -> None:
        """A row that names the line being written, or the one that has just ended."""
        last = self.rows[-1][2] if self.rows and self.is_blank else None
        at = len(self.rows) - bool(last and last.position(len(last))[0] == name.position(0)[0])
        indent = self.rows[at][0] if at < len(self.rows) else self.depth * _INDENT + self.margin
        self.rows.insert(at, (indent, "", name, Text()))

    def take(self) -> Text:
        text = Text("".join(self.chars), self.places).strip()
        self.chars, self.places = [], []
        return text

    def break_line(self) -> None:
        if self.chars:
            self.rows.append((self.indent, self.number, self.take(), self.comment))
            self.number, self.comment = "", Text()
        self.margin = 0

    def lines(self) -> list[Text]:
        self.break_line()
        least = min((row[0] for row in self.rows), default=0)
        width = max((len(row[1]) + 2 for row in self.rows if row[1]), default=0)
        lines = []
        for indent, number, text, comment in self.rows:
            text = join([text, comment])
            margin = (number and f"{number}: ").rjust(width) + " " * min(indent - least, 400)
            lines.append(join([text.stand_in(margin), text]))
        return lines
