"""Commands that lay algorithms out: `algorithmic`, `algpseudocode`, `algorithm2e`, `clrscode3e`, tables."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from itertools import islice
from string import ascii_letters

from beryllium_lsp.pseudocode.containers.latex import guessing
from beryllium_lsp.pseudocode.containers.latex.atoms import (
    GROUP,
    Atom,
    Atoms,
    argument,
    atoms_of,
    optional,
    overlay,
    peek,
    spelling,
    starred,
    until_end,
)
from beryllium_lsp.pseudocode.containers.latex.macros import Macros
from beryllium_lsp.pseudocode.containers.latex.printer import Printer
from beryllium_lsp.pseudocode.containers.latex.scanning import EQUATIONS
from beryllium_lsp.pseudocode.containers.page import choice_of
from beryllium_lsp.pseudocode.text import Text, join_lines, line_of
from beryllium_lsp.pseudocode.vocabulary import vocabulary

# Keys are in lower case. Each header is its keyword, and the word after its argument.
_HEADERS = {
    "if": ("if", "then"),
    "elsif": ("else if", "then"),
    "elseif": ("else if", "then"),
    "while": ("while", "do"),
    "for": ("for", "do"),
    "parfor": ("for", "do"),
    "forall": ("for all", "do"),
    "foreach": ("for each", "do"),
    "switch": ("switch", ""),
    "case": ("case", ":"),
}
_BARE_HEADERS = {"else": "else", "loop": "loop", "repeat": "repeat", "do": "do", "other": "default:"}
_NOTES = {"require": "Require", "ensure": "Ensure", "kwin": "Input", "kwout": "Output", "kwdata": "Data"}
_NOTES |= {"kwresult": "Result", "input": "Input", "output": "Output", "inputs": "Input", "globals": "Global"}
_PROCEDURES = vocabulary("procedure function fn kwprog proc myproc")
_COMMENTS = vocabulary("comment tcp tcc linecomment lcomment algorithmiccomment commentx pccomment")
_LINE_ENDS = vocabulary("state statex li zi newline par cr blankline linebreak hrule \\")
_WORDS = {"return": "return", "kwret": "return", "print": "print", "break": "break", "continue": "continue"}
_WORDS |= {"error": "error", "goto": "go to"}
_MARKS = re.compile(r"^(?:[/*#% ]|\[[hflr]\])+")
_LISTS = ("enumerate", "itemize", "description", "compactenum", "compactitem")
_REFERENCES = vocabulary("ref eqref cref Cref autoref")
_JUMP = re.compile(
    r"(?i)\b(?:go\s*(?:back\s+)?to|jump\s+to|return\s+to)\}?[\s~]*+(?:step|line)?[\s~(]*\\\w*ref\{([^{}]+)\}"
)
_WITH_ARGUMENT = vocabulary("array tabular alignat minipage varwidth subarray spacing multicols adjustbox")
_PLACEMENT = re.compile(r"[!htbpH\d\s]*|.*=.*")
_ENDS_BLOCKS = re.compile(r"\{algorithmic\}|\\(?:End[A-Z]\w+|END[A-Z]+)\b")
_GROUP = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*+\})*+\}"
_HAS_BODY = re.compile(rf"\\(?:[elu]?If|For\w*|While)\s*{_GROUP}\s*\{{")


class Typesetter(Printer):
    def __init__(self, macros: Macros, source: str, equations: Mapping[str, Text], in_maths: bool) -> None:
        super().__init__(macros)
        self.equations = dict(equations)
        self.cited: list[Text] = []  # the equations that the line cites, which follow it
        self.targets = {label: f"line{n}" for n, label in enumerate(dict.fromkeys(_JUMP.findall(source)), 1)}
        self.caption = ""
        self.counters: list[int] = []  # of the lists that are open; 0 where items have no number
        self.in_maths = in_maths
        self.displays = int(in_maths)  # how many displayed formulas are open
        self.in_note = False
        self.blocks = {name.lower() for name in re.findall(r"\\(?:End|END)([A-Z][A-Za-z]+)", source)}
        self.styles = guessing.styles_in(source)
        # What a wrapper macro expands to tells the package as well as the listing's own commands do.
        wrapper = macros.get(source[: len(source) - len(source[1:].lstrip(ascii_letters))])
        source += spelling(wrapper.body) if wrapper else ""
        self.is_codebox = (
            bool(re.search(r"(?m)^\s*\\li\s|\{codebox\}", source)) and "{algorithmic}" not in source
        )
        has_statements = re.search(r"\\(?:State|STATE|RETURN)\b", source) and not _HAS_BODY.search(source)
        self.takes_bodies = not (self.is_codebox or _ENDS_BLOCKS.search(source) or has_statements)
        self.is_table = bool(
            re.search(r"\{(?:array|align\w*|eqnarray|flalign)\*?\}", source)
        ) and not re.search(r"\\(?:[elu]?If|For\w*|While|State|STATE|item)\b", source)

    def is_built_in(self, name: str) -> bool:
        key = name.lower()
        is_structure = (
            key in _HEADERS or key in _COMMENTS or key in _WORDS or key in ("state", "else", "call")
        )
        is_data = any(atom.text == "\\KwCall" for atom in self.macros[f"\\{name}"].body[:1])
        is_structure = (
            is_structure or key in _NOTES or (bool(guessing.DECLARES.fullmatch(name)) and not is_data)
        )
        is_closer = key.startswith("end") and key[3:] in (*_HEADERS, *_PROCEDURES)
        return super().is_built_in(name) or ((is_structure or is_closer) and name[0].isupper())

    def character(self, atom: Atom, atoms: Atoms) -> None:
        if atom.text == "$$":
            self.display(not self.displays)
        elif atom.text == "&" and self.displays and not self.is_table:
            self.page.write(" ", atom.place)
        else:
            super().character(atom, atoms)

    def display(self, opens: bool) -> None:
        self.displays = max(0, self.displays + (1 if opens else -1))
        self.in_maths = self.displays > 0
        if not self.in_note:
            self.end_line()

    def end_line(self) -> None:
        self.page.break_line()
        cited, self.cited = self.cited, []
        for equation in cited:
            self.display(True)
            self.print(atoms_of(equation))
            self.display(False)

    def reference(self, place: int, atoms: Atoms) -> None:
        """An equation that a step cites is part of the step."""
        starred(atoms)
        for label in spelling(argument(atoms)).split(","):
            self.page.write(self.targets.get(label, ""), place)
            equation = None if self.in_note else self.equations.pop(label.strip(), None)
            self.cited += [Text(equation.chars, [place] * len(equation))] if equation else []
        if self.page.tail(2).rstrip().endswith("(") and peek(atoms) == ")":
            argument(atoms)
            self.page.drop_sign()

    def aside(self, atoms: Sequence[Atom]) -> Text:
        was_in_note, self.in_note = self.in_note, True
        text = super().aside(atoms)
        self.in_note = was_in_note
        return text

    def unknown(self, name: str, place: int, atoms: Atoms) -> None:
        """A macro that starts a line of the source, outside maths, may be a statement of the author's."""
        starts_line = not self.in_maths and (
            self.page.is_blank or line_of(self.page.places[-1]) < line_of(place)
        )
        groups = [atom for atom in islice(atoms, 40) if not atom.text.isspace()][:2]
        groups = [atom for atom in groups if atom.text == GROUP]
        if len(groups) == 2 and guessing.ASSIGNS.fullmatch(name) and not self.in_maths:
            if starts_line:
                self.end_line()
            self.print([*argument(atoms), Atom("\\gets", place), *argument(atoms)])
        elif len(groups) > 1 and starts_line and guessing.DEFINES_PROCEDURE.fullmatch(name):
            signature = [*argument(atoms), Atom("(", place), *argument(atoms), Atom(")", place)]
            self.header("function", signature, "", place)
            self.block(argument(atoms) if peek(atoms) == GROUP else ())
        elif name.lower().endswith("algorithm") or name in ("procedure", "procedureblock", "pseudocode"):
            self.wrapper(atoms)
        else:
            is_finished = self.page.tail(2).strip()[-1:] not in "←=+-,(" and name not in self.styles
            if starts_line and is_finished and not self.takes_bodies and name[0].isupper():
                self.end_line()
            super().unknown(name, place, atoms)

    def wrapper(self, atoms: Atoms) -> None:
        """Its last argument is the listing, and the one before that the name."""
        optional(atoms)
        groups = []
        while peek(atoms) == GROUP:
            groups.append(argument(atoms))
        self.caption = self.caption or self.aside(groups[-2] if len(groups) > 1 else ()).chars
        self.print(groups[-1] if groups else ())

    def command(self, name: str, place: int, atoms: Atoms) -> None:
        key = name.lower() if name not in ("forall", "if", "else", "input", "procedure") else ""
        if key in ("state", "item"):
            overlay(atoms)
        if self.layout(name, key, place, atoms) or self.annotation(name, key, place, atoms):
            return
        if self.is_codebox:
            is_done = self.codebox(key, place)
        else:
            is_done = (
                self.with_body(name, key, place, atoms)
                if self.takes_bodies or key in ("kwprog", "kwfor", "kwrepeat", "kwblock")
                else self.closed_by_word(key, place, atoms)
            )
        if not is_done:
            super().command(name, place, atoms)

    def layout(self, name: str, key: str, place: int, atoms: Atoms) -> bool:
        page = self.page
        if name in ("begin", "end"):
            self.environment(name == "begin", spelling(argument(atoms)).rstrip("*"), place, atoms)
        elif name in ("[", "]"):
            self.display(name == "[")
        elif name in ("label", "nllabel") and self.targets and peek(atoms) == GROUP:
            if target := self.targets.get(spelling(argument(atoms))):
                page.label(Text(row := f"label {target}:", [place] * len(row)))
        elif name in _REFERENCES:
            self.reference(place, atoms)
        elif name == "hfill" and not page.is_blank and not self.in_maths and not self.in_note:
            is_remark = (
                peek(atoms)[1:].lower() not in (*_COMMENTS, *_LINE_ENDS, ";") and peek(atoms) not in "/%#"
            )
            page.write(" ▷ " if is_remark and "▷" not in page.tail(200) else " ", place)
        elif (
            key in _LINE_ENDS and (name != "li" or self.is_codebox or not atoms or atoms[0].text != GROUP)
        ) or (name == ";" and self.takes_bodies and not self.in_maths and not self.is_table):
            if name == "\\" and re.match(r"\s*\[-?[\d.]+ ?[a-z]{2}\]", spelling(list(islice(atoms, 12)))):
                optional(atoms, is_spaced=True)
            self.in_note = self.in_note and key not in ("state", "li", "par")
            is_wrap = self.in_maths and not self.displays and not self.is_table
            if (is_wrap and name == "\\") or (self.in_note and not self.takes_bodies):
                page.write(" ", place)
            else:
                self.in_maths = self.in_maths and key != "state"
                self.end_line()
        elif name == "item" and self.in_note and self.counters:
            page.write(" ", place)
        elif name == "item":
            self.end_line()
            label = optional(atoms, is_spaced=True)
            if label:
                self.print([*label, Atom(" ", place)])
            elif self.counters and self.counters[-1]:
                page.number = ".".join(
                    str(count - (at < len(self.counters) - 1)) for at, count in enumerate(self.counters)
                )
                self.counters[-1] += 1
        elif name in (">", "=", "'"):
            page.skip(4 * (name == ">"), place)
        elif name in ("+", "-") and not self.in_maths:
            page.depth += 1 if name == "+" else -1
        elif name == "kill":
            page.take()
        else:
            return False
        return True

    def environment(self, opens: bool, name: str, place: int, atoms: Atoms) -> None:
        macro = self.macros.get(f"\\{'begin' if opens else 'end'}\\{name}")
        if macro and name not in ("algorithm", "algorithmic"):
            self.expand(macro, place, atoms)
            return
        if opens and self.page.tail(2).rstrip().endswith("{") and name in ("array", "aligned", "matrix"):
            self.page.drop_sign()  # cases, with a brace drawn by hand
            if name == "array":
                argument(atoms)
            name = "cases"
        if opens and name.endswith(("cases", "matrix")):
            (self.cases if name.endswith("cases") else self.matrix)(self.cells(until_end(atoms)), place)
            return
        if opens and name == "tikzpicture":
            until_end(atoms)
            return
        if opens:
            overlay(atoms)
            option = optional(atoms, is_spaced=name.startswith("algo")) or ()
            if name.startswith("algo") and not _PLACEMENT.fullmatch(spelling(option)):
                self.caption = self.aside(option).chars
            is_titled = ("frame" in name or name.endswith("block")) and atoms and atoms[0].text == GROUP
            if name in _WITH_ARGUMENT or is_titled:
                argument(atoms)
        if name in _LISTS:
            self.page.depth += 1 if opens else -1
            self.counters = [*self.counters, int("enum" in name)] if opens else self.counters[:-1]
        if name in EQUATIONS:
            self.display(opens)
        elif (not self.in_maths or self.is_table) and not (self.in_note and name in _LISTS):
            self.in_note = self.in_note and not name.startswith("algo")
            self.end_line()

    def cells(self, body: Sequence[Atom]) -> list[list[Text]]:
        rows: list[list[list[Atom]]] = [[[]]]
        for atom in body:
            if atom.text == "\\\\":
                rows.append([[]])
            elif atom.text == "&":
                rows[-1].append([])
            else:
                rows[-1][-1].append(atom)
        cells = [[self.aside(cell) for cell in row] for row in rows]
        return [row for row in cells if any(row)]

    def cases(self, rows: Sequence[Sequence[Text]], place: int) -> None:
        self.page.write(" ", place)
        for part in choice_of([(row[0], row[-1] if len(row) > 1 else Text()) for row in rows]):
            self.page.copy(part)

    def matrix(self, rows: Sequence[Sequence[Text]], place: int) -> None:
        self.page.write("[", place)
        self.page.copy(join_lines([cell for row in rows for cell in row if cell], ", "))
        self.page.write("]", place)

    def annotation(self, name: str, key: str, place: int, atoms: Atoms) -> bool:
        page = self.page
        declared = guessing.DECLARES.fullmatch(name) if name[0].isupper() and not self.in_maths else None
        if key in ("caption", "titleofalgo", "captionof"):
            starred(atoms)
            if key == "captionof":
                argument(atoms)
            optional(atoms)
            words = self.aside(argument(atoms)).chars.rstrip(".")
            self.caption = self.caption or words
        elif key in _COMMENTS:
            is_starred, placed = starred(atoms), spelling(optional(atoms) or ())
            if key.startswith("l"):
                self.end_line()
            if peek(atoms) == GROUP:
                page.remark(self.aside(argument(atoms)), is_own_line=key.startswith("l"))
            else:
                page.write(" ▷ ", place)
            if (is_starred or key in ("tcp", "tcc")) and placed not in ("h", "f"):
                self.end_line()
        elif (key in _NOTES and name[0].isupper() and not self.in_maths) or key == "kwnote" or declared:
            self.end_line()
            label = _NOTES.get(key) or (
                declared[1].title() if declared else self.aside(argument(atoms)).chars.rstrip(": ")
            )
            is_known = label.lower().rstrip("s") in ("input", "output", "parameter", "data") or key in _NOTES
            is_step = label.lower().startswith("init")
            page.write("" if is_step else f"{label if is_known else 'Note'}: ", place)
            if self.takes_bodies and peek(atoms) == GROUP:
                page.copy(self.aside(argument(atoms)))
                page.break_line()
            else:
                self.in_note = not is_step and not self.takes_bodies
        elif key in _WORDS and name[0].isupper():
            if not self.is_codebox and not re.search(r"(?:then|else|and|,|:) ?$", page.tail(6)):
                self.in_note = False
                self.end_line()
            page.write(f" {_WORDS[key]} ", place)
        else:
            return False
        return True

    def header(self, keyword: str, content: Sequence[Atom], after: str, place: int) -> None:
        self.in_note = False
        self.end_line()
        self.page.write(keyword + " ", place)
        self.page.copy(self.aside(content))
        self.page.write(" " + after, self.page.places[-1] if self.page.places else place)
        self.page.break_line()

    def block(self, body: Sequence[Atom]) -> None:
        self.page.depth += 1
        self.print(body)
        self.end_line()
        self.page.depth -= 1

    def closed_by_word(self, key: str, place: int, atoms: Atoms) -> bool:
        """The `algorithmic` family: a block runs to its `\\EndFor`."""
        page = self.page
        if key.startswith("end") or key in ("until", "dowhile", "else", "elsif", "elseif", "kwclose"):
            self.end_line()
            page.depth -= 1
        if key in ("kwopen", "kwclose"):
            words = self.aside(argument(atoms))
            if key == "kwopen" or words.chars.lower().startswith(("while", "until")):
                self.header(words.chars, (), "", place)
            page.depth += key == "kwopen"
        elif key in _HEADERS or key in _BARE_HEADERS or key in ("procedure", "function"):
            comment = optional(atoms) or ()
            if key in _HEADERS:
                self.header(_HEADERS[key][0], argument(atoms), _HEADERS[key][1], place)
            elif key in _BARE_HEADERS:
                self.header(_BARE_HEADERS[key], (), "", place)
            else:
                name, parameters = argument(atoms), argument(atoms) if peek(atoms) == GROUP else ()
                brackets = [] if "(" in spelling(name) else [Atom("(", place), *parameters, Atom(")", place)]
                self.header(key, [*name, *brackets], "", place)
                if spelling(list(islice(atoms, 4))).strip(" $").startswith(("\\rightarrow", "\\to", ":")):
                    page.write("▷ ", place)
            page.remark(self.aside(comment))
            page.depth += 1
        elif key in self.blocks:
            self.header(key, argument(atoms) if peek(atoms) == GROUP else (), ":", place)
            page.depth += 1
        elif key in ("until", "dowhile"):
            self.header("until" if key == "until" else "while", argument(atoms), "", place)
        else:
            return key.startswith("end")
        return True

    def with_body(self, name: str, key: str, place: int, atoms: Atoms) -> bool:
        """`algorithm2e`: a block is the last argument. `\\uIf`, `\\lIf` and `\\eIf` are variants."""
        prefix = re.match(r"(?:le|[elu])(?=[A-Z])", name)
        key = key[prefix.end() :] if prefix else key
        is_known = (
            key in _HEADERS
            or key in _PROCEDURES
            or key in ("else", "other", "begin", "repeat", "kwrepeat", "kwfor", "kwblock")
        )
        if not is_known or name == "proc":
            return False
        word = (
            self.aside(argument(atoms)).chars
            if key in ("kwrepeat", "kwfor", "kwblock", "kwprog")
            else "until"
        )
        starred(atoms)
        comment = optional(atoms, "()") or ()
        if key in ("repeat", "kwrepeat"):
            test, body = argument(atoms), argument(atoms)
            self.header("repeat", (), "", place)
            self.block(body)
            self.header(word, test, "", place)
            return True
        if key == "kwblock" and word.lower() in ("loop", "repeat", "do", "forever"):
            self.header("loop", (), "", place)
            self.block(argument(atoms))
            return True
        if key in ("begin", "kwblock"):
            self.page.break_line()
            self.print(argument(atoms))
            return True
        if key in _BARE_HEADERS:
            self.header(_BARE_HEADERS[key], (), "", place)
        else:
            keyword, after = _HEADERS.get(key) or ((word, "do") if key == "kwfor" else ("function", ""))
            self.header(keyword, argument(atoms), after, place)
        self.page.remark(
            self.aside([atom for atom in comment if atom.text[1:] not in _COMMENTS]).replace(_MARKS, "")
        )
        self.block(argument(atoms))
        if prefix and prefix[0] in ("e", "le"):
            optional(atoms, "()")
            opening = next((atom.place for atom in atoms if not atom.text.isspace()), place)
            self.header("else", (), "", opening)
            self.block(argument(atoms))
        return True

    def codebox(self, key: str, place: int) -> bool:
        """`clrscode3e`: `\\Do` and `\\Then` go in by one level, and `\\End` comes out."""
        page = self.page
        if key in ("else", "elsenoif", "elseif", "until", "end"):
            page.break_line()
            page.depth -= 1
        if key in ("if", "elseif", "while", "for", "until", "else", "elsenoif", "repeat"):
            page.write(f" {key.removesuffix('noif')} ", place)
        if key in ("do", "then", "else", "elsenoif", "repeat"):
            page.break_line()
            page.depth += 1
        return (
            key in _HEADERS or key in _BARE_HEADERS or key in ("then", "elsenoif", "until", "end", "procname")
        )
