"""Source lines, highlighted and numbered."""

from __future__ import annotations

import textwrap
from collections.abc import Collection, Iterator, Sequence

from rich.console import Console
from rich.syntax import Syntax
from rich.text import Text

from beryllium_lsp.reporting.places import in_cell
from beryllium_lsp.search.results import Fragment
from beryllium_lsp.steps.display import counted, printable

MAX_LINES = 24
LINES_BEFORE_FIRST_STEP = 3
# A minified line is cut before it reaches the highlighter.
MAX_COLUMNS = 400


def tidy(lines: Sequence[str]) -> list[str]:
    """Safe to print, and without their common indentation."""
    safe = (printable(line[:MAX_COLUMNS].replace("\f", "").expandtabs(4).rstrip()) for line in lines)
    return textwrap.dedent("\n".join(safe)).split("\n")


def highlight(console: Console, lines: Sequence[str], language: str) -> Sequence[Text]:
    if console.color_system is None:
        return [Text(line) for line in lines]
    # An ANSI theme uses the terminal's own colours, so it suits light and dark backgrounds.
    code = Syntax("", language, theme="ansi_light", background_color="default").highlight("\n".join(lines))
    return list(code.split("\n", allow_blank=True))[: len(lines)]


def snippet(
    console: Console, source: Sequence[str], fragment: Fragment, language: str, steps: Collection[int]
) -> Iterator[Text]:
    """The fragment's lines, with a mark on those that do a step of the query."""
    first, last = fragment.start_line, min(fragment.end_line, len(source))
    if last - first >= MAX_LINES:
        first_step = min((line for line in steps if first <= line <= last), default=first)
        first = max(first, min(first_step - LINES_BEFORE_FIRST_STEP, last - MAX_LINES + 1))
    numbers = range(first, min(last + 1, first + MAX_LINES))
    lines = highlight(console, tidy(source[first - 1 : numbers.stop - 1]), language)
    for number, line in zip(numbers, lines, strict=False):
        _, shown = in_cell(fragment.path, source, number) or (0, number)
        mark = (">", "bold green") if number in steps else " "
        yield Text.assemble((f"{shown:>6} ", "dim"), mark, " ", line)
    if last >= numbers.stop:
        yield Text(f"{'':>9}and {counted(last - numbers.stop + 1, 'more line')}", "dim")
