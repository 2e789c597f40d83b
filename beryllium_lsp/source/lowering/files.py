"""Lowers one whole file."""

from __future__ import annotations

import time

from beryllium_lsp.source.dialect import Dialect
from beryllium_lsp.source.lowering.state import Collected, Lowering
from beryllium_lsp.source.parsing import PARSE_SECONDS
from beryllium_lsp.steps.procedures import Diagnostic, Procedure, SourceFile


def lower_file(dialect: Dialect[Lowering], source: bytes, is_snippet: bool = False) -> SourceFile:
    found = Collected(deadline=time.thread_time() + PARSE_SECONDS)
    lo = Lowering(dialect, source, found)
    root = lo.parse()
    if root is None:
        message = f"parsing took more than {PARSE_SECONDS:g} seconds"
        return SourceFile(dialect.name, (), (), [Diagnostic(message, 1, severity="error")])
    lo.statements(root)
    if lo.out and dialect.has_scripts:
        found.procedures.append(Procedure("", lo.out[0].line, max(step.end_line for step in lo.out), lo.out))
    lo.note_errors(root)
    if dialect.recover and not is_snippet:
        dialect.recover(lo, root)
    found.procedures.sort(key=lambda procedure: (procedure.line, -procedure.end_line))
    diagnostics = [Diagnostic(message, line) for line, message in sorted(found.losses)]
    return SourceFile(dialect.name, found.procedures, found.imports, diagnostics)
