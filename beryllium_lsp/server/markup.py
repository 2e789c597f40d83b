"""Users' text stays text. Whatever comes from source, a path or a query reaches the editor through here."""

from __future__ import annotations

import re
from collections.abc import Sequence

from lsprotocol import types

from beryllium_lsp.steps.display import printable

_MAX_LINE = 160
_BACKTICKS = re.compile(r"`+")
_UNSAFE_IN_LINK = re.compile(r"[][`\\<>]")
# Markup, and the marks within what renderers would make a link or an icon of.
_MEANS_SOMETHING = re.compile(r"[][\\`*_<>&#~|$!@]|[:.](?=\S)")


def plain(text: str) -> str:
    """For messages and titles, where VS Code makes a link of `[label](command:...)`."""
    return printable(text).replace("](", "] (")


class PlainText:
    kind = types.MarkupKind.PlainText

    def bold(self, own_words: str) -> str:
        return own_words

    def text(self, sentence: str) -> str:
        return printable(sentence)

    def code(self, text: str) -> str:
        return _shortened(text)

    def link(self, label: str, target: str) -> str:
        return printable(label)

    def block(self, lines: Sequence[str], language: str) -> str:
        return "\n".join(f"    {_shortened(line)}" for line in lines)


class Markdown(PlainText):
    """Users' text is escaped, or goes inside code spans and fences longer than any backticks in it."""

    kind = types.MarkupKind.Markdown

    def bold(self, own_words: str) -> str:
        return f"**{own_words}**"

    def text(self, sentence: str) -> str:
        """Our own words, which may quote the user's."""
        return _MEANS_SOMETHING.sub(r"\\\g<0>", printable(sentence))

    def code(self, text: str) -> str:
        return _span(_shortened(text))

    def link(self, label: str, target: str) -> str:
        label = printable(label)
        # Renderers disagree on where a label with these characters ends.
        if _UNSAFE_IN_LINK.search(label):
            return f"{_span(label)} [open]({target})"
        return f"[{_span(label)}]({target})"

    def block(self, lines: Sequence[str], language: str) -> str:
        text = "\n".join(map(_shortened, lines))
        fence = "`" * max(3, _longest_backticks(text) + 1)
        return f"{fence}{language}\n{text}\n{fence}"


def _span(text: str) -> str:
    ticks = "`" * (_longest_backticks(text) + 1)
    padding = " " if "`" in text or not text else ""
    return f"{ticks}{padding}{text}{padding}{ticks}"


def _longest_backticks(text: str) -> int:
    return max(map(len, _BACKTICKS.findall(text)), default=0)


def _shortened(line: str) -> str:
    return printable(line[:_MAX_LINE].expandtabs(4)) + ("…" if len(line) > _MAX_LINE else "")
