"""Locates the sentences of a standard. Its code keeps their order and many of their words, and little else.

Each step follows the one before it through the code, as in a hidden Markov model, so a step with no word in
common is still located when its neighbours leave it little room. Only a likely place is claimed.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from beryllium_lsp.checking.alignment.links import Linker, kin, wordiness
from beryllium_lsp.checking.form.nodes import Node, Routine

Array: TypeAlias = NDArray[np.float64]

# In log odds. For a step at a statement:
_WORDS, _KIND, _HINT, _DEPTH, _IN_A_HELPER, _NOWHERE = 5.0, 1.5, 1.5, -0.3, -4.0, 0.5
# For going on from one step's statement to the next's:
_SAME, _EACH_PASSED, _FAR, _BACK, _NESTED_ALIKE = -0.5, -0.15, -3.0, -8.0, 0.55
# The chance that a step lies at a statement or next to it, with and without a word to show for it.
_LIKELY, _LIKELY_BY_ORDER = 0.25, 0.35


def is_prose(steps: Sequence[Node]) -> bool:
    """Whether most lines are sentences, of which some could not be read as formulas."""
    lines = {step.line: step.statement.step.text.split() for step in reversed(steps)}.values()
    sentences = [words for words in lines if sum(word.isalpha() for word in words) > 2]
    has_capitals = sum(words[0].istitle() for words in sentences) >= 0.6 * len(lines)
    wordy = sum(wordiness(step) > 0 for step in steps) / len(steps)
    return len(sentences) >= 0.6 * len(lines) and wordy >= (0.1 if has_capitals else 0.25)


def follow(steps: Sequence[Node], code: Sequence[Node], main: Routine, linker: Linker) -> dict[Node, Node]:
    first, last = main.procedure.line, main.procedure.end_line
    is_own = np.array([node.routine.path == main.path and first <= node.line <= last for node in code])
    evidence = np.array(
        [
            [_WORDS * linker.words(step, node) + _HINT * (node in linker.hinted[step]) for node in code]
            for step in steps
        ]
    )
    kinship = np.array([[kin(step, node) for node in code] for step in steps])
    depths = [np.array([len(_blocks_around(node)) for node in side]) for side in (steps, code)]
    mismatch = abs(depths[0][:, None] - depths[1]).clip(0, 2)
    fits = np.exp(evidence + _KIND * (kinship - 1) + _DEPTH * mismatch + _IN_A_HELPER * ~is_own)
    found = {}
    for step, chances, shown in zip(steps, _chances(steps, code, fits, is_own), evidence, strict=True):
        best = int(chances.argmax())
        if chances[max(best - 1, 0) : best + 2].sum() > (_LIKELY if shown[best] else _LIKELY_BY_ORDER):
            found[step] = code[best]
    return found


def _blocks_around(node: Node) -> list[Node]:
    blocks = []
    while node.parent is not None:
        node = node.parent
        blocks += [node] if node.statement.body else []
    return blocks


def _moves(code: Sequence[Node], places: Array) -> tuple[Array, Array]:
    """The odds of going from one statement to another: for a step inside the one before, and for others."""
    distance = places[None, :] - places[:, None]
    odds = np.where(distance > 0, (_EACH_PASSED * (distance - 1)).clip(_FAR, 0), _BACK)
    numbers = {node: number for number, node in enumerate(code)}
    inside = np.zeros_like(odds)
    for node, number in numbers.items():
        inside[[numbers[block] for block in _blocks_around(node) if block in numbers], number] = 1
    into, past = odds + _NESTED_ALIKE * (2 * inside - 1), odds - _NESTED_ALIKE * inside
    for each in (into, past):
        np.fill_diagonal(each, _SAME)
    return np.exp(into), np.exp(past)


def _chances(
    steps: Sequence[Node], code: Sequence[Node], fits: Array, is_own: NDArray[np.bool_]
) -> list[Array]:
    """For each step, the chance of each statement. A step that lies nowhere leaves the place as it was."""
    places, start = np.cumsum(np.where(is_own, 1.0, 0.1)), int(is_own.argmax())
    into, past = _moves(code, places)
    moves = [into if step.parent is before else past for before, step in pairwise(steps)]
    nowhere = np.exp(_NOWHERE)
    arrivals = [fits[0] * np.exp((_EACH_PASSED * (places - places[start])).clip(_FAR, 0))]
    stays = [nowhere * (np.arange(len(code)) == max(start - 1, 0))]
    for move, fit in zip(moves, fits[1:], strict=True):
        state = arrivals[-1] + stays[-1]
        state /= state.sum()
        arrivals.append(state @ move * fit)
        stays.append(state * nowhere)
    chances, rest = [], np.ones(len(code))
    for number in reversed(range(len(steps))):
        chances.append(arrivals[number] * rest / ((arrivals[number] + stays[number]) @ rest))
        if number:
            rest = moves[number - 1] @ (fits[number] * rest) + nowhere * rest
            rest /= rest.sum()
    return chances[::-1]
