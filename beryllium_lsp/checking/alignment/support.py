"""Drops the links that rest on their own looks: look-alike statements that do something else."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping

from beryllium_lsp.checking.alignment.links import Link, wordiness
from beryllium_lsp.checking.alignment.variables import Variables
from beryllium_lsp.checking.form.nodes import Node, Routine


def supported(links: Mapping[Node, Link], variables: Variables) -> dict[Node, Link]:
    kept = dict(links)
    for step in reversed(list(links)):  # a block is judged after the steps inside it
        if _support(step, kept, variables) < 1:
            del kept[step]
    return kept


def _support(step: Node, links: Mapping[Node, Link], variables: Variables) -> float:
    link = links[step]
    node, place = link.node, (step.routine, link.node.routine)
    if _is_written_out(step, node, links) and step.target not in dict(link.pairs):
        return 0.0
    mapping, pairs = variables.mapping(place), set(link.pairs)
    elected = {pair for pair in pairs if mapping.get(pair[0]) == pair[1]}
    confirmed = sum(any(voter is not step for voter in variables.voters(place, pair)) for pair in elected)
    support = 0.7 * min(confirmed, 3) - 0.6 * len(pairs - elected) + link.is_hinted + 4 * link.words
    support += 2 * (link.likeness - 0.7) * (1 - wordiness(step)) + 0.4 * wordiness(step)
    if step.statement.body:
        holds = any(step in other.guards and node in inner.node.guards for other, inner in links.items())
        support += 1.2 if holds else -0.4
    if step.parent and step.parent in links:
        support += 0.6 if links[step.parent].node in node.guards else -0.2
    if any(loop not in links or links[loop].node not in node.guards for loop in step.loops[-1:]):
        support -= 0.3 if node.loops else 1.0
    users = {each.node: other for other, each in links.items() if other.is_loop}
    if any(loop in users and users[loop] not in step.guards for loop in node.loops):
        support -= 1.2  # it lies in the counterpart of another loop
    owners = Counter(_leader(other) for other, each in links.items() if each.node.routine is node.routine)
    if owners[_leader(step)] < max(owners.values()):
        support -= 1.5  # its function does another of the listing's operations
    return support + 0.5 * (not step.variables)


def _leader(step: Node) -> Routine:
    """The procedure that is not itself called, from which a step is reached."""
    return next(iter(step.guards), step).routine


def _is_written_out(step: Node, node: Node, links: Mapping[Node, Link]) -> bool:
    """Whether a temporary of the listing lies at a statement that sets none, and so only uses its value."""
    is_temporary = any(step.target in other.known and step.target in other.variables for other in links)
    return is_temporary and step.head == "assign" and node.target.tag not in ("var", "tuple")
