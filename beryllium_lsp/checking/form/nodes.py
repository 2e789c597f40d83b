"""A procedure is a flat list of nodes, each with the tests that guard it and the values known at it."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from beryllium_lsp.checking.form.statements import Head, Statement
from beryllium_lsp.checking.form.terms import choice
from beryllium_lsp.checking.form.trees import root, substituted, tags, variables
from beryllium_lsp.steps.expressions import (
    Call,
    Expr,
    Index,
    Variable,
    walk,
)
from beryllium_lsp.steps.procedures import Procedure

CHANGING = frozenset({"push", "pop", "remove", "rekey", "sort", "swap"})
_FAR_LINES = 40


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
        return written_by(self.head, self.target, self.value)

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
    def changed(self) -> frozenset[Expr]:
        """The variables that it assigns, and the containers that it fills."""
        return frozenset[Expr]().union(*(node.written for node in self.nodes))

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
        if first not in self.spans or second not in self.spans:
            return True
        if "@" in first.label + second.label:
            return (
                self.spans[first][0] <= self.spans[second][1]
                and self.spans[second][0] <= self.spans[first][1]
            )
        old, new = sorted((first, second), key=self.spans.__getitem__)
        handover = self.nodes[self.spans[new][0]]  # `y = f(x)` may be `x = f(x)`, if that is the last of x
        return not (
            self.spans[old][1] == self.spans[new][0] and handover.target == new and not handover.loops
        )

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


def plain_name(variable: Expr) -> str:
    """A variable's name without the marks that tell loops, fields and functions apart."""
    return variable.label.partition("@")[0].removeprefix(".").removesuffix("()")


def written_by(head: Head, target: Expr, value: Expr) -> frozenset[Expr]:
    """The variables and containers that a statement changes."""
    changed: set[Expr] = set()
    if head in ("assign", "each"):
        changed |= {root(target)} if isinstance(target, Index) else variables(target)
    if not CHANGING.isdisjoint(tags(value)):
        for part in walk(value):
            if part.tag in CHANGING:
                changed.update(map(root, part.operands[: 2 if part.tag == "swap" else 1]))
    return frozenset(changed)
