"""Markdown, with MyST's directives, kramdown's RFCs, and the HTML and TeX that pages mix into it."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import cache
from typing import TYPE_CHECKING

from beryllium_lsp.pseudocode.containers import inline, latex
from beryllium_lsp.pseudocode.containers.directives import directive_blocks
from beryllium_lsp.pseudocode.containers.html import read_html
from beryllium_lsp.pseudocode.containers.outline import Block, Kind, Outline, heading_of
from beryllium_lsp.pseudocode.containers.paragraphs import read_paragraphs
from beryllium_lsp.pseudocode.containers.signs import MARKER
from beryllium_lsp.pseudocode.text import Text, join, join_lines

if TYPE_CHECKING:
    from markdown_it import MarkdownIt
    from markdown_it.token import Token

_QUOTE = re.compile(r"(?: {0,3}> ?)+")
_FIELD = re.compile(r"(title|number): *[\"']?(.*?)[\"']?\s*$")
_PARTS = re.compile(r"--- (?:abstract|middle|back|note)")
_ATTRIBUTES = re.compile(r"\s*\{[:#.][^{}]*\}\s*$")
_PAUSE = re.compile(r"~~~(?: [~ ]*)?")
_COLONS = re.compile(r"^:{3,}")
_SECTION_NUMBER = re.compile(r"((?:\d{1,2}|[A-Z](?=\.\d))(?:\.\d{1,2})*)\.? +")
_BOLD_NUMBER = re.compile(r"(?:\*\*|#+ +(?=(?i:step)))((?i:step ?)?\d{1,2}[.:)]?)")
_HTML_BLOCK = re.compile(r"\s*<(?:[ou]l|pre|table|h[1-6]|dl|figure)\b")
_DIVISION = re.compile(r"\s*<(?:(?P<end>/)div|div\b(?P<algorithm>[^<>]*\balgorithm\b)?)")
_SIGNATURE = re.compile(r"[A-Z]\w+\([\w, ]*\) ?:$")
_DEEPEST = 4  # directives within directives


def read_markdown(lines: Sequence[Text]) -> Outline:
    outline = Outline([], macros=latex.macros_in(lines))
    lines = _without_front_matter(lines, outline)
    lines = [line[quote.end() :] if (quote := _QUOTE.match(line.chars)) else line for line in lines]
    has_signatures = any(_SIGNATURE.match(line.chars) for line in lines)
    rules = inline.MARKDOWN + inline.SPEC_MARKDOWN * has_signatures
    outline.blocks = _Reader(outline, rules).read(_without_pauses(lines), 0)
    return outline


@cache
def _parser() -> MarkdownIt:
    """Only blocks are parsed. Lists go by their indentation, which authors trust more than CommonMark."""
    from markdown_it import MarkdownIt

    return (
        MarkdownIt("commonmark")
        .enable("table")
        .disable(["inline", "list", "code", "blockquote", "reference"])
    )


class _Reader:
    def __init__(self, outline: Outline, rules: Sequence[inline.Rule]) -> None:
        self.macros = outline.macros
        self.rules = rules

    def read(self, lines: Sequence[Text], depth: int) -> list[Block]:
        source = "\n".join(_COLONS.sub(lambda match: "~" * len(match[0]), line.chars) for line in lines)
        divisions: list[tuple[bool, list[Block]]] = [(False, [])]
        done = 0
        for token in _parser().parse(source):
            start, end = token.map or (0, 0)
            division = _DIVISION.match(lines[start].chars) if token.type == "html_block" else None
            found = (
                [] if division else self.set_apart(token, lines[start:end], depth) if start >= done else None
            )
            if found is None:
                continue
            divisions[-1][1].extend([*self.running(lines[done:start]), *found])
            done = start + 1 if division else end
            if division and not division["end"] and "</div>" not in token.content:
                divisions.append((bool(division["algorithm"]), []))
            elif division and division["end"] and len(divisions) > 1:
                _close(divisions)
            elif division and not division["end"]:
                done = start
        divisions[-1][1].extend(self.running(lines[done:]))
        while len(divisions) > 1:
            _close(divisions)
        return divisions[0][1]

    def set_apart(self, token: Token, lines: Sequence[Text], depth: int) -> list[Block] | None:
        """None for what is running text."""
        if token.type == "heading_open" and not _BOLD_NUMBER.match(lines[0].chars):
            is_ruled_off = len(lines) > 2 or (len(lines) == 2 and MARKER.match(lines[0].chars))
            return None if is_ruled_off or lines[0].margin > 3 else self.heading(lines[0], int(token.tag[1]))
        if token.type == "fence":
            return self.fence(token, lines, depth)
        if token.type == "html_block" and _HTML_BLOCK.match(lines[0].chars):
            return read_html(lines).blocks
        is_silent = token.type == "html_block" and re.match(r"\s*<(?:!--|script|style)", lines[0].chars)
        return [] if is_silent or token.type == "table_open" else None

    def heading(self, line: Text, level: int) -> list[Block]:
        title = line.replace(re.compile(r"^ *#+ *| +#+ *$"), "").replace(_ATTRIBUTES, "")
        title = latex.spell_maths(inline.strip_light_markup(title, self.rules)[0].strip(), self.macros)
        number = _SECTION_NUMBER.match(title.chars)
        title = title[number.end() :] if number else title
        return [heading_of(title, level, number[1] if number else "")] if title else []

    def fence(self, token: Token, lines: Sequence[Text], depth: int) -> list[Block]:
        is_closed = len(lines) > 1 and not lines[-1].chars.strip(" \t`~:")
        body = lines[1 : len(lines) - is_closed]
        named = re.match(r"\s*\{?\.?([\w+#:-]*)\}?\s*(.*)", token.info)
        assert named
        is_directive = token.info.strip().startswith("{") and "." not in token.info.partition("}")[0]
        name, argument = (named[1], named[2]) if is_directive else ("code", named[1])
        blocks = directive_blocks(
            name,
            argument,
            body,
            self.macros,
            lambda inner: self.read(inner, depth + 1) if depth < _DEEPEST else [],
        )
        for block in blocks if len(blocks) == 1 and lines[0] else ():
            block.line, block.margin = lines[0].position(0)[0], lines[0].margin
            block.end_line = max(block.end_line, lines[-1].position(0)[0] if lines[-1] else 0)
        return blocks

    def running(self, lines: Sequence[Text]) -> Iterator[Block]:
        for part in latex.split_displays([_plain_number(line) for line in lines], self.macros):
            if isinstance(part, Block):
                yield part
            else:
                kept = (line for line in _maths_unwrapped(part) if not _ATTRIBUTES.fullmatch(line.chars))
                stripped = [text for line in kept for text in inline.strip_light_markup(line, self.rules)]
                yield from read_paragraphs(stripped, unwraps=True)


def _close(divisions: list[tuple[bool, list[Block]]]) -> None:
    is_algorithm, parts = divisions.pop()
    if is_algorithm and parts:
        parts = [Block(Kind.ALGORITHM, [], parts[0].line, parts[-1].end_line, parts=parts)]
    divisions[-1][1].extend(parts)


def _plain_number(line: Text) -> Text:
    """`**1. Order**` and `### Step 1` are items of a list."""
    number = _BOLD_NUMBER.match(line.chars)
    if not number:
        return line
    rest = line[number.end() :].replace(re.compile(r"^(.*?)\*\*"), lambda match: match[1])
    return join([line[number.start(1) : number.end()], rest])


def _maths_unwrapped(lines: Sequence[Text]) -> Iterator[Text]:
    """A formula that a line break cuts is put on one line, so that its dollars pair up."""
    at = 0
    while at < len(lines):
        count = 1
        if lines[at].chars.count("$") % 2:
            ahead = [
                line.chars.count("$") % 2 or -(not line.chars.strip()) for line in lines[at + 1 : at + 4]
            ]
            count += next((n if mark > 0 else 0 for n, mark in enumerate(ahead, 1) if mark), 0)
        yield join_lines(lines[at : at + count], " ") if count > 1 else lines[at]
        at += count


def _without_front_matter(lines: Sequence[Text], outline: Outline) -> Sequence[Text]:
    if not lines or lines[0].chars.strip() not in ("---", "%%%"):
        return lines
    ends = (at for at, line in enumerate(lines[1:], 1) if line.chars.startswith(("---", "%%%")))
    end = next(ends, 0)
    fields = dict(
        reversed([(field[1], field[2]) for line in lines[:end] if (field := _FIELD.match(line.chars))])
    )
    outline.topics = [fields.get("title", ""), f"RFC {fields['number']}" if fields.get("number") else ""]
    outline.is_specification = bool(_PARTS.match(lines[end].chars)) or lines[0].chars.startswith("%")
    return lines[end + 1 :] if end else lines


def _without_pauses(lines: list[Text]) -> list[Text]:
    """Slides use a bare `~~~` for a pause. As fences, such marks would enclose items and slides."""
    marks = [at for at, line in enumerate(lines) if _PAUSE.fullmatch(line.chars)]
    is_fenced = any(re.match(r"~~~+ *[\w{]", line.chars) for line in lines)
    items = sum(bool(re.match(r"\s*[-*] ", lines[at + 1].chars)) for at in marks if at + 1 < len(lines))
    slide_ends = sum(
        line.chars == "---" for a, b in zip(marks[::2], marks[1::2], strict=False) for line in lines[a:b]
    )
    if is_fenced or (slide_ends < 2 and (4 * items < len(marks) or items < 2)):
        return lines
    return [Text() if _PAUSE.fullmatch(line.chars) else line for line in lines]
