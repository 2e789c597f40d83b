"""A located step, put into the code's own terms."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import NamedTuple, TypeAlias

from beryllium_lsp.checking.alignment import Alignment
from beryllium_lsp.checking.alignment.links import Link
from beryllium_lsp.checking.form.nodes import Form, Node, Routine, plain_name
from beryllium_lsp.checking.form.programs import Program
from beryllium_lsp.checking.form.trees import (
    UNKNOWN,
    callee,
    negation,
    plus,
    root,
    substituted,
    tags,
    variables,
)
from beryllium_lsp.checking.meaning.allowances import Allowances
from beryllium_lsp.checking.meaning.values import Evaluator
from beryllium_lsp.steps.expressions import (
    ABSENT,
    Call,
    Expr,
    Index,
    Operation,
    String,
    Variable,
    walk,
)
from beryllium_lsp.steps.identifiers import split_name

# By how much a listing's variable exceeds the code's, or its positions in an array do.
Shifted: TypeAlias = tuple[Routine, Expr]
Shifts: TypeAlias = Mapping[Shifted, int]

_INCOMPARABLE = frozenset({"prose", "lambda"})
_WRITTEN_OUT = 4  # temporaries of temporaries, so many deep


class Sides(NamedTuple):
    """Two forms in the code's terms. A test has the head "test" and faces the way that its branches do."""

    ours: Form
    theirs: Form


