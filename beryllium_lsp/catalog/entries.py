"""One algorithm: metadata in leading comments, then one or more forms of it."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

from beryllium_lsp.features.model import Part
from beryllium_lsp.pseudocode import Document, read_document
from beryllium_lsp.steps.procedures import Query
from beryllium_lsp.steps.text import split_lines

COMMENT_MARKS = ("//", "#", "%", "▷")
METADATA = re.compile(r"\W+(name|aliases|category|complexity|summary)\s*:(.*)", re.IGNORECASE)
DEFAULT_CATEGORY = "other"


@dataclass(frozen=True)
class Entry:
    id: str
    name: str
    aliases: tuple[str, ...]
    category: str
    complexity: str
    summary: str
    path: Path
    text: str = field(repr=False)
    classifier: Part | None = field(default=None, repr=False, compare=False)

    @cached_property
    def document(self) -> Document:
        lines = split_lines(self.text)
        for number, _, _ in metadata_lines(lines):
            lines[number] = ""
        return read_document("\n".join(lines), self.path.name, self.classifier)

    @cached_property
    def queries(self) -> Sequence[Query]:
        """One per form. The entry's names and summary describe every one of them."""
        about = " ".join([self.name, *self.aliases, self.summary])
        return [
            replace(query, notes=f"{about} {query.notes}", heading=self.name, topics=self.aliases)
            for query in self.document.queries
        ]


def read_entry(path: Path, text: str, classifier: Part | None = None) -> Entry:
    metadata = {key: value for _, key, value in metadata_lines(split_lines(text))}
    aliases = (alias.strip() for alias in metadata.get("aliases", "").split(","))
    return Entry(
        id=path.stem,
        name=metadata.get("name") or path.stem,
        aliases=tuple(filter(None, aliases)),
        category=metadata.get("category", "").lower() or DEFAULT_CATEGORY,
        complexity=metadata.get("complexity", ""),
        summary=metadata.get("summary", ""),
        path=path,
        text=text,
        classifier=classifier,
    )


def metadata_lines(lines: Sequence[str]) -> list[tuple[int, str, str]]:
    """The position, key and value of each `// key: value` above the first procedure."""
    found = []
    for number, line in enumerate(map(str.strip, lines)):
        if line and not line.startswith(COMMENT_MARKS):
            break
        if pair := METADATA.fullmatch(line):
            found.append((number, pair[1].lower(), " ".join(pair[2].split())))
    return found
