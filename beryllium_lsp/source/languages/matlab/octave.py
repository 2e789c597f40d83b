"""Shows Octave's extensions to MATLAB's grammar. Bytes keep their offsets, so handlers see the original.

Octave                 The grammar sees
x += 1                 x  = 1
x++                    x.'
a = b = 1, (a = 1)     a = b < 1, (a < 1)
do ... until t         try ... end, +t
[a, b](i)              [a, b]
"""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from beryllium_lsp.source.parsing import blank

_TOKEN = re.compile(
    rb"(?P<comment>^[ \t]*+[%#]\{[ \t]*+\n.*?(?:^[ \t]*+[%#]\}[ \t]*+$|\Z)|[%#][^\n]*+)"
    rb"|(?P<continuation>(?:\.\.\.[^\n]*+|\\[ \t]*+)\n)"
    rb"""|(?P<string>(?<![\w)\]}.'"])'(?:[^'\n]|'')*+'|"(?:[^"\\\n]|""|\\.)*+"(?!")|"[^"\n]*+")"""
    rb"|(?<![\w.])(?P<do>do[ \t]*+(?:[%#][^\n]*+)?\n)"
    rb"|(?<![\w.])(?P<word>end_?[a-z_]++|unwind_protect\w*+|until|(?:par)?for|function|classdef|methods|properties"
    rb"|(?:persistent|global)(?= +\w+ *=))\b(?! *=[^=])"
    rb"|(?P<comparison>[<>=~]=)|(?P<assignment>(?:\.?(?:[-+*/^|&]|\*\*))?=)"
    rb"|(?P<after>(?<=[\w)}]) ?(?:\+\+|--)(?= *(?:[;,)\]}\n%#<>=!~*/&|]|\Z)))"
    rb"|!=?|\*\*|[\n;,()\[\]{}]",
    re.MULTILINE | re.DOTALL,
)
_BLOCKS = b"if for parfor while switch function classdef methods properties events enumeration arguments"
_SPELLINGS = {
    **{b"end" + block: b"end" for block in (*_BLOCKS.split(), b"_try_catch", b"_unwind_protect")},
    b"unwind_protect": b"try",
    b"unwind_protect_cleanup": b"",
    b"until": b"end,+",
    b"persistent": b"",
    b"global": b"",
    b"!": b"~",
    b"!=": b"~=",
    b"**": b"^",
}
_HAS_OWN_EQUALS = frozenset({b"for", b"parfor", b"classdef", b"methods", b"properties"})
_STATEMENT = re.compile(rb"[ \t]*(?:function|end\w*|if|for|while)\b")
GROUP = rb"\((?:[^()\n]|\((?:[^()\n]|\([^()\n]*+\))*+\))*+\)"
_INDEXED_VALUE = re.compile(rb"((?:[\]']|(?<![\w@})])(?<![\w@] )%b))((?:%b)++)" % (GROUP, GROUP))
_FUNCTION_HEAD = re.compile(rb"^([ \t]*function\b[^(\n]*+\()(.*)", re.MULTILINE)
_FIELD_LOOP = re.compile(rb"(\bfor *\(? *)\[( *\w+)[ ,]+\w+ *\]")  # for [value, key] = structure
_DEFAULT = re.compile(rb"<(?:[^,()\[\]]|\[[^\]]*\]|%b)*" % GROUP)


@dataclass(slots=True)
class _Statement:
    brackets: list[bytes] = field(default_factory=list)
    keyword: bytes = b""
    has_assigned: bool = False


def as_matlab(source: bytes) -> bytes:
    statement = _Statement()

    def respelled(token: re.Match[bytes]) -> bytes:
        nonlocal statement
        text, brackets = token[0], statement.brackets
        match token.lastgroup:
            case "comment":
                return blank(text)
            case "continuation":
                return b" " * len(text)
            case "string":
                return text[:1] + b"_" * (len(text) - 2) + text[:1]
            case "do":
                return b"try".ljust(len(text))
            case "after":
                return b".'".ljust(len(text))
            case "word":
                statement.keyword = text
            case "assignment":
                if statement.keyword in _HAS_OWN_EQUALS:
                    return b"=".rjust(len(text))
                is_value = brackets or statement.has_assigned
                statement.has_assigned |= not brackets
                return (b"<" if is_value else b"=").rjust(len(text))
        if text in b"([{":
            brackets.append(text)
        elif text in b")]}":
            del brackets[-1:]
        elif text == b"\n" and brackets[-1:] == [b"("] and not _STATEMENT.match(source, token.end()):
            return b" "  # Octave goes on until the parenthesis is closed
        elif text in b"\n;," and (not brackets or (text == b"\n" and _STATEMENT.match(source, token.end()))):
            statement = _Statement()
        return _SPELLINGS.get(text, text).ljust(len(text))

    shown = _INDEXED_VALUE.sub(lambda match: match[1] + blank(match[2]), _TOKEN.sub(respelled, source))
    shown = _FIELD_LOOP.sub(lambda loop: (loop[1] + b" " + loop[2]).ljust(len(loop[0])), shown)
    return _FUNCTION_HEAD.sub(_without_defaults, shown) + b"\n"


def _without_defaults(head: re.Match[bytes]) -> bytes:
    return head[1] + _DEFAULT.sub(lambda default: blank(default[0]), head[2])
