"""What a macro means when its definition is out of sight, judged by its name and by how a listing uses it."""

from __future__ import annotations

import re
from collections import defaultdict

_USE = re.compile(
    r"\\([a-zA-Z]+)\{\$?((?:[^{}]|\{[^{}]{0,60}\}){0,80}?)\$?\}(?!\{)[ $]*(\(|\\gets|\\leftarrow|:?=(?!=))?"
)
_STYLE_NAME = re.compile(
    r"(?i)(?:var|id|con|const|num|fun|fn|kw|mat|vec|tensor|ten|rv|set|str|li|vb|bs|mb|code)[a-z]?"
    r"|(?:math|text|bold|vec|matr|var|const|func|key|pseudo|color|emph|highlight)[a-z]*|[a-z]*(?:font|sty|style|name)"
    r"|red|blue|green|gr[ae]y|orange|purple|new|changed?|added|revised?"
)
_KEYWORD_OR_NUMBER = re.compile(r"(?i)return|to|downto|and|or|not|break|continue|true|false|in|each|null|nil")
ASSIGNS = re.compile(r"(?i)(?:let|set|assign|gets)[a-z]{0,5}")
_LAYOUT = re.compile(
    r"label[A-Z]\w*|\w*(?:footnote|spacing)|(?:single|double|onehalf)space|Set(?:Al|Kw|Ind|Nl|Side|Fill)\w+"
)
DEFINES_PROCEDURE = re.compile(r"\w+(?:Function|Procedure)")
TRANSPOSES = re.compile(r"T|tp|trp|tran|trans|\w*[tT]ranspose\w*")
DECLARES = re.compile(r"[A-Za-z]*?(Input|Output|INPUT|OUTPUT|Param(?:eter)?|Data(?=X))s?X*")


def styles_in(source: str) -> set[str]:
    """The macros with one argument that only dress it, where others apply a function to it."""
    styles = set()
    assigned: defaultdict[str, set[str]] = defaultdict(set)
    for name, content, following in _USE.findall(source):
        if (
            _STYLE_NAME.fullmatch(name)
            or _KEYWORD_OR_NUMBER.fullmatch(content)
            or (following == "(" and content.isalpha())
        ):
            styles.add(name)
        elif following:
            assigned[name].add(content)
    return styles | {name for name, contents in assigned.items() if len(contents) > 1}


def is_style(name: str) -> bool:
    return bool(_STYLE_NAME.fullmatch(name))


def is_layout(name: str) -> bool:
    """Whether a macro, with its arguments, adds nothing to the steps."""
    return bool(_LAYOUT.fullmatch(name))
