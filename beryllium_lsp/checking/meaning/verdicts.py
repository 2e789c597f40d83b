"""Which located steps are shown equal, and which are one slip away. In doubt, a step is neither."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from beryllium_lsp.checking.alignment import Alignment
from beryllium_lsp.checking.form.nodes import Node, plain_name
from beryllium_lsp.checking.meaning.differences import edits_to_equal, lost_rounding
from beryllium_lsp.checking.meaning.edits import Edit
from beryllium_lsp.checking.meaning.shifts import best_shifts
from beryllium_lsp.checking.meaning.translation import Sides, Translation
from beryllium_lsp.steps.expressions import Expr

_CLOSE = 0.25  # code follows a listing when this share of its located steps is equal


@dataclass(frozen=True, slots=True)
class Verdicts:
    same: frozenset[Node]
    differing: Mapping[Node, Edit]
    is_close: bool  # enough is equal for a difference to be a slip, not another way to do it


def judge(alignment: Alignment) -> Verdicts:
    return _Judge(alignment).verdicts()


class _Judge:
    def __init__(self, alignment: Alignment) -> None:
        self._alignment = alignment
        self._translations = {step: Translation(alignment, step) for step in alignment.links}
        self._shifts = best_shifts(list(self._translations.values()))
        found = {step: each.equal_sides(self._shifts) for step, each in self._translations.items()}
        self._equal = {step: sides for step, sides in found.items() if sides}

    def verdicts(self) -> Verdicts:
        same, differing = set(), {}
        for step, sides in self._equal.items():
            if edit := lost_rounding(self._translations[step], sides):
                differing[step] = edit
            elif self._is_shown(self._translations[step], sides):
                same.add(step)
        is_close = len(same) >= max(1, _CLOSE * len(self._translations))
        for step, translation in self._translations.items():
            if is_close and step not in self._equal and (edit := self._slip(translation)):
                differing[step] = edit
        return Verdicts(frozenset(same), differing, is_close)

    def _is_pinned(self, translation: Translation, term: Expr) -> bool:
        """Whether another step, or its name, says what a term stands for."""
        image = translation.mapping[term]
        voters = self._alignment.variables.voters(translation.place, (term, image))
        is_namesake = len(plain_name(term)) > 2 and plain_name(term).lower() == plain_name(image).lower()
        return is_namesake or any(voter is not translation.step for voter in voters)

    def _is_anchored(self, translation: Translation) -> bool:
        terms, routine = translation.terms(), translation.step.routine
        loose = [term for term in terms if not self._is_pinned(translation, term)]
        # Nothing could pin an input that only this step reads.
        read_once = sum(
            term not in routine.assigned and len(set(routine.spans.get(term, ()))) < 2 for term in loose
        )
        return not terms or len(terms) - len(loose) >= max(len(loose) - read_once, 1)

    def _is_shown(self, translation: Translation, sides: Sides) -> bool:
        """Equal trees show nothing if the mapping was made to fit them."""
        return self._is_anchored(translation)

    def _slip(self, translation: Translation) -> Edit | None:
        if not self._is_anchored(translation):
            return None
        edits = edits_to_equal(translation, self._shifts)
        return next((edit for edit in edits if not self._excuse(translation, edit)), None)

    def _excuse(self, translation: Translation, edit: Edit) -> str:
        step, node = translation.step, translation.node
        if step.head == "test" and not translation.polarity and edit.slip in ("negation", "comparison"):
            return "its branches are not located"
        if any(self._translations[other].node is node for other in self._equal):
            return "the statement does another step"
        if (
            edit.slip == "variable"
            and edit.found.tag == "var"
            and edit.found not in translation.mapping.values()
        ):
            return "the other variable may hold the same"
        return ""
