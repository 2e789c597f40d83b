"""One file's tables as a single block of bytes, on their way from a worker into a segment.

As dozens of tiny arrays they would take three times the memory, and longer to send than to index.
"""

from __future__ import annotations

import json
from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from beryllium_lsp.features.schema import Column
from beryllium_lsp.features.tables import Tables


class Packed(NamedTuple):
    layout: str  # each column's name, type and shape of a row, the same for every file
    starts: Sequence[int]  # of each column, and then the length
    data: bytes


def pack(tables: Tables) -> Packed:
    return pack_files(tables, [len(tables)])[0]


def pack_files(tables: Tables, procedures: Sequence[int]) -> list[Packed]:
    """Cut the tables of several files apart, given the number of procedures in each."""
    layout = json.dumps([(name, each.dtype.str, each.shape[1:]) for name, each in tables.columns.items()])
    firsts = [0, *accumulate(procedures)]
    cut_columns = []
    for name, column in tables.columns.items():
        table = name.table
        starts = firsts if table == "procedure" else tables.starts(table)[firsts].tolist()
        cut_columns.append([column[start:end].tobytes() for start, end in pairwise(starts)])
    return [
        Packed(layout, [0, *accumulate(map(len, blocks))], b"".join(blocks))
        for blocks in zip(*cut_columns, strict=True)
    ]


def unpack(files: Sequence[Packed]) -> Tables:
    """The procedures of one or more files, one after another."""
    (layout,) = {file.layout for file in files}
    blocks = [(memoryview(file.data), file.starts) for file in files]
    columns = {}
    for number, (name, dtype, row_shape) in enumerate(json.loads(layout)):
        data = b"".join([block[starts[number] : starts[number + 1]] for block, starts in blocks])
        columns[Column.stored_as(name)] = np.frombuffer(data, dtype).reshape(-1, *row_shape)
    return Tables(columns)
