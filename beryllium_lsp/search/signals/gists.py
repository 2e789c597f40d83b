"""How near a candidate's gist is to the query's."""

from __future__ import annotations

import numpy as np

from beryllium_lsp.features.schema import Column
from beryllium_lsp.features.tables import Array
from beryllium_lsp.features.vectors.blocks import UNIT
from beryllium_lsp.search.shortlist import Shortlist, Signal
from beryllium_lsp.search.signals.wording import wordiness

_CALLEE_WEIGHT = 0.7
_CHANCE_COSINE = 0.25  # being the best means nothing below it
_NEAREST_LANDMARKS = 8
# Landmarks this much further away count for a third as much.
_LANDMARK_FADE = 0.08


def gist(shortlist: Shortlist) -> Array:
    cosines: Array = shortlist.tables[Column.PROCEDURE_GIST] @ (shortlist.encoded.gist / UNIT**2)
    return cosines


def gist_with_callees(shortlist: Shortlist) -> Array:
    own, gists = gist(shortlist), shortlist.tables[Column.PROCEDURE_GIST] / UNIT
    helped = gists + _CALLEE_WEIGHT * shortlist.calls @ (gists * own.clip(0)[:, None])
    gains: Array = helped @ (shortlist.encoded.gist / UNIT) / np.linalg.norm(helped, axis=1).clip(1e-6) - own
    return gains


def same_neighbourhood(shortlist: Shortlist) -> Array:
    """Whether the same landmarks, the gists of training procedures, lie around query and candidate."""
    gists = np.vstack([shortlist.encoded.gist, shortlist.tables[Column.PROCEDURE_GIST]])
    odds = np.exp(_landmark_cosines(shortlist, gists) / _LANDMARK_FADE)
    neighbourhoods = np.sqrt(odds / odds.sum(1, keepdims=True))
    overlaps: Array = neighbourhoods[1:] @ neighbourhoods[0]
    return overlaps


def crowding(shortlist: Shortlist) -> float:
    """A query far from all landmarks asks for something that little code implements."""
    return float(np.sort(_landmark_cosines(shortlist, shortlist.encoded.gist))[-_NEAREST_LANDMARKS:].mean())


def _landmark_cosines(shortlist: Shortlist, gists: Array) -> Array:
    landmarks = shortlist.model.parts["gist"]["landmarks"].astype(np.float32)
    cosines: Array = gists.astype(np.float32) @ landmarks.T / UNIT**2
    return cosines


SIGNALS: dict[str, Signal] = {
    "near gist": lambda s: gist(s).clip(0) ** 2,
    "gist, unless in sentences": lambda s: gist(s).clip(0) * (1 - wordiness(s)),
    "gist beside the best": lambda s: s.scores["gist"] / max(s.bests["gist"], _CHANCE_COSINE),
    "gist with its callees": gist_with_callees,
    "same neighbourhood": same_neighbourhood,
    "query's crowding": crowding,
    "best gist in its class": lambda s: s.best_in_class(gist(s)),
}
