"""Respells the Julia that the grammar rejects or misreads. Every byte keeps its offset."""

from __future__ import annotations

import re

from beryllium_lsp.source.parsing import blank

# The grammar takes no blank before the colon of a range, and is older than fields that are `const`.
_SPACED_RANGE = re.compile(rb"(?m)^([^?\n#\"]*[\w)\]]) :(?= )")
_NEWER_SYNTAX = re.compile(
    rb"(?m)^[ \t]+(?:const|@atomic) (?=[\w!]+ *(?:::[^=\n]*)?(?:#.*)?$)|^(?:import|using) \.+[@\w].*[^,:\n]$"
)


# It ends the test of `if a-b < c` at `a`. So it is shown `|`, which binds alike but is never a sign.
_HEADER = re.compile(rb"\b(?:if|elseif|while|for) [^\n#]*+")
_SUM = re.compile(rb"(?<=[\w)\]'\x80-\xff])(?<!\de)(?<!\.e)(?:[-+](?![-+=>])| [-+] )")


def without_signs_in_headers(source: bytes) -> bytes:
    return _HEADER.sub(lambda header: _SUM.sub(lambda sign: b"|".center(len(sign[0])), header[0]), source)


def without_rare_syntax(source: bytes) -> bytes:
    def tightened(match: re.Match[bytes]) -> bytes:
        is_choice = b"?" in source[max(0, match.start() - 300) : match.start()].rstrip().rpartition(b"\n")[2]
        return match[0] if is_choice else match[1] + b": "

    source = _NEWER_SYNTAX.sub(lambda match: blank(match[0]), _SPACED_RANGE.sub(tightened, source))
    return without_signs_in_headers(source)
