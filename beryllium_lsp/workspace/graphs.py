"""The control-flow graph of a source file or a listing, for programs."""

from __future__ import annotations

import difflib
import os
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from beryllium_lsp.source import language_of, read_source
from beryllium_lsp.steps.export import as_digraph
from beryllium_lsp.steps.procedures import Procedure
from beryllium_lsp.steps.text import NotText, decode
from beryllium_lsp.workspace.documents.opening import MAX_TEXT_BYTES, open_document
from beryllium_lsp.workspace.models import load_model
from beryllium_lsp.workspace.workspace import PathName, QueryError

if TYPE_CHECKING:
    import networkx


def control_flow_graph(
    path: PathName, text: str | None = None, function: str | None = None
) -> networkx.DiGraph:
    """The steps of a source file's functions or a document's listings, joined by flow and by calls.

    `text` stands for the file's content, and `function` keeps only the functions of that name. Raises
    `QueryError` when there is nothing to make a graph of.
    """
    name = os.fspath(path)
    procedures: list[Procedure] = []
    if language_of(name):
        source = read_source(_read(name) if text is None else text, name)
        procedures = [procedure for procedure in source.procedures if procedure.body]
    if not procedures:
        document = open_document(name, load_model(), text)
        procedures = [procedure for query in document.queries for procedure in query.procedures]
        if not procedures:
            raise QueryError(document.error or "no functions and no pseudo code")
    return as_digraph(named(procedures, function) if function else procedures)


def named(procedures: Sequence[Procedure], name: str) -> list[Procedure]:
    """Those called `name`, which may be `Class.method`."""
    wanted = name.replace("::", ".")
    if found := [each for each in procedures if wanted in (each.name, f"{each.scope}.{each.name}")]:
        return found
    nearest = difflib.get_close_matches(wanted, {each.name for each in procedures})
    hint = f"; did you mean {' or '.join(nearest)}?" if nearest else ""
    raise QueryError(f"no function is called '{name}'{hint}")


def _read(name: str) -> str:
    try:
        if os.path.getsize(name) > MAX_TEXT_BYTES:
            raise QueryError(f"larger than the limit of {MAX_TEXT_BYTES // 1_000_000} MB")
        return decode(Path(name).read_bytes())
    except OSError as error:
        raise QueryError((error.strerror or str(error)).lower()) from None
    except NotText as error:
        raise QueryError(str(error)) from None
