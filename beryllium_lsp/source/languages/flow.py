"""JavaScript with Flow's types, which are nearly TypeScript's. It is tried where plain JavaScript fails."""

from __future__ import annotations

import re
from dataclasses import replace

from beryllium_lsp.source.languages.typescript import TSX
from beryllium_lsp.source.parsing import blank

# Only the group is blanked.
_NOT_TYPESCRIPT = re.compile(
    rb"(?:[:<|,]|=>|\btype \w+ =) *\(?(\?)(?=[\w({\[$])"  # a type that may be null
    rb"|(?:^[ \t]*|[{<] ?)([+-])(?=[\w\[]+\??[:,>])"  # variance
    rb"|\b(opaque) type\b|\) *(:? *%checks)|\bimport (typeof)\b"
    rb"|<[+-]?[A-Z]\w*(: [\w.$]+(?:<[^<>\n]*>)?)[,>=]"  # the bound of a type parameter
    rb"|(\.\.\.)\s*+\}"  # an inexact object
    rb"|(?<=[\w)\]}])(: *(?:any|mixed|[A-Z$][\w.]*(?:<[^()\n]*>)?))\)(?=[;,.:)]|$)",  # a cast
    re.MULTILINE,
)
# A declaration of types, up to the next line that starts a statement.
_TYPE_ALONE = re.compile(
    rb"^(?:export )?(?:declare |(?:opaque )?type [A-Z_$]|interface \w).*+"
    rb"(?:\n(?:[ \t|})>\]].*+|$))*+(?<![{(])",
    re.MULTILINE,
)
_ANY_TYPE = re.compile(rb"(?<=[<,] )\*(?=[,>])|(?<=<)\*(?=[,>])")


def _as_typescript(source: bytes) -> bytes:
    def respelled(match: re.Match[bytes]) -> bytes:
        start, end = (offset - match.start() for offset in match.span(match.lastindex or 0))
        return match[0][:start] + blank(match[0][start:end]) + match[0][end:]

    inexact = (
        _TYPE_ALONE.sub(lambda match: blank(match[0]), source).replace(b"{|", b" {").replace(b"|}", b"} ")
    )
    return _NOT_TYPESCRIPT.sub(respelled, _ANY_TYPE.sub(b"T", inexact))


DIALECT = replace(TSX, name="javascript", prepare=_as_typescript)
