"""The searches behind hovers, lenses and go to implementation. Call these on a work thread."""

from __future__ import annotations

import threading
from collections.abc import Hashable
from dataclasses import replace
from typing import TYPE_CHECKING
from weakref import WeakKeyDictionary

from beryllium_lsp.server.early import Searchable
from beryllium_lsp.server.queries import Spot
from beryllium_lsp.server.state import IsCancelled
from beryllium_lsp.steps.procedures import Query, walk_steps

if TYPE_CHECKING:
    from beryllium_lsp.reporting.answers import Answer

# Moving the mouse down a procedure asks the same question on every line. Answers die with their snapshot.
_answers: WeakKeyDictionary[object, dict[Hashable, Answer]] = WeakKeyDictionary()
_answers_lock = threading.Lock()
# Enough for every listing of a long standard.
_ANSWERS_KEPT = 1024


class Matcher:
    """Serves one request."""

    def __init__(self, searchable: Searchable, cancelled: IsCancelled) -> None:
        self._workspace, self._provisional = searchable
        self._cancelled = cancelled

    def answer(self, query: Query, for_lens: bool = False) -> Answer:
        """A lens shows no line of the query, so typing above a listing need not search for it again.

        Nor does it show the steps of any match but the first.
        """
        from beryllium_lsp.reporting.answers import ask
        from beryllium_lsp.reporting.requests import for_listing
        from beryllium_lsp.workspace.answers import USUAL_CHECKS

        workspace = self._workspace
        steps = [step for procedure in query.procedures for step in walk_steps(procedure.body)]
        wording = (query.text, query.title, query.heading, *query.topics, *(step.text for step in steps))
        key, checks = (wording, for_lens, repr(workspace.settings)), 1 if for_lens else USUAL_CHECKS
        with _answers_lock:
            answers = _answers.setdefault(workspace.snapshot, {})
            answer = answers.get(key)
        if answer is None or not (for_lens or answer.request.forms[0] == query):
            # Without the document's lines, which would keep each of its versions in memory.
            answer = ask(workspace, for_listing(query, ()), cancelled=self._cancelled, checks=checks)
            with _answers_lock:
                answers[key] = answer
                if len(answers) > _ANSWERS_KEPT:
                    del answers[next(iter(answers))]
        # What is not searched can change while the snapshot stays.
        return replace(answer, status=workspace.status(), provisional=self._provisional)

    def answer_for_step(self, spot: Spot) -> Answer:
        """A workspace may hold a helper without the algorithm that calls it."""
        assert spot.step is not None
        whole = self.answer(spot.query)
        if not spot.is_helper:
            return whole
        located = {step.query_line for match in whole.shown for step in match.steps}
        if _is_confident(whole) and spot.step.line in located:
            return whole
        own = self.answer(spot.own_query)
        return own if _is_confident(own) or not _is_confident(whole) else whole


def _is_confident(answer: Answer) -> bool:
    return answer.verdict in ("implemented", "probable")
