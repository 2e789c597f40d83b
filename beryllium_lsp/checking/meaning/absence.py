"""A step is missing when its surroundings are located and none of the code left over there could do it."""

from __future__ import annotations

from beryllium_lsp.checking.alignment import Alignment
from beryllium_lsp.checking.alignment.links import wordiness
from beryllium_lsp.checking.form.nodes import Node
from beryllium_lsp.checking.meaning.verdicts import Verdicts
from beryllium_lsp.steps.expressions import EMPTY, NIL, Variable


def missing_steps(alignment: Alignment, verdicts: Verdicts) -> list[Node]:
    if not verdicts.is_close:
        return []
    placed = {*alignment.links, *alignment.carriers}
    return [step for step in alignment.steps if step not in placed and _is_missing(step, alignment, verdicts)]


def _is_missing(step: Node, alignment: Alignment, verdicts: Verdicts) -> bool:
    links = alignment.links
    if step.head not in ("assign", "do", "test") or any(step in other.guards for other in links):
        return False
    if step.value in (EMPTY, NIL):
        return False  # a declaration or a default does that
    siblings = [
        each for each in alignment.steps if each.parent is step.parent and each.routine is step.routine
    ]
    at = siblings.index(step)
    neighbours = [*siblings[max(at - 1, 0) : at], *siblings[at + 1 : at + 2]]
    parent = step.parent if step.parent and step.parent.routine is step.routine else None
    if parent and parent not in links:
        return False
    if parent and any(each in links for each in neighbours):
        neighbours = [each for each in neighbours if each in links]
    around = [parent, *neighbours] if parent else neighbours
    if not around or any(each not in links for each in around):
        return False
    if len({links[each].node.routine for each in around}) > 1:
        return False
    anchor = links[around[0]].node
    mapping = alignment.variables.mapping((step.routine, anchor.routine))
    if any(call.name in alignment.listing.by_name for call in step.calls) and step.head == "assign":
        return False
    used = {link.node for link in links.values()}
    spare = [node for node in anchor.routine.nodes if node not in used and not node.statement.is_implied]
    spare = [node for node in spare if not parent or anchor in node.guards]
    if (
        isinstance(step.target, Variable)
        and step.target not in mapping
        and step.target not in step.value.operands
    ):
        return False  # a temporary, which the code may do without
    targets = {mapping.get(name) for name in step.written} or {None}
    images = set(mapping.values())
    for node in spare:
        if node.head not in ("assign", "do", step.head):
            continue
        is_temporary = node.head == "assign" and any(
            node.target in other.known and node.target in other.variables for other in anchor.routine.nodes
        )
        is_call = bool(node.calls) and not is_temporary
        if None not in targets:
            if not targets.isdisjoint(node.variables if is_call else node.written):
                return False
        else:
            is_like = node.head == step.head and node.target.tag == step.target.tag and not is_temporary
            if (is_like or is_call or wordiness(step)) and images.isdisjoint(node.written):
                return False
    return True
