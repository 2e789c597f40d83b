"""`do` and `begin` that only introduce the body of the clause above them, as in older textbooks."""

from __future__ import annotations

from beryllium_lsp.pseudocode.syntax.tree import ASIDES, Node, Role


def drop_leading_words(nodes: list[Node]) -> None:
    previous: Node | None = None
    kept = []
    if not any(node.role is Role.END for node in nodes):  # a vertical rule showed where it ends
        nodes[:] = [node for node in nodes if node.role is not Role.BEGIN or node.whole[0].word == "{"]
    for at, node in enumerate(nodes):
        following = nodes[at + 1] if at + 1 < len(nodes) else None
        if node.role is Role.REPEAT and node.keyword == "do":
            after_loop = (
                previous and previous.role in (Role.FOR, Role.WHILE) and previous.whole[-1].word != "do"
            )
            has_text = following is not None and following.inline and following.role is not Role.BEGIN
            if after_loop or (has_text and not any(_ends_do(later) for later in nodes[at + 1 : at + 6])):
                if following and following.inline:
                    following.inline, following.number = node.inline, node.number
                    following.comment = following.comment or node.comment
                    previous = node
                else:
                    kept.append(Node(Role.COMMENT, node.line, node.indent, comment=node.comment))
                continue
        kept.append(node)
        previous = previous if node.role in ASIDES else node
    nodes[:] = kept


def _ends_do(node: Node) -> bool:
    return node.inline and node.role in (Role.UNTIL, Role.WHILE)
