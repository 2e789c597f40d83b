"""Tests that a standard spreads over the items of a list."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import pairwise, takewhile

from beryllium_lsp.pseudocode.limits import MAX_LINE_CHARACTERS
from beryllium_lsp.pseudocode.syntax.line import Line
from beryllium_lsp.pseudocode.text import Text, join

_TRAILING_ELSE = re.compile(r"[;,.] (otherwise|else),?$", re.IGNORECASE)
_LISTED_TESTS = re.compile(
    r"(?<=[Ii]f )(?:(any|one|either|at least one|one or more|none|all|both|each) of )?"
    r"(?:the following|these)(?: \w+){0,2}? (?:is|are|holds?|apply|applies)"
    r"(?: all)?(?: true| met| satisfied)?(?=[,:]| then|$)"
)
_ITEM_END = re.compile(r"[,;.]?(?: (?:and|or))?$")
_ALL = (None, "all", "both", "each")


def carry_otherwise(lines: Sequence[Line]) -> list[Line]:
    """An item that ends in "otherwise," makes the next item its `else`."""
    for above, below in pairwise(line for line in lines if line.text):
        match = _TRAILING_ELSE.search(above.text.chars)
        if match and below.indent <= above.indent:
            below.text = join([below.text.stand_in("otherwise "), below.text])
            above.text = above.text[: match.start()]
    return list(lines)


def gather_tests(lines: Sequence[Line]) -> list[Line]:
    """Put the items under "If any of the following is true" in that phrase's place."""
    gathered: list[Line] = []
    at = 0
    while at < len(lines):
        line = lines[at]
        gathered.append(line)
        at += 1
        if not (match := _LISTED_TESTS.search(line.text.chars)):
            continue
        rest = line.text[match.end() :]
        has_body = rest.chars.strip(" :,").lower() not in ("", "then") and "steps" not in rest.chars
        under = _items_under(line, lines[at:], has_body)
        items = [item.text for item in under if item.text]
        if len(items) < 2 or len(line.text) + sum(map(len, items)) > MAX_LINE_CHARACTERS:
            continue
        at += len(under)
        test = _joined(items, " and " if match[1] in _ALL else " or ")
        if match[1] == "none":
            test = join([test.stand_in("not ("), test, test.stand_in(")", len(test))])
        if not rest.chars.strip(" :,") and _starts_with_then(lines[at : at + 1]):
            rest = join([lines[at].text.stand_in(", "), lines[at].text])
            at += 1
        # The last character tells where the clause ends.
        end = test.stand_in(":" if rest.chars.strip(" :,").lower() in ("", "then") else ".", len(test))
        line.text = join([line.text[: match.start()], test, rest[: len(rest.chars.rstrip(":."))], end])
    return gathered


def _items_under(head: Line, lines: Sequence[Line], has_body: bool) -> list[Line]:
    """Numbered items are the body, unless that stands on the header's line or after a "then"."""
    under = list(takewhile(lambda line: not line.text or line.indent > head.indent, lines))
    under = list(takewhile(lambda line: not _starts_with_then([line]), under))
    if has_body or _starts_with_then(lines[len(under) :]):
        return under
    return list(takewhile(lambda line: not line.number, under))


def _starts_with_then(lines: Sequence[Line]) -> bool:
    return bool(lines) and lines[0].text.chars.lower().startswith("then")


def _joined(items: Sequence[Text], word: str) -> Text:
    parts = []
    for item in items:
        test = item.replace(_ITEM_END, "")
        opener, closer = "()" if re.search(" (?:and|or) ", test.chars) else ("", "")
        parts += [item.stand_in(word), item.stand_in(opener), test, item.stand_in(closer, len(item))]
    return join(parts[1:])
