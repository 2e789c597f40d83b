"""TeX's maths in other markup: between dollars in a line, or displayed between paragraphs."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from beryllium_lsp.pseudocode.containers.latex.atoms import atoms_of
from beryllium_lsp.pseudocode.containers.latex.macros import Macros
from beryllium_lsp.pseudocode.containers.latex.outlining import algorithms_in, typeset
from beryllium_lsp.pseudocode.containers.latex.printer import Printer
from beryllium_lsp.pseudocode.containers.outline import Block, Kind, block_of
from beryllium_lsp.pseudocode.limits import MAX_LINE_CHARACTERS, PastLimit
from beryllium_lsp.pseudocode.text import Text, join, join_lines

_INLINE = re.compile(r"\\(?:[a-zA-Z]{2}|[({|])")
_MATHS = re.compile(r"(\$\$?)([^$]+)\$\$?|\\\((.+?)\\\)")
_OPENER = re.compile(r"\$\$|^[ \t]*\\\[[ \t]*$|\\begin\{(?!cases|.?matrix)([a-zA-Z2]+\*?)\}", re.MULTILINE)
# Some site generators eat one backslash, so their authors write two.
_DOUBLED = re.compile(r"\\\\(?=[a-zA-Z]{2})")
_SINGLE = re.compile(r"(?<!\\)\\[a-zA-Z]")
_LAID_OUT = re.compile(r"\\(?:textbf|mathbf|text|bf) ?\{? ?(?i:for|while|repeat|if|return)\b")
_LONGEST_DISPLAY = 20_000


def render_inline(line: Text) -> Text:
    """A line of plain pseudo code, with any LaTeX maths in it spelled in Unicode."""
    if not _INLINE.search(line.chars) or len(line) > MAX_LINE_CHARACTERS:
        return line
    printer = Printer({}, is_inline=True, keeps_braces="\\{" not in line.chars)
    gutter = re.match(r"\s*(?:\d+[.:]?\s+)?", line.chars)
    start = gutter.end() if gutter else 0
    try:
        printer.print(atoms_of(_undoubled(line[start:])))
    except PastLimit:
        return line
    return join([line[:start], line.stand_in(" " * printer.page.margin), printer.page.take()])


def spell_maths(line: Text, macros: Macros) -> Text:
    """A line of markup, with its formulas in Unicode and without their dollars."""
    parts, done = [], 0
    for match in _MATHS.finditer(line.chars) if len(line) <= 2 * MAX_LINE_CHARACTERS else ():
        rows = spell_display(line[slice(*match.span(2 if match[2] else 3))], macros)
        indent = "    " * len(re.findall(r"\\q?quad", match[0])) if not rows else ""
        parts += [
            line[done : match.start()],
            line.stand_in(indent),
            join_lines([row.strip() for row in rows], "; "),
        ]
        done = match.end()
    return join([*parts, line[done:]]) if parts else render_inline(line)


def spell_display(formula: Text, macros: Macros) -> list[Text]:
    return typeset(_undoubled(formula), macros, in_maths=True).lines


def display_block(lines: Sequence[Text], macros: Macros) -> Block:
    formula = block_of(Kind.FORMULA, lines)
    if found := algorithms_in(lines, macros):
        return found[0]
    if (
        len(_LAID_OUT.findall(formula.words)) > 1
        and "\\\\" in formula.words
        and "{cases}" not in formula.words
    ):
        return replace(formula, kind=Kind.TYPESET, lines=typeset(join_lines(lines), macros).lines)
    return formula


def split_displays(lines: Sequence[Text], macros: Macros) -> Iterator[Sequence[Text] | Block]:
    """The displayed formulas, and the lines between them."""
    if not any("$$" in line.chars or "\\" in line.chars for line in lines):
        yield lines
        return
    text = join_lines(lines)
    done = at = 0
    while opener := _OPENER.search(text.chars, at):
        closer = f"\\end{{{opener[1]}}}" if opener[1] else "$$" if opener[0] == "$$" else "\\]"
        end = text.chars.find(closer, opener.end(), opener.end() + _LONGEST_DISPLAY)
        at = opener.end() if end < 0 else end + len(closer)
        before = text.chars[max(0, opener.start() - 500) : opener.start()].rpartition("\n")[2]
        after = text.chars[at : at + 500].partition("\n")[0]
        shares_line = "\n" not in text.chars[opener.start() : at] and (before + after).strip(" .,\t")
        if end < 0 or shares_line or (opener[1] and before.count("$") % 2):
            continue
        yield text[done : opener.start()].split("\n")
        block = display_block(
            (text[opener.start() : at] if opener[1] else text[opener.end() : end]).split("\n"), macros
        )
        block.line, block.end_line = text.position(opener.start())[0], text.position(at - 1)[0]
        block.margin = len(before.expandtabs(4))
        if block.lines or block.diagnostics:
            yield block
        done = at = at + len(after) * (not after.strip(" .,") or bool(re.fullmatch(r" *\([\w:-]+\)", after)))
    yield text[done:].split("\n")


def _undoubled(text: Text) -> Text:
    return text if _SINGLE.search(text.chars) else text.replace(_DOUBLED, lambda _: "\\")
