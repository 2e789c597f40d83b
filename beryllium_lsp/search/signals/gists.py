"""How near a candidate's gist is to the query's."""

from __future__ import annotations

import numpy as np

from beryllium_lsp.features.schema import Column
from beryllium_lsp.features.tables import Array
from beryllium_lsp.features.vectors.blocks import UNIT
from beryllium_lsp.search.shortlist import Shortlist

_CALLEE_WEIGHT = 0.7
_NEAREST_LANDMARKS = 8
# Landmarks this much further away count for a third as much.
_LANDMARK_FADE = 0.08


def measure(shortlist: Shortlist) -> dict[str, Array]:
    wanted, gists = shortlist.encoded.gist / UNIT, shortlist.tables[Column.PROCEDURE_GIST] / UNIT
    own = gists @ wanted
    helped = gists + _CALLEE_WEIGHT * shortlist.calls @ (gists * own.clip(0)[:, None])
    crowding, neighbourhoods = _among_landmarks(shortlist)
    return {
        "gist": own,
        "gist with its callees": helped @ wanted / np.linalg.norm(helped, axis=1).clip(1e-6) - own,
        "same neighbourhood": neighbourhoods[1:] @ neighbourhoods[0],
        "query's crowding": np.full(len(own), crowding),
    }


def _among_landmarks(shortlist: Shortlist) -> tuple[float, Array]:
    """How near the query's nearest landmarks are, and which lie around it and then around each candidate.

    Landmarks are the gists of training procedures. A query far from all of them asks for something that
    little code implements.
    """
    gists = np.vstack([shortlist.encoded.gist, shortlist.tables[Column.PROCEDURE_GIST]]).astype(np.float32)
    cosines = gists @ shortlist.model.parts["gist"]["landmarks"].astype(np.float32).T / UNIT**2
    odds = np.exp(cosines / _LANDMARK_FADE)
    return np.sort(cosines[0])[-_NEAREST_LANDMARKS:].mean(), np.sqrt(odds / odds.sum(1, keepdims=True))
