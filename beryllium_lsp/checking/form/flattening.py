"""Turns a procedure into nodes, and follows what its variables hold."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from beryllium_lsp.checking.form.nodes import CHANGING, Form, Node, Routine, written_by
from beryllium_lsp.checking.form.rewordings import add_countdown, add_extremum, add_inner_test, forms_of
from beryllium_lsp.checking.form.statements import EXITS, Statement, statements
from beryllium_lsp.checking.form.terms import Speller, with_emptiness
from beryllium_lsp.checking.form.trees import size, substituted, tags, variables
from beryllium_lsp.steps.expressions import (
    ABSENT,
    EMPTY,
    Binary,
    Expr,
    Index,
    Number,
    Variable,
    walk,
)
from beryllium_lsp.steps.procedures import Procedure, walk_steps

# A variable that is given one of these cannot be replaced by it.
_UNREPEATABLE = CHANGING | {"random", "new", "prose", "lambda", "list", "over", "other"}
_LARGEST_TEMPORARY = 40
_MOST_KNOWN = 40  # values kept at a node, so that a long procedure does not take quadratic time


def routine_of(
    procedure: Procedure, own_functions: frozenset[str], path: str = "", language: str = ""
) -> Routine:
    targets = (step.target for step in walk_steps(procedure.body) if step.target.tag in ("var", "tuple"))
    names = {name.label for target in targets for name in variables(target)}
    block = statements(
        procedure.body, Speller(language, own_functions, frozenset({*names, *procedure.parameters}))
    )
    routine = Routine(procedure, path, language)
    _Flattening(routine, block).visit(block, None, {}, {}, {})
    return routine


def _within(block: Sequence[Statement]) -> Iterator[Statement]:
    for statement in block:
        yield statement
        yield from _within(statement.body)
        yield from _within(statement.otherwise)


def _forgetting(known: dict[Expr, Expr], assigned: set[Expr], changed: set[Expr]) -> dict[Expr, Expr]:
    return {
        name: value
        for name, value in known.items()
        if name not in assigned and changed.isdisjoint(variables(value))
    }


class _Flattening:
    def __init__(self, routine: Routine, block: Sequence[Statement]) -> None:
        self._routine = routine
        values = [each.value for each in _within(block) if not tags(each.value).isdisjoint(("push", "pop"))]
        parts = (part for value in values for part in walk(value))
        self._containers = frozenset(part.operands[0] for part in parts if part.tag in ("push", "pop"))

    def visit(
        self,
        block: Sequence[Statement],
        parent: Node | None,
        guards: dict[Node, bool],
        known: dict[Expr, Expr],
        names: dict[Expr, Expr],
    ) -> list[Node]:
        """Adds a block's nodes, and returns its own. `names` gives each loop's variable a name of its own."""
        own: list[Node] = []
        for at, statement in enumerate(block):
            outer = names
            names = _renamed(names, block, at, parent)
            target, value = substituted(statement.target, names), substituted(statement.value, names)
            if statement.head in ("test", "loop"):
                orderings = {name: held for name, held in known.items() if held.tag == "compare"}
                value = with_emptiness(substituted(value, orderings), self._containers)
            node = Node(statement.head, target, value, statement, self._routine, parent, guards, known)
            self._routine.nodes.append(node)
            if statement.body or statement.otherwise:
                known = self._visit_blocks(node, names, own)
                guards = _guards_after(node)
            elif node.written:
                known = self._learning(node)
            node.forms[:0] = forms_of(node, own[-1] if own else None)
            own.append(node)
            names = outer if statement.head == "each" else names
        return own

    def _visit_blocks(self, node: Node, names: dict[Expr, Expr], earlier: Sequence[Node]) -> dict[Expr, Expr]:
        """Returns what is still known after the node."""
        inside = list(_within([node.statement]))
        changed = {name for each in inside for name in written_by(each.head, each.target, each.value)}
        assigned = {name for each in inside if each.target.tag != "index" for name in variables(each.target)}
        for group in (changed, assigned):
            group.update([names[name] for name in group if name in names])
        after = _forgetting(node.known, assigned, changed)
        if node.is_loop:
            node.known = after
        body = self.visit(node.statement.body, node, node.guards | {node: True}, _known_inside(node), names)
        otherwise = self.visit(node.statement.otherwise, node, node.guards | {node: False}, node.known, names)
        if node.head == "loop":
            _find_counter(node, earlier, body)
            add_countdown(node, assigned)
        elif node.head == "test":
            add_extremum(node, body, otherwise)
            add_inner_test(node, body, otherwise)
        return after

    def _learning(self, node: Node) -> dict[Expr, Expr]:
        assigned = set() if isinstance(node.target, Index) else set(variables(node.target))
        known = _forgetting(node.known, assigned, set(node.written))
        if (
            node.head == "assign"
            and isinstance(node.target, Variable)
            and node.target not in variables(node.value)
            and node.target not in self._containers
            and node.value != EMPTY
            and _UNREPEATABLE.isdisjoint(tags(node.value))
            and size(node.value) <= _LARGEST_TEMPORARY
        ):
            if len(known) >= _MOST_KNOWN:
                del known[next(iter(known))]
            known[node.target] = node.value
        return known


def _renamed(
    names: dict[Expr, Expr], block: Sequence[Statement], at: int, parent: Node | None
) -> dict[Expr, Expr]:
    """A loop's variable keeps its own name from its start until it is assigned afresh."""
    statement = block[at]
    if statement.head == "each":
        fresh = variables(statement.target)
    elif statement.head != "assign" or statement.target in variables(statement.value):
        return names
    elif any(each.head == "loop" and each.target == statement.target for each in block[at + 1 : at + 3]):
        fresh = frozenset({statement.target})
    else:
        is_counter = parent and any(
            loop.target == names.get(statement.target) for loop in (parent, *parent.loops)
        )
        return names if is_counter else {name: own for name, own in names.items() if name != statement.target}
    return names | {name: Variable(f"{name.label}@{statement.step.line}") for name in fresh}


