"""What was found of each node, as the fields of a match: one status for each line of the listing."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

from beryllium_lsp.checking.alignment import Alignment
from beryllium_lsp.checking.form.nodes import Node, plain_name
from beryllium_lsp.checking.form.trees import MEMORY, variables
from beryllium_lsp.checking.meaning.edits import Edit
from beryllium_lsp.checking.meaning.verdicts import Verdicts
from beryllium_lsp.checking.wording import message, spelt, tokens
from beryllium_lsp.search.results import Difference, Match, StepMatch, StepStatus
from beryllium_lsp.steps.expressions import Expr, Variable, walk


def reported(match: Match, alignment: Alignment, verdicts: Verdicts) -> Match:
    at_line: dict[int, list[Node]] = defaultdict(list)
    for step in [*alignment.steps, *(node for node in alignment.listing.nodes if node.statement.is_implied)]:
        for line in dict.fromkeys((step.line, *step.statement.lines)):
            at_line[line].append(step)
    places = {step: link.node for step, link in alignment.links.items()} | dict(alignment.carriers)
    places = {
        step: node
        for step, node in (places | dict(alignment.guesses)).items()
        if step not in verdicts.missing
    }
    steps, differences = [], []
    absent: list[int] = []
    unlocated: list[int] = []
    for line, own in sorted(at_line.items()):
        first = next((step for step in own if step in places), None)
        if first is None:
            (absent if any(step in verdicts.missing for step in own) else unlocated).append(line)
            continue
        status: StepStatus = "same" if verdicts.same.issuperset(own) else "corresponds"
        if slipped := next((each for each in own if each in verdicts.differing and each.line == line), None):
            status = "differs"
            differences.append(_difference(line, places[slipped], verdicts.differing[slipped]))
        steps.append(
            StepMatch(line, places[first].routine.path, _line_of(line, first, places[first]), status)
        )
    return replace(
        match,
        checked=True,
        steps=tuple(steps),
        differing_steps=tuple(differences),
        missing_steps=tuple(sorted([*absent, *(each.query_line for each in differences)])),
        unlocated_steps=tuple(unlocated),
        variables=_variables(alignment),
    )


def _line_of(line: int, step: Node, node: Node) -> int:
    """Where both sides spread one thing over as many lines, such as a swap, each has its own."""
    ours, theirs = [step.line, *step.statement.lines], [node.line, *node.statement.lines]
    return theirs[ours.index(line)] if len(ours) == len(theirs) else node.line


def _difference(line: int, node: Node, edit: Edit) -> Difference:
    origin = _origin(node, edit)
    edit = _with_names(edit, {value: name for name, value in origin.known.items() if value.operands})
    return Difference(line, origin.routine.path, origin.line, message(edit), *tokens(edit))


def _with_names(edit: Edit, names: Mapping[Expr, Expr]) -> Edit:
    """Temporaries were written out to compare them. The code's reader knows them by name."""

    def named(tree: Expr) -> Expr:
        return tree.rebuilt([names.get(part) or named(part) for part in tree.operands])

    within = edit.within and (named(edit.within[0]), named(edit.within[1]))
    return edit._replace(found=named(edit.found), expected=named(edit.expected), within=within)


def _origin(node: Node, edit: Edit) -> Node:
    """The statement that holds a slip: the step's own, or that of a temporary that it uses."""

    def holds(each: Node) -> bool:
        return any(
            part == edit.found or (part.operands and part.tag == edit.found.tag and edit.slip == "operator")
            for tree in (each.target, each.value)
            for part in walk(tree)
        )

    if holds(node):
        return node
    wanted = set(node.variables)
    for earlier in reversed(node.routine.nodes[: node.routine.nodes.index(node)]):
        if earlier.head == "assign" and earlier.target in wanted:
            if holds(earlier):
                return earlier
            wanted |= variables(earlier.value)
    return node


def _variables(alignment: Alignment) -> dict[str, str]:
    """The names that two steps agree on, or that one shows clearly. A name's first meaning is kept."""
    found: dict[str, str] = {}
    for step, link in sorted(alignment.links.items(), key=lambda item: item[0].order):
        place = step.routine, link.node.routine
        for ours, theirs in link.pairs:
            is_elected = alignment.variables.mapping(place).get(ours) == theirs
            is_clear = link.likeness > 0.8 or len(alignment.variables.voters(place, (ours, theirs))) > 1
            if isinstance(ours, Variable) and theirs != MEMORY and is_elected and is_clear:
                found.setdefault(plain_name(ours), spelt(theirs))
    return found
