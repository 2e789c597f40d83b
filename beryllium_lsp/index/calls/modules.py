"""Matches what imports name to files, by their paths alone: no build file is read."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from beryllium_lsp.features.hashing import term_hash
from beryllium_lsp.source import language_of
from beryllium_lsp.steps.procedures import Import

# Files that stand for their folder.
_PACKAGE_FILES = frozenset(
    {"__init__.py", "mod.rs", "lib.rs", "index.js", "index.jsx", "index.ts", "index.tsx"}
)
_OWN_CRATE = frozenset({"crate", "self", "super"})


class ModulePath(NamedTuple):
    """Names between slashes, with one at each end, so that a substring is a run of whole names."""

    folder: str
    module: str  # the folder, and then the file's name without its extension


class Module(NamedTuple):
    path: str
    name: int = 0  # what is taken from it

    def is_file(self, path: ModulePath) -> bool:
        return self.path != "/" and path.module.endswith(self.path)

    def holds(self, path: ModulePath) -> bool:
        return self.path in path.module


class Imports(NamedTuple):
    by_local_name: dict[int, Module]
    whole: list[Module]  # modules all of whose names are in scope


def module_path(parts: Sequence[str]) -> ModulePath:
    folder, stem = _joined(parts[:-1]), parts[-1].rpartition(".")[0] or parts[-1]
    return ModulePath(folder, folder if parts[-1] in _PACKAGE_FILES else f"{folder}{stem}/")


def read_imports(imports: Sequence[Import], importer: ModulePath, family: str) -> Imports:
    found = Imports({}, [])
    for each in imports:
        parts = _parts(each.module, importer, family)
        if each.name == "*":
            found.whole.append(Module(_joined(parts)))
        elif local := each.alias or each.name or (parts[-1] if parts else ""):
            found.by_local_name[term_hash(local)] = Module(_joined(parts), term_hash(each.name))
    return found


def _parts(module: str, importer: ModulePath, family: str) -> list[str]:
    if family == "python" and module.startswith("."):
        name = module.lstrip(".")
        module = "./" + "../" * (len(module) - len(name) - 1) + name.replace(".", "/")
    elif family in ("c", "javascript", "go"):
        module = module.rpartition(".")[0] if language_of(module) else module
        if not module.startswith("."):
            # Search paths and aliases are not known, so only the last name says anything.
            return module.split("/")[-1:]
    else:
        return [part for part in re.split(r"\.|::", module) if part and part not in _OWN_CRATE]
    parts = importer.folder.strip("/").split("/")
    for part in module.split("/"):
        if part == "..":
            del parts[-1:]
        elif part not in ("", "."):
            parts.append(part)
    return parts[:-1] if parts[-1:] == ["index"] else parts


def _joined(parts: Sequence[str]) -> str:
    return "/" + "".join(f"{part}/" for part in parts if part != "/")
