"""A step may be missing when its surroundings are located and no code left over there could do it."""

from __future__ import annotations

from collections.abc import Mapping

from beryllium_lsp.checking.alignment import Alignment
from beryllium_lsp.checking.alignment.links import wordiness
from beryllium_lsp.checking.form.nodes import Node
from beryllium_lsp.checking.form.trees import variables
from beryllium_lsp.steps.expressions import EMPTY, NIL, Expr, Variable


def absent_steps(alignment: Alignment) -> dict[Node, Node]:
    """Each with the statement of a step beside it."""
    used = {link.node for link in alignment.links.values()}
    absent = {}
    for step in alignment.steps:
        if step in alignment.links or step in alignment.carriers or not (around := _around(step, alignment)):
            continue
        anchor = alignment.links[around].node
        mapping = alignment.variables.mapping((step.routine, anchor.routine))
        spare = [node for node in anchor.routine.nodes if node not in used and not node.statement.is_implied]
        spare = [node for node in spare if around is not step.parent or anchor in node.guards]
        if not _may_be_implicit(step, alignment, mapping) and not any(
            _could_do(node, step, mapping) for node in spare
        ):
            absent[step] = anchor
    return absent


def _around(step: Node, alignment: Alignment) -> Node | None:
    """The step's block, or at the top a neighbour, if what is around it is located in one function."""
    links = alignment.links
    siblings = [
        each for each in alignment.steps if each.parent is step.parent and each.routine is step.routine
    ]
    at = siblings.index(step)
    around = [*siblings[max(at - 1, 0) : at], *siblings[at + 1 : at + 2]]
    if step.parent and step.parent.routine is step.routine:
        around = [step.parent, *([each for each in around if each in links] or around)]
    if all(each in links for each in around) and len({links[each].node.routine for each in around}) == 1:
        return around[0]
    return None


def _may_be_implicit(step: Node, alignment: Alignment, mapping: Mapping[Expr, Expr]) -> bool:
    """Whether code can have the step's effect with no statement for it."""
    if step.head not in ("assign", "do", "test") or any(step in other.guards for other in alignment.links):
        return True
    if alignment.is_prose and (wordiness(step) or not step.written):  # it may be a remark
        return True
    if step.value in (EMPTY, NIL):  # a declaration or a default does that
        return True
    if step.head != "assign":
        return False
    is_temporary = isinstance(step.target, Variable) and step.target not in {*mapping, *variables(step.value)}
    is_parameter = (
        not step.loops
        and any(mapping.get(step.target) in link.node.routine.parameters for link in alignment.links.values())
        and step.target not in step.routine.parameters
    )
    is_in_place = isinstance(step.value, Variable) and mapping.get(step.value, step.value).tag == "index"
    is_written_out = any(call.name in alignment.listing.by_name for call in step.calls)
    return is_temporary or is_parameter or is_in_place or is_written_out


def _could_do(node: Node, step: Node, mapping: Mapping[Expr, Expr]) -> bool:
    if node.head not in ("assign", "do", step.head):
        return False
    is_temporary = node.head == "assign" and any(
        node.target in other.known and node.target in other.variables for other in node.routine.nodes
    )
    is_call = bool(node.calls) and not is_temporary
    if step.written and all(name in mapping for name in step.written):
        targets = {part for name in step.written for part in variables(mapping[name])}
        return not targets.isdisjoint(node.variables if is_call else node.written)
    is_like = node.head == step.head and node.target.tag == step.target.tag and not is_temporary
    return (is_like or is_call or wordiness(step) > 0) and node.written.isdisjoint(mapping.values())
