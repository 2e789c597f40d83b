"""Print LaTeX's text and maths as Unicode."""

from __future__ import annotations

import re
from collections import ChainMap, deque
from collections.abc import Collection, Sequence
from itertools import islice, takewhile
from typing import cast

from beryllium_lsp.pseudocode.containers.latex import guessing, symbols
from beryllium_lsp.pseudocode.containers.latex.atoms import (
    GROUP,
    Atom,
    Atoms,
    argument,
    optional,
    overlay,
    peek,
    spelling,
    starred,
)
from beryllium_lsp.pseudocode.containers.latex.macros import (
    DEFINERS,
    NO_VALUE,
    Macro,
    Macros,
    read_definition,
)
from beryllium_lsp.pseudocode.containers.page import Page
from beryllium_lsp.pseudocode.limits import MAX_LISTING_CHARACTERS, MAX_NESTING, PastLimit
from beryllium_lsp.pseudocode.text import Text, line_of

_MOST_ATOMS = 4 * MAX_LISTING_CHARACTERS
_DEEPEST = 3 * MAX_NESTING
_PRIMES = re.compile(r"\s*(?:\\prime|')\s*")
_ENDS_IN_OPERAND = re.compile(r"(?:[\d)\]}⌋]|(?<![\w\\])[^\W\d])\s?$")
_ENDS_IN_OPERATOR = re.compile(
    r"(?:[∑∏∇∫E]|min|max|log|sup|inf|lim)(?:\s?[_^](?:\w|\{(?:[^{}]|\{[^{}]*\})*\}))+\s?$"
)
_SECOND_ASSIGNMENT = re.compile(
    r"(?:(?!\\(?:text|mbox|forall|State|\\)|for|where|with|if)[^$\n(]){1,40}(?:\\gets|\\leftarrow)"
)
_SIMPLE = re.compile(r"\d+|[a-zA-Z](?:_\w)?")
_NEGATED = {"=": " ≠ ", "\\in": " ∉ ", "\\equiv": " ≢ ", "\\subseteq": " ⊈ ", "\\subset": " ⊈ "}
_POINTS = {"em": 10, "ex": 4, "cm": 28, "mm": 3, "in": 72, "pt": 1}


