"""The procedures of a p-code document."""

from __future__ import annotations

from lsprotocol import types

from beryllium_lsp.server.markup import plain
from beryllium_lsp.server.queries import Spot, headers
from beryllium_lsp.server.state import Server


async def document_symbols(
    server: Server, params: types.DocumentSymbolParams
) -> list[types.DocumentSymbol] | list[types.SymbolInformation] | None:
    document = server.pcode(params.text_document.uri)
    if document is None:
        return None
    workspace = await server.index.opened()

    def symbol(spot: Spot) -> types.DocumentSymbol:
        procedure = spot.procedure
        return types.DocumentSymbol(
            name=plain(procedure.name or spot.query.title or "(unnamed)"),
            kind=types.SymbolKind.Function,
            detail=plain(f"({', '.join(procedure.parameters)})") if procedure.name else None,
            range=server.positions.range_of(document.lines, procedure.line, procedure.end_line),
            selection_range=server.positions.range_of(document.lines, procedure.line, procedure.line),
        )

    symbols = await server.work(lambda _: list(map(symbol, headers(document, workspace))))
    if server.capability("text_document.document_symbol.hierarchical_document_symbol_support"):
        return symbols
    return [
        types.SymbolInformation(
            location=types.Location(document.uri, each.range), name=each.name, kind=each.kind
        )
        for each in symbols
    ]
