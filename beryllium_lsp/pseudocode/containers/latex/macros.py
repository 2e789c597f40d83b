"""The commands that a document defines for itself."""

from __future__ import annotations

import re
from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from beryllium_lsp.pseudocode.containers.latex.atoms import (
    GROUP,
    Atom,
    Atoms,
    argument,
    atoms_of,
    optional,
    peek,
    spelling,
    starred,
)
from beryllium_lsp.pseudocode.text import Text
from beryllium_lsp.pseudocode.vocabulary import vocabulary

_COMMANDS = vocabulary("""newcommand renewcommand providecommand algnewcommand algrenewcommand
    DeclareRobustCommand def gdef edef""")
_SPECIFIED = vocabulary(
    "NewDocumentCommand RenewDocumentCommand ProvideDocumentCommand DeclareDocumentCommand"
)
# How many groups follow each defining command, after the name that it defines.
DEFINERS = dict.fromkeys(_COMMANDS, 1) | dict.fromkeys(_SPECIFIED, 2)
DEFINERS |= dict.fromkeys(["let", "DeclareMathOperator", "SetKw", "SetKwData", "SetKwFunction"], 1)
DEFINERS |= {"SetKwInOut": 1, "SetKwInput": 1, "SetKwArray": 1, "DeclarePairedDelimiter": 2, "SetKwProg": 3}
DEFINERS |= {
    "SetKwBlock": 2,
    "SetKwRepeat": 2,
    "SetKwFor": 3,
    "SetKwComment": 2,
    "SetKwIF": 7,
    "SetKwSwitch": 8,
}
DEFINERS |= {"algdef": 4, "algblockdefx": 3, "algblock": 1, "newenvironment": 2, "renewenvironment": 2}
# What the packages' keywords become: %s is the words that they print.
_TEMPLATES = {
    "SetKwInOut": "\\KwNote{%s}{#1}",
    "SetKwInput": "\\KwNote{%s}{#1}",
    "SetKwProg": "\\KwProg{%s}",
    "SetKwBlock": "\\KwBlock{%s}",
    "SetKwComment": "\\tcp",
    "SetKwFor": "\\KwFor{%s}",
    "SetKwFunction": "\\KwCall{%s}",
    "SetKwArray": "\\KwArray{%s}",
    "SetKwData": "\\KwCall{%s}",
    "SetKw": " %s ",
    "DeclareMathOperator": " \\operatorname{%s}",
}
# A macro that draws or computes says less than its name does.
_MACHINERY = re.compile(
    r"\\(?:[a-zA-Z]*@[a-zA-Z@]|tikz|setbox|csname|ooalign|futurelet|advance|pgf|includegraphics|global"
    r"|stepcounter|if(?!thenelse|bool|toggle|mmode|f\b))"
)
NO_VALUE = Atom("\\NoValue", 0)


@dataclass(frozen=True, slots=True)
class Parameter:
    kind: str = "m"  # as in xparse: mandatory, optional in brackets, an optional group, or a star
    default: Sequence[Atom] = (NO_VALUE,)

    def take(self, atoms: Atoms) -> Sequence[Atom]:
        if self.kind == "m":
            return argument(atoms)
        if self.kind == "s":
            return [Atom("*", 0)] if starred(atoms) else self.default
        if self.kind == "g":
            return argument(atoms) if atoms and atoms[0].text == GROUP else self.default
        given = optional(atoms)
        return self.default if given is None else given


@dataclass(frozen=True, slots=True)
class Macro:
    body: Sequence[Atom]
    parameters: Sequence[Parameter] = ()
    is_alias: bool = False  # `\let` took a package's command, whatever the document makes of that name later

    def expand(self, atoms: Atoms, place: int) -> list[Atom]:
        return _filled(self.body, [parameter.take(atoms) for parameter in self.parameters], place)


Macros: TypeAlias = Mapping[str, Macro]


