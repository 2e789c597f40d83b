"""An implementation that is split over procedures is one match, led by its main procedure."""

from __future__ import annotations

import numpy as np

from beryllium_lsp.features.schema import Column
from beryllium_lsp.features.tables import Array
from beryllium_lsp.search.explanation import members
from beryllium_lsp.search.ranking import LIKELY
from beryllium_lsp.search.shortlist import Shortlist

# A caller leads when it does this share of the query's main procedure.
_MAIN_SHARE = 0.75
# A caller is a mere wrapper when it has few steps, and less than this share of its callee's evidence.
_WRAPPER_STEPS, _WRAPPER_SHARE = 3, 0.4
# A main procedure with less than this share of the query's steps only starts the work.
_DRIVER_SHARE = 0.2
# The most that a wrapper, or a part of a better match, scores by itself.
_PART_SCORE = LIKELY * 0.9
# A namesake leads with this share of its helper's score, when the title spells it this much better.
_NAMESAKE_SHARE, _BETTER_NAMED = 0.25, 0.2
_CONSIDERED = 10


def led_scores(shortlist: Shortlist, scores: Array) -> Array:
    """The scores, with a single procedure speaking for each implementation."""
    scores = scores.copy()
    if shortlist.calls.any():
        _lower_wrappers(shortlist, scores)
        is_main = shortlist.encoded.tables.owners("step") == 0
        if not is_main.all():
            does_main = shortlist.alignment.chances[:, is_main].sum(2).mean(1)
            if is_main.mean() >= _DRIVER_SHARE:
                _raise_main_procedures(shortlist, scores, does_main)
            _raise_namesake(shortlist, scores, does_main)
    # A test speaks of the algorithm, and is one only if it also does the steps.
    scores[shortlist.is_test & (shortlist.alignment.share < _WRAPPER_SHARE)] *= _PART_SCORE
    _lower_parts(shortlist, scores)
    return scores


def _best(scores: Array) -> list[int]:
    return list(np.argsort(-scores, kind="stable")[:_CONSIDERED].tolist())


def _lower_wrappers(shortlist: Shortlist, scores: Array) -> None:
    evidence, steps = shortlist.alignment.share, shortlist.tables[Column.PROCEDURE_STEP_ROWS]
    for caller in _best(scores):
        if shortlist.is_test[caller] or (steps[caller] <= _WRAPPER_STEPS and not shortlist.has_loop[caller]):
            workers = np.flatnonzero(shortlist.calls[caller] & (_WRAPPER_SHARE * evidence > evidence[caller]))
            if len(workers):
                worker = workers[evidence[workers].argmax()]
                scores[worker] = max(scores[worker], scores[caller])
                scores[caller] = min(_PART_SCORE, 0.99 * scores[caller])


def _raise_main_procedures(shortlist: Shortlist, scores: Array, does_main: Array) -> None:
    """When the query has several procedures, a helper's score goes to the caller that does the main one."""
    for helper in _best(scores):
        leads = does_main * shortlist.calls[:, helper]
        caller = int(leads.argmax())
        is_led = leads[caller] >= max(_MAIN_SHARE, does_main[helper]) and scores[caller] <= scores[helper]
        if is_led and helper in dict(members(shortlist, caller)):
            scores[caller], scores[helper] = scores[helper], 0.99 * scores[helper]


def _raise_namesake(shortlist: Shortlist, scores: Array, does_main: Array) -> None:
    """The same for a caller that does less of the main procedure, but bears its name and scores well too."""
    is_worker = ~shortlist.is_test & (shortlist.tables[Column.PROCEDURE_STEP_ROWS] > _WRAPPER_STEPS)
    named = shortlist.naming.title_covered * shortlist.naming.by_title.function * is_worker
    helper = _best(scores)[0]
    is_rival = (does_main > does_main[helper]) & (scores >= _NAMESAKE_SHARE * scores[helper])
    leads = (named - named[helper]) * (shortlist.calls[:, helper] & is_rival)
    if leads.max() >= _BETTER_NAMED:
        scores[leads.argmax()], scores[helper] = scores[helper], 0.99 * scores[helper]


def _lower_parts(shortlist: Shortlist, scores: Array) -> None:
    """A part of a better match, or a helper that needs that match to complete it, is the same find again."""
    leaders: list[int] = []
    for candidate in _best(scores):
        if scores[candidate] < LIKELY:
            continue
        parts = [part for part, _ in members(shortlist, candidate)[1:]]
        if any(leader in parts and shortlist.calls[leader, candidate] for leader in leaders):
            scores[candidate] = _PART_SCORE
            continue
        leaders.append(candidate)
        for part in parts:
            if scores[part] < scores[candidate]:
                scores[part] = min(scores[part], _PART_SCORE)
