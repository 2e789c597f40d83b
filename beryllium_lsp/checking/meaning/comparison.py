"""Which located steps are equal to their statements, and which are one slip away."""

from __future__ import annotations

from collections.abc import Mapping

from beryllium_lsp.checking.alignment import Alignment
from beryllium_lsp.checking.form.nodes import Node, plain_name
from beryllium_lsp.checking.meaning.counting_loops import comes_from, takes_the_same_items, ways_to_skip
from beryllium_lsp.checking.meaning.differences import slip_of
from beryllium_lsp.checking.meaning.edits import Edit
from beryllium_lsp.checking.meaning.rounding import gains_rounding, lost_rounding
from beryllium_lsp.checking.meaning.shifts import Counting
from beryllium_lsp.checking.meaning.translation import Translation
from beryllium_lsp.steps.expressions import Expr, walk


class Comparison:
    def __init__(self, alignment: Alignment) -> None:
        self.alignment = alignment
        self.translations = {step: Translation(alignment, step) for step in alignment.links}
        self.counting = Counting(list(self.translations.values()))
        self.equal: set[Node] = set()
        self.slips: dict[Node, Edit] = {}
        for step, translation in self.translations.items():
            if sides := translation.equal_sides(self.counting.shifts):
                if edit := lost_rounding(translation, sides):
                    self.slips[step] = edit
                elif not gains_rounding(translation, sides):
                    self.equal.add(step)
            elif step.head == "each" and translation.node.head == "loop":
                self._compare_counting(translation)
            elif takes_the_same_items(translation):
                self.equal.add(step)
        # Equal trees show nothing if the mapping was made to fit them.
        self.same = frozenset(
            step
            for step in self.equal
            if self._is_anchored(self.translations[step]) and self._is_in_place(step)
        )
        taken = {alignment.links[step].node for step in self.equal}
        for step, translation in self.translations.items():
            is_open = self.same and translation.node not in taken and step not in self.slips
            if is_open and self.pinned_share(step) and (edit := slip_of(translation, self.counting.shifts)):
                self.slips[step] = edit

    def _compare_counting(self, translation: Translation) -> None:
        step, loop = translation.step, translation.node
        item = translation.mapping.get(step.target)
        if not loop.update or (edits := ways_to_skip(loop)) is None:
            return
        if len(edits) == 1:
            self.slips[step] = edits[0]
        elif not edits and item and comes_from(item, {loop.update.target}, loop):
            self.equal.add(step)

    def written_out(self) -> frozenset[Node]:
        """The listing's temporaries whose values are part of a step that is the same."""
        users = [(step, self.translations[step]) for step in self.same]
        return frozenset(
            step
            for step, node in self.alignment.carriers.items()
            for user, translation in users
            if translation.node is node
            and step.target in user.variables
            and step.target not in translation.mapping
            if user.known.get(step.target) == step.value
        )

    def through_temporaries(self, slips: Mapping[Node, Edit]) -> dict[Node, Edit]:
        """A slip in a part that the listing names, and the code writes out, is in the naming step too."""
        found = {}
        for step, node in self.alignment.carriers.items():
            for user, edit in slips.items():
                translation = self.translations[user]
                if translation.node is node and user.known.get(step.target) == step.value:
                    parts = walk(translation.translated(step.value, self.counting.shifts))
                    wanted = edit.within[1] if edit.within and not edit.expected.operands else edit.expected
                    if translation.evaluator.value(wanted) in map(translation.evaluator.value, parts):
                        found[step] = edit
        return found

    def _witnesses(self, translation: Translation, term: Expr) -> list[Node]:
        """The other steps that say what a term stands for."""
        voters = self.alignment.variables.voters(translation.place, (term, translation.mapping[term]))
        return [voter for voter in voters if voter is not translation.step]

    def _is_pinned(self, translation: Translation, term: Expr) -> bool:
        name = plain_name(term).lower()
        is_namesake = len(name) > 2 and name == plain_name(translation.mapping[term]).lower()
        return is_namesake or bool(self._witnesses(translation, term))

    def pinned_share(self, step: Node) -> float:
        translation = self.translations[step]
        terms = translation.terms()
        return sum(self._is_pinned(translation, term) for term in terms) / len(terms) if terms else 1.0

    def _is_anchored(self, translation: Translation) -> bool:
        terms, step, routine = translation.terms(), translation.step, translation.step.routine
        loose = [term for term in terms if not self._is_pinned(translation, term)]
        is_input = step.value.tag == "length" or (step.head == "each" and takes_the_same_items(translation))
        if step.value in loose and step.value.operands and not is_input:
            return False
        # Nothing could pin an input that only this step reads.
        read_once = sum(
            term not in routine.assigned and len(set(routine.spans.get(term, ()))) < 2 for term in loose
        )
        return not terms or len(terms) - len(loose) >= max(len(loose) - read_once, 1)

    def _is_in_place(self, step: Node) -> bool:
        """An equal statement does another thing in another loop, or before one that it depends on."""
        links = self.alignment.links
        node = links[step].node
        for loop in step.loops:
            image = links[loop].node if loop in links else None
            if image and image.routine is node.routine and image not in (node, *node.guards):
                return False
        for other in links:
            is_beside = other.parent is step.parent and links[other].node.parent is node.parent
            depends = not (
                step.written.isdisjoint(other.variables) and other.written.isdisjoint(step.variables)
            )
            if (
                is_beside
                and depends
                and (other.order - step.order) * (links[other].node.order - node.order) < 0
            ):
                return False
        return True
