"""What the title and the headings say. A test is named after what it checks, so its names say nothing."""

from __future__ import annotations

import numpy as np

from beryllium_lsp.features.tables import Array
from beryllium_lsp.search.shortlist import Shortlist, Signal
from beryllium_lsp.search.signals.wording import amount, beside_the_best


def title_in_names(shortlist: Shortlist) -> Array:
    scores = shortlist.scores
    shares: Array = np.sqrt(np.maximum(scores["title name"], scores["title place"])) * ~shortlist.is_test
    return shares


def named(shortlist: Shortlist) -> Array:
    """The names spell the title, and the title the names."""
    naming = shortlist.naming
    agreement: Array = naming.title_covered * np.max(naming.by_title, axis=0) * ~shortlist.is_test
    return agreement


SIGNALS: dict[str, Signal] = {
    "title beside the best": beside_the_best("title text"),
    "title in its header": amount("title header"),
    "title backed by steps": lambda s: title_in_names(s) * np.sqrt(s.alignment.share),
    "title in a caller's name": lambda s: (s.calls.T * title_in_names(s)).max(1),
    "names spelt by the topic": lambda s: s.naming.by_topic.both * ~s.is_test,
    "place spelt by the text": lambda s: s.naming.by_text.place * ~s.is_test,
    "named and backed by shapes": lambda s: named(s) * np.sqrt(s.scores["shared shapes"]),
}
