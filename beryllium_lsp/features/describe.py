"""Procedures to tables, the same for a source file and a query."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from itertools import accumulate, chain
from pathlib import PurePosixPath
from typing import Any, NamedTuple

import numpy as np

from beryllium_lsp.features.documentation import headers_of, summary_of
from beryllium_lsp.features.gist import gists
from beryllium_lsp.features.hashing import term_hash
from beryllium_lsp.features.model import Model
from beryllium_lsp.features.phrases import phrases_with_owners
from beryllium_lsp.features.schema import ROWS, TERMS, Column, TermTable
from beryllium_lsp.features.shapes import ShapeRows
from beryllium_lsp.features.tables import Array, Tables, distinct
from beryllium_lsp.features.vectors import first_stage_columns
from beryllium_lsp.features.words import OWN_NAME, SURROUNDINGS, name_terms, packed_word_terms, pieces_of
from beryllium_lsp.steps.calls import calls_in, local_calls
from beryllium_lsp.steps.flow import Flow, flow_of
from beryllium_lsp.steps.normalise import normalise
from beryllium_lsp.steps.procedures import Procedure

ANY_ARITY = 255
# BM25 gains next to nothing from further repeats of a word.
_MAX_REPEATS = 4


class FileFlows(NamedTuple):
    flows: Sequence[Flow]
    lines: Sequence[str]
    path: str


def describe(procedures: Sequence[Procedure], lines: Sequence[str], path: str, model: Model) -> Tables:
    """Procedures with no steps are left out. A query has no `lines` and no `path`."""
    return describe_flows(flows_of(procedures), lines, path, model)


def flows_of(procedures: Sequence[Procedure]) -> list[Flow]:
    return [flow for procedure in procedures if (flow := flow_of(normalise(procedure))).steps]


def describe_flows(flows: Sequence[Flow], lines: Sequence[str], path: str, model: Model) -> Tables:
    return describe_files([FileFlows(flows, lines, path)], model)


def describe_files(files: Sequence[FileFlows], model: Model) -> Tables:
    """The procedures of one or more files, one after another, each with the rows that it has alone."""
    flows = [flow for file in files for flow in file.flows]
    columns = _procedure_columns(flows) | _graph_columns(flows) | _name_columns(files) | _word_columns(files)
    columns |= _shape_columns(flows, columns[Column.PROCEDURE_STEP_ROWS])
    if "gist" in model.parts:
        columns[Column.PROCEDURE_GIST] = gists(Tables(columns), model.parts["gist"])
    vectors = first_stage_columns(flows, model) | _link_columns(files)
    return Tables(
        {column: each.astype(column.dtype, copy=False) for column, each in (columns | vectors).items()}
    )


def _link_columns(files: Sequence[FileFlows]) -> dict[Column, Array]:
    links: list[list[tuple[int, int]]] = []
    for file in files:
        firsts = [0, *accumulate(len(flow.steps) for flow in file.flows)]
        own: list[list[tuple[int, int]]] = [[] for _ in file.flows]
        for step, callee in local_calls(file.flows):
            caller = bisect_right(firsts, step) - 1
            own[caller].append((step - firsts[caller], callee - caller))
        links += own
    return _table(links, Column.LINK_STEP, Column.LINK_CALLEE)


def _table(rows: Sequence[Sequence[Any]], *columns: Column) -> dict[Column, Array]:
    """The columns of a table, from each procedure's rows: tuples, or values when there is one column."""
    values = chain.from_iterable(rows if len(columns) == 1 else chain.from_iterable(rows))
    flat: Array = np.fromiter(values, np.int64).reshape(-1, len(columns))
    table = {column: flat[:, n].astype(column.dtype) for n, column in enumerate(columns)}
    if counts := ROWS.get(columns[0].table):
        table[counts] = np.array([len(group) for group in rows], counts.dtype)
    return table


def _procedure_columns(flows: Sequence[Flow]) -> dict[Column, Array]:
    def row(flow: Flow) -> list[tuple[int, ...]]:
        own = flow.procedure
        most = min(len(own.parameters), ANY_ARITY)
        arities = max(0, most - own.optional_parameters), ANY_ARITY if own.variadic else most
        return [(own.line, own.end_line, term_hash(own.name), term_hash(own.scope), *arities, flow.entry)]

    return _table(
        [row(flow) for flow in flows],
        Column.PROCEDURE_LINE,
        Column.PROCEDURE_END_LINE,
        Column.PROCEDURE_NAME_HASH,
        Column.PROCEDURE_SCOPE_HASH,
        Column.PROCEDURE_MIN_ARITY,
        Column.PROCEDURE_MAX_ARITY,
        Column.PROCEDURE_ENTRY,
    )


