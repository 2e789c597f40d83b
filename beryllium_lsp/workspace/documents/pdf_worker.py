"""The process that opens a PDF. It takes the file on standard input and prints its pages as JSON.

It is run by its path and imports nothing of this package, so that it starts at once.
"""

from __future__ import annotations

import ctypes
import json
import re
import sys
from contextlib import suppress
from typing import Any

# Placing every glyph is slow, so it is done only on pages whose plain text shows one of these.
_SIGNS = re.compile(
    r"^\W*(?:Algorithm|ALGORITHM|Procedure|Listing) ?[A-Z]?[\d.]*\d\b(?!,| ?\)| [a-z]{2})|←"
    r"|^[\d :.]*(?:end ?(?:if|for|while)|(?:for|while|foreach)\b.*(?:\bdo|[:{])"
    r"|if\b.*(?:\bthen|[:{])|return\b.{0,30})\s*$"
    r"|^[\d :.]*(?:for \w+ ?= ?\S+ (?:down)?to |while \S+ ?[<>≤≥])",
    re.MULTILINE,
)
_THICKEST_RULE = 2.5  # points
_MOST_OBJECTS = 20_000


def main(most_pages: int, most_bytes: int, seconds: int) -> None:
    _limit(most_bytes, seconds)
    import pypdfium2 as pdfium

    try:
        document = pdfium.PdfDocument(sys.stdin.buffer.read())
    except pdfium.PdfiumError as error:
        is_locked = getattr(error, "err_code", None) in (4, 5) or "password" in str(error).lower()
        json.dump({"error": "encrypted" if is_locked else "broken"}, sys.stdout)
        return
    if len(document) > most_pages:
        json.dump({"error": "long"}, sys.stdout)
        return
    pages = []
    for number in range(len(document)):
        try:
            pages.append(_page(pdfium.raw, document[number]))
        except pdfium.PdfiumError:
            pages.append({"text": ""})
    json.dump(
        {"pages": pages, "title": document.get_metadata_value("Title"), "bookmarks": _bookmarks(document)},
        sys.stdout,
    )


def _limit(most_bytes: int, seconds: int) -> None:
    """The parent also watches both, which is all there is on Windows."""
    if sys.platform != "win32":
        import resource

        for kind, most in ((resource.RLIMIT_AS, most_bytes), (resource.RLIMIT_CPU, seconds)):
            with suppress(ValueError, OSError):
                resource.setrlimit(kind, (most, most))


def _bookmarks(document: Any) -> list[tuple[int, str, int]]:
    marks = []
    for mark in document.get_toc(max_depth=5):
        place = mark.get_dest()
        if place and (page := place.get_index()) is not None:
            marks.append((mark.level + 1, mark.get_title(), page + 1))
    return marks


def _page(raw: Any, page: Any) -> dict[str, Any]:
    letters = page.get_textpage()
    text = letters.get_text_range().replace("\r\n", "\n")
    read: dict[str, Any] = {"text": _encodable(text)}
    if _SIGNS.search(text):
        read |= {"glyphs": _glyphs(raw, letters.raw, letters.count_chars()), "rules": _rules(raw, page)}
    letters.close()
    page.close()
    return read


def _glyphs(raw: Any, letters: Any, count: int) -> list[tuple[str, float, float, float, float, str]]:
    """In the order in which they are drawn: character, left, right, baseline, size and font."""
    glyphs = []
    x, y, box, matrix = ctypes.c_double(), ctypes.c_double(), raw.FS_RECTF(), raw.FS_MATRIX()
    name, flags = ctypes.create_string_buffer(100), ctypes.c_int()
    high = 0
    for at in range(count):
        code = raw.FPDFText_GetUnicode(letters, at)
        if code in (10, 13, 32) and raw.FPDFText_IsGenerated(letters, at):
            continue
        if 0xD800 <= code < 0xDC00:
            high = code
            continue
        code = 0x10000 + ((high & 0x3FF) << 10) + (code & 0x3FF) if 0xDC00 <= code < 0xE000 else code
        raw.FPDFText_GetMatrix(letters, at, matrix)
        if abs(matrix.b) > abs(matrix.a) or code > sys.maxunicode:  # turned, as a stamp in the margin is
            continue
        raw.FPDFText_GetCharOrigin(letters, at, x, y)
        raw.FPDFText_GetLooseCharBox(letters, at, box)
        raw.FPDFText_GetFontInfo(letters, at, name, len(name), flags)
        size = raw.FPDFText_GetFontSize(letters, at) * abs(matrix.d)
        char = "-" if code == 2 and raw.FPDFText_IsHyphen(letters, at) else chr(code)
        font = name.value.decode("ascii", "replace").rpartition("+")[2]
        glyphs.append((char, round(x.value, 2), round(box.right, 2), round(y.value, 2), round(size, 2), font))
    return glyphs


def _rules(raw: Any, page: Any) -> list[tuple[float, float, float]]:
    """The horizontal lines, as left, right and height."""
    rules = []
    left, bottom, right, top = (ctypes.c_float() for _ in range(4))
    for at in range(min(raw.FPDFPage_CountObjects(page.raw), _MOST_OBJECTS)):
        drawn = raw.FPDFPage_GetObject(page.raw, at)
        if raw.FPDFPageObj_GetType(drawn) in (raw.FPDF_PAGEOBJ_PATH, raw.FPDF_PAGEOBJ_IMAGE):
            raw.FPDFPageObj_GetBounds(drawn, left, bottom, right, top)
            if top.value - bottom.value < min(_THICKEST_RULE, right.value - left.value):
                rules.append((left.value, right.value, (top.value + bottom.value) / 2))
    return rules


def _encodable(text: str) -> str:
    return text.encode(errors="replace").decode()


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
