"""From the content of files to their rows.

Each stage runs over a whole batch of files before the next starts, which keeps its code and tables in the
processor's caches and spreads numpy's cost per call.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from beryllium_lsp.features.describe import FileFlows, describe_files, flows_of
from beryllium_lsp.features.model import Model
from beryllium_lsp.index import omissions
from beryllium_lsp.index.discovery.disk import HEAD_BYTES
from beryllium_lsp.index.discovery.other_languages import other_language_of
from beryllium_lsp.index.files import FileRecord, FileRows, Source, encode_imports
from beryllium_lsp.index.omissions import Omission
from beryllium_lsp.index.packing import pack_files
from beryllium_lsp.index.reading.content import objection
from beryllium_lsp.source import language_of, lines_of, read_source
from beryllium_lsp.steps.display import counted
from beryllium_lsp.steps.procedures import Diagnostic, Procedure
from beryllium_lsp.steps.text import NotText, decode


class _Read(NamedTuple):
    record: FileRecord
    procedures: Sequence[Procedure] = ()
    lines: Sequence[str] = ()


def rows_of_files(files: Sequence[Source], model: Model) -> list[FileRows]:
    """The rows for each path and content. Never raises: whatever goes wrong costs only its own file."""
    try:
        return _rows_of([_read_bytes(*file) for file in files], model)
    except Exception as error:
        if len(files) == 1:
            return [FileRows(FileRecord(files[0][0], skipped=f"a fault in Beryllium: {error!r:.200}"))]
    return [rows for file in files for rows in rows_of_files([file], model)]


def rows_of_text(text: str, path: str, model: Model) -> FileRows:
    return _rows_of([_read_text(text, path)], model)[0]


def _read_bytes(path: str, data: bytes, is_included: bool = False) -> _Read:
    try:
        return _read_text(decode(data), path, is_included)
    except NotText as error:
        return _omitted(path, Omission(omissions.BINARY, str(error)))


def _read_text(text: str, path: str, is_included: bool = False) -> _Read:
    head = text[:HEAD_BYTES].encode(errors="replace")
    if not language_of(path, head):  # its name alone had promised otherwise
        return _omitted(path, Omission(other_language_of(path, head)))
    lines = lines_of(text, path)
    omission = objection("\n".join(lines), lines, path)  # a notebook's pictures do not count
    if omission and not is_included:
        return _omitted(path, omission)
    source = read_source(text, path)
    if errors := [each for each in source.diagnostics if each.severity == "error" and not source.procedures]:
        return _Read(FileRecord(path, skipped=errors[0].message, is_forced=bool(omission)))
    record = FileRecord(
        path,
        source.language,
        lines=len(lines) - (lines[-1:] == [""]),
        imports=encode_imports(source.imports),
        is_forced=bool(omission),
        damage=_damage_in(source.diagnostics),
    )
    return _Read(record, source.procedures, lines)


def _omitted(path: str, omission: Omission) -> _Read:
    return _Read(FileRecord(path, skipped=omission.reason, omitted_as=omission.kind))


def _damage_in(diagnostics: Sequence[Diagnostic]) -> str:
    losses = [each for each in diagnostics if each.severity != "note"]
    if not losses:
        return ""
    more = f", and {counted(len(losses) - 1, 'more place')}" if losses[1:] else ""
    return f"line {losses[0].line}: {losses[0].message}{more}"


def _rows_of(reads: Sequence[_Read], model: Model) -> list[FileRows]:
    rows = [FileRows(read.record) for read in reads]
    files = {
        number: FileFlows(flows, read.lines, read.record.path)
        for number, read in enumerate(reads)
        if (flows := flows_of(read.procedures))
    }
    if files:
        tables = describe_files(list(files.values()), model)
        blocks = pack_files(tables, [len(file.flows) for file in files.values()])
        for (number, file), packed in zip(files.items(), blocks, strict=True):
            steps = sum(len(flow.steps) for flow in file.flows)
            rows[number] = FileRows(
                rows[number].record._replace(procedures=len(file.flows), steps=steps), packed
            )
    return rows
