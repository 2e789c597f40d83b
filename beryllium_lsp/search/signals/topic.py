"""What the title and the headings say. A test is named after what it checks, so its names say nothing."""

from __future__ import annotations

import numpy as np

from beryllium_lsp.features.tables import Array
from beryllium_lsp.search.shortlist import Shortlist, Signal
from beryllium_lsp.search.signals.wording import beside_the_best

_CALLER_SHARE = 0.7  # a function that bears the name often leaves the work to another
_TELLING_TITLE = 15.0  # the rarity of a title of two rare words


def named(shortlist: Shortlist) -> Array:
    """Its names, or a caller's, spell the title, and the title spells them."""
    naming = shortlist.naming
    own = naming.title_covered * np.max(naming.by_title, axis=0) * ~shortlist.is_test
    either: Array = np.maximum(own, _CALLER_SHARE * shortlist.best_caller(own))
    return either


def on_topic(shortlist: Shortlist) -> Array:
    """By its names, its own comment, or that of its class or file."""
    described = np.sqrt(np.maximum(shortlist.scores["title summary"], shortlist.scores["title header"]))
    either: Array = np.maximum(named(shortlist), described * ~shortlist.is_test)
    return either


def has_title(shortlist: Shortlist) -> float:
    """Projects seldom implement an algorithm without a word of its name, so a title raises the bar."""
    return min(1, shortlist.masses["title summary"] / _TELLING_TITLE)


SIGNALS: dict[str, Signal] = {
    "title beside the best": beside_the_best("title text"),
    "has a title": has_title,
    "has a title and is on topic": lambda s: has_title(s) * on_topic(s),
    "topic in its header": lambda s: np.sqrt(s.scores["topic header"]),
    "named": named,
    "named otherwise": lambda s: s.naming.unspelt,
    # Unless the title spells it too, that is most often a helper which the listing calls.
    "name spelt by the text": lambda s: s.naming.by_text.function * ~s.is_test,
    "place spelt by the text": lambda s: s.naming.by_text.place * ~s.is_test,
}
