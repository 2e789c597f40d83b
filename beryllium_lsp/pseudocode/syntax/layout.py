"""From the rows on the page to lines: plain characters, and no numbers, rules or comments."""

from __future__ import annotations

import re
from collections.abc import Sequence

from beryllium_lsp.pseudocode.limits import MAX_LINE_CHARACTERS, MAX_LISTING_LINES, PastLimit
from beryllium_lsp.pseudocode.syntax.characters import clean, expand_tabs
from beryllium_lsp.pseudocode.syntax.comments import CommentStyle
from beryllium_lsp.pseudocode.syntax.gutter import split_run_together, strip_gutters
from beryllium_lsp.pseudocode.syntax.line import Line
from beryllium_lsp.pseudocode.text import Text


def bare_lines(page: Sequence[Text], first_line: int) -> list[Line]:
    page = split_run_together(page)
    if len(page) > MAX_LISTING_LINES:
        raise PastLimit(f"the pseudo code has {len(page):,} lines", MAX_LISTING_LINES, first_line)
    for text in page:
        if len(text) > MAX_LINE_CHARACTERS:
            raise PastLimit(f"a line has {len(text):,} characters", MAX_LINE_CHARACTERS, text.position(0)[0])
    width = _tab_width(page)
    rows = strip_gutters([expand_tabs(clean(text), width) for text in page])
    style = CommentStyle([row.text.chars for row in rows])
    lines: list[Line] = []
    closer = ""
    for original, (number, is_item, text) in zip(page, rows, strict=True):
        place = original.position(original.margin)[0] if original.chars.strip() else 0
        if closer:
            comment, closed, _ = text.chars.partition(closer)
            lines.append(Line(Text(), text.margin, place, comment=comment.strip(" *")))
            closer = "" if closed else closer
            continue
        code, comment, closer = style.split(text)
        if not comment and not is_item and lines and _is_under_comment(text, lines[-1]):
            code, comment = Text(), text.chars.strip()
        indent = code.margin if code.chars.strip() else text.margin
        lines.append(Line(code.strip(), indent, place, number, comment, is_item, len(code.chars.rstrip())))
    return lines


def _is_under_comment(row: Text, above: Line) -> bool:
    """Words to the right of all the code above them carry on its comment."""
    is_open = above.text.chars.endswith((",", "(", "and", "or", *"=+-*/|&"))
    is_aside = bool(above.comment and above.text) and row.margin > above.width + 1 and not is_open
    return is_aside and row.chars.strip()[:1].isalnum() and not re.search("=|←", row.chars)


def _tab_width(page: Sequence[Text]) -> int:
    """Where tabs and blanks are mixed, a tab is eight wide if it follows lines indented by four or more."""
    margins = [text.chars[: text.margin] for text in page if text.chars.strip()]
    blanks = {len(margin) for margin in margins if margin and "\t" not in margin}
    first_tab = next((at for at, margin in enumerate(margins) if margin.startswith("\t")), 0)
    if first_tab and margins[first_tab - 1].startswith("    "):
        above = [text.chars.strip().lower() for text in page if text.chars.strip()][first_tab - 1]
        if re.match(r"(?:if|else|for|while|repeat)\b", above) or min(blanks, default=0) >= 8:
            return 8
    return 4
