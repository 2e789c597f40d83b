"""In a long function, the search's range may stop short of steps, and of their set-up and finish."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace

from beryllium_lsp.checking.alignment import Alignment
from beryllium_lsp.checking.form.nodes import Node
from beryllium_lsp.checking.form.trees import variables
from beryllium_lsp.search.results import Match
from beryllium_lsp.steps.expressions import Expr

_PASSED_OVER = 2  # so many statements in a row may have no part in the algorithm


def widened(match: Match, alignment: Alignment) -> Match:
    first, last = _with_steps(match, alignment)
    nodes = alignment.code.routines[0].nodes
    if inside := [node for node in nodes if first <= node.line <= last]:
        block = [node for node in nodes if node.parent is inside[0].parent]
        before = [node for node in reversed(block) if node.statement.step.end_line < first]
        first = _start_of_set_up(before, _read_first(inside) - _inputs(alignment), first)
        if not (inside[-1].head == "return" and inside[-1] in block):
            results = {name for node in inside for name in node.written}
            last = _end_of_finish([node for node in block if node.line > last], results, last)
    fragments = replace(match.fragments[0], start_line=first, end_line=last), *match.fragments[1:]
    return replace(match, start_line=first, end_line=last, fragments=fragments)


def _with_steps(match: Match, alignment: Alignment) -> tuple[int, int]:
    """The range with the nearby statements that do steps, and the loops around them."""
    first, last, main = match.start_line, match.end_line, alignment.code.routines[0]
    for link in alignment.links.values():
        if link.node.routine is main and link.node.remoteness < 1 and not first <= link.node.line <= last:
            spans = [each.statement.step for each in (*link.node.loops, link.node) if each.routine is main]
            step = next(
                (each for each in spans if each.end_line < match.start_line or each.line > match.end_line),
                spans[-1],
            )
            first, last = min(first, step.line), max(last, step.end_line)
    return first, last


def _start_of_set_up(before: Sequence[Node], unset: set[Expr], first: int) -> int:
    """`before` are the statements ahead of the range, the nearest first."""
    passed_over = 0
    for node in before:
        whole = _with_block(node)
        touched = (each.variables if each.head == "do" else each.written for each in whole)
        if any(not unset.isdisjoint(names) for names in touched):
            unset = (unset - {node.target}) | _read_first(whole)
            first, passed_over = node.line, 0
        elif (passed_over := passed_over + 1) > _PASSED_OVER or node.head == "return":
            break
    return first


def _end_of_finish(after: Sequence[Node], results: set[Expr], last: int) -> int:
    passed_over = 0
    for node in after:
        if results.isdisjoint(_read_first(_with_block(node))):
            results, passed_over = results - node.written, passed_over + 1
        else:
            last, passed_over = node.statement.step.end_line, 0
        if passed_over > _PASSED_OVER or node.head == "return":
            break
    return last


def _with_block(node: Node) -> list[Node]:
    last = node.statement.step.end_line
    return [node, *(each for each in node.routine.nodes if node in each.guards and each.line <= last)]


def _read_first(nodes: Iterable[Node]) -> set[Expr]:
    """The variables that some statements read before they assign them."""
    read: set[Expr] = set()
    assigned: set[Expr] = set()
    for node in nodes:
        is_store = node.target.tag == "index"
        read |= (node.variables if is_store else variables(node.value)) - assigned
        assigned |= set() if is_store else variables(node.target)
    return {name for name in read if not name.label.startswith(".")}


def _inputs(alignment: Alignment) -> set[Expr]:
    """What the listing is given. Making it is no part of the algorithm."""
    leader = alignment.listing.routines[0]
    return {image for name in leader.parameters for image in alignment.variables.images(leader, name)}
