"""Give indentation back to a paste that lost it, from closing words and from where variables are used."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile

from beryllium_lsp.pseudocode.syntax.closers import closed_by_words
from beryllium_lsp.pseudocode.syntax.keywords import JUMP_WORDS
from beryllium_lsp.pseudocode.syntax.tokens import ASSIGNMENTS, Tokens, find, flatten, word_at
from beryllium_lsp.pseudocode.syntax.tree import ASIDES, Node, Role
from beryllium_lsp.pseudocode.vocabulary import vocabulary
from beryllium_lsp.steps.procedures import Diagnostic

_BRANCHES = (Role.ELSE, Role.ELSEIF)
_BLOCKS = (Role.IF, Role.WHILE, Role.FOR, Role.REPEAT, *_BRANCHES)
_STOPS = (Role.UNTIL, Role.END, Role.HEADER, *_BRANCHES)
_FILLERS = vocabulary("and or not is in to the of empty length mod nil true false")
_LONGEST_BODY = 60  # clauses looked at for one block


def restore_indentation(nodes: Sequence[Node], diagnostics: list[Diagnostic]) -> None:
    code = [node for node in nodes if node.role not in ASIDES]
    heads = [
        at
        for at, node in enumerate(code[:-1])
        if node.role in _BLOCKS and not code[at + 1].inline and code[at + 1].role is not Role.BEGIN
    ]
    if any(code[at + 1].indent > code[at].indent for at in heads) or any(n.role is Role.BEGIN for n in code):
        return
    closed = closed_by_words(nodes)
    guessed = [at for at in heads if code[at] not in closed and code[at].role not in _BRANCHES]
    if not guessed:
        return
    bodies = _Extents(code).bodies
    for at, node in enumerate(code):
        node.indent = 4 * sum(head < at < end for head, end in bodies.items() if head < at)
    first = code[guessed[0]].whole[0]
    message = "nothing is indented, so where blocks end is a guess; indent them or add `end` lines"
    diagnostics.append(replace(first.source.diagnostic(message, first.start, first.end), severity="note"))


class _Extents:
    """Works from the last clause back, so that the blocks inside a block are known before it."""

    def __init__(self, code: Sequence[Node]) -> None:
        self.code = code
        self.names = [_names(node.tokens) for node in code]
        self.bodies: dict[int, int] = {}  # where the body of each opener ends
        self.after = list(range(1, len(code) + 1))  # where each construct ends, with its `else` or its `end`
        for at in reversed(range(len(code))):
            if code[at].role in _BLOCKS:
                self.measure(at)

    def role(self, at: int) -> Role | None:
        return self.code[at].role if at < len(self.code) else None

    def measure(self, at: int) -> None:
        node, stop = self.code[at], at + 1
        children: list[int] = []
        is_inline = stop < len(self.code) and self.code[stop].inline
        while self.role(stop) not in (*_STOPS, None) and len(children) < _LONGEST_BODY:
            if is_inline and not self.code[stop].inline:
                break
            children.append(stop)
            stop = self.after[stop]
        kind = Role.IF if node.role in _BRANCHES else node.role
        closes = self.role(stop) is Role.END and self.code[stop].closes in (kind, None) and not is_inline
        closes = closes or (self.role(stop) is Role.UNTIL and kind is Role.REPEAT)
        branches = kind is Role.IF and node.role is not Role.ELSE and self.role(stop) in _BRANCHES
        branches = branches and not any(_is_jump(self.code[child]) for child in children[:-1])
        if children and not (closes or branches or is_inline):
            stop = self.after[self.last_child(at, children)]
        self.bodies[at] = stop
        self.after[at] = self.after[stop] if closes or branches else stop

    def last_child(self, at: int, children: list[int]) -> int:
        role = self.code[at].role
        if role is Role.FOR:
            last = self.last_reader(at, _variables(self.code[at]), children)
        elif role is Role.WHILE:
            last = self.last_of_while(at, children)
        else:
            last = children[-1] if role is Role.REPEAT else self.last_of_branch(at, children)
        # A counter that the body uses is stepped inside it.
        for child in children[children.index(last) + 1 :]:
            stepped = _assigned(self.code[child]) & _read(self.code[child])
            is_used = any(stepped & names for names in self.names[at + 1 : child])
            if not stepped or not (is_used or role is Role.WHILE) or stepped & self.outer_test(at):
                break
            last = child
        return last

    def last_reader(self, at: int, variables: set[str], children: list[int]) -> int:
        """The last child that needs the variables, or a temporary made from them, before they change."""
        last, older = children[0], self.older(at)
        for child in children:
            if _is_jump(self.code[child]) and child != children[0]:
                break
            for node in self.code[child : self.after[child]]:
                if variables & _read(node):
                    last = child
                    variables = variables | (_assigned(node) - older - _read(node))
                elif node is not self.code[children[0]]:
                    variables = variables - _assigned(node)
        return last

    def last_of_while(self, at: int, children: list[int]) -> int:
        """The first child that changes the test; or, if that takes an item, the last that needs the item."""
        for order, child in enumerate(children):
            inner = self.code[child : self.after[child]]
            if _is_jump(inner[0]):
                return children[max(0, order - 1)]
            if any(self.names[at] & _written(node) for node in inner):
                taken = (_assigned(inner[0]) or _written(inner[0])) - self.names[at]
                return self.last_reader(at, taken, children[order:]) if taken else child
        return children[-1]

    def last_of_branch(self, at: int, children: list[int]) -> int:
        simple = list(takewhile(lambda child: self.code[child].role is Role.STATEMENT, children))
        jump = next((child for child in simple if _is_jump(self.code[child])), None)
        if jump is not None and (jump == children[0] or jump != children[-1]):
            return jump  # what follows a jump could never run otherwise
        if self.code[at].role is Role.ELSE:
            above = takewhile(
                lambda node: node.role is Role.STATEMENT, reversed(self.code[max(0, at - 9) : at])
            )
            twin = [child for child in simple[: len(list(above))] if child != jump]
            return twin[-1] if twin else children[0]
        loop = self.enclosing(at, Role.FOR)
        watched = _variables(loop) if loop else self.names[at]
        related = takewhile(lambda child: child != jump and watched & self.names[child], simple[1:])
        return max(
            [*related, self.last_reader(at, _assigned(self.code[children[0]]) - self.older(at), children)]
        )

    def older(self, at: int) -> set[str]:
        return set().union(*self.names[max(0, at - _LONGEST_BODY) : at + 1])

    def enclosing(self, at: int, role: Role) -> Node | None:
        return next(
            (node for node in reversed(self.code[max(0, at - _LONGEST_BODY) : at]) if node.role is role), None
        )

    def outer_test(self, at: int) -> set[str]:
        loop = self.enclosing(at, Role.WHILE)
        return _names(loop.tokens) - self.names[at] if loop else set()


def _is_jump(node: Node) -> bool:
    return node.role is Role.STATEMENT and node.tokens[0].word in JUMP_WORDS


def _assigned(node: Node) -> set[str]:
    """The plain variables that a clause gives a value."""
    if node.role is Role.FOR:
        return _variables(node)
    return (
        _names(node.tokens[:1])
        if node.role is Role.STATEMENT and word_at(node.tokens, 1) in ASSIGNMENTS
        else set()
    )


def _read(node: Node) -> set[str]:
    if node.role is Role.FOR:
        return _names(node.tokens) - _variables(node)
    return _names(node.tokens[bool(_assigned(node)) and word_at(node.tokens, 1) in ("=", "←") :])


def _names(tokens: Tokens) -> set[str]:
    return {token.text for token in flatten(tokens) if token.kind == "name" and token.word not in _FILLERS}


def _variables(loop: Node) -> set[str]:
    end = find(loop.tokens, ("=", "←", "in", "of", "from", "adjacent"))
    return _names(loop.tokens[max(0, end - 1) : end] if end > 0 else loop.tokens)


def _written(node: Node) -> set[str]:
    """The plain variables that a statement may change: those it assigns, and the arguments of its calls."""
    if node.role is not Role.STATEMENT:
        return set()
    sign = find(node.tokens, ASSIGNMENTS)
    if sign < 0:
        return _names(node.tokens)
    is_formula = any(token.kind == "symbol" for token in node.tokens[sign + 1 :])
    arguments = [] if is_formula else [token for token in node.tokens[sign:] if token.text == "()"]
    return _names([node.tokens[0], *arguments] if sign == 1 else arguments)
