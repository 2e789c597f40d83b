"""A step may be missing when its surroundings are located and no code left over there could do it."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from beryllium_lsp.checking.alignment import Alignment
from beryllium_lsp.checking.alignment.carriers import MAKERS
from beryllium_lsp.checking.alignment.gaps import gap_at
from beryllium_lsp.checking.alignment.links import Link, wordiness
from beryllium_lsp.checking.form.nodes import Node, Routine
from beryllium_lsp.checking.form.trees import root, tags, variables
from beryllium_lsp.checking.meaning.comparison import Comparison
from beryllium_lsp.steps.expressions import EMPTY, NIL, Constant, Expr, Number, Variable


class Absence(NamedTuple):
    routine: Routine  # where the step belongs
    has_spare_code: bool  # in its very place, or a call nearby that is given what the step changes


def absent_steps(comparison: Comparison) -> dict[Node, Absence]:
    alignment = comparison.alignment
    strays = {step for step in alignment.links if _is_stray(step, comparison)}
    links = {step: link for step, link in alignment.links.items() if step not in strays}
    used = {link.node for link in links.values()}
    absent = {}
    for step in alignment.steps:
        if (
            step in links
            or step in alignment.carriers
            or not (around := _around(step, alignment.steps, links))
        ):
            continue
        anchor = links[around].node
        mapping = alignment.variables.mapping((step.routine, anchor.routine))
        spare = [node for node in anchor.routine.nodes if node not in used and not node.statement.is_implied]
        near = [node for node in spare if around is not step.parent or anchor in node.guards]
        if _may_be_implicit(step, alignment, anchor.routine) or any(
            _could_do(each, step, mapping) for each in near
        ):
            continue
        changed = {part for name in step.written for part in variables(mapping.get(name, name))}
        takers = [node for node in near if node.calls and not changed.isdisjoint(node.variables)]
        needed = {part for name in step.variables & mapping.keys() for part in variables(mapping[name])}
        if not any(needed <= node.variables for node in takers):
            is_crowded = any(node in spare for node in gap_at(step, alignment.steps, links) or ())
            absent[step] = Absence(anchor.routine, bool(takers) or is_crowded)
    return absent


def _is_stray(step: Node, comparison: Comparison) -> bool:
    """When its own statement is gone, a step settles for another step's, or for a look-alike far away."""
    links = comparison.alignment.links
    if step in comparison.same or step.head not in ("assign", "do") or step.statement.is_implied:
        return False
    node = links[step].node
    changed = {comparison.translations[step].mapping.get(name) for name in step.written} - {None}
    writes_elsewhere = bool(changed) and changed.isdisjoint(node.written)
    if any(
        links[other].node is node and (other.head == step.head or writes_elsewhere)
        for other in comparison.same
    ):
        return True
    beside = [
        other for other in comparison.same if other.parent is step.parent and other.routine is step.routine
    ]
    return (
        len(beside) > 1
        and all(links[other].node.routine is not node.routine for other in beside)
        and node.parent not in {links[other].node for other in links if other is not step}
    )


def _around(step: Node, steps: Sequence[Node], links: Mapping[Node, Link]) -> Node | None:
    """The step's block, or at the top a neighbour, if what is around it is located in one function."""
    siblings = [each for each in steps if each.parent is step.parent and each.routine is step.routine]
    at = siblings.index(step)
    around = [*siblings[max(at - 1, 0) : at], *siblings[at + 1 : at + 2]]
    if step.parent and step.parent.routine is step.routine:
        around = [step.parent, *([each for each in around if each in links] or around)]
    if all(each in links for each in around) and len({links[each].node.routine for each in around}) == 1:
        return around[0]
    return None


def _may_be_implicit(step: Node, alignment: Alignment, routine: Routine) -> bool:
    """Whether code can have the step's effect with no statement for it."""
    links, mapping = alignment.links, alignment.variables.mapping((step.routine, routine))
    if step.head not in ("assign", "do", "test") or (
        step.statement.body and any(step in each.guards for each in links)
    ):
        return True
    if alignment.is_prose and (wordiness(step) or not step.written):  # it may be a remark
        return True
    if step.value in (EMPTY, NIL):  # a declaration or a default does that
        return True
    helpers = {alignment.listing.by_name.get(call.name) for call in step.calls} - {None}
    if helpers and not _are_left_uncalled(step, helpers, alignment, routine):
        return True
    if step.head != "assign":
        return False
    image = mapping.get(step.target) or mapping.get(root(step.target))
    is_temporary = (
        isinstance(step.target, Variable) and not image and step.target not in variables(step.value)
    )
    is_parameter = (
        not step.loops
        and any(mapping.get(step.target) in link.node.routine.parameters for link in links.values())
        and step.target not in step.routine.parameters
    )
    is_in_place = isinstance(step.value, Variable) and mapping.get(step.value, step.value).tag == "index"
    is_first_value = isinstance(step.value, Number) or (isinstance(step.value, Constant) and not step.loops)
    makers = (node for node in routine.nodes if not MAKERS.isdisjoint(tags(node.value)))
    is_filled = is_first_value and any(image and node.target == root(image) for node in makers)
    return is_temporary or is_parameter or is_in_place or is_filled


def _are_left_uncalled(
    step: Node, helpers: Collection[Routine | None], alignment: Alignment, routine: Routine
) -> bool:
    """Whether the code has a function for the listing's helper, and so has not written it out in place."""
    homes = {link.node.routine for other, link in alignment.links.items() if other.routine in helpers}
    if step.routine in helpers:  # recursion may have become a loop
        used = {link.node for link in alignment.links.values()}
        return bool(homes) and used.issuperset(each for each in routine.nodes if each.is_loop)
    return bool(homes) and routine not in homes


def _could_do(node: Node, step: Node, mapping: Mapping[Expr, Expr]) -> bool:
    if node.head not in ("assign", "do", step.head):
        return False
    if step.written and all(name in mapping for name in step.written):
        return not node.written.isdisjoint(part for name in step.written for part in variables(mapping[name]))
    is_temporary = node.head == "assign" and any(
        node.target in other.known and node.target in other.variables for other in node.routine.nodes
    )
    is_like = (node.head == step.head and node.target.tag == step.target.tag) or bool(node.calls)
    return ((is_like and not is_temporary) or wordiness(step) > 0) and node.written.isdisjoint(
        mapping.values()
    )
