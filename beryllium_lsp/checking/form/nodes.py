"""A procedure as a flat list of nodes, each with the tests that guard it and the values known at it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from beryllium_lsp.checking.form.statements import EXITS, Head, Statement, statements
from beryllium_lsp.checking.form.terms import Speller, choice, with_emptiness
from beryllium_lsp.checking.form.trees import root, size, substituted, tags, variables
from beryllium_lsp.steps.expressions import (
    ABSENT,
    EMPTY,
    FALSE,
    TRUE,
    Binary,
    Call,
    Conditional,
    Expr,
    Index,
    Number,
    Operation,
    Variable,
    walk,
)
from beryllium_lsp.steps.procedures import Procedure, walk_steps

_CHANGING = frozenset({"push", "pop", "remove", "rekey", "sort", "swap"})
# A variable that is given one of these cannot be replaced by it.
_UNREPEATABLE = _CHANGING | {"random", "new", "prose", "lambda", "list", "over", "other"}
_FAR_LINES = 40
_LARGEST_TEMPORARY = 40
_MOST_KNOWN = 40  # values kept at a node, so that a long procedure does not take quadratic time


class Form(NamedTuple):
    """One way to say what a node does."""

    head: Head
    target: Expr
    value: Expr


@dataclass(eq=False)
class Node:
    head: Head
    target: Expr
    value: Expr
    statement: Statement
    routine: Routine
    parent: Node | None  # the test or loop around it; for a helper's own steps, the call
    guards: dict[Node, bool]  # what decides whether it runs, each with the outcome that it needs
    known: dict[Expr, Expr]  # what variables are certain to hold here
    forms: list[Form] = field(default_factory=list)  # the first is as written
    order: int = 0
    start: Node | None = None  # of a counted loop
    update: Node | None = None
    continues: Node | None = None  # in `x *= a; x += c`, the second continues the first

    @property
    def line(self) -> int:
        return self.statement.step.line

    @cached_property
    def remoteness(self) -> float:
        """From 0 within the lines that the search matched, to 1 far from them."""
        lines = self.routine.lines
        return (
            min(max(lines.start - self.line, self.line - lines.stop, 0) / _FAR_LINES, 1.0) if lines else 0.0
        )

    @cached_property
    def is_loop(self) -> bool:
        return self.head in ("loop", "each")

    @cached_property
    def variables(self) -> frozenset[Expr]:
        return variables(self.target) | variables(self.value)

    @cached_property
    def written(self) -> frozenset[Expr]:
        return _written(self.head, self.target, self.value)

    @cached_property
    def calls(self) -> list[Call]:
        trees = [tree for tree in (self.value, self.target) if "call" in tags(tree)]
        return [part for tree in trees for part in walk(tree) if isinstance(part, Call)]

    @cached_property
    def copies(self) -> dict[Expr, Expr]:
        return {
            name: source for name, source in self.routine.copies.items() if self.known.get(name) == source
        }

    @cached_property
    def loops(self) -> tuple[Node, ...]:
        """The loops around it, outermost first."""
        return tuple(guard for guard in self.guards if guard.is_loop)


@dataclass(eq=False)
class Routine:
    procedure: Procedure
    path: str = ""
    language: str = ""  # empty for a listing
    lines: range = range(0)  # those that the search matched, if it did
    is_aside: bool = False  # called by the match, or calling it, but no part of it
    nodes: list[Node] = field(default_factory=list)
    aliases: dict[Expr, Expr] = field(default_factory=dict)  # for a parameter, the variable that is passed

    @cached_property
    def parameters(self) -> list[Expr]:
        return [Variable(name) for name in self.procedure.parameters]

    @cached_property
    def assigned(self) -> frozenset[Expr]:
        """Every other variable is an input, or an array."""
        targets = (node.target for node in self.nodes if not isinstance(node.target, Index))
        return frozenset[Expr]().union(*map(variables, targets))

    @cached_property
    def items(self) -> frozenset[Expr]:
        """The variables of its for-each loops."""
        return frozenset[Expr]().union(
            *(variables(node.target) for node in self.nodes if node.head == "each")
        )

    @cached_property
    def copies(self) -> dict[Expr, Expr]:
        """The variables that are only another name for one that never changes."""
        writes = Counter(
            name for node in self.nodes if node.target.tag != "index" for name in variables(node.target)
        )
        copying = (
            node
            for node in self.nodes
            if node.head == "assign" and node.target.tag == node.value.tag == "var"
        )
        return {
            node.target: node.value
            for node in copying
            if writes[node.target] == 1 and writes[node.value] <= (node.value not in self.parameters)
        }

    @cached_property
    def callees(self) -> frozenset[str]:
        return frozenset(call.name.lower() for node in self.nodes for call in node.calls)

    @cached_property
    def spans(self) -> dict[Expr, tuple[int, int]]:
        """Where each variable is first and last used."""
        spans: dict[Expr, tuple[int, int]] = {}
        for at, node in enumerate(self.nodes):
            for name in node.variables:
                spans[name] = spans.get(name, (at, at))[0], at
        return spans

    def overlap(self, first: Expr, second: Expr) -> bool:
        """Whether two terms are in use at once. If not, one variable on the other side can serve both."""
        if first not in self.spans or second not in self.spans or "@" not in first.label + second.label:
            return True
        return self.spans[first][0] <= self.spans[second][1] and self.spans[second][0] <= self.spans[first][1]

    @cached_property
    def formula(self) -> Expr | None:
        """The value of a routine that only works one out."""
        match [node.head for node in self.nodes]:
            case ["test", "return", "return"]:
                return choice(*(node.value for node in self.nodes))
            case [*heads, "return"] if all(head == "assign" for head in heads):
                value = substituted(self.nodes[-1].value, self.nodes[-1].known, len(heads))
                is_pure = all(isinstance(node.target, Variable) for node in self.nodes[:-1])
                return value if is_pure and self.assigned.isdisjoint(variables(value)) else None
        return None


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


def plain_name(variable: Expr) -> str:
    """A variable's name without the marks that tell loops, fields and functions apart."""
    return variable.label.partition("@")[0].removeprefix(".").removesuffix("()")


