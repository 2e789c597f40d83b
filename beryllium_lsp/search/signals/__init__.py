"""The numbers that a candidate is ranked by: a small module for each kind.

A signal that is the same for all candidates changes no rank. It tells how easily the query matches by chance.
"""

from __future__ import annotations

from beryllium_lsp.features.tables import Array
from beryllium_lsp.search.shortlist import Shortlist
from beryllium_lsp.search.signals import aligned, gists, shapes, titles

MODULES = (shapes, gists, aligned, titles)


def signals_of(shortlist: Shortlist) -> dict[str, Array]:
    """A value per candidate for each signal, by its name in the model's part `ranker`."""
    return {name: values for module in MODULES for name, values in module.measure(shortlist).items()}
