"""Model folders: each part is `NAME.npz`, plain arrays, described by its manifest entry `NAME.json`."""

from __future__ import annotations

import hashlib
import io
import json
import os
import zipfile
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from importlib.util import find_spec
from pathlib import Path

import numpy as np

from beryllium_lsp.features.model import Model, Part
from beryllium_lsp.features.tables import Array
from beryllium_lsp.features.vectors.transformer import is_transformer

# The newest layout of each part that this release reads. Older layouts must stay readable.
PART_VERSIONS = {
    "text": 1,
    "graph": 1,
    "codebook": 1,
    "prose": 1,
    "background": 1,
    "gist": 1,
    "matcher": 1,
    "ranker": 2,
}
# What the index stores depends on these. Each names the parts whose output it is fitted to.
INDEXING_PARTS: Mapping[str, tuple[str, ...]] = {
    "gist": (),
    "text": (),
    "graph": ("gist", "text"),
    "codebook": ("gist", "text", "graph"),
}


class ModelError(Exception):
    """A model cannot be used; the message says why."""


@dataclass(frozen=True, slots=True)
class _Loaded:
    arrays: Part
    checksum: str


def load_model(folder: Path | None = None) -> Model:
    """The shipped model, with the parts that `folder` holds in place of its own."""
    return _shipped_model() if folder is None else _model_of(_over_shipped(_read_own(Path(folder))))


def save_part(folder: Path, name: str, arrays: Mapping[str, Array], version: int | None = None) -> None:
    """Add a part to a model folder, or replace it."""
    buffer = io.BytesIO()
    np.savez(buffer, allow_pickle=False, **arrays)
    data = buffer.getvalue()
    entry = {
        "part": name,
        "version": version or PART_VERSIONS[name],
        "sha256": hashlib.sha256(data).hexdigest(),
    }
    folder.mkdir(parents=True, exist_ok=True)
    _replace(folder / f"{name}.npz", data)
    _replace(folder / f"{name}.json", json.dumps(entry, indent=2).encode() + b"\n")


def remove_part(folder: Path, name: str) -> None:
    for suffix in ("json", "npz"):
        (folder / f"{name}.{suffix}").unlink(missing_ok=True)


def parts_in(folder: Path) -> list[str]:
    try:
        present = set(os.listdir(folder))
    except OSError as error:
        raise ModelError(f"cannot read the model {folder}: {error.strerror}") from error
    return [name for name in PART_VERSIONS if present & {f"{name}.json", f"{name}.npz"}]


def shipped_folder() -> Path:
    """Inside the package when installed from a wheel, beside it in a checkout."""
    package = Path(__file__).resolve().parents[1]
    return package / "models" if (package / "models").is_dir() else package.parent / "models"


@cache
def _shipped_model() -> Model:
    return _model_of(_shipped_parts())


@cache
def _shipped_parts() -> Mapping[str, _Loaded]:
    folder = shipped_folder()
    if not folder.is_dir():
        raise ModelError(f"the shipped model is missing from {folder}; reinstall Beryllium")
    try:
        return _read_parts(folder)
    except ModelError as error:
        raise ModelError(f"{error}; reinstall Beryllium") from error


def _read_own(folder: Path) -> dict[str, _Loaded]:
    if not folder.is_dir():
        reason = "is not a folder" if folder.exists() else "does not exist"
        raise ModelError(f"the model {folder} {reason}")
    parts = _read_parts(folder)
    if not parts:
        raise ModelError(f"{folder} holds no model; `beryllium train` writes one")
    needs_extra = "text" in parts and is_transformer(parts["text"].arrays)
    if needs_extra and not (find_spec("torch") and find_spec("transformers")):
        raise ModelError(f"the model {folder} holds a transformer, which needs the extra `codebert`")
    if "ranker" in parts:
        _check_ranker(parts["ranker"].arrays, folder / "ranker.npz")
    return parts


def _check_ranker(ranker: Part, path: Path) -> None:
    from beryllium_lsp.search.ranking import fault_in
    from beryllium_lsp.search.signals import SIGNALS

    if fault := fault_in(ranker, SIGNALS):
        raise ModelError(f"the model file {path} {fault}")


def _over_shipped(own: Mapping[str, _Loaded]) -> dict[str, _Loaded]:
    shipped = _shipped_parts()
    parts = {**shipped, **own}
    # A shipped part that was fitted to a replaced one would give meaningless vectors.
    replaced = {name for name in own if name not in shipped or own[name].checksum != shipped[name].checksum}
    for name, inputs in INDEXING_PARTS.items():
        if name not in own and replaced.intersection(inputs):
            parts.pop(name, None)
    return parts


def _model_of(parts: Mapping[str, _Loaded]) -> Model:
    checksums = " ".join(f"{name}={parts[name].checksum}" for name in INDEXING_PARTS if name in parts)
    fingerprint = hashlib.sha256(checksums.encode()).hexdigest()[:16]
    return Model({name: part.arrays for name, part in parts.items()}, fingerprint)


def _read_parts(folder: Path) -> dict[str, _Loaded]:
    return {name: _read_part(folder, name) for name in parts_in(folder)}


def _read_part(folder: Path, name: str) -> _Loaded:
    manifest, weights = folder / f"{name}.json", folder / f"{name}.npz"
    try:
        entry = json.loads(_read_file(manifest))
        version, checksum = int(entry["version"]), str(entry["sha256"])
    except (ValueError, KeyError, TypeError, OverflowError, RecursionError) as error:
        raise ModelError(f"the model file {manifest} is damaged: it is not a manifest entry") from error
    if version > PART_VERSIONS[name]:
        raise ModelError(
            f"the model file {weights} has version {version} and this release reads up to "
            f"{PART_VERSIONS[name]}; upgrade Beryllium"
        )
    data = _read_file(weights)
    if hashlib.sha256(data).hexdigest() != checksum:
        raise ModelError(f"the model file {weights} is damaged: its checksum differs from {manifest.name}")
    try:
        with np.load(io.BytesIO(data), allow_pickle=False) as archive:
            return _Loaded({key: archive[key] for key in archive.files}, checksum)
    except (ValueError, TypeError, OSError, EOFError, MemoryError, zipfile.BadZipFile) as error:
        raise ModelError(f"the model file {weights} is damaged: it does not hold plain arrays") from error


def _read_file(path: Path) -> bytes:
    if not path.is_file():
        raise ModelError(f"the model file {path} is missing")
    try:
        return path.read_bytes()
    except OSError as error:
        raise ModelError(f"cannot read the model file {path}: {error.strerror}") from error


def _replace(path: Path, data: bytes) -> None:
    partial = path.with_name(f"{path.name}.partial")
    partial.write_bytes(data)
    partial.replace(path)
