"""A line of a listing, once its gutter and its comment are off."""

from __future__ import annotations

from dataclasses import dataclass

from beryllium_lsp.pseudocode.text import Text, join_lines


@dataclass(slots=True)
class Line:
    text: Text  # without its margin; empty when the line is blank or only a comment
    indent: int
    line: int  # 0 for a blank line
    number: str = ""  # the line or step number that the author gave it
    comment: str = ""
    is_item: bool = False  # it has a number or a bullet
    width: int = 0  # of its last row on the page

    def cuts_word(self, below: Line) -> bool:
        chars = self.text.chars
        return chars.endswith("-") and chars[-3:-1].isalpha() and below.text.chars[:2].isalpha()

    def extend(self, below: Line) -> None:
        head = self.text[:-1] if self.text.chars.endswith(" \\") else self.text
        self.text = join_lines([head, below.text], "" if self.cuts_word(below) else " ")
        self.comment = f"{self.comment} {below.comment}".strip()
        self.width = below.width
