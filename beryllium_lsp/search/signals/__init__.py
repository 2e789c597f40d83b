"""The numbers that a candidate is judged by: a small module for each kind.

A signal that is the same for all candidates changes no rank. It tells how easily the query matches by chance.
"""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from beryllium_lsp.features.tables import Array
from beryllium_lsp.search.shortlist import Shortlist
from beryllium_lsp.search.signals import contest, gists, retired, roles, structure, topic, wording

MODULES = (structure, contest, gists, wording, topic, roles)
# A stored ranker names its signals, so a name keeps its meaning for good.
SIGNALS = {name: signal for module in (*MODULES, retired) for name, signal in module.SIGNALS.items()}


def measure(shortlist: Shortlist, names: Iterable[str]) -> dict[str, Array]:
    """A value per candidate for each of the named signals."""
    return {
        name: np.broadcast_to(SIGNALS[name](shortlist), len(shortlist.ids)) for name in dict.fromkeys(names)
    }
