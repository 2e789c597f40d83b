"""The callees and callers of a procedure."""

from __future__ import annotations

from collections.abc import Container, Iterator, Sequence

import numpy as np

from beryllium_lsp.features.schema import Column
from beryllium_lsp.index.calls.definitions import Definition
from beryllium_lsp.index.calls.resolution import Resolver
from beryllium_lsp.index.view import View

_COLUMNS = (Column.CALL_STEP, Column.CALL_NAME_HASH, Column.CALL_RECEIVER_HASH, Column.CALL_ARITY)


class CallGraph:
    """A call is in the graph when exactly one procedure fits it. It returns to the step that made it."""

    def __init__(self, views: Sequence[View]) -> None:
        self._resolver = Resolver(views)
        self._callees: dict[int, list[tuple[int, int]]] = {}
        self._callers: dict[int, list[tuple[int, int]]] = {}

    def callees(self, procedure: int) -> Sequence[tuple[int, int]]:
        """Pairs of a step of the procedure and a procedure that the step calls."""
        procedure = int(procedure)
        if procedure not in self._callees:
            caller = self._resolver.definitions.of(procedure)
            found = [(step, self._resolver.resolve(caller, *call)) for step, *call in _calls_of(caller)]
            self._callees[procedure] = list(dict.fromkeys((step, to) for step, to in found if to is not None))
        return self._callees[procedure]

    def callees_named(self, procedure: int, names: Container[int]) -> set[int]:
        """The callees whose own names have one of these hashes, at the cost of resolving only those calls."""
        caller = self._resolver.definitions.of(procedure)
        imports = caller.file.imports.by_local_name
        found = {
            self._resolver.resolve(caller, name, receiver, arity)
            for _, name, receiver, arity in _calls_of(caller)
            if name in names or (name in imports and imports[name].name in names)
        }
        return {callee for callee in found if callee is not None}

    def callers(self, procedure: int) -> Sequence[tuple[int, int]]:
        """Pairs of a live procedure and its step that calls this one by its own name, not by an alias."""
        procedure = int(procedure)
        if procedure not in self._callers:
            definitions = self._resolver.definitions
            name = definitions.of(procedure).name
            found = []
            for view in definitions.views:
                rows = np.flatnonzero(view.tables[Column.CALL_NAME_HASH] == name)
                owners = view.tables.starts("call").searchsorted(rows, "right") - 1
                is_live = view.live[owners]
                columns = (view.tables[column][rows[is_live]].tolist() for column in _COLUMNS)
                for caller, step, *call in zip(
                    (owners[is_live] + view.first).tolist(), *columns, strict=True
                ):
                    if self._resolver.resolve(definitions.of(caller), *call) == procedure:
                        found.append((caller, step))
            self._callers[procedure] = list(dict.fromkeys(found))
        return self._callers[procedure]


def _calls_of(caller: Definition) -> Iterator[tuple[int, ...]]:
    view = caller.file.view
    return zip(
        *(view.tables.rows(column, caller.id - view.first).tolist() for column in _COLUMNS), strict=True
    )