class Translation:
    def __init__(self, alignment: Alignment, step: Node) -> None:
        self.step, self.link = step, alignment.links[step]
        self.node = self.link.node
        self.place = step.routine, self.node.routine
        self.mapping = _for_link(alignment.variables.mapping(self.place), self.link)
        self.evaluator = Evaluator(self.node.known)
        self.shifted: dict[Shifted, None] = {}  # the shifts that its translation has asked for
        self._alignment, self.listing = alignment, alignment.listing
        self._images = set(self.mapping.values())
        self._allowances = Allowances(step, self.node, self.mapping, self.evaluator)

    @cached_property
    def polarity(self) -> int:
        """Positive if what the test guards lies in the same branch in the code, negative if in the other."""
        if self.node.is_loop:
            return 1
        inner = (
            (step, link.node) for step, link in self._alignment.links.items() if self.step in step.guards
        )
        votes = [
            (1 if step.guards[self.step] == node.guards[self.node] else -1)
            * (2 if step.parent is self.step else 1)
            for step, node in inner
            if self.node in node.guards
        ]
        return sum(votes)

    @cached_property
    def _forms(self) -> list[tuple[Form, Form]]:
        """The ways to lay the two side by side, the plainest first."""
        step, node = self.step, self.node
        ours = [
            *step.forms,
            Form(step.head, step.forms[0].target, substituted(step.value, step.known, _WRITTEN_OUT)),
        ]
        temporaries = {name: value for name, value in node.known.items() if name not in self._images}
        theirs = [
            Form(
                head,
                substituted(target, temporaries, _WRITTEN_OUT) if isinstance(target, Index) else target,
                substituted(value, temporaries, _WRITTEN_OUT),
            )
            for head, target, value in node.forms
        ]
        pairs = (self._facing(our, their) for our in dict.fromkeys(ours) for their in theirs)
        return [
            pair
            for pair in pairs
            if pair and _INCOMPARABLE.isdisjoint(tags(pair[0].value)) | (pair[0].head == "test")
        ]

    def _facing(self, ours: Form, theirs: Form) -> tuple[Form, Form] | None:
        match ours.head, theirs.head:
            case "test" | "loop", "test" | "loop" if ours.value != ABSENT:
                test = negation(theirs.value) if self.polarity < 0 else theirs.value
                return Form("test", ABSENT, ours.value), Form("test", ABSENT, test)
            case "do", "do" if ours.value.tag == "output" and theirs.value.tag == "push":
                return ours, Form("do", ABSENT, Operation("output", theirs.value.operands[1:]))
            case "do", "assign" | "return":
                return ours, Form("do", ABSENT, theirs.value)
            case "throw", "throw" if isinstance(ours.value, String) or ours.value == ABSENT:
                return Form("throw", ABSENT, ABSENT), Form("throw", ABSENT, ABSENT)
            case "return", "return" if ours.value == ABSENT:  # the code may have a status to give
                return ours, ours
        return (ours, theirs) if ours.head == theirs.head != "test" else None

    def sides(self, shifts: Shifts) -> Iterator[Sides]:
        for ours, theirs in self._forms:
            value, their_value = self.translated(ours.value, shifts), theirs.value
            target = self.translated(ours.target, shifts)
            if ours.target in self.mapping:
                target = self.mapping[ours.target]
                if not isinstance(value, Call):  # a procedure returns positions in its own convention
                    value = plus(value, -self._shift(ours.target, shifts))
            elif isinstance(ours.target, Variable):
                target = UNKNOWN
            value, their_value = self._allowances.applied(value, their_value)
            yield Sides(Form(ours.head, target, value), Form(theirs.head, theirs.target, their_value))
            if ours.head == "return" and shifts:
                yield Sides(Form("return", ABSENT, self.translated(ours.value, {})), theirs)

    def agree(self, ours: Form, theirs: Form) -> bool:
        evaluate = self.evaluator.truth if ours.head == "test" else self.evaluator.value
        if evaluate(ours.value) != evaluate(theirs.value):
            return False
        if isinstance(ours.target, Index) and isinstance(theirs.target, Index):
            return evaluate(ours.target) == evaluate(theirs.target)
        return ours.target == theirs.target or (
            ours.value.tag == "pop" and self._allowances.is_part(ours.target, theirs.target)
        )

    def equal_sides(self, shifts: Shifts) -> Sides | None:
        return next(
            (sides for sides in self.sides(shifts) if self.agree(*sides) and is_known(sides.ours)), None
        )

    def _shift(self, term: Expr, shifts: Shifts, routine: Routine | None = None) -> int:
        key = key_of(self.listing, routine or self.step.routine, term)
        self.shifted[key] = None
        return shifts.get(key, 0)

    def translated(self, tree: Expr, shifts: Shifts) -> Expr:
        if (image := self.mapping.get(tree)) is not None:
            return plus(image, self._shift(tree, shifts))
        match tree:
            case Variable():
                return self.translated(self.step.known[tree], shifts) if tree in self.step.known else UNKNOWN
            case Index(base, position, is_field):
                shift = 0 if is_field else self._shift(Index(root(base), ABSENT), shifts)
                return Index(
                    self.translated(base, shifts), plus(self.translated(position, shifts), -shift), is_field
                )
            case Call():
                return self._call(tree, shifts)
        return (
            tree.rebuilt([self.translated(operand, shifts) for operand in tree.operands])
            if tree.operands
            else tree
        )

    def _call(self, call: Call, shifts: Shifts) -> Expr:
        name = plain_name(self.mapping.get(callee(call.name), UNKNOWN))
        arguments = [self.translated(argument, shifts) for argument in call.arguments]
        helper = self._alignment.listing.by_name.get(call.name)
        if not (
            helper or Variable(call.name) in self.step.routine.parameters or _are_namesakes(call.name, name)
        ):
            return UNKNOWN
        if helper and len(arguments) == len(helper.parameters) and (passed := self._passed(helper, name)):
            arguments = [
                plus(arguments[ours], -self._shift(helper.parameters[ours], shifts, helper))
                for ours in passed.values()
            ]
            self._allowances.kept[name] = list(passed)
        return Call(name, tuple(arguments))

    def _passed(self, helper: Routine, name: str) -> dict[int, int]:
        """For the code's parameters, counted from the last, the listing's that they stand for."""
        if (theirs := self._alignment.code.by_name.get(name)) is None:
            return {}
        mapping = self._alignment.variables.mapping((helper, theirs))
        images = [mapping.get(parameter) for parameter in helper.parameters]
        count = len(theirs.parameters)
        return {at - count: images.index(each) for at, each in enumerate(theirs.parameters) if each in images}

    def terms(self) -> list[Expr]:
        """The step's terms that the mapping translates."""
        trees = [self.step.forms[0].target, self.step.value]
        trees.append(
            substituted(self.step.value, {k: v for k, v in self.step.known.items() if k not in self.mapping})
        )
        return list(dict.fromkeys(part for tree in trees for part in walk(tree) if part in self.mapping))


def _for_link(mapping: dict[Expr, Expr], link: Link) -> dict[Expr, Expr]:
    """Where one statement has a name for `a[i]`, another may still spell it out."""
    own = dict(link.pairs)
    return {
        ours: theirs
        for ours, theirs in mapping.items()
        if ours in own or not (isinstance(ours, Index) and root(ours) in own)
    }


def key_of(listing: Program, routine: Routine, term: Expr) -> Shifted:
    """An array has one shift in all the procedures that use its name."""
    if isinstance(term, Index):
        routine = next((each for each in listing.routines if term.base in each.spans), routine)
    return routine, term


def is_known(form: Form) -> bool:
    return UNKNOWN not in variables(form.value) | variables(form.target) and _INCOMPARABLE.isdisjoint(
        tags(form.value)
    )


def _are_namesakes(ours: str, theirs: str) -> bool:
    our_words, their_words = set(split_name(ours)), set(split_name(theirs))
    return bool(our_words and their_words) and (our_words <= their_words or their_words <= our_words)
