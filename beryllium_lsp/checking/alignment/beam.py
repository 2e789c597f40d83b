"""One statement for each step, chosen by beam search so that nesting, order and variables agree."""

from __future__ import annotations

import heapq
from collections.abc import Mapping, Sequence
from dataclasses import replace
from operator import itemgetter
from typing import NamedTuple

from beryllium_lsp.checking.alignment.links import Link, wordiness
from beryllium_lsp.checking.form.nodes import Node, Routine
from beryllium_lsp.steps.expressions import Expr

_MOVES_A_PASS, _WIDEST = 1200, 5
_OUTCLASSED = 3.0  # a link that is this far behind a step's best is not tried
_HOPELESS = 3.0  # a choice that is this far behind the best is dropped


class _Choice(NamedTuple):
    score: float
    located: dict[Node, Link]
    users: dict[Node, Node]  # for a statement, the first step that it does
    terms: dict[tuple[Routine, Routine, Expr], Expr]
    last: tuple[Node, Node] | None


def best_links(steps: Sequence[Node], options: Mapping[Node, list[Link]]) -> dict[Node, Link]:
    """A step is left out when nothing gains by locating it."""
    options = _looking_ahead(steps, options)
    width = max(3, min(_WIDEST, _MOVES_A_PASS // (1 + sum(map(len, options.values())))))
    # A standard's code keeps to its order more than a textbook's does, and the words alone say less.
    prose = sum(map(wordiness, steps)) / len(steps)
    beam = [_Choice(0.0, {}, {}, {}, None)]
    for step in steps:
        least = max([-2.2, *(link.gain - _OUTCLASSED for link in options[step])])
        links = [link for link in options[step] if link.gain > least]
        moves: list[tuple[float, _Choice, Link | None]] = [(choice.score, choice, None) for choice in beam]
        for choice in beam:
            parent = next((guard for guard in reversed(step.guards) if guard in choice.located), None)
            for link in links:
                gain = link.gain + _nesting(step, parent, link, choice) + _terms(step, link, choice)
                gain += _order(step, link.node, choice, prose) - _sharing(step, link, choice)
                moves.append((choice.score + gain, choice, link))
        best = heapq.nlargest(width, moves, key=itemgetter(0))
        beam = [_extended(step, *move) for move in best if move[0] > best[0][0] - _HOPELESS]
    return beam[0].located


def _looking_ahead(steps: Sequence[Node], options: Mapping[Node, list[Link]]) -> dict[Node, list[Link]]:
    """A loop or a test is worth what its block is likely to match."""
    inside: dict[Node, list[dict[Node, float]]] = {}
    for step in steps:
        best: dict[Node, float] = {}
        for link in options[step]:
            for guard in link.node.guards:
                best[guard] = max(best.get(guard, -1.0), link.gain)
        parent = step.parent
        while parent is not None and parent.routine is step.routine:
            inside.setdefault(parent, []).append(best)
            parent = parent.parent

    def informed(step: Node, link: Link) -> Link:
        if step not in inside or not link.node.statement.body:
            return link
        gains = [min(best.get(link.node, -1.0), 2.5) for best in inside[step]]
        return replace(link, gain=link.gain + 0.45 * sum(gains) / len(gains) - 0.3)

    return {step: [informed(step, link) for link in options[step]] for step in steps}


def _extended(step: Node, score: float, choice: _Choice, link: Link | None) -> _Choice:
    if link is None:
        return choice
    terms = {
        (step.routine, link.node.routine, ours): theirs for ours, theirs in link.pairs if link.likeness > 0.6
    }
    users = {link.node: step} | choice.users
    if step.start and step.start.statement.is_implied:
        users |= {part: step for part in (link.node.start, link.node.update) if part}
    return _Choice(score, choice.located | {step: link}, users, terms | choice.terms, (step, link.node))


def _terms(step: Node, link: Link, choice: _Choice) -> float:
    gain = 0.0
    for ours, theirs in link.pairs:
        if (earlier := choice.terms.get((step.routine, link.node.routine, ours))) is not None:
            gain += 0.15 if earlier == theirs else -0.2
    return gain


def _nesting(step: Node, parent: Node | None, link: Link, choice: _Choice) -> float:
    node, gain = link.node, 0.0
    if parent is not None:
        outer = choice.located[parent]
        is_inside = step.parent is parent or parent.is_loop
        if outer.node in node.guards:
            is_crossed = (node.guards[outer.node] == step.guards[parent]) == outer.is_negated
            gain += (
                -0.7 if is_crossed and parent.head == outer.node.head == "test" else 0.7 if is_inside else 0.4
            )
        elif outer.node is not node and outer.node.line != node.line:
            gain -= (
                0.3
                if outer.node.routine is not node.routine or not is_inside
                else 1.0
                if parent.is_loop
                else 0.6
            )
    if any(loop in choice.users and choice.users[loop] not in step.guards for loop in node.loops):
        gain -= 0.7
    deeper = len(node.loops) - len(step.loops)
    return gain - (0.4 if deeper > 0 else 0.15 * min(-deeper, 2))


def _order(step: Node, node: Node, choice: _Choice, prose: float) -> float:
    if choice.last is None:
        return 0.0
    last_step, last_node = choice.last
    distance = node.order - last_node.order
    if last_node.routine is not node.routine and last_step.routine is step.routine and not 0 < distance < 3:
        return -0.5
    if distance < 0:
        return -0.2 - 2.0 * prose
    return 0.3 + prose * (0.5 - 0.12 * min(distance, 8))


def _sharing(step: Node, link: Link, choice: _Choice) -> float:
    """What it costs that another step has the statement already."""
    if (other := choice.users.get(link.node)) is None:
        return 0.0
    if step.is_loop and other.is_loop:
        return 4.0
    is_another_part = other.head != step.head or (
        link.node.value.tag in ("and", "or") and step.head == "test"
    )
    return 1.2 if is_another_part or wordiness(step) else 3.6
