"""TeX's tokens, with braces grouped, and the ways that commands take their arguments."""

from __future__ import annotations

import re
from collections import deque
from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple, TypeAlias

from beryllium_lsp.pseudocode.limits import MAX_NESTING, PastLimit
from beryllium_lsp.pseudocode.text import Text

GROUP = "{}"
_ATOM = re.compile(r"\\[a-zA-Z@]+|\\.|#[1-9]|\$\$(?<!\S\$\$)|\$\$(?!\S)|\n[ \t]*\n\s*|[^\0]", re.DOTALL)


class Atom(NamedTuple):
    text: str  # one character, a command with its backslash, or GROUP
    place: int
    items: Sequence[Atom] = ()


Atoms: TypeAlias = deque[Atom]


def atoms_of(text: Text) -> Atoms:
    """Braces with no partner stay as characters, since a selection may cut a group."""
    atoms: list[Atom] = []
    opened: list[int] = []
    for match in _ATOM.finditer(text.chars):
        chars, place = match[0], text.places[match.start()]
        if chars == "}" and opened:
            start = opened.pop()
            atoms[start:] = [Atom(GROUP, atoms[start].place, atoms[start + 1 :])]
            continue
        if chars == "{":
            opened.append(len(atoms))
            if len(opened) > 2 * MAX_NESTING:
                raise PastLimit(
                    "braces are nested too deeply", 2 * MAX_NESTING, text.position(match.start())[0]
                )
        atoms.append(Atom("\\par" if len(chars) > 1 and chars[0] == "\n" else chars, place))
    return deque(atoms)


def peek(atoms: Atoms) -> str:
    """The next atom that is not a blank."""
    return next((atom.text for atom in atoms if not atom.text.isspace()), "")


def argument(atoms: Atoms) -> Sequence[Atom]:
    while atoms and atoms[0].text.isspace():
        atoms.popleft()
    if not atoms:
        return ()
    atom = atoms.popleft()
    if atom.text == "{":  # never closed
        rest = list(atoms)
        atoms.clear()
        return rest
    return atom.items if atom.text == GROUP else [atom]


def optional(atoms: Atoms, brackets: str = "[]", is_spaced: bool = False) -> Sequence[Atom] | None:
    while is_spaced and peek(atoms) == brackets[0] and atoms[0].text.isspace():
        atoms.popleft()
    if not atoms or atoms[0].text != brackets[0]:
        return None
    depth = 0
    for count, atom in enumerate(atoms):
        depth += (atom.text == brackets[0]) - (atom.text == brackets[1])
        if not depth:
            return [atoms.popleft() for _ in range(count + 1)][1:-1]
        if count > 300:
            break
    # TeX itself ends the argument at the first closing bracket, so one within it need have no partner.
    end = next((at for at, atom in enumerate(islice(atoms, 300)) if atom.text == brackets[1]), None)
    return None if end is None else [atoms.popleft() for _ in range(end + 1)][1:-1]


def starred(atoms: Atoms) -> bool:
    return bool(atoms and atoms[0].text == "*" and atoms.popleft())


def overlay(atoms: Atoms) -> None:
    """Drops Beamer's `<2->`."""
    if atoms and atoms[0].text == "<" and re.match(r"<[\d+.,| -]*[\d+-]>", spelling(list(islice(atoms, 12)))):
        optional(atoms, "<>")


def until_end(atoms: Atoms) -> list[Atom]:
    """The body of an environment that has begun."""
    body, depth = [], 1
    while atoms and (depth := depth + (atoms[0].text == "\\begin") - (atoms[0].text == "\\end")):
        body.append(atoms.popleft())
    if atoms:
        atoms.popleft()
        argument(atoms)
    return body


def spelling(atoms: Sequence[Atom]) -> str:
    """The source again. A blank ends a command's name where a letter follows it."""
    parts = ["{" + spelling(atom.items) + "}" if atom.text == GROUP else atom.text for atom in atoms]
    return "".join(
        part + " " * (part[0] == "\\" and part[-1].isalpha() and following[:1].isalpha())
        for part, following in zip(parts, [*parts[1:], ""], strict=False)
    )
