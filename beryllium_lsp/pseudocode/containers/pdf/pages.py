"""What is taken from a PDF file. Lengths are in points, and heights grow upwards."""

from __future__ import annotations

from msgspec import Struct


class Glyph(Struct, array_like=True, frozen=True):
    char: str
    left: float
    right: float
    baseline: float
    size: float
    font: str


class Rule(Struct, array_like=True, frozen=True):
    left: float
    right: float
    height: float


class Bookmark(Struct, array_like=True, frozen=True):
    level: int
    title: str
    page: int


class Page(Struct, frozen=True):
    text: str
    glyphs: list[Glyph] = []  # in the order in which they are drawn; none where no listing can be
    rules: list[Rule] = []


class Pdf(Struct, frozen=True):
    pages: list[Page] = []
    title: str = ""
    bookmarks: list[Bookmark] = []
    error: str = ""
