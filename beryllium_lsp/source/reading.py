"""The entry points: a file or a snippet to procedures."""

from __future__ import annotations

import textwrap
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING

from beryllium_lsp.source import notebooks
from beryllium_lsp.source.dialect import WRAPPER, Dialect
from beryllium_lsp.source.languages import GUESSED, HEAD_BYTES, LANGUAGES, NOTEBOOK, dialect_of, language_of
from beryllium_lsp.steps.procedures import Diagnostic, Import, Procedure, SourceFile
from beryllium_lsp.steps.text import split_lines, unify_line_ends

if TYPE_CHECKING:
    from beryllium_lsp.source.lowering.state import Lowering


def read_source(text: str, path: str) -> SourceFile:
    """The procedures of a file, in order of their lines, with steps as written. Never raises."""
    language = language_of(path, _encode(text[:HEAD_BYTES]))
    if language == NOTEBOOK:
        return _read_notebook(text)
    if language is None:
        return _unread("not a supported language")
    dialect, source = dialect_of(language), _encode(text)
    return _lower((dialect.refine and dialect.refine(path, source)) or dialect, source)


def lines_of(text: str, path: str) -> list[str]:
    """The lines that a file's procedures refer to. Those of a notebook are its cells, as one script."""
    if language_of(path) == NOTEBOOK:
        with suppress(notebooks.NotANotebook):
            return notebooks.as_script(text).lines
    return split_lines(text)


def _read_notebook(text: str) -> SourceFile:
    try:
        language, lines = notebooks.as_script(text)
    except notebooks.NotANotebook as error:
        return _unread(str(error))
    dialect = dialect_of(language)
    procedures: list[Procedure] = []
    imports: list[Import] = []
    diagnostics: list[Diagnostic] = []
    # Cells are run one by one, so a mistake in one is nothing to the next.
    for first_line, code in notebooks.code_cells(lines):
        is_cython = language == "python" and notebooks.CYTHON_MAGIC.search(code)
        cell = _lower(dialect_of("cython") if is_cython else dialect, _encode(code), first_line=first_line)
        procedures += cell.procedures
        imports += cell.imports
        diagnostics += cell.diagnostics
    return SourceFile(language, procedures, imports, diagnostics)


def _unread(reason: str) -> SourceFile:
    return SourceFile("", (), (), [Diagnostic(reason, 1, severity="error")])


def read_snippet(text: str, language: str | None = None) -> SourceFile | None:
    """Loose statements or functions; None when they hold no step.

    With no language, the first in which they parse cleanly is taken. In a given language, the reading with
    the fewest syntax errors is.
    """
    if language is not None and language not in LANGUAGES:
        return None
    text = textwrap.dedent(_encode(text).decode())
    flawed = []
    for name in [language] if language else GUESSED:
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


def _lower(
    dialect: Dialect[Lowering], source: bytes, is_snippet: bool = False, first_line: int = 1
) -> SourceFile:
    from beryllium_lsp.source.lowering.files import lower_file  # imports tree-sitter

    try:
        return lower_file(dialect, source, is_snippet, first_line)
    except Exception as error:  # a tree that no handler foresaw must cost only its own file
        message = f"could not be read as {dialect.name}: {type(error).__name__}: {error}"
        return SourceFile(dialect.name, (), (), [Diagnostic(message, first_line, severity="error")])


def _unwrapped(procedure: Procedure) -> Procedure:
    if procedure.scope == WRAPPER:
        procedure = replace(procedure, scope="")
    if procedure.name == WRAPPER:
        return Procedure("", procedure.body[0].line, max(s.end_line for s in procedure.body), procedure.body)
    return procedure