def _written(head: Head, target: Expr, value: Expr) -> frozenset[Expr]:
    """The variables and containers that a statement changes."""
    changed: set[Expr] = set()
    if head in ("assign", "each"):
        changed |= {root(target)} if isinstance(target, Index) else variables(target)
    if not _CHANGING.isdisjoint(tags(value)):
        for part in walk(value):
            if part.tag in _CHANGING:
                changed.update(map(root, part.operands[: 2 if part.tag == "swap" else 1]))
    return frozenset(changed)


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
                value = with_emptiness(value, self._containers)
            node = Node(statement.head, target, value, statement, self._routine, parent, guards, known)
            self._routine.nodes.append(node)
            if statement.body or statement.otherwise:
                known = self._visit_blocks(node, names, own)
                guards = _guards_after(node)
            elif node.written:
                known = self._learning(node)
            node.forms[:0] = _forms(node, own[-1] if own else None)
            own.append(node)
            names = outer if statement.head == "each" else names
        return own

    def _visit_blocks(self, node: Node, names: dict[Expr, Expr], earlier: Sequence[Node]) -> dict[Expr, Expr]:
        """Returns what is still known after the node."""
        inside = list(_within([node.statement]))
        changed = {name for each in inside for name in _written(each.head, each.target, each.value)}
        assigned = {name for each in inside if each.target.tag != "index" for name in variables(each.target)}
        for group in (changed, assigned):
            group.update([names[name] for name in group if name in names])
        after = _forgetting(node.known, assigned, changed)
        if node.is_loop:
            node.known = after
        body = self.visit(node.statement.body, node, node.guards | {node: True}, node.known, names)
        otherwise = self.visit(node.statement.otherwise, node, node.guards | {node: False}, node.known, names)
        if node.head == "loop":
            _find_counter(node, earlier, body)
        elif node.head == "test":
            _add_extremum(node, body, otherwise)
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
            return


def _add_extremum(test: Node, body: Sequence[Node], otherwise: Sequence[Node]) -> None:
    """In `if v < x: x = v`, the assignment also says `x = min(x, v)`."""
    if (
        len(body) == 1
        and body[0].head == "assign"
        and [each.target for each in otherwise] in ([], [body[0].target])
    ):
        value = choice(test.value, body[0].value, otherwise[0].value if otherwise else body[0].target)
        if not isinstance(value, Conditional):
            body[0].forms.append(Form("assign", body[0].target, value))


def _forms(node: Node, previous: Node | None) -> list[Form]:
    forms = [Form(node.head, node.target if node.head != "loop" else ABSENT, node.value)]
    match node.head, node.value:
        case "assign", value if previous and previous.head == "assign" and previous.target == node.target:
            if node.target in variables(value) and size(value) + size(previous.forms[-1].value) < 60:
                merged = substituted(value, {node.target: previous.forms[-1].value})
                node.continues = previous
                forms.append(Form("assign", node.target, merged))
        case "do", Operation("push" | "remove" as name, (holder, item)):  # a set, as an array of flags
            forms.append(Form("assign", Index(holder, item), TRUE if name == "push" else FALSE))
        case "do", Operation("output", (item,)) if not node.routine.language:  # code returns what it finds
            forms.append(Form("return", ABSENT, item))
        case "test" | "loop", value if "in" in tags(value):
            forms.append(Form(node.head, ABSENT, _as_flags(value)))
    head, target, value = forms[0]
    if node.routine.language and "*" in tags(target) | tags(value):
        forms += [form for form in [Form(head, _in_rows(target), _in_rows(value))] if form != forms[0]]
    return forms


def _in_rows(tree: Expr) -> Expr:
    """`a[i * width + j]` is `a[i][j]`, where `i` is a loop's counter."""
    match tree:
        case Index(array, Binary("+", first, second), False):
            for product, column in ((first, second), (second, first)):
                rows = [each for each in product.operands if each.tag == "var" and "@" in each.label]
                if product.tag == "*" and len(rows) == 1 and column.tag != "*":
                    return Index(Index(array, rows[0]), column)
    return tree.rebuilt([_in_rows(operand) for operand in tree.operands]) if "index" in tags(tree) else tree


def _as_flags(test: Expr) -> Expr:
    match test:
        case Binary("in", item, holder):
            return Index(holder, item)
    return test.rebuilt([_as_flags(operand) for operand in test.operands])
