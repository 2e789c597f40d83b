"""Where a line's comment starts."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence

from beryllium_lsp.pseudocode.text import Text

_CANDIDATE = re.compile(
    r""""[^"]*"|`[^`]+`|\(\S\)|%[A-Z][\w.]+%|\\.|[$@]"""  # what may hide a marker
    r"""|(?<!\S);|⟨⟨|//=?|/\*|\(\*\s|[▷▹⊳▸►▶◃◁⊲△]|\#|%|--| \. (?=[A-Za-z]{2})"""
)
_DIVISOR = re.compile(r" ?(?:[0-9]+|\w{1,2}|\w*\(.*\))\s*(?:$|[-+*/%<>=!)\],;:$]|then\b|do\b|and\b|to\b)")
_SENTENCE = re.compile(r"[%#]+ ?[^\W\d]{2,} [^\W\d]+\b")
_NOT_PROSE = re.compile(r"\b(?:then|do|and|or|is|to|in)\b")
BLOCK_COMMENTS = {"/*": "*/", "(*": "*)"}


class CommentStyle:
    """`;` and `%` are code in some listings. A row that starts with one shows that here they are not."""

    def __init__(self, rows: Sequence[str]) -> None:
        self.markers = {row.lstrip()[0] for row in rows if re.match(r" *[;%]+ \w", row)}
        self.word_counts = Counter(word for row in rows for word in re.findall(r"\w+", row))

    def split(self, text: Text) -> tuple[Text, str, str]:
        """The code, the comment's words, and the closer that a comment left open still needs."""
        chars, mark = text.chars, ""
        for match in _CANDIDATE.finditer(chars):
            marker, at, after = match.group().strip(), match.start(), chars[match.end() :]
            if marker in ("$", "@"):
                opens = not mark and marker in after
                mark = marker if opens else "" if mark == marker else mark
            elif marker in BLOCK_COMMENTS and not mark:
                comment, closed, rest = after.partition(BLOCK_COMMENTS[marker])
                if not rest.strip(" ;"):
                    return text[:at], comment.strip(" *"), "" if closed else BLOCK_COMMENTS[marker]
                end = len(chars) - len(rest)
                return Text(chars[:at] + " " * (end - at) + rest, text.places), comment.strip(" *"), ""
            elif not mark and (self.is_habit(marker, after) or _starts_comment(marker, chars[:at], after)):
                return text[:at], after.lstrip(marker[0]).strip(" ⟩"), ""
        return text, "", ""

    def is_habit(self, marker: str, after: str) -> bool:
        if marker not in self.markers:
            return False
        word = after.strip()
        return marker == ";" or (word.isalpha() and len(word) > 3 and self.word_counts[word] == 1)


def _starts_comment(marker: str, before: str, after: str) -> bool:
    if marker[0] in '"`(;\\' or marker == "//=" or (marker[0] == "%" and len(marker) > 1):
        return False
    alone, set_off = not before.strip(), before.endswith("  ")
    if marker == "//" and before.endswith(("http:", "https:")):
        return False
    if marker == "//":
        unclosed = before.count("(") + before.count("[") > before.count(")") + before.count("]")
        follows_operand = before.rstrip()[-1:].isalnum() or before.rstrip()[-1:] in (")", "]")
        divides = _DIVISOR.match(after) or (unclosed and ")" in after)
        return alone or set_off or not (follows_operand and divides)
    if marker == "#":
        return alone or (before.endswith(" ") and after[:1] in (" ", "#") and not after.startswith(" of "))
    if marker == "%":
        return alone or set_off or bool(_SENTENCE.match(marker + after) and not _NOT_PROSE.search(after[:14]))
    if marker == "--":
        return (after.startswith(" ") or (alone and not after.strip("- "))) and (
            alone or before.endswith(" ")
        )
    # A PDF viewer copies the triangle of `algpseudocode` as a full stop.
    return marker != "." or not before.endswith(".")
