"""The version of a cache: a digest of everything that decides what is stored. Nobody has to raise it."""

from __future__ import annotations

import os
from contextlib import suppress
from functools import cache
from pathlib import Path

import xxhash

from beryllium_lsp.features.model import Model
from beryllium_lsp.isolation import trusted_import_path

_CODE = ("steps", "source", "features", "index")
_LIBRARIES = ("tree_sitter", "faiss")


def cache_version(model: Model) -> str:
    return xxhash.xxh3_64_hexdigest(f"{code_version()} {model.fingerprint}".encode())


@cache
def code_version() -> str:
    digest = xxhash.xxh3_64()
    package = Path(__file__).parents[2]
    for file in sorted(file for folder in _CODE for file in (package / folder).rglob("*.py")):
        digest.update(file.read_bytes())
    digest.update(" ".join(_installed_libraries()).encode())
    return digest.hexdigest()


def _installed_libraries() -> list[str]:
    """Their names with their versions. `importlib.metadata` takes thirty times as long to say the same."""
    names: set[str] = set()
    for folder in trusted_import_path():
        with suppress(OSError):
            names.update(name for name in os.listdir(folder) if name.startswith(_LIBRARIES))
    return sorted(name for name in names if name.endswith("-info"))
