"""The directives of reStructuredText and MyST. A fence is the directive `code`."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence

from beryllium_lsp.pseudocode.containers import latex, typst
from beryllium_lsp.pseudocode.containers.latex.macros import Macros
from beryllium_lsp.pseudocode.containers.outline import Block, Kind, block_of
from beryllium_lsp.pseudocode.text import Text
from beryllium_lsp.pseudocode.vocabulary import vocabulary

_CODE = vocabulary("code code-block sourcecode parsed-literal code-cell pcode pseudocode raw")
_SILENT = vocabulary("figure image toctree index list-table csv-table include literalinclude bibliography")
_OPTION = re.compile(r"\s*:([\w-]+):(?: +(.*))?$")


def directive_blocks(
    name: str,
    argument: str,
    body: Sequence[Text],
    macros: Macros,
    read: Callable[[Sequence[Text]], list[Block]],
) -> list[Block]:
    """`read` reads the markup that the directive stands in."""
    options: dict[str, str] = {}
    while body and len(options) < 20 and (option := _OPTION.match(body[0].chars)):
        options[option[1]], body = option[2] or "", body[1:]
    if name in _SILENT or not any(line.chars.strip() for line in body):
        return []
    if name == "math" or (name, argument) == ("code", "math"):
        return [latex.display_block(body, macros)]
    if name in _CODE:
        code = block_of(Kind.CODE, body)
        code.language, code.caption = (
            argument.lower() or "python" * (name == "code-cell"),
            options.get("caption", ""),
        )
        return latex.algorithms_in(body, macros) or typst.algorithms_in(body) or [code]
    parts = read(body)
    is_called_so = name == "admonition" and argument.lower().startswith("algorithm")
    if parts and (name.endswith("algorithm") or is_called_so):
        return [Block(Kind.ALGORITHM, [], parts[0].line, parts[-1].end_line, caption=argument, parts=parts)]
    return parts
