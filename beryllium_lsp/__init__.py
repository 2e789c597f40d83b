"""Beryllium finds where a codebase implements an algorithm given as pseudo code."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from beryllium_lsp.search.results import Cancelled, Difference, Fragment, Match, StepMatch
    from beryllium_lsp.search.verdict import verdict_of
    from beryllium_lsp.workspace import ModelError, QueryError, Settings, Status, Workspace, load_settings
    from beryllium_lsp.workspace.graphs import control_flow_graph
    from beryllium_lsp.workspace.scan import identify, scan
    from beryllium_lsp.workspace.tracing import trace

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
    "control_flow_graph",
    "identify",
    "load_settings",
    "scan",
    "trace",
    "verdict_of",
]
# The rest are in `.workspace`.
_MODULES = {
    **dict.fromkeys(("Cancelled", "Difference", "Fragment", "Match", "StepMatch"), ".search.results"),
    "control_flow_graph": ".workspace.graphs",
    "identify": ".workspace.scan",
    "scan": ".workspace.scan",
    "trace": ".workspace.tracing",
    "verdict_of": ".search.verdict",
}


def __getattr__(name: str) -> object:
    """Import on first use, so that `beryllium --help` and the server's start do not load numpy."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_MODULES.get(name, ".workspace"), __name__), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