class Printer:
    """With `is_inline`, the text is plain pseudo code in which only commands are LaTeX."""

    def __init__(self, macros: Macros, is_inline: bool = False, keeps_braces: bool = False) -> None:
        self.macros = ChainMap({}, cast("dict[str, Macro]", macros))
        self.styles: Collection[str] = ()  # the unknown macros that only dress their argument
        self.is_inline = is_inline
        self.keeps_braces = keeps_braces
        self.page = Page()
        self.in_maths = False
        self.work = 0
        self.depth = 0

    def print(self, source: Sequence[Atom]) -> None:
        atoms = deque(_with_fractions(source))
        self.depth += 1
        while atoms:
            atom = atoms.popleft()
            self.work += 1
            if self.work > _MOST_ATOMS or self.depth > _DEEPEST:
                raise PastLimit("macros expand to too many characters", _MOST_ATOMS, line_of(atom.place))
            if atom.text[0] == "\\" and atom.text in self.macros and not self.is_built_in(atom.text[1:]):
                self.expand(self.macros[atom.text], atom.place, atoms)
            elif len(atom.text) > 1 and atom.text[0] == "\\":
                self.command(atom.text[1:], atom.place, atoms)
            elif atom.text == GROUP and spelling(atom.items[:2]) == "," and self.page.tail(1).isdigit():
                continue  # `1{,}000`
            elif atom.text == GROUP:
                is_literal = self.keeps_braces and not (
                    atom.items and atom.items[0].text[1:] in symbols.SILENT
                )
                self.enclose("{}" if is_literal else "", atom.items, atom.place)
            else:
                self.character(atom, atoms)
        self.depth -= 1

    def expand(self, macro: Macro, place: int, atoms: Atoms) -> None:
        if macro.is_alias and macro.body and macro.body[0].text[0] == "\\":
            self.command(macro.body[0].text[1:], place, atoms)
            return
        expansion = macro.expand(atoms, place)
        if not self.in_maths:
            overlay(atoms)
        self.work += 20 + len(expansion) + len(macro.body)
        # In maths, `\a\b` is two symbols, whatever letters the macros stand for.
        if self.in_maths and self.page.tail(1).isalpha() and expansion and expansion[0].text.isalpha():
            self.page.write(" ", place)
        if self.in_maths and atoms and atoms[0].text.isalpha():
            expansion.append(Atom(" ", place))
        atoms.extendleft(reversed(expansion))

    def is_built_in(self, name: str) -> bool:
        """A document's own way of drawing a known command says nothing new."""
        is_silent = name in symbols.DISCARDED or name in symbols.SILENT or guessing.is_layout(name)
        return is_silent or name in symbols.KEPT

    def aside(self, atoms: Sequence[Atom]) -> Text:
        """Print to a page of its own."""
        page, self.page, in_maths = self.page, Page(), self.in_maths
        self.print(atoms)
        parts = [row[2] for row in self.page.rows] + [self.page.take()]
        self.page, self.in_maths = page, in_maths
        joined = Page()
        for part in filter(None, parts):
            joined.write(" ", part.places[0])
            joined.copy(part)
        return joined.take()

    def enclose(self, brackets: str, atoms: Sequence[Atom], place: int) -> None:
        self.page.write(brackets[:-1], place)
        self.print(atoms)
        self.page.write(brackets[-1:], self.page.places[-1] if self.page.places else place)

    def character(self, atom: Atom, atoms: Atoms) -> None:
        if atom.text in ("$", "$$"):
            self.in_maths = not self.in_maths
            self.page.write("$" * self.is_inline, atom.place)
        elif atom.text in "_^" and atoms and self.is_script(atom.text, atoms):
            script = self.operand(atoms)
            rest, primes = _PRIMES.subn("", spelling(script))
            if primes and not rest:
                self.page.write("'" * primes, atom.place)
            elif script:
                self.page.drop_blank()
                while atom.text == "_" and self.in_maths and atoms and atoms[0].text == "'":
                    self.page.write(atoms.popleft().text, atom.place)  # `s_1'` is set as `s'_1`
                self.page.write(atom.text, atom.place)
                self.enclose("{}", script, atom.place)
        elif atom.text in ("~", "&") and not self.is_inline:
            self.page.skip(1 if atom.text == "~" else 2, atom.place)
        elif atom.text not in "{}" or self.is_inline:
            self.page.write(atom.text, atom.place)

    def operand(self, atoms: Atoms) -> Sequence[Atom]:
        """An argument, where authors trust `\\sqrt\\mathbf{a}` to take the style with its own argument."""
        first = argument(atoms)
        name = first[0].text if len(first) == 1 else ""
        macro = self.macros.get(name)
        takes_one = (
            len(macro.parameters) == 1 if macro else name[1:] in symbols.STYLES or name[1:] in symbols.ACCENTS
        )
        return [*first, Atom(GROUP, first[0].place, argument(atoms))] if takes_one and atoms else first

    def is_script(self, sign: str, atoms: Atoms) -> bool:
        """Whether a script needs braces to say where it ends, as in `x_iy_i`."""
        ahead = [atom.text for atom in islice(atoms, 3)]
        is_run = len(ahead) == 3 and ahead[0].isalnum() and ahead[1].isalpha() and ahead[2] in "_^"
        is_run = (
            is_run or (ahead[0] == " " and ahead[1:2] == [GROUP]) or (ahead[0] in "*+-" and self.in_maths)
        )
        is_run = is_run or (sign == "^" and self.in_maths and len(ahead) > 1 and ahead[1].isalpha())
        is_run = is_run or (self.in_maths and self.page.tail(3) in ("min", "max") and len(ahead[0]) == 1)
        is_run = is_run or (self.in_maths and ahead[1:2] == ["'"])
        return ahead[0] == GROUP or (ahead[0][0] == "\\" and ahead[0][-1].isalpha()) or is_run

    def command(self, name: str, place: int, atoms: Atoms) -> None:
        write = self.page.write
        if self.is_inline and not self.in_maths and len(name) == 1 and name not in "(){}|_":
            write("\\" + name, place)
        elif name in symbols.SYMBOLS or name in symbols.OPERATOR_NAMES:
            self.symbol(name, place, atoms)
        elif name in symbols.STYLES or name in symbols.ACCENTS:
            starred(atoms)
            overlay(atoms)
            self.styled(self.operand(atoms), symbols.ACCENTS.get(name, ""), place, atoms)
        elif name in symbols.ENCLOSURES:
            self.enclosure(name, place, atoms)
        elif name in symbols.SPACES:
            is_second = name.endswith("quad") and _SECOND_ASSIGNMENT.match(spelling(list(islice(atoms, 40))))
            if is_second and "←" in self.page.tail(200) and self.page.tail(2).strip()[-1:] not in ",;":
                write(";", place)
            self.page.skip(symbols.SPACES[name], place)
        elif name in symbols.DISCARDED:
            starred(atoms)
            overlay(atoms)
            for _ in range(symbols.DISCARDED[name]):
                while optional(atoms) is not None:
                    pass
                argument(atoms)
            while name == "makebox" and optional(atoms) is not None:
                pass
        elif name in DEFINERS:
            self.macros.update(list(read_definition(name, atoms, self.macros)))
        elif name in ("left", "right") and peek(atoms) == ".":
            argument(atoms)
        elif name in "()[]":
            self.character(Atom("$", place), atoms)
        elif name in symbols.SILENT:
            overlay(atoms)
            if atoms and atoms[0].text == " " and self.page.tail(1) == ".":
                atoms.popleft()  # `a.{\it b}`
        elif guessing.is_layout(name):
            while atoms and atoms[0].text == GROUP:
                atoms.popleft()
        elif not self.choice(name, atoms):
            self.construct(name, place, atoms)

    def enclosure(self, name: str, place: int, atoms: Atoms) -> None:
        if peek(atoms) == "(":  # RFCs write `\ceil (x)`
            self.page.write(name, place)
            return
        starred(atoms)
        degree, content = optional(atoms), list(self.operand(atoms))
        if name.lower() == "inner" and atoms and atoms[0].text == GROUP:
            content += [Atom(",", place), *argument(atoms)]
        if name == "sqrt" and degree:
            self.enclose("()", content, place)
            self.enclose("^{1/}", [Atom("(", place), *degree, Atom(")", place)], place)
        else:
            self.enclose(symbols.ENCLOSURES[name], content, place)

    def choice(self, name: str, atoms: Atoms) -> bool:
        """Commands that print one of their arguments."""
        if test := re.fullmatch("If(?:NoValue|Value|Boolean)(TF|T|F)", name):
            is_given = spelling(argument(atoms)) != NO_VALUE.text
            branches = [argument(atoms) if branch in test[1] else () for branch in "TF"]
            chosen = branches[is_given == name.startswith("IfNo")]
        elif name == "ifthenelse":
            condition, *branches = (argument(atoms) for _ in range(3))
            chosen = branches[
                not re.fullmatch(r"\\(?:equal\{(.*)\}\{\1\}|isempty\{\})", spelling(condition).strip())
            ]
        elif name == "ifmmode":
            chosen = list(takewhile(lambda atom: atom.text not in ("\\else", "\\fi"), atoms))
            while atoms and atoms.popleft().text != "\\fi":
                pass
        elif name in symbols.CHOICES:
            count, place = symbols.CHOICES[name]
            chosen = [argument(atoms) for _ in range(count)][place]
            if name.endswith("brace") and peek(atoms) in ("_", "^"):
                argument(atoms), self.operand(atoms)
        else:
            return False
        atoms.extendleft(reversed(chosen))
        return True

    def symbol(self, name: str, place: int, atoms: Atoms) -> None:
        chars = symbols.SYMBOLS.get(name, name)
        is_word = chars[:1].isalpha()
        self.page.write(" " * (is_word and self.page.tail(1).isalpha()) + chars, place)
        if is_word and atoms and (atoms[0].text.isalnum() or (atoms[0].text == GROUP and len(chars) > 1)):
            self.page.write(" ", place)

    def styled(self, content: Sequence[Atom], accent: str, place: int, atoms: Atoms) -> None:
        """A styled word next to a letter is a name of its own, but a styled capital may start a name."""
        if accent and len(content) > 2 and content[1].text in "_^":  # `\hat{x_0}`
            atoms.extendleft(reversed(content[1:]))
            content = content[:1]
        apart = self.page.tail(1).isalnum() and not (content and content[0].text in ("_", "\\_", ".", "-"))
        self.page.write(" " * (apart and not self.page.tail(2).endswith("_")), place)
        self.print(content)
        accent *= self.page.tail(1).isalpha()
        ahead = spelling(list(islice(atoms, 3)))
        is_initial = len(content) == 1 and content[0].text.isupper() and ahead.isalpha() and ahead.islower()
        self.page.write(
            accent
            + " "
            * (
                ahead[:1].isalnum() and self.page.tail(1) not in "-." and not (is_initial and len(ahead) == 3)
            ),
            self.page.places[-1] if self.page.places else place,
        )

    def construct(self, name: str, place: int, atoms: Atoms) -> None:
        write = self.page.write
        if name in ("frac", "dfrac", "tfrac", "cfrac", "nicefrac", "sfrac"):
            above, below = argument(atoms), argument(atoms)
            is_factor = _ENDS_IN_OPERAND.search(self.page.tail(3)) and not _ENDS_IN_OPERATOR.search(
                self.page.tail(80)
            )
            write(" · (" if is_factor else " (", place)
            self.enclose("" if _SIMPLE.fullmatch(spelling(above)) else "()", above, place)
            write(" / ", place)
            self.enclose("" if _SIMPLE.fullmatch(spelling(below)) else "()", below, place)
            write(")", place)
        elif name == "not":
            if negated := _NEGATED.get(peek(atoms)):
                argument(atoms)
            write(negated or " not ", place)
        elif name in ("verb", "lstinline", "mintinline"):
            self.verbatim(name, place, atoms)
        elif name in ("kern", "mkern", "hskip", "mskip", "vskip"):
            length = re.match(r" ?-?[\d.]+ ?[a-z]{2}", spelling(list(islice(atoms, 12))))
            for _ in length[0] if length else ():
                atoms.popleft()
        elif name in ("binom", "dbinom", "tbinom"):
            self.enclose(" binom()", [*argument(atoms), Atom(",", place), *argument(atoms)], place)
        elif name in ("pmod", "imod", "Mod"):
            self.enclose(" (mod )", argument(atoms), place)
        elif name in ("attrib", "attribii", "attribix", "attribxi", "attribxx", "attribb"):
            for at in range(3 if name == "attribb" else 2):
                write("." * bool(at), place)
                self.print(argument(atoms))
        elif name == "underset":
            script, base = argument(atoms), argument(atoms)
            self.print([*base, Atom("_", place), Atom(GROUP, place, script)])
        elif name in ("overset", "stackrel", "xleftarrow"):
            is_drawn = spelling(argument(atoms)) in ("\\$", "R")  # on an arrow, these mean "at random"
            base = [Atom("\\gets", place)] if name == "xleftarrow" else argument(atoms)
            self.print([Atom("\\sim", place)] if is_drawn else base)
        elif name in ("hspace", "phantom", "hphantom"):
            starred(atoms)
            self.page.skip(_width(name, spelling(argument(atoms))), place)
        elif name in ("Call", "CALL", "KwCall", "KwArray"):
            self.styled(argument(atoms), "", place, deque())
            if peek(atoms) == GROUP and (name != "KwCall" or atoms[0].text == GROUP):
                self.enclose("[]" if name == "KwArray" else "()", argument(atoms), place)
            elif atoms and atoms[0].text[-1].isalnum():
                write(" ", place)
        elif name.isalpha():
            self.unknown(name, place, atoms)

    def verbatim(self, name: str, place: int, atoms: Atoms) -> None:
        optional(atoms)
        if name == "mintinline":
            argument(atoms)
        opening = atoms.popleft() if atoms else Atom(GROUP, place)
        content = list(opening.items)
        while opening.text != GROUP and atoms and (atom := atoms.popleft()).text != opening.text:
            content.append(atom)
        self.page.write(" " * self.page.tail(1).isalnum() + spelling(content), place)

    def unknown(self, name: str, place: int, atoms: Atoms) -> None:
        """A macro from a preamble that we cannot see is a symbol, a style, or a call when groups follow."""
        has_group = bool(atoms) and atoms[0].text == GROUP
        if has_group and (name in self.styles or guessing.is_style(name)) and atoms[0].items:
            self.styled(argument(atoms), "", place, atoms)
            return
        if name in self.styles and (peek(atoms).isalnum() or peek(atoms) == GROUP):
            return
        if (
            guessing.TRANSPOSES.fullmatch(name)
            and self.in_maths
            and re.search(r"[\w)\]}\u0300-\u036f]$", self.page.tail(1))
        ):
            self.page.write("^{T} ", place)
            return
        literal = "\\" if self.is_inline and not self.in_maths and peek(atoms) != GROUP else ""
        self.page.write(
            literal + " " * bool(re.match(r"[^\W_]|[\u0300-\u036f]", self.page.tail(1))) + name, place
        )
        groups: list[Atom] = []
        while atoms and atoms[0].text == GROUP:
            group = atoms.popleft()
            groups += [Atom(",", place), Atom(" ", place), *group.items] if group.items else []
        if groups:
            self.enclose("()", groups[2:], place)
        elif atoms and atoms[0].text.isdigit():
            self.page.write(" ", place)


def _with_fractions(atoms: Sequence[Atom]) -> Sequence[Atom]:
    """`{a \\over b}` as `\\frac{a}{b}`."""
    for at, atom in enumerate(atoms if len(atoms) < 200 else ()):
        if atom.text in ("\\over", "\\choose"):
            parts = list(atoms)
            command = Atom("\\frac" if atom.text == "\\over" else "\\binom", atom.place)
            return [command, Atom(GROUP, atom.place, parts[:at]), Atom(GROUP, atom.place, parts[at + 1 :])]
    return atoms


def _width(command: str, size: str) -> int:
    """In blanks, at five points each."""
    match = re.match(r"\s*(\d{0,3}\.?\d{0,3})\s*([a-z]*)", size)
    if command != "hspace" or not match:
        return min(len(size), 8)
    count = float(match[1]) if match[1].strip(".") else 1.0
    return min(max(1, round(count * _POINTS.get(match[2], 15) / 5)), 80)
