"""`convert`: any notation as tidy p-code."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from beryllium_lsp.pseudocode.classifier import Classifier, Weights
from beryllium_lsp.pseudocode.code import read_code
from beryllium_lsp.pseudocode.document import listings_of
from beryllium_lsp.pseudocode.limits import PastLimit
from beryllium_lsp.pseudocode.marking import Marker
from beryllium_lsp.pseudocode.meaning.lowering import jump_targets
from beryllium_lsp.pseudocode.meaning.respelling import respelled
from beryllium_lsp.pseudocode.spelling import INDENT, spell_procedure
from beryllium_lsp.pseudocode.syntax.headers import parameter_names
from beryllium_lsp.pseudocode.syntax.parsing import parse
from beryllium_lsp.pseudocode.syntax.tokens import words
from beryllium_lsp.pseudocode.syntax.tree import ASIDES, Node, Role, walk_nodes
from beryllium_lsp.pseudocode.text import Listing

_MOST_PASSES = 4


def convert(text: str, name: str = "", classifier: Weights | None = None) -> str:
    """The pseudo code of a text as p-code; empty when there is none. Converting that changes nothing."""
    return _settled(_convert(text, name, Classifier(classifier)), Classifier(classifier))


def convert_listings(listings: Sequence[Listing], classifier: Weights | None) -> str:
    return _settled(_print(listings, Classifier(classifier)), Classifier(classifier))


def _settled(converted: str, classifier: Classifier) -> str:
    # Text that is barely pseudo code may read differently once it is tidy; print the reading that lasts.
    for _ in range(_MOST_PASSES):
        again = _convert(converted, "converted.pcode", classifier)
        if again == converted:
            break
        converted = again
    return converted


def _convert(text: str, name: str, classifier: Classifier) -> str:
    try:
        return _print(list(listings_of(text, name)), classifier)
    except PastLimit:
        return ""


def _print(listings: Sequence[Listing], classifier: Classifier) -> str:
    blocks = []
    for listing in listings:
        if procedures := read_code(listing):
            blocks += ["\n".join(spell_procedure(procedure)) for procedure in procedures]
            continue
        tree = parse(listing).tree
        if any(node.role not in ASIDES for node in tree):
            has_title = any(node.role in (Role.HEADER, Role.CAPTION) for node in tree)
            caption = listing.caption or ("" if has_title else listing.topic)
            lines = _Printer(classifier, jump_targets(tree)).block(respelled(tree, ()), 0)
            blocks.append("\n".join([f"Algorithm: {caption}"] * bool(caption) + list(lines)).strip("\n"))
    return "\n\n".join(blocks) + "\n" * bool(blocks)


class _Printer:
    def __init__(self, classifier: Classifier, targets: set[str]) -> None:
        self.marker = Marker(classifier)
        self.targets = targets
        self.last = ""

    def block(self, block: Sequence[Node], depth: int) -> Iterator[str]:
        for at, node in enumerate(block):
            follows_code = at > 0 and block[at - 1].role not in ASIDES
            starts_part = node.role in (Role.HEADER, Role.CAPTION) and follows_code
            if (node.role is Role.BLANK and at) or starts_part:
                yield from self.emit("", 0)
            if node.role is Role.BLANK:
                continue
            if node.number in self.targets and node.role not in (Role.ELSE, Role.ELSEIF, Role.UNTIL):
                yield from self.emit(f"label {node.number}:", depth)
            is_endless = node.role is Role.REPEAT and not any(
                n.role is Role.UNTIL for n in block[at + 1 : at + 2]
            )
            clause = "while $true$" if is_endless else self.clause(node)
            yield from self.emit(
                "    ".join(filter(None, [clause, node.comment and f"// {node.comment}"])), depth
            )
            is_procedure = node.role is Role.HEADER
            body = respelled(node.body, parameter_names(node.tokens)) if is_procedure else node.body
            yield from self.block(body, depth + 1)

    def emit(self, line: str, depth: int) -> Iterator[str]:
        if line or self.last:
            yield INDENT * depth + line
        self.last = line

    def clause(self, node: Node) -> str:
        marker = self.marker
        match node.role:
            case Role.HEADER:
                is_bare = node.name.isidentifier() or all(part.isalnum() for part in node.name.split("-"))
                has_body = any(inner.role not in ASIDES for inner in walk_nodes(node.body))
                keyword = "Algorithm " if node.keyword == "algorithm" else "procedure "
                is_plain = is_bare and has_body and not node.depth and node.keyword != "algorithm"
                return f"{'' if is_plain else keyword}{node.name}({words(node.tokens)})"
            case Role.CAPTION:
                return f"Algorithm: {node.name}".strip()
            case Role.NOTE:
                return node.name
            case Role.LABEL:
                return f"label {node.name}:"
            case Role.IF | Role.ELSEIF | Role.WHILE | Role.UNTIL:
                keyword = node.keyword if node.role is Role.UNTIL else node.role.name.lower()
                is_negated = node.keyword == "unless" or (
                    node.keyword in ("while", "until") and node.keyword != keyword
                )
                return f"{keyword} {marker.test(node.tokens, is_negated)}"
            case Role.FOR:
                return marker.loop(node.tokens)
            case Role.SWITCH | Role.CASE:
                return f"{node.keyword} {marker.mark(node.tokens)}".strip() + ":" * (node.role is Role.CASE)
            case Role.ELSE | Role.REPEAT:
                return node.role.name.lower()
            case Role.STATEMENT | Role.GROUP:
                return marker.statement(node.tokens) + ":" * (node.role is Role.GROUP)
        return ""
