"""The markup within a line: emphasis, links, tags and entities."""

from __future__ import annotations

import html
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from beryllium_lsp.pseudocode.limits import MAX_LINE_CHARACTERS
from beryllium_lsp.pseudocode.text import Text, join

_MATHS = r"\$\$[^$]+\$\$|\$[^$]*\$"
_KEPT = _MATHS + r"|\\[*_`]|"  # maths and escapes hold no markup


@dataclass(frozen=True, slots=True)
class Rule:
    """What `pattern` matches gives way to its group `kept`, if it has one, between `before` and `after`."""

    sign: str  # every match holds it, which spares most lines the search
    pattern: re.Pattern[str]
    before: str = ""
    after: str = ""
    spell: Callable[[Text], Text] | None = None

    def apply(self, line: Text) -> Text:
        parts, done = [], 0
        for match in self.pattern.finditer(line.chars) if self.sign in line.chars else ():
            if match["whole"]:
                kept = line[slice(*match.span("kept"))] if match.groupdict().get("kept") else Text()
                parts += [line[done : match.start()], line.stand_in(self.before, match.start())]
                parts += [
                    self.spell(kept) if self.spell else kept,
                    line.stand_in(self.after, match.end() - 1),
                ]
                done = match.end()
        return join([*parts, line[done:]]) if parts else line


def rule(sign: str, pattern: str, before: str = "", after: str = "", is_name: bool = False) -> Rule:
    return Rule(sign, re.compile(f"{_KEPT}(?P<whole>{pattern})"), before, after, as_name if is_name else None)


def as_name(words: Text) -> Text:
    """Standards let a variable's name have several words."""
    return words.strip().replace(_BETWEEN_WORDS, "_")


_BETWEEN_WORDS = re.compile(r"(?<=\w)(?:\s+|-)(?=\w)")
_STARS = rule("*", r"(?<![\w*)\]])(?P<mark>\*{1,3})(?=[^\s*])(?P<kept>.{0,300}?[^\s\\*])(?P=mark)(?![\w*])")
_CODE = rule("`", r"(?P<mark>`{1,2})(?P<kept>[^`]+)(?P=mark)")
_UNDERSCORES = rule(
    "_", r"(?<![^\W_])(?<![\\_])(?P<mark>_{1,3})(?=[^\s_{])(?P<kept>.{0,300}?[^\s\\_])(?P=mark)(?!\w)"
)
_QUOTES = rule("''", r"(?<![\w'])(?P<mark>'{2,5})(?=[^\s'])(?P<kept>.{1,400}?)(?P=mark)(?!')")
_LINK = rule("](", r"(?<!\w)\[(?P<kept>[^\[\]]+)\]\((?:https?:|#|\.|/|[\w/-]+\.(?:md|html))[^()]*\)")
_WIKI_LINK = rule("[[", r"(?<![\w\]])\[\[(?:[^\[\]|]*\|)?(?P<kept>[A-Za-z][^\[\]]*)\]\]")
_TEMPLATE = rule("{{", r"\{\{(?:math|mvar|nowrap|var|mono|code)\|(?:1=)?(?P<kept>[^{}]*)\}\}")