def _graph_columns(flows: Sequence[Flow]) -> dict[Column, Array]:
    steps, calls, absorbed = [], [], []
    for flow in flows:
        exits = set(flow.exits)
        numbered = list(enumerate(flow.steps))
        lasts = _last_nested(flow.parents)
        steps.append(
            [(s.kind, s.line, s.end_line, flow.parents[n], lasts[n], n in exits) for n, s in numbered]
        )
        absorbed.append([(n, line) for n, step in numbered for line in step.absorbed])
        calls.append(
            [
                (n, term_hash(name), term_hash(receiver), min(arity, ANY_ARITY))
                for n, step in numbered
                for name, receiver, arity in calls_in(step)
            ]
        )
    return (
        _table(
            steps,
            Column.STEP_KIND,
            Column.STEP_LINE,
            Column.STEP_END_LINE,
            Column.STEP_PARENT,
            Column.STEP_LAST,
            Column.STEP_IS_EXIT,
        )
        | _table([flow.edges for flow in flows], Column.EDGE_SOURCE, Column.EDGE_TARGET)
        | _table(absorbed, Column.ABSORBED_STEP, Column.ABSORBED_LINE)
        | _table(calls, Column.CALL_STEP, Column.CALL_NAME_HASH, Column.CALL_RECEIVER_HASH, Column.CALL_ARITY)
    )


def _last_nested(parents: list[int]) -> list[int]:
    """For each step, the last one nested in it, or itself."""
    lasts = list(range(len(parents)))
    for position in reversed(range(len(parents))):
        if (parent := parents[position]) >= 0 and lasts[position] > lasts[parent]:
            lasts[parent] = lasts[position]
    return lasts


def _shape_columns(flows: Sequence[Flow], step_rows: Array) -> dict[Column, Array]:
    """The rows of `shape` and `use` follow the order of steps, and each step counts its own."""
    rows = ShapeRows()
    for flow in flows:
        rows.add(flow)
    pairs = distinct(_with_owners(rows.shapes.tobytes(), rows.shapes_per_step))
    shapes, uses = np.bincount(pairs >> 32).astype(np.int32), np.array(rows.uses_per_step, np.uint8)
    firsts = np.cumsum(step_rows) - step_rows
    return {
        Column.SHAPE_TERM: pairs.astype(np.uint32),
        Column.USE_VARIABLE: np.array(rows.variables, np.int32),
        Column.USE_ROLE: np.array(rows.roles, np.uint32),
        Column.USE_SIDE: np.array(rows.sides, np.int8),
        Column.STEP_TALLY: np.array(rows.tallies, np.uint64),
        Column.STEP_SHAPES: shapes,
        Column.STEP_USES: uses,
        Column.STEP_WRITTEN: np.array(rows.written, np.int32),
        Column.STEP_LOOP_DEPTH: np.array(rows.loop_depths, np.uint8),
        Column.PROCEDURE_SHAPE_ROWS: np.add.reduceat(shapes, firsts, dtype=np.int32),
        Column.PROCEDURE_USE_ROWS: np.add.reduceat(uses, firsts, dtype=np.int32),
    }


def _name_columns(files: Sequence[FileFlows]) -> dict[Column, Array]:
    names, symbols = [], []
    for file in files:
        path = PurePosixPath(file.path)
        place = {*name_terms(path.stem, SURROUNDINGS), *name_terms(path.parent.name, SURROUNDINGS)}
        for own in (flow.procedure for flow in file.flows):
            names.append((*name_terms(own.name, OWN_NAME), *place.union(name_terms(own.scope, SURROUNDINGS))))
            symbols.append(".".join(filter(None, (own.scope, own.name))).encode(errors="replace"))
    return _table(names, Column.NAME_TERM) | _table(symbols, Column.SYMBOL_BYTE)


def _word_columns(files: Sequence[FileFlows]) -> dict[Column, Array]:
    texts = ["\n".join(_own_lines(flow, file.lines)) for file in files for flow in file.flows]
    summaries = [summary_of(flow.procedure, file.lines, file.path) for file in files for flow in file.flows]
    headers = [
        header and f"{PurePosixPath(file.path).stem} {header}"
        for file in files
        for header in headers_of([flow.procedure for flow in file.flows], file.lines)
    ]
    words, phrases = _words_and_phrases(texts)
    found: dict[TermTable, Sequence[Array]] = {
        "word": [words],
        "phrase": [phrases],
        "summary": _words_and_phrases(summaries),
        "header": _words_and_phrases(headers),
    }
    columns = {}
    for table, parts in found.items():
        pairs, most = np.sort(np.concatenate(parts)), 1 if table == "phrase" else _MAX_REPEATS
        kept = np.ones(len(pairs), bool)
        kept[most:] = pairs[most:] != pairs[:-most]
        pairs = pairs[kept]
        columns[TERMS[table]], columns[ROWS[table]] = pairs, np.bincount(pairs >> 32, minlength=len(texts))
    return {column: values.astype(column.dtype) for column, values in columns.items()}


def _words_and_phrases(texts: Sequence[str]) -> tuple[Array, Array]:
    pieces = [pieces_of(text) for text in texts]
    words = [packed_word_terms(own) for own in pieces]
    return _with_owners(b"".join(words), [len(terms) // 4 for terms in words]), phrases_with_owners(pieces)


def _with_owners(terms: bytes, counts: Sequence[int]) -> Array:
    """Each packed term as one number, with the position of the group that counts it in the upper half."""
    pairs: Array = (np.arange(len(counts)) << 32).repeat(counts) | np.frombuffer(terms, np.uint32)
    return pairs


def _own_lines(flow: Flow, lines: Sequence[str]) -> Iterable[str]:
    """A procedure's text with the comment above it. Top-level code is scattered, so only its steps count."""
    own = flow.procedure
    if own.name and lines:
        return lines[(own.comment_line or own.line) - 1 : own.end_line]
    return (step.text for step in flow.steps)
