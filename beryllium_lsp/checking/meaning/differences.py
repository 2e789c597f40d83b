"""The one small edit that would make a statement equal to its step."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Sequence
from functools import partial
from typing import get_args

from beryllium_lsp.checking.form.nodes import Form, Node, plain_name
from beryllium_lsp.checking.form.trees import MEMORY, joined, negation, root, size, variables
from beryllium_lsp.checking.meaning.edits import Edit, Slip, edits, with_context
from beryllium_lsp.checking.meaning.outlines import agree_but_for_offsets, guesses
from beryllium_lsp.checking.meaning.translation import Shifts, Sides, Translation, is_known
from beryllium_lsp.steps.expressions import ABSENT, Assign, Binary, Expr, Number, Variable, walk

_LARGEST_EDITED = 70
_OPERATOR_SLIPS: tuple[Slip, ...] = ("operator", "comparison")
_PLAIN_SLIPS: tuple[Slip, ...] = (*_OPERATOR_SLIPS, "order", "variable")


def slip_of(translation: Translation, shifts: Shifts) -> Edit | None:
    wholes = dict.fromkeys(translation.sides(shifts))
    parts = [part for whole in wholes for part in _parts(translation, whole)]
    parts = [part for part in parts if size(part.theirs.value) <= _LARGEST_EDITED]
    known = [part for part in parts if is_known(part.ours)]
    for ours, theirs in known:
        if translation.agree(ours, theirs):
            return None
        if edit := next(_edits(translation, ours, theirs, translation.agree), None):
            return (
                None if _is_a_renaming(translation, edit) or _is_a_guarded_start(translation.node) else edit
            )
    return _slip_in_outline(translation, parts)


def _is_a_renaming(translation: Translation, edit: Edit) -> bool:
    """A variable for its namesake in another loop, or for a pointer made from it; or an unknown accessor."""
    if edit.slip != "variable" or edit.found.tag != "var":
        return False
    held = translation.node.known.get(edit.found, ABSENT)
    is_pointer = edit.expected in held.operands and edit.within is not None and root(edit.within[0]) == MEMORY
    is_accessor = edit.found.label.startswith(".") and edit.found not in translation.mapping.values()
    return is_pointer or is_accessor or plain_name(edit.found) == plain_name(edit.expected)


def _is_a_guarded_start(start: Node) -> bool:
    """A loop may start early and treat its first round apart, as in `if i == 0`."""
    first_round = Binary("==", start.target, start.value)
    tests = (node for node in start.routine.nodes if any(loop.start is start for loop in node.loops))
    return any(node.head == "test" and first_round in walk(node.value) for node in tests)


def _slip_in_outline(translation: Translation, parts: Sequence[Sides]) -> Edit | None:
    agree = partial(agree_but_for_offsets, translation)
    plain = [(ours, theirs) for ours, theirs in parts if is_known(ours)]
    guessed = ((guess, theirs) for ours, theirs in parts for guess in guesses(translation, ours, theirs))
    for pairs, slips in ((plain, _PLAIN_SLIPS), (guessed, _OPERATOR_SLIPS)):
        group = list(pairs)
        if any(agree(*sides) for sides in group):
            return None
        for ours, theirs in group:
            if edit := next(_edits(translation, ours, theirs, agree, slips), None):
                return edit._replace(is_exact=False)
    return None


def _parts(translation: Translation, sides: Sides) -> Iterator[Sides]:
    """The whole; or the parts that stand for each other, where one side has more."""
    ours, theirs = sides
    if ours.head == "test":
        yield from _clauses(translation, sides)
    elif _is_reduced(ours.value) != _is_reduced(theirs.value):
        yield sides
        yield Sides(
            *(
                form._replace(value=form.value.operands[0]) if _is_reduced(form.value) else form
                for form in sides
            )
        )
    else:
        yield sides


def _is_reduced(value: Expr) -> bool:
    return value.tag == "%" or (value.tag == "&" and isinstance(value.operands[1], Number))


def _clauses(translation: Translation, sides: Sides) -> Iterator[Sides]:
    yield sides
    truth = translation.evaluator.truth
    for joint in dict.fromkeys(form.value.tag for form in sides if form.value.tag in ("and", "or")):
        ours, theirs = ({truth(part): part for part in joined(form.value, joint)} for form in sides)
        for our_truth, our_part in ours.items():
            for their_truth, their_part in theirs.items():
                if our_truth not in theirs and their_truth not in ours:
                    yield Sides(Form("test", ABSENT, our_part), Form("test", ABSENT, their_part))


def _edits(
    translation: Translation,
    ours: Form,
    theirs: Form,
    agree: Callable[[Form, Form], bool],
    slips: Collection[Slip] = get_args(Slip),
) -> Iterator[Edit]:
    parts = [part for tree in (ours.target, ours.value) for part in walk(tree)]
    images = set(translation.mapping.values())
    usable = (part for part in parts if isinstance(part, Number | Variable) or part in images)
    leaves = [leaf for leaf in dict.fromkeys(usable) if leaf != MEMORY]
    # Too many strangers for one edit to mend.
    strangers = (
        variables(theirs.value)
        - variables(ours.value)
        - variables(ours.target)
        - translation.node.known.keys()
    )
    if len(strangers) > 1 and translation.node.known.keys().isdisjoint(variables(ours.value)):
        return
    if agree(ours, theirs._replace(value=ours.value)):
        for edit, value in edits(theirs.value, leaves, is_position=ours.head in ("assign", "return")):
            if edit.slip in slips and agree(ours, theirs._replace(value=value)):
                before, after = Assign(theirs.target, theirs.value), Assign(theirs.target, value)
                yield with_context(edit, before, after) if ours.head == "assign" else edit
        if (
            ours.head == "test"
            and "negation" in slips
            and agree(ours, theirs._replace(value=negation(theirs.value)))
        ):
            yield Edit("negation", theirs.value, negation(theirs.value))
        return
    if ours.head == "each":  # the item may be taken apart in the loop
        return
    is_update = theirs.value.operands[:1] == (theirs.target,)  # `x += e` names its target once
    for edit, target in edits(theirs.target, leaves):
        updated = theirs.value.rebuilt([target, *theirs.value.operands[1:]]) if is_update else theirs.value
        if edit.slip in slips and any(
            agree(ours, Form(theirs.head, target, value)) for value in {theirs.value, updated}
        ):
            yield with_context(edit, Assign(theirs.target, theirs.value), Assign(target, updated))