MARKDOWN = (
    rule("![", r"!\[[^\[\]]*\]\([^()]*\)"),
    rule("`", r"\{math\}`(?P<kept>[^`]+)`", "$", "$"),
    rule("`", r"\{[a-z:]+\}(?=`)"),
    rule("put", r"^\*\*(?P<kept>(?:In|Out)puts?)\*\*(?! ?:)", after=":"),
    _CODE,
    _QUOTES,
    _STARS,
    _UNDERSCORES,
    _STARS,
    _WIKI_LINK,
    _LINK,
    _TEMPLATE,
    rule("{{", r"\{\{[!?]?(?P<kept>[\w .-]+)\}\}"),
)
SPEC_MARKDOWN = (rule("{", r"(?<![^\s(])\{(?P<kept>[A-Za-z][^{}]*)\}"),)
MEDIAWIKI = (
    rule("<ref", r"<ref\b[^<>]*(?:/>|>.{0,2000}?</ref>)"),
    rule("<math", r"<math[^<>]*>(?P<kept>.*?)</math>", "$", "$"),
    _QUOTES,
    _QUOTES,
    _WIKI_LINK,
    rule("[http", r"\[https?:\S+ (?P<kept>[^\[\]]+)\]"),
    _TEMPLATE,
)
RESTRUCTURED = (
    rule(":math:", r":math:`(?P<kept>[^`]+)`", "$", "$"),
    rule(":`", r":[\w:]+:`(?P<kept>[^`<]+)(?:<[^`]*)?`"),
    _CODE,
    _STARS,
)
BIKESHED = (
    rule("[=", r"\[=(?:[^=|]*\||[^=|]*/)?(?P<kept>[^=]+)=\]"),
    rule("<{", r"<\{(?:[^{}/]*/)?(?P<kept>[\w-]+)\}>", '"', '"'),
    rule("[$", r"\[\$(?:[^$|]*\|)?(?P<kept>[^$]+)\$\]"),
    rule("{{", r"\{\{(?:[^{}|]*\||[^{}|]*/)?(?P<kept>[^{}!]+)(?:!![^{}]*)?\}\}"),
    rule("|", r"(?<![\w|])\|(?P<kept>[^\W\d](?:[\w -]{0,50}\w)?)(?::[^|]{1,60})?\|(?!\w)", is_name=True),
    rule("[[", r"(?<![\w.\\])\[\[[!?#]?(?:[A-Z][A-Z\d-]+|#)[^\[\]]*\]\]"),
    rule("[[", r"\\?\[\[(?P<kept>\w+)\]\]"),
    rule("! ", r"(?<!\S)[?!] (?=\w)"),
    rule("? ", r"(?<!\S)[?!] (?=\w)"),
    _CODE,
    _STARS,
)
ECMARKUP = (
    rule("[[", r"\[\[(?P<kept>\w+)\]\]"),
    rule("_", r"(?<![^\W_])_(?P<kept>[^\W_]+)_(?![^\W_])"),
    rule("*", r"\*(?P<kept>[^\s*][^*]*)\*"),
    rule("~", r"~(?P<kept>[\w -]+)~", '"', '"'),
    rule("%", r"%(?P<kept>[\w.]+)%"),
    rule(" ", r"(?<![^\s(])[?!] (?=\w)"),
    rule("-concatenation", r"\b(?:list|string)-(?P<kept>concatenation)"),
    rule("«", r"«\s*", "["),
    rule("»", r"\s?»", "]"),
    _CODE,
)
_SCRIPTS = {"<sub>": "_{", "</sub>": "}", "<sup>": "^{", "</sup>": "}"}
_TAG = re.compile(
    r"</?(?:su[bp]|[abiups]|br|strong|em|code|tt|var|span|kbd|font|div|math|samp|small|center|ins|nowiki|dfn)"
    r"(?: +[\w-]+=[^<>]*)? ?/?>|<!--.*?-->"
)
_ENTITY = re.compile(r"&(?:[a-zA-Z][a-zA-Z0-9]{1,20}|#[0-9]{1,6}|#[xX][0-9a-fA-F]{1,5});")
_ESCAPE = re.compile(_MATHS + r"|\\[-*_\[\]#.!<>|+`]|\\$")
_BREAK = re.compile(r"<br ?/?>(?=\s*\S)|(?:<br ?/?>|(?<!\\)\\)\s*$")


def strip_inline(line: Text, rules: Sequence[Rule]) -> Text:
    for each in rules if len(line) <= MAX_LINE_CHARACTERS else ():
        line = each.apply(line)
    return line


def strip_light_markup(line: Text, rules: Sequence[Rule]) -> list[Text]:
    """A line of Markdown or the like, with any HTML in it. Two blanks end a line broken on purpose."""
    if len(line) > 10 * MAX_LINE_CHARACTERS:
        return [line]
    broken = line.replace(_BREAK, lambda match: "  " + "\n" * (match.end() < len(line)))
    parts = [strip_inline(part, rules) for part in broken.split("\n")]
    return [
        without_tags(part.replace(_ESCAPE, lambda match: match[0] if match[0][0] == "$" else match[0][1:]))
        for part in parts
    ]


def without_tags(line: Text) -> Text:
    return without_entities(line.replace(_TAG, lambda match: _SCRIPTS.get(match[0], "")))


def without_entities(text: Text) -> Text:
    return text.replace(
        _ENTITY, lambda match: html.unescape(match[0]).replace("\u2003", "\xa0\xa0").replace("\n", " ")
    )
