"""The statements that could do each step, and what speaks for each by itself."""

from __future__ import annotations

import heapq
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from operator import itemgetter

from beryllium_lsp.checking.alignment.overlay import Overlay
from beryllium_lsp.checking.alignment.variables import Pair, Variables
from beryllium_lsp.checking.alignment.words import Vocabulary, words_of
from beryllium_lsp.checking.form.nodes import Form, Node, Routine
from beryllium_lsp.checking.form.trees import OPPOSITE, negation, size, tags
from beryllium_lsp.steps.expressions import Prose, walk

# How well one kind of statement, the second, can do a step of another kind.
_KIN = {
    ("each", "loop"): 0.85, ("loop", "each"): 0.8, ("loop", "test"): 0.5, ("test", "loop"): 0.55,
    ("do", "assign"): 0.85, ("assign", "do"): 0.7, ("do", "return"): 0.6, ("return", "do"): 0.5,
    ("assign", "return"): 0.55, ("return", "assign"): 0.45, ("assign", "test"): 0.45, ("do", "test"): 0.45,
    ("assign", "each"): 0.45, ("assign", "loop"): 0.3, ("test", "assign"): 0.35, ("test", "do"): 0.35,
    ("test", "return"): 0.4, ("throw", "return"): 0.85, ("return", "throw"): 0.7, ("throw", "do"): 0.5,
    ("break", "return"): 0.7, ("return", "break"): 0.6, ("each", "do"): 0.3, ("each", "assign"): 0.3,
    ("do", "each"): 0.4, ("do", "loop"): 0.3, ("do", "throw"): 0.5,
}  # fmt: skip
_LARGEST_TREE = 90  # larger ones are located by their words and their place alone
_LOOKED_AT = 16  # for each step, so many statements are weighed, and the best few compared tree by tree
_COMPARISONS_A_PASS, _WIDEST = 120, 4
_SETTLED, _SETTLED_GAIN = 0.88, 2.0  # a link that is this good gets no rival
_MARGIN = 1.6  # statements that promise this much less than the best are not compared


@dataclass(frozen=True, slots=True)
class Link:
    node: Node
    likeness: float
    pairs: tuple[Pair, ...]
    is_negated: bool  # the statement tests the opposite
    gain: float  # in log odds, roughly
    is_hinted: bool = False
    words: float = 0.0
    fills_a_gap: bool = False  # it rests on its place more than on its looks


def wordiness(step: Node) -> float:
    """The share of a step that is prose, from 0 to 1."""
    if "prose" not in tags(step.value):
        return 0.0
    words = sum(len(part.text.split()) for part in walk(step.value) if isinstance(part, Prose))
    return words / (words + size(step.value) + size(step.target))


