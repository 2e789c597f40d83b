"""Why a candidate matched, in a line."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np

from beryllium_lsp.features.phrases import token_term
from beryllium_lsp.features.schema import Column
from beryllium_lsp.search.results import Match
from beryllium_lsp.search.shortlist import Shortlist
from beryllium_lsp.steps.display import counted

_STEPS = re.compile(r"(?:^|, )[\d,]+ of [\d,]+ steps?$")
# A name says the title when it is spelt this well, and a text when it holds this share of the terms.
_SPELT, _HELD, _MANY_WORDS = 0.4, 0.25, 25.0
_RARE_CONSTANT = 6.0


def reason_for(shortlist: Shortlist, candidate: int) -> str:
    """All but the steps, which `with_steps` counts."""
    scores = {name: values[candidate] for name, values in shortlist.scores.items()}
    naming, reasons = shortlist.naming, []
    if naming.by_title.function[candidate] >= _SPELT:
        reasons.append("its name")
    elif naming.by_title.place[candidate] >= _SPELT:
        reasons.append("the name of its class or file")
    elif max(scores["title summary"], scores["title header"], scores["title text"]) >= _HELD:
        reasons.append("the title's words")
    subject = shortlist.encoded.subject
    if source := next((name for name, number in subject.sources if _cites(shortlist, candidate, number)), ""):
        reasons.append(f"cites {source}")
    constants = shortlist.encoded.constants
    rare = set(constants.terms[constants.rarity >= _RARE_CONSTANT].tolist())
    rare -= {token_term(int(name.split()[1])) for name, _ in subject.sources}
    if rare and (shared := rare.intersection(shortlist.tables.rows(Column.PHRASE_TERM, candidate).tolist())):
        reasons.append(counted(len(shared), "constant"))
    if scores["text"] >= _HELD / 2 and scores["text"] * shortlist.masses["text"] >= _MANY_WORDS:
        reasons.append("the listing's words")
    return ", ".join(reasons)


def with_steps(match: Match) -> Match:
    """The match with its located steps counted afresh at the end of its reason."""
    found = {step.query_line for step in match.steps}
    total = len(found.union(match.missing_steps, match.unlocated_steps))
    steps = f"{len(found):,} of {counted(total, 'step')}" if total else ""
    return replace(match, reason=", ".join(filter(None, (_STEPS.sub("", match.reason), steps))))


def _cites(shortlist: Shortlist, candidate: int, source: int) -> bool:
    snapshot = shortlist.snapshot
    holders = snapshot.postings("header", np.array([source], np.uint32))[1]
    return (
        source in shortlist.tables.rows(Column.PHRASE_TERM, candidate)
        or shortlist.owners[candidate] in holders
    )
