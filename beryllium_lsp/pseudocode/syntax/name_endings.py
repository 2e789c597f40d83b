"""Where a name ends: `EXTRACT-MIN` and `make_set` are one name each, `n-length(s)` and `a_ij` are not."""

from __future__ import annotations

import re
from string import ascii_uppercase

from beryllium_lsp.pseudocode.vocabulary import vocabulary

_OPERAND = re.compile(r" (?:[({\[|‖∑]|\w[(\[_])")
_VERBS = vocabulary("""add build check compute create decrease del delete extract find get has increase init
    initialize insert is make merge new pop push remove rotate set sift sort update""")
_QUALIFIERS = vocabulary("best cur curr delta first is last max min new next num old prev sum temp tmp total")
_SHORT_WORDS = vocabulary("at by hi id in is lb lo no of ok on to ub up")
_COMPOUNDS = vocabulary("in-degree out-degree min-heap max-heap min-priority max-priority")


def is_hyphenated_name(name: str, before: str, after: str) -> bool:
    first, *rest = parts = name.split("-")
    if name.lower() in _COMPOUNDS or first.lower() in ("non", "end", "else"):
        return first.lower() == "non" or name.lower() in _COMPOUNDS
    if max(map(len, parts)) < 3:
        return False
    if not after.lstrip(" $").startswith("("):
        if (
            name.isupper()
            and len(first) > 2
            and all(part not in ("1", "2") and part not in ascii_uppercase for part in rest)
        ):
            return True  # UTF-8
        return all(len(part) > 1 and part[0].isupper() for part in parts)
    if first[0].isupper() and rest[-1][0].isupper():
        return True
    starts_line = before.strip(" $").lower() in ("", "function", "procedure", "algorithm", "call", "def")
    return first.lower() in _VERBS or starts_line or (len(rest) > 1 and min(map(len, parts)) > 1)


def subscript_start(name: str, after: str) -> int:
    """The offset of the underscore that starts a subscript, or 0 in a plain name."""
    base, _, script = name.partition("_")
    if not base or not script or "_" in script:
        return 0
    is_applied = base in ("min", "max") and len(script.rstrip("'")) == 1 and _OPERAND.match(after)
    is_scaled = len(base) == 2 and not base[0].isascii() and base[1].isascii() and is_index(script)  # `αg_t`
    if is_applied or is_scaled:
        return len(base)
    if base in ("Σ", "Π", "argmin", "argmax", "log") or (
        sum(map(str.isalnum, base)) == 1 and is_index(script)
    ):
        return len(base)
    return len(base) if script in tuple("ijkuv") and base.lower() not in _QUALIFIERS else 0


def is_index(script: str) -> bool:
    """Whether a subscript lists positions (`ij`, `0`) or continues the name (`max`)."""
    script = script.rstrip("'")
    if script.isdigit() or len(script) == 1:
        return True
    return (len(script) == 2 and not script.isupper() and script.lower() not in _SHORT_WORDS) or set(
        script
    ) <= set("ijkl")
