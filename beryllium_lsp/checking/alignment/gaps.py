"""Fills the gaps between located steps, as a diff does: a statement in a step's very place is that step.

A slip makes a statement look less like its step, so the steps that most need comparing are the first to be
left out by an alignment that goes by looks.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

from beryllium_lsp.checking.alignment.links import Link, Linker, wordiness
from beryllium_lsp.checking.alignment.variables import Variables
from beryllium_lsp.checking.form.nodes import Node, Routine
from beryllium_lsp.steps.expressions import Variable

_LEAST_LIKENESS, _LEAST_FOR_A_TEST = 0.55, 0.3


def filled(
    steps: Sequence[Node], located: Mapping[Node, Link], variables: Variables, linker: Linker
) -> dict[Node, Link]:
    links = dict(located)
    for step in steps:
        is_temporary = isinstance(step.target, Variable) and not variables.images(step.routine, step.target)
        if step in links or step.statement.body or is_temporary or wordiness(step):
            continue
        taken = {link.node for link in links.values()}
        offers = [
            link
            for node in dict.fromkeys([*(gap_at(step, steps, links) or ()), *linker.hinted[step]])
            if node.head == step.head and node not in taken and not node.statement.is_implied
            for link in linker.links(step, node)
            if _could_be(step, link, variables)
        ]
        if offers:
            links[step] = replace(max(offers, key=lambda link: link.likeness), fills_a_gap=True)
    for step in reversed(steps):
        if step not in links and (block := _around_its_steps(step, links)):
            link = max(linker.links(step, block), key=lambda link: link.likeness)
            if step.is_loop or link.likeness >= _LEAST_FOR_A_TEST:
                links[step] = replace(link, fills_a_gap=True)
    return {step: links[step] for step in steps if step in links}


def _around_its_steps(step: Node, links: Mapping[Node, Link]) -> Node | None:
    """The innermost free loop or test that holds the statements of the steps inside a loop or a test."""
    inner = [link.node for other, link in links.items() if other.parent is step]
    if not (inner and step.statement.body):
        return None
    taken = {link.node for link in links.values()}
    shared = [guard for guard in inner[0].guards if all(guard in node.guards for node in inner)]
    alike = [each for each in shared if (each.is_loop if step.is_loop else each.head == "test")]
    return alike[-1] if alike and alike[-1] not in taken else None


def gap_at(step: Node, steps: Sequence[Node], links: Mapping[Node, Link]) -> list[Node] | None:
    """The statements between those of a step's neighbours, in their block. None if there is no telling."""
    siblings = [each for each in steps if each in links and each is not step and _block(each) == _block(step)]
    before = [links[each].node for each in siblings if each.order < step.order][-1:]
    after = [links[each].node for each in siblings if each.order > step.order][:1]
    if beside := before + after:
        routine, blocks = beside[0].routine, [_block(node) for node in beside]
    elif step.parent and step.parent in links and step.parent.routine is step.routine:
        outer = links[step.parent]
        routine = outer.node.routine
        blocks = [(routine, outer.node, step.guards[step.parent] != outer.is_negated)]
    else:
        return None
    first, last = before[0].order if before else -1, after[0].order if after else 1 << 30
    return [node for node in routine.nodes if first < node.order < last and _block(node) in blocks]


def _block(node: Node) -> tuple[Routine, Node | None, bool | None]:
    return node.routine, node.parent, node.guards.get(node.parent) if node.parent else None


def _could_be(step: Node, link: Link, variables: Variables) -> bool:
    node = link.node
    mapping = variables.mapping((step.routine, node.routine))
    images = {mapping[name] for name in step.variables if name in mapping}
    if step.head == "return":  # it may have another step's variable, but not a status in place of one
        is_related = bool(images) == (not node.variables.isdisjoint(mapping.values()))
    elif mapping.get(step.target) == node.target and len(node.loops) == len(step.loops):
        return True
    else:
        is_related = not images.isdisjoint(node.variables)
    return is_related and link.likeness >= _LEAST_LIKENESS
