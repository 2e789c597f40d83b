"""Procedures as columns of numbers: the form in which they are stored and compared."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from beryllium_lsp.features.schema import ROWS, Column, Table

Array: TypeAlias = NDArray[Any]


class Tables:
    """Some procedures, in the columns that `schema` declares."""

    def __init__(self, columns: Mapping[Column, Array]) -> None:
        self.columns = dict(columns)
        self._starts: dict[Table, Array] = {}

    def __len__(self) -> int:
        return len(self.columns[Column.PROCEDURE_LINE])

    def __getitem__(self, name: Column) -> Array:
        return self.columns[name]

    def starts(self, table: Table) -> Array:
        """The first row of each procedure in a table, and then the number of rows."""
        if table not in self._starts:
            starts = np.zeros(len(self) + 1, np.int64)
            np.cumsum(self[ROWS[table]], out=starts[1:])
            self._starts[table] = starts
        return self._starts[table]

    def owners(self, table: Table) -> Array:
        """The procedure of each row of a table."""
        return np.arange(len(self), dtype=np.int32).repeat(self[ROWS[table]])

    def rows(self, column: Column, procedure: int) -> Array:
        """One procedure's rows of a column."""
        start, end = self.starts(column.table)[procedure : procedure + 2].tolist()
        return self[column][start:end]

    def symbol(self, procedure: int) -> str:
        return self.rows(Column.SYMBOL_BYTE, procedure).tobytes().decode(errors="replace")

    def take(self, procedures: Array, tables: Collection[Table] | None = None) -> Tables:
        """A copy of some procedures, in the given order, with all tables or only the named ones."""
        rows: dict[Table, Array] = {"procedure": procedures}
        columns = {}
        for name, column in self.columns.items():
            table = name.table
            if table not in rows:
                if tables is not None and table not in tables:
                    continue
                starts = self.starts(table)
                rows[table] = spans(starts[procedures], starts[procedures + 1])
            columns[name] = column.take(rows[table], axis=0)
        return Tables(columns)


def join(parts: Sequence[Tables]) -> Tables:
    """The procedures of one or more tables, one after another."""
    if len(parts) == 1:
        return parts[0]
    return Tables({name: np.concatenate([part[name] for part in parts]) for name in parts[0].columns})


def distinct(values: Array) -> Array:
    """As `np.unique`, which is several times slower and imports `numpy.ma`."""
    values = np.sort(values)
    is_first = np.ones(len(values), bool)
    np.not_equal(values[1:], values[:-1], out=is_first[1:])
    kept: Array = values[is_first]
    return kept


def spans(starts: Array, ends: Array) -> Array:
    """`range(start, end)` for each pair, joined."""
    lengths = ends - starts
    positions: Array = (ends - lengths.cumsum()).repeat(lengths)
    positions += np.arange(len(positions))
    return positions
