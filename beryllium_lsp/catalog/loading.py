"""Reading the catalog's folders. A file that cannot be read costs only that file."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path

from beryllium_lsp.catalog.entries import Entry, read_entry
from beryllium_lsp.catalog.lookup import Catalog
from beryllium_lsp.features.model import Part
from beryllium_lsp.steps.text import NotText, decode

SHIPPED = Path(__file__).with_name("algorithms")
MAX_ENTRY_BYTES = 1_000_000


def load_catalog(extra_folders: Iterable[Path | str] = (), classifier: Part | None = None) -> Catalog:
    """The shipped entries and those under `extra_folders`; a later file replaces an earlier of its name."""
    entries = {entry.id: entry for entry in _shipped()}
    warnings: list[str] = []
    for folder in extra_folders:
        entries |= {entry.id: entry for entry in _own_entries(Path(folder), classifier, warnings)}
    return Catalog(sorted(entries.values(), key=lambda entry: (entry.category, entry.id)), warnings)


@cache
def _shipped() -> list[Entry]:
    return [read_entry(path, path.read_text(encoding="utf-8")) for path in SHIPPED.glob("*.pcode")]


def _own_entries(folder: Path, classifier: Part | None, warnings: list[str]) -> Iterator[Entry]:
    paths = sorted(path for path in folder.absolute().rglob("*.pcode") if path.is_file())
    if not paths:
        reason = "holds no .pcode file" if folder.is_dir() else "is not a folder"
        warnings.append(f"the catalog folder {folder} {reason}")
    for path in paths:
        try:
            # A project may name its own folder without trust, and a link could lead anywhere.
            if not path.resolve().is_relative_to(folder.resolve()):
                raise NotText("a link out of the catalog's folder")
            if path.stat().st_size > MAX_ENTRY_BYTES:
                raise NotText(f"larger than {MAX_ENTRY_BYTES:,} bytes")
            entry = read_entry(path, decode(path.read_bytes()), classifier)
        except (OSError, NotText) as error:
            warnings.append(f"{path} is left out of the catalog: {getattr(error, 'strerror', error)}")
            continue
        if entry.queries:
            warnings += (f"{path}:{each.line}: {each.message}" for each in entry.document.diagnostics[:1])
            yield entry
        else:
            warnings.append(f"{path} is left out of the catalog: {entry.document.error}")
