"""Keeps documents, diagnostics and the index in step with the editor."""

from __future__ import annotations

from dataclasses import replace

from lsprotocol import types

from beryllium_lsp.server.documents import TextDocument, well_formed
from beryllium_lsp.server.features import diagnostics
from beryllium_lsp.server.state import Server
from beryllium_lsp.server.uris import path_of


def did_open(server: Server, params: types.DidOpenTextDocumentParams) -> None:
    item = params.text_document
    _store(server, TextDocument(item.uri, well_formed(item.text), item.language_id, item.version))


def did_change(server: Server, params: types.DidChangeTextDocumentParams) -> None:
    if document := server.documents.get(params.text_document.uri):
        for change in params.content_changes:
            document = document.changed(change, params.text_document.version, server.positions)
        _store(server, document)


def did_save(server: Server, params: types.DidSaveTextDocumentParams) -> None:
    document = server.documents.get(params.text_document.uri)
    if document and params.text is not None:
        _store(server, replace(document, text=well_formed(params.text)))
    _touch(server, params.text_document.uri)


def did_close(server: Server, params: types.DidCloseTextDocumentParams) -> None:
    document = server.documents.remove(params.text_document.uri)
    if document is None:
        return
    if document.is_pcode:
        diagnostics.clear(server, document)
    elif file := document.file:
        server.index.set_buffer(file, None)


def did_change_files(server: Server, params: types.DidChangeWatchedFilesParams) -> None:
    """We watch the disk ourselves, but an editor that volunteers its events may be quicker."""
    for change in params.changes:
        _touch(server, change.uri)


def _store(server: Server, document: TextDocument) -> None:
    server.documents.put(document)
    if document.is_pcode:
        server.spawn(diagnostics.publish(server, document))
    elif not document.is_prose and (file := document.file):
        server.index.set_buffer(file, document.text)


def _touch(server: Server, uri: str) -> None:
    if path := path_of(uri):
        server.index.touch(path)
