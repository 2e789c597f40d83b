"""The entry points: a file or a snippet to procedures."""

from __future__ import annotations

import textwrap
from dataclasses import replace
from typing import TYPE_CHECKING

from beryllium_lsp.source.dialect import WRAPPER, Dialect
from beryllium_lsp.source.languages import LANGUAGES, dialect_of, language_of
from beryllium_lsp.steps.procedures import Diagnostic, Procedure, SourceFile
from beryllium_lsp.steps.text import unify_line_ends

if TYPE_CHECKING:
    from beryllium_lsp.source.lowering.state import Lowering


def read_source(text: str, path: str) -> SourceFile:
    """The procedures of a file, in order of their lines, with steps as written. Never raises."""
    language = language_of(path)
    if language is None:
        return SourceFile("", (), (), [Diagnostic("not a supported language", 1, severity="error")])
    dialect, source = dialect_of(language), _encode(text)
    return _lower((dialect.refine and dialect.refine(path, source)) or dialect, source)


def read_snippet(text: str, language: str | None = None) -> SourceFile | None:
    """Loose statements or functions; None when they hold no step.

    With no language, the first in which they parse cleanly is taken. In a given language, the reading with
    the fewest syntax errors is.
    """
    if language is not None and language not in LANGUAGES:
        return None
    text = textwrap.dedent(_encode(text).decode())
    flawed = []
    for name in [language] if language else LANGUAGES:
        dialect = dialect_of(name)
        for before, after in dialect.wrappers:
            file = _lower(dialect, _encode(f"{before}{text}\n{after}"), is_snippet=True)
            procedures = [_unwrapped(procedure) for procedure in file.procedures if procedure.body]
            if procedures:
                file = replace(file, procedures=procedures)
                if not file.diagnostics:
                    return file
                flawed.append(file)
    return min(flawed, key=lambda file: len(file.diagnostics), default=None) if language else None


def _encode(text: str) -> bytes:
    # A zero byte ends some lexers early, and code pasted from a web page has no-break spaces.
    plain = unify_line_ends(text).removeprefix("\ufeff").replace("\0", " ").replace("\xa0", " ")
    return plain.encode(errors="replace")


def _lower(dialect: Dialect[Lowering], source: bytes, is_snippet: bool = False) -> SourceFile:
    from beryllium_lsp.source.lowering.files import lower_file  # imports tree-sitter

    try:
        return lower_file(dialect, source, is_snippet)
    except Exception as error:  # a tree that no handler foresaw must cost only its own file
        message = f"could not be read as {dialect.name}: {type(error).__name__}: {error}"
        return SourceFile(dialect.name, (), (), [Diagnostic(message, 1, severity="error")])


def _unwrapped(procedure: Procedure) -> Procedure:
    if procedure.scope == WRAPPER:
        procedure = replace(procedure, scope="")
    if procedure.name == WRAPPER:
        return Procedure("", procedure.body[0].line, max(s.end_line for s in procedure.body), procedure.body)
    return procedure
