"""Text with no markup, such as an RFC: page breaks come out, and headings are told by their place."""

from __future__ import annotations

import re
from collections.abc import Sequence

from beryllium_lsp.pseudocode.containers.outline import Block, Outline, heading_of
from beryllium_lsp.pseudocode.containers.paragraphs import read_paragraphs
from beryllium_lsp.pseudocode.containers.signs import Sign, sign_of
from beryllium_lsp.pseudocode.text import Text

_FOOTER = re.compile(r"\[Page [\divx]+\]\s*$")
_HEADER = re.compile(r"\f?(?:RFC ?(\d+)|Internet[- ]Draft)\s{2,}(\S.*?)\s{2,}\w+ \d{4}\s*$")
_NUMBER = re.compile(r"(?:Request for Comments|RFC): *(\d+)")
_HEADING = re.compile(
    r" *(?:Appendix (?P<appendix>[A-Z])[.:]?|(?P<number>(?:\d{1,2}|[A-Z](?=\.\d))(?:\.\d{1,2})*)\.?)"
    r" +(?:- +)?(?P<title>[^\W_].{1,80})"
)
_UNDERLINE = re.compile(r"([=~^\"'#*+-])\1{2,}\s*$")
_FRAME = re.compile(r"\s*[+|*](?: .*[ ][+|*]|[-+=*]{8,})\s*$")
_TITLE_PAGE = 60  # lines


def read_plain(lines: Sequence[Text]) -> Outline:
    topics = _title_page(lines)
    is_rfc = bool(topics)
    lines, running = _without_page_breaks(lines)
    blocks = read_sections(_unframed(lines), is_rfc)
    return Outline(blocks, topics or running, is_plain=True, is_specification=True)


def read_sections(lines: Sequence[Text], is_numbered: bool = False) -> list[Block]:
    """`is_numbered` says that the sections have numbers, so that `1.  Scope` is no step."""
    blocks: list[Block] = []
    levels: dict[str, int] = {}  # of the characters that underline
    start = 0
    for at, line in enumerate(lines):
        if at < start or not line.chars.strip() or (at and lines[at - 1].chars.strip()):
            continue
        below = [*lines[at + 1 : at + 4], Text()]
        if is_underlined(line, below[0]) and sign_of(line) is Sign.WORDS:
            heading, size = heading_of(line, levels.setdefault(below[0].chars[0], len(levels) + 1)), 2
        elif numbered := _numbered_heading(line, below, is_numbered, not (blocks or at > 2)):
            heading, size = numbered, 1
        else:
            continue
        blocks += [*read_paragraphs(lines[start:at], unwraps=False), heading]
        start = at + size
    return blocks + read_paragraphs(lines[start:], unwraps=False)


def is_underlined(line: Text, below: Text) -> bool:
    return bool(_UNDERLINE.match(below.chars)) and 0 < len(line.chars.strip()) <= len(below) + 3


def _numbered_heading(line: Text, below: Sequence[Text], is_numbered: bool, is_first: bool) -> Block | None:
    match = _HEADING.fullmatch(line.chars.rstrip())
    if not match or below[0].chars.strip() or re.search(r"[=←]|\. ?\. ?\.|[.:,;]$", match["title"]):
        return None
    label = match["appendix"] or match["number"]
    following = next((text for text in below if text.chars.strip()), line)
    is_title = sign_of(line[match.start("title") :]) in (Sign.WORDS, Sign.ORDER, Sign.NOTE)
    heads = following.margin > line.margin or (is_numbered and bool(_HEADING.match(following.chars)))
    if "." in label or match["appendix"]:
        is_heading = (is_numbered and not line.margin) or (is_title and (heads or is_first))
    else:
        is_heading = not line.margin and (is_numbered or (is_first and is_title and label != "1"))
    return heading_of(line[match.start("title") :], label.count(".") + 1, label) if is_heading else None


def _title_page(lines: Sequence[Text]) -> list[str]:
    top = [line.chars for line in lines[:_TITLE_PAGE]]
    start = next(
        (at for at, chars in enumerate(top) if _NUMBER.match(chars) or chars.startswith("Internet-Draft")),
        None,
    )
    if start is None or _HEADER.match(top[start]):
        return []
    paragraphs = re.split(r"\n\s*\n", "\n".join(top[start:]))
    number = _NUMBER.match(top[start])
    return [" ".join("".join(paragraphs[1:2]).split())[:200], *([f"RFC {number[1]}"] if number else [])]


def _without_page_breaks(lines: Sequence[Text]) -> tuple[list[Text], list[str]]:
    """Also what the running header says of the document."""
    kept: list[Text] = []
    topics: list[str] = []
    in_break = False
    for line in lines:
        header = _HEADER.match(line.chars[:120])
        if header or _FOOTER.search(line.chars[-20:]):
            topics = [header[2], *([f"RFC {header[1]}"] if header[1] else [])] if header else topics
            while kept and not kept[-1].chars.strip():
                kept.pop()
            in_break = True
        elif in_break and line.chars.strip():
            runs_on = kept and kept[-1].chars.rstrip()[-1] not in ".:" and line.chars.strip()[0].islower()
            is_wrap = runs_on and sign_of(line) is Sign.WORDS
            kept += [line] if is_wrap else [Text(), line]
            in_break = False
        elif not in_break:
            kept.append(line)
    return kept, topics


def _unframed(lines: list[Text]) -> list[Text]:
    """Some documents draw a box around a listing."""
    framed = [
        line.chars.lstrip().startswith(("+", "*")) and bool(_FRAME.match(line.chars[:200])) for line in lines
    ]
    plain = list(lines)
    for at in range(1, len(lines) - 1):
        if framed[at] and (framed[at - 1] or framed[at + 1]) and not lines[at].chars.strip("+* "):
            plain[at] = Text()
        elif framed[at] and framed[at - 1] and framed[at + 1] and lines[at].chars.strip()[1] == " ":
            start, end = lines[at].margin + 1, len(lines[at].chars.rstrip()) - 1
            plain[at] = Text(" " * start + lines[at].chars[start:end], lines[at].places[:end])
    return plain
