"""From the arguments of `search` to requests. A bad one is reported, and costs only itself."""

from __future__ import annotations

import os
from dataclasses import dataclass, replace
from functools import cached_property

from beryllium_lsp.catalog import Catalog, UnknownAlgorithm
from beryllium_lsp.cli.arguments import similar_file
from beryllium_lsp.cli.inputs import Unreadable, choose_query, open_input, read_query, report
from beryllium_lsp.cli.terminal import Refusal
from beryllium_lsp.cli.workspaces import open_catalog
from beryllium_lsp.reporting.requests import (
    Request,
    for_entry,
    for_listing,
    for_phrase,
    looks_like_a_path,
    phrase_in,
)
from beryllium_lsp.workspace import Workspace


@dataclass(frozen=True, slots=True)
class Asked:
    name: str  # as given
    request: Request | None = None
    error: str = ""
    may_be_a_file: bool = False  # a single word, which is a mistyped file name unless the code has it

    def refused(self, cause: str) -> Asked:
        Unreadable(self.name, cause).show()
        return Asked(self.name, error=cause)


@dataclass(frozen=True)
class QueryReader:
    workspace: Workspace
    block: int | None
    line: int | None
    page: int | None

    def argument(self, given: str) -> Asked:
        try:
            if given == "-" or (os.path.lexists(given) and not os.path.isdir(given)):
                return Asked(given, self._file(given))
            return Asked(given, request := self._name(given), "", request.by_words and " " not in given)
        except Unreadable as error:
            return Asked(given).refused(error.cause)

    def algorithm(self, name: str) -> Asked:
        try:
            return Asked(name, self._form(name, for_entry(self._catalog.find(name))))
        except Unreadable as error:
            return Asked(name).refused(error.cause)
        except UnknownAlgorithm as error:
            Refusal(str(error)).show()
            return Asked(name, error=str(error))

    @cached_property
    def _catalog(self) -> Catalog:
        return open_catalog(self.workspace.settings, self.workspace.model)

    def _file(self, file: str) -> Request:
        document = open_input(file, self.workspace.model)
        if phrase := phrase_in(document.lines):
            return self._form(file, for_phrase(phrase, self._catalog))
        chosen = read_query(file, self.workspace.model, self.block, self.line, self.page, document)
        if not (self.block or self.line or self.page):
            report(file, [each for each in document.omissions if each not in chosen.query.diagnostics])
        return for_listing(chosen.query, chosen.lines)

    def _name(self, given: str) -> Request:
        """For an argument that names no file."""
        is_phrase = phrase_in([given]) and not looks_like_a_path(given) and not (self.line or self.page)
        request = for_phrase(given.strip(), self._catalog) if is_phrase else None
        if request and request.entry:
            return self._form(given, request)
        if os.path.isdir(given):
            raise Unreadable(given, "a folder, not a file of pseudo code; name the codebase with --root")
        if meant := similar_file(given):
            raise Unreadable(given, f"no such file or directory; did you mean {meant}?")
        if request is None:
            is_code = " " in given and not looks_like_a_path(given) and not phrase_in([given])
            advice = "; pseudo code goes in a file, or on standard input with -" if is_code else ""
            raise Unreadable(given, f"no such file or directory{advice}")
        return request

    def _form(self, name: str, request: Request) -> Request:
        if request.entry is None or self.block is None:
            return request
        return replace(request, forms=[choose_query(name, request.forms, self.block)])
