"""Every table and column of the index, declared once.

The table `procedure` has a row per procedure. The rows of any other table are grouped by procedure. A row
refers to others only by their position within its own procedure, so procedures can be picked and joined
without renumbering anything.
"""

from __future__ import annotations

from enum import StrEnum
from typing import Literal, Self, TypeAlias, cast, get_args

import numpy as np

# These have inverted lists.
TermTable: TypeAlias = Literal["shape", "word", "name", "phrase", "summary", "header"]
Table: TypeAlias = (
    Literal["procedure", "step", "edge", "absorbed", "call", "link", "use", "symbol"] | TermTable
)


class Column(StrEnum):
    table: Table
    dtype: type[np.generic]

    def __new__(cls, key: str, dtype: type[np.generic]) -> Self:
        column = str.__new__(cls, key)
        column._value_, column.table, column.dtype = key, cast(Table, key.partition(".")[0]), dtype
        return column

    @classmethod
    def stored_as(cls, key: str) -> Column:
        return cls[key.replace(".", "_").upper()]

    PROCEDURE_LINE = "procedure.line", np.int32
    PROCEDURE_END_LINE = "procedure.end_line", np.int32
    PROCEDURE_NAME_HASH = "procedure.name_hash", np.uint32  # 0 for top-level code
    PROCEDURE_SCOPE_HASH = "procedure.scope_hash", np.uint32  # of the class or function around it
    PROCEDURE_MIN_ARITY = "procedure.min_arity", np.uint8
    PROCEDURE_MAX_ARITY = "procedure.max_arity", np.uint8  # 255 for any number
    PROCEDURE_ENTRY = "procedure.entry", np.int32  # the step that runs first
    PROCEDURE_GIST = "procedure.gist", np.int8  # a vector

    # How many rows the procedure has in each other table.
    PROCEDURE_STEP_ROWS = "procedure.step_rows", np.int32
    PROCEDURE_EDGE_ROWS = "procedure.edge_rows", np.int32
    PROCEDURE_ABSORBED_ROWS = "procedure.absorbed_rows", np.int32
    PROCEDURE_CALL_ROWS = "procedure.call_rows", np.int32
    PROCEDURE_LINK_ROWS = "procedure.link_rows", np.int32
    PROCEDURE_USE_ROWS = "procedure.use_rows", np.int32
    PROCEDURE_SYMBOL_ROWS = "procedure.symbol_rows", np.int32
    PROCEDURE_SHAPE_ROWS = "procedure.shape_rows", np.int32
    PROCEDURE_WORD_ROWS = "procedure.word_rows", np.int32
    PROCEDURE_NAME_ROWS = "procedure.name_rows", np.int32
    PROCEDURE_PHRASE_ROWS = "procedure.phrase_rows", np.int32
    PROCEDURE_SUMMARY_ROWS = "procedure.summary_rows", np.int32
    PROCEDURE_HEADER_ROWS = "procedure.header_rows", np.int32

    # A row per step of the normal form, each before those nested in it.
    STEP_KIND = "step.kind", np.uint8
    STEP_LINE = "step.line", np.int32
    STEP_END_LINE = "step.end_line", np.int32
    STEP_PARENT = "step.parent", np.int32  # the enclosing step, or -1
    STEP_LAST = "step.last", np.int32  # the last step nested in it, or itself
    STEP_IS_EXIT = "step.is_exit", np.bool_  # whether the procedure may return after it
    STEP_LOOP_DEPTH = "step.loop_depth", np.uint8
    STEP_TALLY = "step.tally", np.uint64  # how often it uses each operator, in a few bits each
    STEP_WRITTEN = "step.written", np.int16  # the variable that it changes, or -1
    STEP_SHAPES = "step.shapes", np.int32  # its number of rows in `shape`
    STEP_USES = "step.uses", np.uint8  # its number of rows in `use`
    STEP_TEXT_VECTOR = "step.text_vector", np.int8
    STEP_MATHS_VECTOR = "step.maths_vector", np.int8
    STEP_GRAPH_VECTOR = "step.graph_vector", np.int8  # made second, and stored only in FAISS

    # The edges of the control-flow graph, between steps.
    EDGE_SOURCE = "edge.source", np.int32
    EDGE_TARGET = "edge.target", np.int32

    # The lines of statements that the normal form merged into a step.
    ABSORBED_STEP = "absorbed.step", np.int32
    ABSORBED_LINE = "absorbed.line", np.int32

    # Calls as they were written; a snapshot resolves them.
    CALL_STEP = "call.step", np.int32
    CALL_NAME_HASH = "call.name_hash", np.uint32
    CALL_RECEIVER_HASH = "call.receiver_hash", np.uint32
    CALL_ARITY = "call.arity", np.uint8

    # The calls that stay within a file, which the graph encoder follows.
    LINK_STEP = "link.step", np.int32
    LINK_CALLEE = "link.callee", np.int32  # how many procedures after the caller it stands

    # Each use of a variable, in the order of steps.
    USE_VARIABLE = "use.variable", np.int16  # numbered within the procedure
    USE_ROLE = "use.role", np.uint32  # a hash of where it stands in the step
    USE_SIDE = "use.side", np.int8  # the side of a comparison that it is on, or 0

    SYMBOL_BYTE = "symbol.byte", np.uint8  # `Scope.name` in UTF-8

    SHAPE_TERM = "shape.term", np.uint32  # hashed structure with the names erased, in the order of steps
    WORD_TERM = "word.term", np.uint32  # the words of its code and comments
    NAME_TERM = "name.term", np.uint32  # the spellings of its own name, and of its class's and file's
    PHRASE_TERM = "phrase.term", np.uint32  # the word pairs and numbers of its code and comments
    SUMMARY_TERM = "summary.term", np.uint32  # the words and pairs of its name and its comment's start
    HEADER_TERM = "header.term", np.uint32  # the same for a class or file, held by its first procedure


ROWS: dict[Table, Column] = {
    column.table: Column.stored_as(f"procedure.{column.table}_rows")
    for column in Column
    if column.table != "procedure"
}
TERMS: dict[TermTable, Column] = {table: Column.stored_as(f"{table}.term") for table in get_args(TermTable)}
