"""Which blocks end with a word of their own, whatever their indentation."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from beryllium_lsp.pseudocode.syntax.tree import ASIDES, Node, Role
from beryllium_lsp.pseudocode.vocabulary import vocabulary

_NAMED = (Role.HEADER, Role.CAPTION, Role.LABEL)
_BLOCK_WORDS = vocabulary(
    "block else main parallel parfor program select struct then try unless until upon when with"
)
_CLOSABLE = (Role.IF, Role.WHILE, Role.FOR, Role.REPEAT, Role.SWITCH, Role.HEADER)


def mark_do_while(nodes: Sequence[Node]) -> None:
    """A `while` with no body, in line with an open `do` or `repeat`, is that loop's test.

    A `loop` with no body, in line with a `do`, is its end.
    """
    code = [node for node in nodes if node.role not in ASIDES]
    opened: list[Node] = []
    do_indents = {node.indent for node in code if node.whole and node.whole[0].word == "do"}
    for at, node in enumerate(code):
        following = code[at + 1] if at + 1 < len(code) else None
        if node.role is Role.REPEAT and node.keyword != "loop":
            opened.append(node)
        elif node.role is Role.REPEAT:
            if node.indent in do_indents and not (following and following.indent > node.indent):
                node.role, node.closes = Role.END, Role.REPEAT
        elif opened and (node.role is Role.UNTIL or (node.role is Role.END and node.closes is Role.REPEAT)):
            opened.pop()
        elif opened and node.role is Role.WHILE and node.whole[-1].word != "do":
            start = code[at - 1].indent if node.inline else node.indent
            has_body = following and (following.role is Role.BEGIN or following.indent > start)
            if (node.inline or node.indent <= opened[-1].indent) and not has_body:
                node.role = Role.UNTIL
                opened.pop()


def mark_ending_steps(nodes: Sequence[Node]) -> None:
    """ "End session" is a step, where `end Sort` closes the procedure of that name."""
    names = {word for node in nodes if node.role in _NAMED for word in node.name.lower().split()}
    for node in nodes:
        word = node.tokens[0].text if node.role is Role.END and node.keyword == "end" and node.tokens else ""
        if word.isalpha() and word.islower() and len(word) > 2 and word not in names | _BLOCK_WORDS:
            node.role, node.tokens, node.keyword = Role.STATEMENT, node.whole, ""


def closed_by_words(nodes: Sequence[Node]) -> set[Node]:
    """The openers of each kind that has exactly as many closing words as blocks."""
    code = [node for node in nodes if node.role not in ASIDES]
    openers: list[Node] = []
    ends: Counter[Role | None] = Counter()
    for at, node in enumerate(code):
        following = code[at + 1] if at + 1 < len(code) else None
        if node.role is Role.BEGIN:
            ends[None] -= 1
        elif node.role is Role.END:
            ends[node.closes] += 1
        elif node.role is Role.UNTIL and code[at - 1].keyword != "}":
            ends[Role.REPEAT] += 1
        elif node.role in _CLOSABLE and following and following.role is not Role.BEGIN:
            openers += [node] if not following.inline or _closes_on_its_line(code, at) else []
    counts = Counter(node.role for node in openers)
    roles = {role for role in counts if counts[role] == ends[role]}
    others = {role for role in counts if not ends[role]}
    # A bare `end` serves every other kind, with or without the header; `od` and `done` serve the loops.
    only_loops = all(node.keyword not in ("end", "}") for node in code)
    for served in (others & {Role.FOR, Role.WHILE},) if only_loops else (others, others - {Role.HEADER}):
        if ends[None] and ends[None] == sum(counts[role] for role in served):
            roles |= served
            break
    return {node for node in openers if node.role in roles}


def _closes_on_its_line(code: Sequence[Node], at: int) -> bool:
    for node in code[at + 1 : at + 50]:
        if not node.inline:
            break
        if node.role in (Role.END, Role.UNTIL):
            return True
    return code[at].role is Role.REPEAT
