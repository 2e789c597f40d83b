"""Lowers one whole file."""

from __future__ import annotations

import time

from beryllium_lsp.source.dialect import Dialect
from beryllium_lsp.source.lowering.damage import damage, keep_words
from beryllium_lsp.source.lowering.recovery import recover_functions
from beryllium_lsp.source.lowering.state import Collected, Lowering
from beryllium_lsp.source.parsing import PARSE_SECONDS, PARSE_SECONDS_A_MEGABYTE
from beryllium_lsp.steps.procedures import Diagnostic, Procedure, SourceFile


def lower_file(
    dialect: Dialect[Lowering], source: bytes, is_snippet: bool = False, first_line: int = 1
) -> SourceFile:
    seconds = PARSE_SECONDS + PARSE_SECONDS_A_MEGABYTE * (len(source) // 1_000_000)
    found = Collected(deadline=time.thread_time() + seconds)
    lo = Lowering(dialect, source, found, first_line)
    root = lo.parse()
    if root is not None and root.has_error and dialect.fallback and not is_snippet:
        other = Lowering(dialect.fallback(), source, found, first_line)
        other_root = other.parse()
        if other_root is not None and damage(other_root) < damage(root):
            lo, root = other, other_root
    # What follows parses parts of the file again.
    found.deadline = time.thread_time() + seconds
    if root is not None:
        lo.file(root)
        lo.note_errors(root)
    if not is_snippet:
        if dialect.recover:
            dialect.recover(lo, root)
        if root is None or root.has_error:
            recover_functions(lo, root)
    if root is None:
        message = f"parsing took more than {seconds:g} seconds"
        if not found.procedures:
            return SourceFile(dialect.name, (), (), [Diagnostic(message, first_line, severity="error")])
        found.losses.add((first_line, f"{message}, so its functions were read one by one"))
    if lo.out and dialect.has_scripts:
        found.procedures.append(Procedure("", lo.out[0].line, max(step.end_line for step in lo.out), lo.out))
    if found.losses and not is_snippet:
        keep_words(lo, root)
    found.procedures.sort(key=lambda procedure: (procedure.line, -procedure.end_line))
    diagnostics = [
        Diagnostic(message, line, severity="note" if (line, message) in found.harmless else "warning")
        for line, message in sorted(found.losses)
    ]
    return SourceFile(dialect.name, found.procedures, found.imports, diagnostics)
