"""Walk through a LaTeX project as TeX would, and note its definitions, headings and environments."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import Protocol

from beryllium_lsp.pseudocode.containers.latex.macros import DEFINERS
from beryllium_lsp.pseudocode.containers.latex.source import Source
from beryllium_lsp.pseudocode.limits import MAX_INCLUDE_DEPTH
from beryllium_lsp.pseudocode.text import Origin, Text, join, lines_of
from beryllium_lsp.pseudocode.vocabulary import vocabulary
from beryllium_lsp.steps.procedures import Diagnostic

NOT_READ = "was not read"
VERBATIM = vocabulary("verbatim Verbatim lstlisting minted alltt")
EQUATIONS = vocabulary("equation align gather multline eqnarray alignat flalign displaymath")
_ALGORITHM = re.compile(
    r"(?i)(?!.*(?:list|proof))\w*(?:algorithm|pseudo)\w*|algo|codebox|procedure|function|alg"
)
_LAYOUTS = EQUATIONS | vocabulary("array tabbing tabular aligned enumerate itemize description flushleft")
_LEVELS = {"part": 0, "chapter": 1, "section": 2, "subsection": 3, "subsubsection": 4, "paragraph": 6}
_LEVELS |= {"frametitle": 5}
_INCLUDES = {"input": ".tex", "include": ".tex", "subfile": ".tex", "import": ".tex", "subimport": ".tex"}
_PACKAGES = {"usepackage": ".sty", "RequirePackage": ".sty", "documentclass": ".cls", "LoadClass": ".cls"}
_COMMAND = re.compile(r"\\(?:([a-zA-Z@]+)|.)", re.DOTALL)
_NAME = re.compile(r"[\s\0*]*(?:\{[^{}]{0,80}\}|\\[a-zA-Z@]+|\\.|(?=\[))")
_ALIAS = re.compile(r"[\s=]*(?:\\[a-zA-Z@]+|\\?.)")
_HOLDS_ALGORITHM = re.compile(r"\\begin\s*\{(?:algo|codebox|pseudo)")
_STATEMENT = re.compile(
    r"\\(?:State|STATE|RETURN|ENDFOR|ENDIF|ENDWHILE|End(?:For|If|While)|pc(?:for|if|return))\b"
)
_CONDITIONAL = re.compile(r"\\(if(?!f\b|thenelse)[a-zA-Z@]*|else|fi)(?![a-zA-Z@{])")
_INPUT = re.compile(r"\\input\s*\{([^{}]+)\}")


class Project(Protocol):
    """The files around a document."""

    def read(self, name: str, suffix: str) -> Origin | str:
        """The file that a command names, or else why it is not read."""

    def preambles(self) -> Sequence[Origin]:
        """The files that likely define the macros of a chapter that is opened by itself."""


class Found(Enum):
    HEADING = auto()
    ALGORITHM = auto()
    VERBATIM = auto()
    LAYOUT = auto()  # a list, a table or a formula, which may be an algorithm laid out by hand


@dataclass(slots=True)
class Mark:
    kind: Found
    text: Text
    origin: Origin | None
    level: int = 0
    caption: Text | None = None  # of the figure around it
    before: str = ""  # the source above it


class Scanner:
    def __init__(self, project: Project | None) -> None:
        self.project = project
        self.definitions: list[Text] = []
        self.marks: list[Mark] = []
        self.title = Text()
        self.diagnostics: list[Diagnostic] = []
        self.wrappers: set[str] = set()  # the macros and environments that make an algorithm
        self.switches = {"iffalse": False}
        self.visited: set[str] = set()
        self.wants_marks = True

    def scan_preambles(self) -> None:
        self.wants_marks = False
        for origin in self.project.preambles() if self.project else ():
            self.scan(_source_of(origin), 1)
        self.wants_marks, self.diagnostics = True, []
        self.visited.clear()

    def scan(self, source: Source, depth: int = 0) -> None:
        at = 0
        while command := _COMMAND.search(source.chars, at):
            at, name = command.end(), command[1] or ""
            if name in DEFINERS:
                at = self.define(source, name, command.start(), at)
            elif name in _INCLUDES or name in _PACKAGES:
                at = self.include(source, name, at, depth)
            elif name == "begin":
                at = self.environment(source, command.start(), at)
            elif name == "endinput" or source.chars.startswith("\\end{document}", command.start()):
                return
            elif name in _LEVELS or name == "title":
                self.heading(source, name, at)
            elif name.startswith(("if", "newif")) or name.endswith(("true", "false")):
                at = self.switch(source, name, at)
            elif name:
                at = self.macro(source, name, command.start(), at)

    def mark(self, kind: Found, source: Source, start: int, end: int) -> Mark:
        text = (source.raw if kind is Found.VERBATIM else source.text)[start:end]
        mark = Mark(kind, text, source.origin, before=source.chars[max(0, start - 400) : start])
        self.marks += [mark] * self.wants_marks
        return mark

    def define(self, source: Source, definer: str, start: int, at: int) -> int:
        name = _NAME.match(source.chars, at)
        if not name:
            return at
        alias = _ALIAS.match(source.chars, name.end()) if definer == "let" else None
        end = alias.end() if alias else source.end_of_groups(name.end(), DEFINERS[definer], is_defining=True)
        if _HOLDS_ALGORITHM.search(source.chars, at, end):
            self.wrappers.add(name[0].strip("*{}\\ \n\0"))
        if "@" not in name[0] and end - start < 3_000:
            self.definitions.append(source.text[start:end])
        return end

    def include(self, source: Source, command: str, at: int, depth: int) -> int:
        groups = source.groups(at, 2 if command.endswith("import") else 1)
        bare = None if groups else re.compile(r" +([\w./-]+)").match(source.chars, at)
        named = bare[1] if bare else "/".join(source.chars[a:b].strip() for a, b in groups)
        for name in named.split(",") if named and "#" not in named else ():
            found = self.open(name.strip(), (_INCLUDES | _PACKAGES)[command], depth)
            if isinstance(found, Origin):
                wanted, self.wants_marks = self.wants_marks, self.wants_marks and command in _INCLUDES
                self.scan(_source_of(found), depth + 1)
                self.wants_marks = wanted
            elif found and command in _INCLUDES and source.origin is None:
                self.diagnostics.append(
                    source.text.diagnostic(
                        f"\\{command}{{{name}}} {NOT_READ}: {found}", at - len(command) - 1, at
                    )
                )
        return groups[-1][1] if groups else at

    def open(self, name: str, suffix: str, depth: int) -> Origin | str:
        """Each file is read once. The words are empty when nothing is amiss."""
        if self.project is None or depth >= MAX_INCLUDE_DEPTH:
            return "files include each other too deeply" if self.project else "the text is not in a file"
        found = self.project.read(name, suffix)
        if isinstance(found, Origin) and found.name in self.visited:
            return ""
        self.visited |= {found.name} if isinstance(found, Origin) else set()
        return found

    def heading(self, source: Source, command: str, at: int) -> None:
        for start, end in source.groups(at, 1):
            if command == "title":
                self.title = source.text[start:end]
            else:
                self.mark(Found.HEADING, source, start, end).level = _LEVELS[command]

    def switch(self, source: Source, name: str, at: int) -> int:
        """Skips what `\\iffalse`, or a switch of the document's that is off, leaves out."""
        if name == "newif" and (declared := _COMMAND.search(source.chars, at, at + 80)):
            self.switches[declared[1] or ""] = False
            return declared.end()
        if (switch := "if" + name.removesuffix("true").removesuffix("false")) in self.switches and name[
            :2
        ] != "if":
            self.switches[switch] = name.endswith("true")
        if self.switches.get(name, True):
            return at
        depth = 0
        for mark in _CONDITIONAL.finditer(source.chars, at):
            if not depth and mark[1] in ("else", "fi"):
                return mark.end()
            depth += mark[1].startswith("if") - (mark[1] == "fi")
        self.switches.clear()  # a branch that never ends: looking again would take quadratic time
        return at

    def macro(self, source: Source, name: str, start: int, at: int) -> int:
        """A command of the author's that takes a listing as an argument."""
        if name not in self.wrappers and not re.search(
            r"(?i)algorithm$|^pseudocode|^procedure(?:block)?$", name
        ):
            return at
        end = source.end_of_groups(at, 9)
        if name not in self.wrappers and not _STATEMENT.search(source.chars, at, end):
            return at
        self.mark(Found.ALGORITHM, source, start, end)
        return end

    def environment(self, source: Source, start: int, at: int) -> int:
        name, body, end = source.environment(start)
        if name == "document" and not self.wants_marks:
            return len(source.chars)
        if name in VERBATIM or name == "comment":
            if name != "comment":
                self.mark(Found.VERBATIM, source, start, end)
            return end
        inner = source.environments_within(start, end)
        if (_ALGORITHM.fullmatch(name) or name in self.wrappers) and not inner & VERBATIM:
            self.splice(self.mark(Found.ALGORITHM, source, start, end), source, start)
            return end
        if name in _LAYOUTS and not any(each in VERBATIM or _ALGORITHM.fullmatch(each) for each in inner):
            self.mark(Found.LAYOUT, source, start, end)
            return end
        if "frame" in name and name != "framed":
            titles = source.groups(body, 1) if source.chars[body : body + 1] in ("{", "[", "<") else []
            for title in titles:
                self.mark(Found.HEADING, source, *title).level = _LEVELS["frametitle"]
        return max(at, body)

    def splice(self, mark: Mark, source: Source, start: int) -> None:
        """A listing's lines count in one file: that of its body, if it takes the body from another."""
        mark.caption = source.caption_around(start)
        named = _INPUT.search(mark.text.chars)
        found = self.project.read(named[1], ".tex") if named and self.project else ""
        if not named or not isinstance(found, Origin):
            return
        inner, before, after = _source_of(found).text, mark.text[: named.start()], mark.text[named.end() :]
        if _STATEMENT.search(inner.chars) or len(inner) > len(mark.text) + 200:
            ends = inner.stand_in(before.chars), inner.stand_in(after.chars, len(inner))
            mark.text, mark.origin = join([ends[0], inner, ends[1]]), found
        else:
            mark.text = join([before, mark.text.stand_in(inner.chars, named.start()), after])


def _source_of(origin: Origin) -> Source:
    return Source(lines_of("\n".join(origin.lines)), origin)