class Linker:
    def __init__(
        self, steps: Sequence[Node], code: Sequence[Node], hints: Mapping[int, tuple[str, int]]
    ) -> None:
        """`hints` gives a line of the listing the path and line that the search paired it with."""
        self._vocabulary = Vocabulary(steps, code)
        self._width = max(3, min(_WIDEST, _COMPARISONS_A_PASS // len(steps)))
        self._fits: dict[tuple[Node, Routine], dict[Pair, float]] = {}
        self._variables, self._passes = Variables(()), 0
        at_line: dict[tuple[str, int], list[Node]] = {}
        for node in code:
            earlier = [node.continues.line] if node.continues else []
            for line in (node.line, *node.statement.lines, *earlier):
                at_line.setdefault((node.routine.path, line), []).append(node)
        self.hinted = {step: at_line.get(hints.get(step.line, ("", 0)), []) for step in steps}
        for step, nodes in self.hinted.items():
            if step.head == "test" and nodes:
                self.hinted[step] = [
                    *nodes,
                    *(each for each in code if each not in nodes and _are_twins(each, nodes[0])),
                ]
        self._outlines = {node: _outline(node) for node in code}

    @cached_property
    def _looks(self) -> dict[Node, dict[Node, float]]:
        return {
            step: dict(heapq.nlargest(_LOOKED_AT, self._first_looks(step), key=itemgetter(1)))
            for step in self.hinted
        }

    def hinted_links(self) -> Iterator[tuple[Node, Link]]:
        for step, nodes in self.hinted.items():
            links = [link for node in nodes[:4] for link in self.links(step, node)]
            if links:
                yield step, max(links, key=lambda link: link.gain)

    def options(self, variables: Variables, located: Mapping[Node, Link]) -> dict[Node, list[Link]]:
        """For each step, links to its likeliest statements, given what is known of variables and places."""
        self._variables, self._fits = variables, {}
        options = {
            step: [link for node in self._candidates(step, located) for link in self.links(step, node)]
            for step in self._looks
        }
        self._passes += 1
        return options

    def words(self, step: Node, node: Node) -> float:
        return self._vocabulary.likeness(step, node)

    def links(self, step: Node, node: Node) -> list[Link]:
        is_hinted = node in self.hinted.get(step, ())
        kinship, words = kin(step, node), self.words(step, node)
        prior = (
            -0.25
            + 1.3 * is_hinted * (0.2 + 0.8 * kinship**2)
            - 0.5 * node.routine.is_aside
            - 1.7 * (1 - kinship)
        )
        prior += 0.4 * (step.is_loop and node.is_loop) - 0.6 * node.statement.is_implied
        prior -= 1.5 * node.remoteness
        prose = wordiness(step)
        weight = (2.6 + 0.1 * min(size(step.value) + size(step.target), 15)) * (1 - prose)
        by_words = 4.0 * words - 0.5 * prose
        links = []
        for is_negated, (likeness, pairs) in self._overlays(step, node).items():
            nearly_equal = 2.0 * min(max(likeness - 0.88, 0), 0.14) * min(size(step.value), 4)
            by_shape = max(weight * (likeness - 0.58) + nearly_equal, -1.6 + 2.5 * words)
            links.append(
                Link(node, likeness, pairs, is_negated, prior + by_shape + by_words, is_hinted, words)
            )
        return links

    def _overlays(self, step: Node, node: Node) -> dict[bool, tuple[float, tuple[Pair, ...]]]:
        """The best cover, of the statement as it is and, for a test, of its opposite."""
        if max(size(step.value), size(node.value)) > _LARGEST_TREE:
            return {False: (0.5, ())}
        if step.is_loop and node.is_loop and step.head != node.head:
            return {False: (0.58, ())}  # one counts and one takes items: only their bodies tell
        overlay = Overlay(step, node, self._fit(step, node.routine))
        forms = [(step.forms[0], theirs) for theirs in node.forms]
        forms += [(ours, node.forms[0]) for ours in step.forms[1:]]
        found = {False: max((overlay.likeness(*pair) for pair in forms), key=lambda cover: cover[0])}
        if step.head == node.head == "each":
            found[False] = max(found[False][0], 0.55), found[False][1]
        if node.head == "test" and step.head in ("test", "loop"):
            opposites = (
                (ours, Form("test", theirs.target, negation(theirs.value))) for ours, theirs in forms
            )
            likeness, pairs = max((overlay.likeness(*pair) for pair in opposites), key=lambda cover: cover[0])
            found[True] = likeness - 0.04, pairs
        return found

    def _fit(self, step: Node, routine: Routine) -> Callable[[Pair], float]:
        fits, place = self._fits.setdefault((step, routine), {}), (step.routine, routine)

        def fit(pair: Pair) -> float:
            if (found := fits.get(pair)) is None:
                found = fits[pair] = self._variables.fit(step, place, pair)
            return found

        return fit

    def _first_looks(self, step: Node) -> Iterator[tuple[Node, float]]:
        """A rough score for each statement of a fitting kind, from its operators and words alone."""
        ours, words, hinted, depth = _outline(step), words_of(step), self.hinted[step], len(step.loops)
        for node, theirs in self._outlines.items():
            if (kinship := kin(step, node)) or node in hinted:
                look = 1.5 * kinship + 1.2 * len(ours & theirs) / len(ours | theirs) + 1.2 * (node in hinted)
                look -= node.remoteness + 0.3 * node.routine.is_aside + 0.1 * abs(depth - len(node.loops))
                yield node, look + (3 * self.words(step, node) if words else 0)

    def _candidates(self, step: Node, located: Mapping[Node, Link]) -> list[Node]:
        own = located.get(step)
        if own and own.likeness > _SETTLED and own.gain > _SETTLED_GAIN and not step.is_loop:
            return [own.node]
        images = {image for name in step.variables for image in self._variables.images(step.routine, name)}
        targets = {image for name in step.written for image in self._variables.images(step.routine, name)}
        around = located[step.parent].node if step.parent and step.parent in located else None
        inside = {
            guard for inner, link in located.items() if step in inner.guards for guard in link.node.guards
        }
        before = [link.node.order for other, link in located.items() if other.order < step.order]
        after = [link.node.order for other, link in located.items() if other.order > step.order]
        first, last = before[-1] if before else 0, after[0] if after else 1 << 30
        looks = self._looks[step]
        if not looks:
            return []

        def promise(node: Node) -> float:
            shared = len(images & node.variables) / (len(images) + 0.5) + 0.5 * (
                not targets.isdisjoint(node.written)
            )
            return (
                looks[node]
                + shared
                + 0.5 * (around in node.guards)
                + (node in inside)
                + 0.6 * (first <= node.order <= last)
            )

        ranked = heapq.nlargest(self._width, ((promise(node), -node.order, node) for node in looks))
        width = self._width - 3 * bool(self._passes)  # little more is left to find in a second pass
        nodes = [node for score, _, node in ranked[: max(width, 2)] if score > ranked[0][0] - _MARGIN]
        return nodes if own is None or own.node in nodes else [*nodes, own.node]


def kin(step: Node, node: Node) -> float:
    if node.statement.is_implied and step.head != "assign":
        return 0.0
    if step.head == node.head:
        return 1.0
    is_alike = step.forms[-1].head == node.head or step.head == node.forms[-1].head
    return max(_KIN.get((step.head, node.head), 0.0), 0.8 * is_alike)


def _are_twins(test: Node, other: Node) -> bool:
    """Two of the three ways that a comparison may go, which the search does not tell apart."""
    is_comparison = test.parent is other.parent and test.value.tag in OPPOSITE and other.value.tag in OPPOSITE
    return is_comparison and set(test.value.operands) == set(other.value.operands)


def _outline(node: Node) -> frozenset[str]:
    return tags(node.value) | {f"to {node.target.tag}"}
