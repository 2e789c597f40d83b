"""The default rules that leave a path out by its name or place, and what exempts it from them."""

from __future__ import annotations

from collections.abc import Collection
from typing import NamedTuple

from beryllium_lsp.index import omissions
from beryllium_lsp.index.discovery import ignore
from beryllium_lsp.index.discovery.checkout import Checkout
from beryllium_lsp.index.discovery.choices import Choices
from beryllium_lsp.index.omissions import Omission

IGNORED = Omission(omissions.IGNORED_FOLDER)
NODE_MODULES = "node_modules"
_ENVIRONMENT = Omission(omissions.DEPENDENCIES, "a Python environment")
# A folder that holds one of these belongs to a tool.
MARKERS = {
    "pyvenv.cfg": _ENVIRONMENT,
    "conda-meta": _ENVIRONMENT,
    "CACHEDIR.TAG": Omission(omissions.TOOL_FOLDER, "a cache folder"),
}


class Context(NamedTuple):
    """What a folder hands down to its entries."""

    choices: Choices
    is_among_dependencies: bool  # the root itself is, so its own are wanted too
    rules: tuple[ignore.Rules, ...] = ()
    checkout: Checkout | None = None
    # Set in a folder that is left out, and walked only for the tracked or included files in it.
    hidden_as: Omission | None = None

    def hides(self, path: str, is_folder: bool) -> Omission | None:
        if self.choices.asks_for(path, is_folder):
            return None
        if is_folder and path.rpartition("/")[2] == NODE_MODULES and not self.is_among_dependencies:
            return Omission(omissions.DEPENDENCIES, "installed dependencies")
        if is_folder and path.rpartition("/")[2] == ".ipynb_checkpoints":
            return Omission(omissions.TOOL_FOLDER, "Jupyter's copies of notebooks")
        return self.hidden_as or (IGNORED if ignore.verdict(self.rules, path, is_folder) else None)

    def exempts(self, path: str, is_folder: bool, hidden_as: Omission) -> bool:
        """Whether a hidden path is, or may hold, a file that is searched all the same."""
        if is_folder and self.choices.leads_through(path):
            return True
        return hidden_as is IGNORED and self.checkout is not None and self.checkout.tracks(path)

    def disowns(self, names: Collection[str], checkout: Checkout | None) -> Omission | None:
        """Why the content of a folder shows that it is not the project's own code."""
        if checkout and checkout.repeats(self.checkout):
            return Omission(omissions.WORKTREE, "another worktree of the same git repository")
        return next((omission for name, omission in MARKERS.items() if name in names), None)

    def in_checkout(self, folder: str, checkout: Checkout) -> Context:
        """A nested repository has its own rules, and the outer one's cannot hide a submodule."""
        is_submodule = self.hidden_as is IGNORED and self.checkout and self.checkout.tracks(folder)
        return self._replace(rules=(), checkout=checkout, hidden_as=None if is_submodule else self.hidden_as)
