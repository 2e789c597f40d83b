"""HTML and its kin: saved pages, Bikeshed, ReSpec, ecmarkup and the XML of RFCs."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from html.parser import HTMLParser
from itertools import accumulate

from beryllium_lsp.pseudocode.containers import inline, latex
from beryllium_lsp.pseudocode.containers.outline import Block, Kind, Outline, block_of, heading_of
from beryllium_lsp.pseudocode.containers.signs import is_prose
from beryllium_lsp.pseudocode.text import Text, join, join_lines
from beryllium_lsp.pseudocode.vocabulary import vocabulary


class Role(Enum):
    INLINE = auto()
    BLOCK = auto()
    HIDDEN = auto()
    SECTION = auto()
    HEADING = auto()
    TITLE = auto()
    CAPTION = auto()
    LIST = auto()
    ITEM = auto()
    CODE = auto()
    NOTE = auto()
    ALGORITHM = auto()


_TAGS = {
    Role.BLOCK: "p t div dd tr table figure blockquote body main article header hr",
    Role.HIDDEN: "script style nav svg template button select references xmp emu-grammar del wpt",
    Role.SECTION: "section emu-clause emu-annex emu-intro",
    Role.HEADING: "h1 h2 h3 h4 h5 h6 name",
    Role.TITLE: "title",
    Role.CAPTION: "figcaption",
    Role.LIST: "ol ul list dl",
    Role.ITEM: "li dt",
    Role.CODE: "pre artwork sourcecode",
    Role.NOTE: "emu-note aside details",
    Role.ALGORITHM: "emu-alg",
}
_ROLES = {tag: role for role, tags in _TAGS.items() for tag in tags.split()}
_VOID = vocabulary("br hr img meta link input wbr col area base source vspace")
_NOTE_CLASSES = vocabulary("note example issue warning advisement xxx ednote domintro informative")
_HIDDEN_CLASSES = vocabulary("""katex-html idl metadata anchors link-defaults biblio self-link headerlink toc
    mw-editsection reference dfn-panel linenos mathjax_preview""")
# What would not parse as a tag is text. Telling the parser so keeps it linear, and `i<n` whole.
_NOT_A_TAG = re.compile(
    r"""<!--.*?(?:-->|\Z)|<!\[CDATA\[.*?(?:\]\]>|\Z)|&"""
    r"""|<(?!/?[a-zA-Z][\w:-]*+(?:\s(?:[^<>"']|"[^"]{0,2000}"|'[^'<>]{0,2000}'){0,2000}+)?/?>"""
    r"""|[?!][^<>\[]{0,400}>)""",
    re.DOTALL,
)
_CDATA = re.compile(r"<!\[CDATA\[|\]\]>|<!--.*?(?:-->|\Z)", re.DOTALL)
# Bikeshed and ecmarkup write paragraphs, lists and headings as Markdown does.
_SEGMENT = re.compile(r"\n(?=[ \t]*(?:\n|\d{1,3}\. |[*-] |#{1,6} |::? |Note: ))|(?<=\n)[ \t]*\n")
_MARKED = re.compile(
    r"(?P<item>\d{1,3}\. |[*-] |: )|(?P<heading>#{1,6}) |(?P<note>(?:Note|NOTE|Issue)\b)|:: "
)
_BLANKS = re.compile(r"[ \t\n]{2,}|[\t\n]")
_DEEPEST = 100
_BREAK = "\x1e"
_LEVEL = 100  # the margin that a list adds: more than any line is indented in the source


@dataclass(slots=True)
class _Element:
    tag: str
    role: Role
    start: int  # in the pieces of the paragraph, or for a note or an algorithm in the blocks
    attributes: dict[str, str] = field(default_factory=dict)


def read_html(lines: Sequence[Text]) -> Outline:
    text = join_lines(lines)
    reader = _Reader(text)
    reader.feed(_NOT_A_TAG.sub(lambda match: re.sub(r"[<&]", "?", match[0]), text.chars))
    reader.close()
    reader.finish()
    if title := re.search(r"^(?:H1|Title|title): *(.+)", text.chars[:3000], re.MULTILINE):
        reader.outline.topics.append(title[1].strip())
    return reader.outline


class _Reader(HTMLParser):
    def __init__(self, text: Text) -> None:
        super().__init__(convert_charrefs=False)
        self.text = text
        self.line_starts = [0, *accumulate(len(line) + 1 for line in text.chars.split("\n"))]
        self.outline = Outline([])
        is_standard = re.search(r"<dfn\b|<div algorithm|<var>|\[=[\w/]", text.chars)
        self.rules = inline.ECMARKUP if "<emu-" in text.chars else inline.BIKESHED if is_standard else ()
        self.elements: list[_Element] = []
        self.open_tags: Counter[str] = Counter()
        self.open_roles: Counter[Role] = Counter()
        self.pieces: list[Text] = []
        self.marker = ""  # of an item that has no text yet
        self.defined: dict[int, str] = {}  # what each line's <dfn> names
        self.variables: list[str] = []
        self.caption = ""
        self.column = 0  # where the paragraph's element starts

    def here(self, chars: str) -> Text:
        line, column = self.getpos()
        return self.text.stand_in(chars, self.line_starts[line - 1] + column)

    def handle_data(self, data: str) -> None:
        line, column = self.getpos()
        start = self.line_starts[line - 1] + column
        if not self.open_roles[Role.HIDDEN]:
            self.pieces.append(
                inline.without_entities(self.text[start : start + len(data)].replace(_CDATA, ""))
            )

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        attributes = {name: value or "" for name, value in attrs}
        role = self.role_of(tag, attributes)
        if role not in (Role.INLINE, Role.HIDDEN):
            self.end_implied(tag, role)
            self.flush()
            self.column = min(self.getpos()[1], _LEVEL - 10)
        if not self.open_roles[Role.HIDDEN]:
            self.pieces += [self.here(opening)] if (opening := _opening(tag, attributes)) else []
        if tag == "rfc":
            self.outline.is_specification = True
            self.outline.topics += [f"RFC {attributes['number']}"] if attributes.get("number") else []
        if tag in _VOID or len(self.elements) >= _DEEPEST:
            return
        holds_blocks = role in (Role.NOTE, Role.ALGORITHM)
        self.elements.append(
            _Element(tag, role, len(self.outline.blocks if holds_blocks else self.pieces), attributes)
        )
        self.open_tags[tag] += 1
        self.open_roles[role] += 1
        if role is Role.ITEM:
            lists = (each for each in reversed(self.elements[-8:]) if each.role is Role.LIST)
            self.marker = _marker(next(lists, None))
        elif role is Role.SECTION and attributes.get("title"):
            self.outline.blocks.append(
                heading_of(self.here(attributes["title"]), self.open_roles[Role.SECTION])
            )

    def role_of(self, tag: str, attributes: dict[str, str]) -> Role:
        role, classes = _ROLES.get(tag, Role.INLINE), set(attributes.get("class", "").lower().split())
        parent = self.elements[-1].tag if self.elements else ""
        if tag == "script" and attributes.get("type", "").startswith("math/tex"):
            return Role.INLINE
        if classes & _HIDDEN_CLASSES or attributes.get("aria-hidden") == "true" or attributes.get("alttext"):
            return Role.HIDDEN
        if self.open_roles[Role.CODE] or self.open_roles[Role.HIDDEN]:
            return Role.INLINE
        if classes & _NOTE_CLASSES and tag in ("p", "div", "dl"):
            return Role.NOTE
        is_algorithm = "algorithm" in attributes or "data-algorithm" in attributes
        if (is_algorithm or classes & {"algorithm", "ltx_algorithm", "ltx_float_algorithm"}) and tag in (
            "div",
            "figure",
        ):
            return Role.BLOCK if self.open_roles[Role.ALGORITHM] else Role.ALGORITHM
        if tag in ("dl", "dt") and not self.open_roles[Role.LIST] and "switch" not in classes:
            return Role.BLOCK
        if "admonition-title" in classes or (tag == "name" and parent != "section"):
            return Role.CAPTION
        return Role.ITEM if tag == "t" and parent == "list" else role

    def end_implied(self, tag: str, role: Role) -> None:
        """HTML lets authors leave out `</p>` and `</li>`."""
        self.handle_endtag("p")
        for depth, element in enumerate(reversed(self.elements[-8:]), 1):
            if element.role is Role.LIST or (role is not Role.ITEM and tag != "dd"):
                break
            if element.tag == "dd" or (element.role is Role.ITEM and tag != "t"):
                for _ in range(depth):
                    self.pop()
                break

    def handle_endtag(self, tag: str) -> None:
        while self.open_tags[tag] and self.pop() != tag:
            pass

    def pop(self) -> str:
        element = self.elements[-1]
        if element.role is Role.INLINE:
            self.end_inline(element)
        elif element.role in (Role.HEADING, Role.TITLE, Role.CAPTION):
            self.end_title(element)
        elif element.role is Role.CODE:
            self.end_code(element)
        elif element.role is not Role.HIDDEN:
            self.flush()
            self.end_division(element)
        self.elements.pop()
        self.open_tags[element.tag] -= 1
        self.open_roles[element.role] -= 1
        return element.tag

    def end_inline(self, element: _Element) -> None:
        if self.open_roles[Role.HIDDEN] or element.start > len(self.pieces):
            return
        if element.tag in ("sub", "sup", "script"):
            self.pieces.append(self.here("$" if element.tag == "script" else "}"))
        elif element.tag in ("var", "dfn", "annotation") and len(self.pieces) - element.start < 20:
            words = join(self.pieces[element.start :]).replace(_BLANKS, " ")
            if element.tag == "var":
                self.pieces[element.start :] = [name := inline.as_name(words)]
                self.variables.append(name.chars)
            elif element.tag == "dfn":
                self.defined.setdefault(
                    self.here(" ").position(0)[0], inline.strip_inline(words, self.rules).chars.strip()
                )
            elif formula := next((each for each in self.elements[-4:] if each.tag == "math"), None):
                self.pieces[formula.start :] = [self.here("$"), words, self.here("$")]

    def end_title(self, element: _Element) -> None:
        title = inline.strip_inline(self.take().replace(_BLANKS, " "), self.rules).strip()
        title = latex.spell_maths(title, {})
        if element.role is Role.CAPTION:
            self.caption = title.chars
        elif element.role is Role.TITLE:
            self.outline.topics += [title.chars] * (
                not any(not t.startswith("RFC") for t in self.outline.topics)
            )
        elif title:
            number = re.match(r"((?:\d+|[A-Z](?=\.\d))(?:\.\d+)*)\.?\s+", title.chars)
            level = self.open_roles[Role.SECTION] if element.tag in ("h1", "name") else int(element.tag[1])
            level = max(level, self.open_roles[Role.SECTION] + 1) if element.tag == "h2" else level
            self.outline.blocks.append(
                heading_of(title[number.end() if number else 0 :], level, number[1] if number else "")
            )

    def end_code(self, element: _Element) -> None:
        lines = self.take().replace(re.compile(_BREAK), "\n").split("\n")
        code = block_of(Kind.CODE, lines)
        named = " ".join(element.attributes.get(name, "") for name in ("type", "lang", "highlight"))
        styled = re.search(r"lang(?:uage)?-([\w+#]+)", element.attributes.get("class", ""))
        code.language, code.margin = (
            (styled[1] if styled else named.strip()).lower(),
            self.margin(self.column),
        )
        self.outline.blocks += latex.algorithms_in(lines, {}) or [code] * bool(code.lines)

    def end_division(self, element: _Element) -> None:
        blocks = self.outline.blocks
        parts = blocks[element.start :] if element.role in (Role.NOTE, Role.ALGORITHM) else []
        if element.role is Role.NOTE:
            for part in parts:
                part.kind = part.kind if part.kind in (Kind.HEADING, Kind.ALGORITHM) else Kind.NOTE
        elif parts and not any(part.kind is Kind.HEADING for part in parts[1:]):
            start = element.start + (parts[0].kind is Kind.HEADING)
            end = max(parts[-1].end_line, parts[0].line)
            blocks[start:] = [
                Block(Kind.ALGORITHM, [], parts[0].line, end, caption=self.caption, parts=blocks[start:])
            ]
        if element.role is Role.ALGORITHM or element.tag == "figure":
            self.caption = ""

    def take(self) -> Text:
        text, self.pieces = join(self.pieces), []
        return text

    def margin(self, column: int) -> int:
        return _LEVEL * self.open_roles[Role.LIST] + 1 + min(column, _LEVEL - 10)

    def flush(self) -> None:
        if not any(piece.chars.strip() for piece in self.pieces):
            self.pieces = []
            return
        text, start = self.take(), 0
        for end in [*(match.start() for match in _SEGMENT.finditer(text.chars) if self.rules), len(text)]:
            segment = text[start:end]
            if segment.chars.strip():
                if start and self.elements and self.elements[-1].tag == "p":
                    self.end_note_at(segment)
                indent = re.match(r"\s*\n([ \t]*)", segment.chars[: segment.margin])
                self.add(segment, len(indent[1].expandtabs(4)) if indent else self.column)
            start = end
        self.defined, self.variables = {}, []

    def end_note_at(self, segment: Text) -> None:
        """A `<p class=note>` that is left open ends at the next item of a Markdown list."""
        note, marked = self.elements[-1], _MARKED.match(segment.chars.lstrip())
        if note.role is Role.NOTE and marked and marked["item"]:
            self.end_division(note)
            self.open_roles.update({Role.NOTE: -1, Role.BLOCK: 1})
            note.role = Role.BLOCK

    def add(self, segment: Text, column: int) -> None:
        rows = [row.replace(_BLANKS, " ") for row in segment.split(_BREAK) if row.chars.strip()]
        rows = [row[row.chars.startswith(" ") : len(row.chars.rstrip())] for row in rows]
        if not rows:
            return
        variables = self.variables + re.findall(r"\|([^\W\d][\w -]{0,50})[|:]", rows[0].chars)
        marked = _MARKED.match(rows[0].chars) if self.rules else None
        rows = [inline.strip_inline(row, self.rules) for row in rows]
        if marked and marked["heading"]:
            title = rows[0][marked.end() :].replace(re.compile(r" #+(?: .*)?$| \{#.*"), "")
            self.outline.blocks += [heading_of(title, len(marked["heading"]))] * bool(title.chars.strip())
            return
        if self.marker:
            rows[0], kind = join([rows[0].stand_in(self.marker), rows[0]]), Kind.ITEM
        elif marked and marked["item"]:
            rows[0], kind = rows[0].replace(re.compile("^: "), "- "), Kind.ITEM
        elif marked and marked["note"]:
            kind = Kind.NOTE
        else:
            rows[0] = rows[0].replace(re.compile("^:: "), "")
            kind = Kind.PROSE if is_prose(rows) or (self.rules and len(rows) == 1) else Kind.LINES
        block = block_of(kind, rows)
        block.margin = (
            _LEVEL * self.open_roles[Role.LIST]
            if self.marker
            else self.margin(column + (marked is not None and marked[0] == ":: "))
        )
        names = filter(None, map(self.defined.get, range(block.line, block.end_line + 1)))
        before, defined, _ = block.words.partition(next(names, "\0"))
        if defined and kind is Kind.PROSE and not re.search(r"\b(?:takes|given|accepts)\b", before):
            parameters = ", ".join(dict.fromkeys(re.sub(r"[ -]", "_", name) for name in variables))
            block.caption = defined if "(" in defined else f"{defined}({parameters})"
        self.marker = ""
        self.outline.blocks += [block] * bool(block.lines)

    def finish(self) -> None:
        while self.elements:
            self.pop()
        self.flush()


def _opening(tag: str, attributes: dict[str, str]) -> str:
    if tag == "math" and attributes.get("alttext"):
        return f"${attributes['alttext']}$"
    if tag == "script":
        return "$" * attributes.get("type", "").startswith("math/tex")
    return {"sub": "_{", "sup": "^{", "br": _BREAK, "vspace": _BREAK, "td": " "}.get(tag, "")


def _marker(parent: _Element | None) -> str:
    if parent and parent.tag == "dl":
        return "- case " if "switch" in parent.attributes.get("class", "") else "- "
    is_bulleted = parent and (
        parent.tag == "ul" or parent.attributes.get("style") in ("symbols", "hanging", "empty")
    )
    return "- " if is_bulleted else "1. "
