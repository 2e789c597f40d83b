"""How far a step's words are those of a statement. This is what locates the prose of a standard."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache

from beryllium_lsp.checking.form.nodes import Node
from beryllium_lsp.steps.identifiers import split_name

_NAME = re.compile(r"[^\W\d]\w*")
_ENDING = re.compile(r"(?<=\w{3})(?:ing|ed|es|e|s|ion|ions)$")
_STEM = 6
_FILLERS = frozenset(
    "the and for each let then that this with from into not else otherwise these following steps step its "
    "are was has been have any all which whose there than run given such must does their them "
    "const auto var int self std new end while return true false null set".split()
)


@lru_cache(maxsize=1 << 12)
def stems(text: str) -> frozenset[str]:
    words = (word for name in _NAME.findall(text) for word in split_name(name))
    return frozenset(
        _ENDING.sub("", word)[:_STEM] for word in words if len(word) > 2 and word not in _FILLERS
    )


def words_of(node: Node) -> frozenset[str]:
    return stems(node.statement.step.text)


class Vocabulary:
    """Weighs a word by how few statements have it."""

    def __init__(self, steps: Sequence[Node], code: Sequence[Node]) -> None:
        in_code = Counter(word for words in {words_of(node) for node in code} for word in words)
        in_steps = Counter(word for words in {words_of(step) for step in steps} for word in words)
        self._weights = {
            word: 1 / math.sqrt(math.sqrt(count * in_steps[word]))
            for word, count in in_code.items()
            if word in in_steps
        }

    def likeness(self, step: Node, node: Node) -> float:
        """From 0 to nearly 1. A word that the other side never uses counts against it only a little."""
        ours, theirs = words_of(step), words_of(node)
        if ours.isdisjoint(theirs):
            return 0.0
        shared = sum(self._weights[word] for word in ours & theirs)
        ours_alone = sum(self._weights.get(word, 0.25) for word in ours - theirs)
        theirs_alone = sum(self._weights.get(word, 0.25) for word in theirs - ours)
        return shared / (shared + 0.35 * ours_alone + 0.35 * theirs_alone + 0.6)
