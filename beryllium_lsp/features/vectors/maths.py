"""The maths encoding of the Beryllium paper: how often a step uses each class of operator."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from beryllium_lsp.features.tables import Array
from beryllium_lsp.steps.procedures import Step

OPERATOR_CLASSES = {
    "add or subtract": ("+", "-", "neg", "post"),
    "multiply or divide": ("*", "/", "**"),
    "dereference": ("index", "slice", "deref"),
    "modulo": ("%",),
    "bitwise": ("<<", ">>", "&", "|", "^", "~"),
    "logical": ("and", "or", "not"),
    "relational": ("<", "<=", ">", ">=", "==", "!="),
}
MATHS_WIDTH = len(OPERATOR_CLASSES) + 1

_CLASS_OF = {symbol: number for number, symbols in enumerate(OPERATOR_CLASSES.values()) for symbol in symbols}


def operator_counts(steps: Sequence[Step]) -> Array:
    """A row per step and a column per class."""
    classes = len(OPERATOR_CLASSES)
    cells = []
    for row, step in enumerate(steps):
        nodes = [step.value, step.target]
        for node in nodes:
            if operands := node.operands:
                nodes += operands
                if (column := _CLASS_OF.get(node.tag)) is not None:
                    cells.append(row * classes + column)
    return np.bincount(np.array(cells, np.int64), minlength=len(steps) * classes).reshape(-1, classes)


def maths_vectors(steps: Sequence[Step]) -> Array:
    """The counts as unit vectors. A constant last column gives steps with no operator a direction too."""
    vectors = np.ones((len(steps), MATHS_WIDTH), np.float32)
    # The root keeps five subscripts from drowning one multiplication.
    vectors[:, :-1] = np.sqrt(operator_counts(steps))
    vectors /= np.linalg.norm(vectors, axis=1, keepdims=True)
    return vectors
