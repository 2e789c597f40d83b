"""Labelled implementations as small files of their own, which can be edited and searched quickly."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from textwrap import dedent, indent

from benchmarks import DATA
from benchmarks.retrieval.score import read_labels
from beryllium_lsp.source import read_source
from beryllium_lsp.steps.procedures import Procedure, walk_steps
from beryllium_lsp.steps.text import decode, split_lines

# The header takes one line.
WRAPPERS = {
    "c": "void {name}({typed}) {{\n{body}\n}}",
    "cpp": "void {name}({typed}) {{\n{body}\n}}",
    "java": "class Host {{ void {name}({typed}) {{\n{body}\n}} }}",
    "python": "def {name}({plain}):\n{body}\n",
    "javascript": "function {name}({plain}) {{\n{body}\n}}",
    "typescript": "function {name}({plain}) {{\n{body}\n}}",
    "go": "package host; func {name}({trailing}) {{\n{body}\n}}",
    "rust": "fn {name}({annotated}) {{\n{body}\n}}",
}
FIRST_LINE = 2


@dataclass(frozen=True)
class Specimen:
    algorithm: str
    language: str
    suffix: str
    name: str
    parameters: Sequence[str]
    body: list[str]

    def text(self, body: Sequence[str] | None = None) -> str:
        forms = {"plain": "{}", "typed": "int {}", "trailing": "{} int", "annotated": "{}: u32"}
        lists = {key: ", ".join(map(form.format, self.parameters)) for key, form in forms.items()}
        lines = indent("\n".join(self.body if body is None else body), "    ")
        return WRAPPERS[self.language].format(name=self.name, body=lines, **lists)

    def procedure(self) -> Procedure | None:
        procedures = read_source(self.text(), f"host{self.suffix}").procedures
        return next((each for each in procedures if each.name == self.name and each.line == 1), None)


def specimens(work: Path) -> Iterator[Specimen]:
    """One implementation of each algorithm from each project: the first whose body can be lifted out."""
    seen = set()
    for label in read_labels(DATA / "labels.tsv", blind=False):
        key, file = (label.algorithm, label.path.split("/")[0]), work / "plain" / label.path
        if not label.implements or key in seen or not file.exists():
            continue
        text = decode(file.read_bytes())
        source = read_source(text, label.path)
        own = next((p for p in source.procedures if p.end_line == label.end and p.name.isidentifier()), None)
        if own is None or not own.body or own.body[0].line <= own.line:
            continue
        lines = split_lines(text.expandtabs())[own.body[0].line - 1 : own.body[-1].end_line]
        suffix = ".cpp" if source.language == "cpp" else file.suffix
        parameters = [name if name.isidentifier() else "unnamed" for name in own.parameters]
        body = dedent("\n".join(lines)).split("\n")
        specimen = Specimen(label.algorithm, source.language, suffix, own.name, parameters, body)
        lifted = specimen.procedure()
        if lifted and len(list(walk_steps(lifted.body))) == len(list(walk_steps(own.body))):
            seen.add(key)
            yield specimen
