"""The text encoder: it puts a line of pseudo code or prose near the source statement that does it.

A step's token embeddings are summed and pass through one residual layer. The "text" part holds `tokens`,
the hashes that were learnt; their `embeddings` as bytes, with one of `scales` for each row; and the
layer's `hidden_weights`, `hidden_bias` and `output_weights`. Tokens that were not learnt count for nothing.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain

import numpy as np

from beryllium_lsp.features.model import Part
from beryllium_lsp.features.tables import Array
from beryllium_lsp.features.vectors.batches import group_sums, product
from beryllium_lsp.features.vectors.tokens import TOKEN_SPACE, Tokens, step_tokens
from beryllium_lsp.steps.expressions import Expr
from beryllium_lsp.steps.procedures import Kind, Step

TEXT_WIDTH = 64
MAX_VOCABULARY = (1 << 16) - 1
_STEPS_AT_ONCE = 2048  # their sums stay in the processor's cache

# The parts last used, each with its table from token to row.
_tables: list[tuple[Part, Array]] = []


def encode_steps(steps: Sequence[Step], part: Part) -> Array:
    """A unit vector for each normalised step, of pseudo code or of source."""
    distinct: dict[tuple[Kind, Expr, Expr], int] = {}
    rows = [distinct.setdefault((step.kind, step.target, step.value), len(distinct)) for step in steps]
    bags = [step_tokens(*key) for key in distinct]
    vectors = np.empty((len(bags), part["embeddings"].shape[1]), np.float32)
    for start in range(0, len(bags), _STEPS_AT_ONCE):
        vectors[start : start + _STEPS_AT_ONCE] = _encode(bags[start : start + _STEPS_AT_ONCE], part)
    return vectors[rows]


def _encode(bags: Sequence[Tokens], part: Part) -> Array:
    rows = _rows_of_tokens(part)[np.fromiter(chain.from_iterable(bags), np.int32)]
    # Only the rows in use become floats: all of them would take ten megabytes in every process.
    used = np.flatnonzero(np.bincount(rows, minlength=1)[1:])
    embeddings = np.zeros((len(used) + 1, part["embeddings"].shape[1]), np.float32)
    np.multiply(part["embeddings"][used], part["scales"][used, None], out=embeddings[1:])
    numbers = np.zeros(len(part["tokens"]) + 1, np.uint16)
    numbers[used + 1] = np.arange(1, len(used) + 1)
    pooled = _unit(group_sums(embeddings, numbers[rows], np.fromiter(map(len, bags), np.intp)))
    hidden = np.maximum(product(pooled, part["hidden_weights"]) + part["hidden_bias"], 0)
    return _unit(pooled + product(hidden, part["output_weights"]))


def _unit(vectors: Array) -> Array:
    vectors /= np.sqrt(np.maximum(np.einsum("ij,ij->i", vectors, vectors), 1e-18))[:, None]
    return vectors


def _rows_of_tokens(part: Part) -> Array:
    """For each token, its row of `embeddings` plus one, or else 0."""
    for known, row_of in _tables:
        if known is part:
            return row_of
    row_of = np.zeros(TOKEN_SPACE, np.uint16)
    row_of[part["tokens"]] = np.arange(1, len(part["tokens"]) + 1)
    _tables[:] = [(part, row_of), *_tables[:1]]
    return row_of
