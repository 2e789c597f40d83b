"""What words and names say. A title that matches nothing adds nothing, as if it were absent."""

from __future__ import annotations

import numpy as np

from beryllium_lsp.features.tables import Array
from beryllium_lsp.search.shortlist import Shortlist

_RARE_WORD = 10.0  # its rarity


def measure(shortlist: Shortlist) -> dict[str, Array]:
    scores = shortlist.scores
    # A test is named after what it checks, not after what it does.
    in_text = scores["title text"] * ~shortlist.is_test
    in_names = np.sqrt(np.maximum(scores["title name"], scores["title place"])) * ~shortlist.is_test
    return {
        # Not a share: one common word is a large share of a query that has few.
        "words": np.log1p(scores["words"] * shortlist.encoded.words.rarity.sum() / _RARE_WORD),
        "title in text": in_text,
        "title backed by shapes": in_names * np.sqrt(scores["shared shapes"]),
        "title backed by steps": in_names * np.sqrt(shortlist.alignment.share),
        "title in a caller's name": (shortlist.calls.T * in_names).max(1),
        "title's best match": np.full(len(in_text), in_text.max()),
    }
