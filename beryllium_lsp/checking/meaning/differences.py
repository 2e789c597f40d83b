"""The one small edit that would make a statement equal to its step."""

from __future__ import annotations

from collections.abc import Iterator

from beryllium_lsp.checking.form.nodes import Form
from beryllium_lsp.checking.form.trees import joined, negation, size, variables
from beryllium_lsp.checking.meaning.edits import Edit, edits, with_context
from beryllium_lsp.checking.meaning.translation import Shifts, Sides, Translation, is_known
from beryllium_lsp.steps.expressions import ABSENT, Assign, Expr, Number, Variable, walk

_LARGEST_EDITED = 70


def edits_to_equal(translation: Translation, shifts: Shifts) -> Iterator[Edit]:
    for whole in dict.fromkeys(translation.sides(shifts)):
        for ours, theirs in _parts(translation, whole):
            if is_known(ours) and size(theirs.value) <= _LARGEST_EDITED:
                if translation.agree(ours, theirs):
                    return
                yield from _edits(translation, ours, theirs)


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


def _edits(translation: Translation, ours: Form, theirs: Form) -> Iterator[Edit]:
    parts = [part for tree in (ours.target, ours.value) for part in walk(tree)]
    images = set(translation.mapping.values())
    leaves = list(
        dict.fromkeys(part for part in parts if isinstance(part, Number | Variable) or part in images)
    )
    # Too many strangers for one edit to mend.
    strangers = (
        variables(theirs.value)
        - variables(ours.value)
        - variables(ours.target)
        - translation.node.known.keys()
    )
    if len(strangers) > 1 and translation.node.known.keys().isdisjoint(variables(ours.value)):
        return
    if translation.agree(ours, theirs._replace(value=ours.value)):
        for edit, value in edits(theirs.value, leaves, is_position=ours.head in ("assign", "return")):
            if translation.agree(ours, theirs._replace(value=value)):
                before, after = Assign(theirs.target, theirs.value), Assign(theirs.target, value)
                yield with_context(edit, before, after) if ours.head == "assign" else edit
        if ours.head == "test" and translation.agree(ours, theirs._replace(value=negation(theirs.value))):
            yield Edit("negation", theirs.value, negation(theirs.value))
        return
    is_update = theirs.value.operands[:1] == (theirs.target,)  # `x += e` names its target once
    for edit, target in edits(theirs.target, leaves):
        updated = theirs.value.rebuilt([target, *theirs.value.operands[1:]]) if is_update else theirs.value
        if any(
            translation.agree(ours, Form(theirs.head, target, value)) for value in {theirs.value, updated}
        ):
            yield with_context(edit, Assign(theirs.target, theirs.value), Assign(target, updated))