def _known_inside(node: Node) -> dict[Expr, Expr]:
    """Under `if a == b`, the code may write either."""
    match node.head, node.value:
        case "test", Binary("==", Variable() as left, Variable() as right) if node.routine.language:
            for name, value in ((left, right), (right, left)):
                is_new = name not in node.known and name != value
                if is_new and not any(name in variables(each) for each in node.known.values()):
                    return node.known | {name: value}
    return node.known


def _guards_after(node: Node) -> dict[Node, bool]:
    """What follows a branch that leaves is guarded by the other outcome."""
    if node.head == "test":
        for outcome, block in ((False, node.statement.body), (True, node.statement.otherwise)):
            if block and block[-1].head in EXITS:
                return node.guards | {node: outcome}
    return node.guards


def _find_counter(loop: Node, earlier: Sequence[Node], body: Sequence[Node]) -> None:
    tested = variables(loop.value)
    for node in reversed(body):
        is_update = node.head == "assign" and node.target in tested and node.target in variables(node.value)
        if is_update and loop.target in (ABSENT, node.target):
            loop.update = node
            starts = (each for each in reversed(earlier) if node.target in each.written)
            loop.start = next(starts, None)
            match loop.value, node.value:
                case Binary("!=", left, right), Binary("+" | "-" as sign, _, Number("1")) if (
                    left == node.target
                ):
                    loop.forms.append(Form("loop", ABSENT, Binary("<" if sign == "+" else ">", left, right)))
            break
    # A `for` has a start and an update in its header, even when a slip has parted them from its test.
    if loop.statement.step.tail and not loop.start and earlier and earlier[-1].line == loop.line:
        loop.start = earlier[-1] if earlier[-1].head == "assign" else None
        loop.update = loop.update or (body[-1] if body and body[-1].head == "assign" else None)
