"""What a standard's steps lose when they are printed as plain text."""

from __future__ import annotations

import re
from collections.abc import Sequence

from beryllium_lsp.pseudocode.syntax.line import Line

_QUOTED_VARIABLE = re.compile(r'\b(?:[Ss]et|[Ll]et) "\w+" (?:to|be)\b')
_QUOTED = re.compile(r'"([^"]*)"')
_ENGLISH = re.compile(r"[^\W\d]+ [^\W\d]+")
_OPENER = re.compile(r"(?:For|While|If|Otherwise|Else|Repeat)\b.*:$")


def unquote_code(lines: Sequence[Line]) -> list[Line]:
    """Where even variables stand in quotes, `Set "n" to "n - 1"`, quotes only mark code."""
    if any(_QUOTED_VARIABLE.search(line.text.chars) for line in lines):
        for line in lines:
            line.text = line.text.replace(
                _QUOTED, lambda m: m[0] if _ENGLISH.search(m[1]) or not m[1] else m[1]
            )
    return list(lines)


def indent_paragraphs(lines: Sequence[Line]) -> list[Line]:
    """The paragraphs of an item that opens a block are its body, though they line up with its words."""
    filled = [line for line in lines if line.text]
    for at, head in enumerate(filled[:-1]):
        first = filled[at + 1]
        if (
            head.is_item
            and not first.is_item
            and first.indent == head.indent
            and _OPENER.match(head.text.chars)
        ):
            for line in filled[at + 1 :]:
                if line.indent - line.is_item < head.indent:
                    break
                line.indent += 1
    return list(lines)
