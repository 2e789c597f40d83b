"""A located step, put into the code's own terms."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import NamedTuple, TypeAlias

from beryllium_lsp.checking.alignment import Alignment
from beryllium_lsp.checking.form.nodes import Form, Node, Routine, plain_name
from beryllium_lsp.checking.form.trees import (
    MIRRORED,
    callee,
    negation,
    plus,
    root,
    substituted,
    tags,
    variables,
)
from beryllium_lsp.checking.meaning.values import Evaluator
from beryllium_lsp.steps.expressions import (
    ABSENT,
    Binary,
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

UNKNOWN = Variable("?")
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
        self.mapping = alignment.variables.mapping(self.place)
        self.evaluator = Evaluator(self.node.known)
        self.shifted: dict[Shifted, None] = {}  # the shifts that its translation has asked for
        self._alignment = alignment
        self._images = set(self.mapping.values())
        self._kept: dict[str, list[int]] = {}  # for a function, the arguments that the listing's has too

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
        return (ours, theirs) if ours.head == theirs.head != "test" else None

    def sides(self, shifts: Shifts) -> Iterator[Sides]:
        for ours, theirs in self._forms:
            value, their_value = self._translated(ours.value, shifts), theirs.value
            target = self._translated(ours.target, shifts)
            if ours.target in self.mapping:
                target = self.mapping[ours.target]
                if not isinstance(value, Call):  # a procedure returns positions in its own convention
                    value = plus(value, -self._shift(ours.target, shifts))
            elif isinstance(ours.target, Variable):
                target = UNKNOWN
            value, their_value = self._alike(value, their_value)
            yield Sides(Form(ours.head, target, value), Form(theirs.head, theirs.target, their_value))
            if ours.head == "return" and shifts:
                yield Sides(Form("return", ABSENT, self._translated(ours.value, {})), theirs)

    def agree(self, ours: Form, theirs: Form) -> bool:
        evaluate = self.evaluator.truth if ours.head == "test" else self.evaluator.value
        if evaluate(ours.value) != evaluate(theirs.value):
            return False
        if isinstance(ours.target, Index) and isinstance(theirs.target, Index):
            return evaluate(ours.target) == evaluate(theirs.target)
        return ours.target == theirs.target or (
            ours.value.tag == "pop" and ours.target in theirs.target.operands
        )

    def equal_sides(self, shifts: Shifts) -> Sides | None:
        return next(
            (sides for sides in self.sides(shifts) if self.agree(*sides) and is_known(sides.ours)), None
        )

    def _shift(self, term: Expr, shifts: Shifts, routine: Routine | None = None) -> int:
        key = routine or self.step.routine, term
        self.shifted[key] = None
        return shifts.get(key, 0)

    def _translated(self, tree: Expr, shifts: Shifts) -> Expr:
        if (image := self.mapping.get(tree)) is not None:
            return plus(image, self._shift(tree, shifts))
        match tree:
            case Variable():
                return self._translated(self.step.known[tree], shifts) if tree in self.step.known else UNKNOWN
            case Index(base, position, is_field):
                shift = 0 if is_field else self._shift(Index(root(base), ABSENT), shifts)
                return Index(
                    self._translated(base, shifts), plus(self._translated(position, shifts), -shift), is_field
                )
            case Call():
                return self._call(tree, shifts)
        return (
            tree.rebuilt([self._translated(operand, shifts) for operand in tree.operands])
            if tree.operands
            else tree
        )

    def _call(self, call: Call, shifts: Shifts) -> Expr:
        name = plain_name(self.mapping.get(callee(call.name), UNKNOWN))
        arguments = [self._translated(argument, shifts) for argument in call.arguments]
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
            self._kept[name] = list(passed)
        return Call(name, tuple(arguments))

    def _passed(self, helper: Routine, name: str) -> dict[int, int]:
        """For the code's parameters, counted from the last, the listing's that they stand for."""
        if (theirs := self._alignment.code.by_name.get(name)) is None:
            return {}
        mapping = self._alignment.variables.mapping((helper, theirs))
        images = [mapping.get(parameter) for parameter in helper.parameters]
        count = len(theirs.parameters)
        return {at - count: images.index(each) for at, each in enumerate(theirs.parameters) if each in images}

    def _alike(self, ours: Expr, theirs: Expr) -> tuple[Expr, Expr]:
        """Without what only one side knows: a context that is passed, an item's key, the end to pop."""
        if tags(theirs).isdisjoint(("call", "pop", "peek", "index")):
            return ours, theirs
        match ours, theirs:
            case Index(is_field=False), Index(key, Index() as item, True) if key not in self._images:
                if not any(theirs in walk(image) for image in self._images):
                    return self._alike(ours, item)
            case Call(name, arguments), Call(other, given) if name == other:
                if name in self._kept:
                    given = tuple(given[at] for at in self._kept[name] if -at <= len(given))
                elif len(arguments) != len(given):
                    passed = {self.mapping.get(each, UNKNOWN) for each in self.step.routine.parameters}
                    unused = (passed - set(given) if len(arguments) > len(given) else set()) | {UNKNOWN}
                    arguments = tuple(each for each in arguments if each not in unused)
                    given = tuple(
                        each for each in given if each in self._images or not _is_context(each, self._images)
                    )
                ours, theirs = Call(name, arguments), Call(name, given)
            case Operation("pop" | "peek" as name, held, end), Operation(_, _, other) if not (end and other):
                if theirs.tag == name:
                    return Operation(name, held), Operation(name, theirs.operands)
            case Binary(operator, left, _), Binary(other, their_left, their_right) if {
                operator,
                other,
            } <= MIRRORED.keys():
                if len(variables(left) & variables(their_right)) > len(
                    variables(left) & variables(their_left)
                ):
                    ours = Binary(MIRRORED[operator], ours.right, left)
        is_comparison = ours.tag in MIRRORED and theirs.tag in MIRRORED
        if (ours.tag != theirs.tag and not is_comparison) or len(ours.operands) != len(theirs.operands):
            return ours, theirs
        pairs = [self._alike(*pair) for pair in zip(ours.operands, theirs.operands, strict=True)]
        return ours.rebuilt([pair[0] for pair in pairs]), theirs.rebuilt([pair[1] for pair in pairs])

    def terms(self) -> list[Expr]:
        """The step's terms that the mapping translates."""
        trees = [self.step.forms[0].target, self.step.value]
        trees.append(
            substituted(self.step.value, {k: v for k, v in self.step.known.items() if k not in self.mapping})
        )
        return list(dict.fromkeys(part for tree in trees for part in walk(tree) if part in self.mapping))


def is_known(form: Form) -> bool:
    return UNKNOWN not in variables(form.value) | variables(form.target) and _INCOMPARABLE.isdisjoint(
        tags(form.value)
    )


def _is_context(argument: Expr, images: set[Expr]) -> bool:
    return bool(variables(argument)) and images.isdisjoint(variables(argument))


def _are_namesakes(ours: str, theirs: str) -> bool:
    our_words, their_words = set(split_name(ours)), set(split_name(theirs))
    return bool(our_words and their_words) and (our_words <= their_words or their_words <= our_words)
