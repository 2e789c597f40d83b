"""Short textbook names for a procedure's variables."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import count
from random import Random

from beryllium_lsp.steps.expressions import Index, Operation, Range, Slice, Variable, walk
from beryllium_lsp.steps.identifiers import split_name
from beryllium_lsp.steps.procedures import Kind, Step, walk_steps

_LETTERS = {
    "counter": "i j k l p q".split(),
    "bound": "n m N".split(),
    "table": "A B C D M T L P W X".split(),
    "container": "S Q L R H".split(),
    "other": "x y z u v w t s r p q b c d e f g h".split(),
}
_HOLDERS = frozenset({"push", "pop", "peek", "remove", "rekey", "empty"})
_KEYWORDS = frozenset(
    "all and begin by case div do done downto each else empty end exit false for from function if in input "
    "is let loop mod nil not of or output procedure repeat return set step swap then to true until while "
    "xor".split()
)


def textbook_names(body: Sequence[Step], random: Random) -> dict[str, str]:
    """Each variable's new name. Some authors keep the code's words, some only their initials."""
    keeps = random.choice((0, 0.2, 0.5, 0.9))
    names: dict[str, str] = {}
    taken = set(_KEYWORDS)
    for name, role in _roles(body).items():
        names[name] = next(new for new in _proposals(name, role, keeps, random) if new not in taken)
        taken.add(names[name])
    return names


def _proposals(name: str, role: str, keeps: float, random: Random) -> Iterator[str]:
    words = [word for word in split_name(name) if word.isalpha() and word.isascii()]
    if words and random.random() < keeps:
        yield random.choice(("_".join(words[-2:]), random.choice(words), random.choice(words)[:4]))
    if words and role != "counter" and random.random() < 0.5:
        initial = random.choice(words)[0]
        yield initial.upper() if role in ("table", "container") else initial
    letters = _LETTERS[role]
    yield from letters if role in ("counter", "bound") else random.sample(letters, len(letters))
    yield from (f"{letters[0]}{number}" for number in count(1))


def _roles(body: Sequence[Step]) -> dict[str, str]:
    roles: dict[str, str] = {}
    for step in walk_steps(body):
        match step.kind, step.target, step.value:
            case Kind.FOR, Variable(counter), Range(last=last):
                roles[counter] = "counter"
                for node in walk(last):
                    if isinstance(node, Variable):
                        roles.setdefault(node.name, "bound")
        for node in (*walk(step.target), *walk(step.value)):
            match node:
                case Variable(name):
                    roles.setdefault(name, "other")
                case Operation(operation, (Variable(name), *_)) if operation in _HOLDERS:
                    roles[name] = "container"
                case (
                    Index(Variable(name), _, False)
                    | Slice(Variable(name))
                    | Operation("length", (Variable(name),))
                ):
                    roles[name] = "table"
    return roles
