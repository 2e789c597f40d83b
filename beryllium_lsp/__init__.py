"""Beryllium finds where a codebase implements an algorithm given as pseudo code."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from beryllium_lsp.search.results import Cancelled, Difference, Fragment, Match, StepMatch
    from beryllium_lsp.workspace import ModelError, QueryError, Settings, Status, Workspace, load_settings

__all__ = [
    "Cancelled",
    "Difference",
    "Fragment",
    "Match",
    "ModelError",
    "QueryError",
    "Settings",
    "Status",
    "StepMatch",
    "Workspace",
    "load_settings",
]
_RESULTS = ("Cancelled", "Difference", "Fragment", "Match", "StepMatch")


def __getattr__(name: str) -> object:
    """Import on first use, so that `beryllium --help` and the server's start do not load numpy."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(".search.results" if name in _RESULTS else ".workspace", __name__), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