def read_definition(definer: str, atoms: Atoms, known: Macros) -> Iterator[tuple[str, Macro]]:
    if peek(atoms) == "*":
        argument(atoms)
    if definer.startswith("alg") and definer not in _COMMANDS:
        yield from _block(definer, atoms)
        return
    name = "\\" + spelling(argument(atoms)).strip().lstrip("\\")
    parameters = _parameters(definer, atoms)
    groups = [argument(atoms) for _ in range(DEFINERS[definer] - (definer in _SPECIFIED))]
    body = spelling(groups[0])
    if definer == "let":
        yield name, known.get(body) or Macro(groups[0], is_alias=True)
    elif definer == "DeclarePairedDelimiter":
        yield name, Macro([*groups[0], Atom("#2", 0), *groups[1]], [Parameter("s"), Parameter()])
    elif definer == "SetKwRepeat":
        yield name, _template("\\KwRepeat{%s}", groups[1])
    elif definer in _TEMPLATES:
        yield name, _template(_TEMPLATES[definer], groups[0])
    elif definer.endswith("environment"):
        yield f"\\begin{name}", Macro(groups[0], parameters)
        yield f"\\end{name}", Macro(groups[1])
    elif DEFINERS[definer] < 3 and not _MACHINERY.search(body):
        yield name, Macro(groups[0], parameters)


def _parameters(definer: str, atoms: Atoms) -> list[Parameter]:
    if definer in _SPECIFIED:
        return list(_specified(deque(argument(atoms))))
    count = 0
    while definer in ("def", "gdef", "edef", "let") and (peek(atoms)[:1] == "#" or peek(atoms) == "="):
        count += argument(atoms)[0].text != "="
    given = spelling(optional(atoms, is_spaced=True) or ())
    count = int(given) if given in tuple("123456789") else count
    default = optional(atoms, is_spaced=True)
    first = [] if default is None else [Parameter("o", default)]
    return first + [Parameter()] * (count - len(first))


def _specified(specification: Atoms) -> Iterator[Parameter]:
    while specification:
        kind = specification.popleft().text
        if kind in ("O", "G"):
            yield Parameter(kind.lower(), argument(specification))
        elif kind in ("m", "o", "g", "s"):
            yield Parameter(kind)


def _block(definer: str, atoms: Atoms) -> Iterator[tuple[str, Macro]]:
    """`algorithmicx` declares a block by its two commands and what each prints."""
    flags = spelling(argument(atoms)) if definer == "algdef" else "SE"
    optional(atoms)
    if not re.fullmatch(r"Sx?n?N?Ex?n?N?", flags):
        return
    names = ["\\" + spelling(argument(atoms)).strip() for _ in range(2)]
    for name, command in zip(names, ("\\KwOpen", "\\KwClose"), strict=True):
        parameters = _parameters("newcommand", atoms)
        is_printed = definer != "algblock" and (command == "\\KwOpen" or "N" not in flags.upper())
        words = argument(atoms) if is_printed else [Atom(char, 0) for char in name[1:]]
        yield name, Macro([Atom(command, 0), Atom(GROUP, 0, words)], parameters)


def _template(template: str, words: Sequence[Atom]) -> Macro:
    source = template.replace("%s", spelling(words))
    return Macro(list(atoms_of(Text(source, range(len(source))))), [Parameter()] * ("#1" in template))


def _filled(body: Sequence[Atom], arguments: Sequence[Sequence[Atom]], place: int) -> list[Atom]:
    atoms: list[Atom] = []
    for atom in body:
        if len(atom.text) == 2 and atom.text[0] == "#":
            given = arguments[int(atom.text[1]) - 1] if int(atom.text[1]) <= len(arguments) else ()
            # A default stands where the macro was defined; what it prints belongs where the macro is used.
            atoms += given if not given or given[0].place >= place else _filled(given, (), place)
        else:
            atoms.append(
                Atom(atom.text, place, _filled(atom.items, arguments, place) if atom.text == GROUP else ())
            )
    return atoms
