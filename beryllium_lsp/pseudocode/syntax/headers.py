"""Captions, and the headers of procedures."""

from __future__ import annotations

from collections.abc import Sequence

from beryllium_lsp.pseudocode.syntax.keywords import (
    HEADER_WORDS,
    IMPERATIVES,
    NOTE_WORDS,
    TYPE_WORDS,
    is_variable,
    leading_keyword,
)
from beryllium_lsp.pseudocode.syntax.tokens import ASSIGNMENTS, Tokens, find, split, word_at, words
from beryllium_lsp.pseudocode.syntax.tree import ASIDES, Node, Role
from beryllium_lsp.pseudocode.vocabulary import vocabulary

_MODIFIERS = vocabulary("public private static recursive pub async")
_CAPTION_WORDS = vocabulary("algorithm alg algo listing pseudocode figure")


def read_header(tokens: Tokens, line: int, indent: int) -> tuple[Node, Tokens] | None:
    """A header or caption that starts with a word such as `procedure`, and what follows it on its line."""
    at = 0
    while word_at(tokens, at) in _MODIFIERS:
        at += 1
    if word_at(tokens, at) in TYPE_WORDS and word_at(tokens, at + 1) in HEADER_WORDS:
        at += 1
    keyword = word_at(tokens, at)
    if (
        keyword not in HEADER_WORDS | _CAPTION_WORDS | TYPE_WORDS
        or tokens[0].mark == "@"
        or is_variable(tokens[at:])
    ):
        return None
    rest = tokens[at + 1 :]
    rest = rest[1:] if word_at(rest, 0) == "." else rest
    numbered = bool(rest) and rest[0].kind == "number"
    while rest and (rest[0].kind == "number" or rest[0].word in (":", ".", "-")):
        rest = rest[1:]
    if len(rest) > 3 and word_at(rest, 1) in ("=", "←") and keyword == "function":
        rest = rest[2:]  # MATLAB names the result first
    group = find(rest, ("()",))
    named = rest[: group if group >= 0 else max(find(rest, ("is", ":", "{", "do", "begin")), 0) or len(rest)]
    parameters = rest[group].items if group >= 0 else ()
    is_signature = len(named) == 1 or (group > 0 and not rest[group].spaced and len(named) <= 4)
    is_gloss = (
        group > 0 and rest[group].spaced and (word_at(rest, group + 1) == "." or len(named[0].text) == 1)
    )
    if is_gloss and keyword in _CAPTION_WORDS:  # "Algorithm E (Euclid's algorithm). Given ..."
        return Node(Role.CAPTION, line, indent, tokens, name=words(parameters)), ()
    if keyword in _CAPTION_WORDS and (numbered or not is_signature or keyword not in HEADER_WORDS):
        if group > 0 and is_signature:
            node = Node(Role.HEADER, line, indent, tokens, parameters, "algorithm", words(named))
            return node, ()
        is_sentence = keyword not in HEADER_WORDS and not numbered and word_at(tokens, 1) != ":"
        notes = (
            at for at, token in enumerate(rest) if token.word in NOTE_WORDS and word_at(rest, at + 1) == ":"
        )
        title = words(rest[: next(notes, None)]).rstrip(".:").removesuffix(" is")
        return None if is_sentence else (Node(Role.CAPTION, line, indent, tokens, name=title), ())
    if not named or named[0].kind != "name" or not (is_signature or keyword == "procedure"):
        return None
    if (keyword in TYPE_WORDS or keyword == "define") and (
        group != 1 or word_at(rest, 2) not in ("", "{", ":")
    ):
        return None
    after = rest[group + 1 if group >= 0 else len(named) :]
    opener = find(after, ("{", "begin", "{}"))
    if (
        opener < 0
        and word_at(after, 0) in (":", "is", ";")
        and (word_at(after, 1) == "return" or word_at(after, 2) == "←")
    ):
        opener = 1
    whole = tokens[: len(tokens) - len(after) + opener] if opener >= 0 else tokens
    node = Node(Role.HEADER, line, indent, whole, parameters, keyword, words(named))
    described = after[:opener] if opener >= 0 else after
    node.comment = (
        words(described)
        if any(token.kind == "name" and token.word not in ("is", "do") for token in described)
        else ""
    )  # "returns a path"
    return node, after[opener:] if opener >= 0 else ()


def read_short_procedure(tokens: Tokens, line: int, indent: int) -> tuple[Node, Tokens] | None:
    """`trim(x): x &= 255`, whose body is on its header's line."""
    if [token.word for token in tokens[1:3]] != ["()", ":"] or tokens[0].mark or leading_keyword(tokens):
        return None
    body, parameters = tokens[3:], tokens[1].items
    is_plain = all(len(part) == 1 and part[0].kind == "name" for part in split(parameters, (",",)))
    if (
        tokens[0].kind == "name"
        and is_plain
        and (word_at(body, 0) == "return" or find(body, ASSIGNMENTS) > 0)
    ):
        return Node(Role.HEADER, line, indent, tokens[:2], parameters, name=tokens[0].text), body
    return None


def mark_bare_headers(nodes: Sequence[Node]) -> None:
    """`NAME(a, b)` alone on a line is a call or a header; what surrounds it tells which."""
    code = [at for at, node in enumerate(nodes) if node.role not in ASIDES]
    margin = min((nodes[at].indent for at in code), default=0)
    last_header: Node | None = None
    for order, at in enumerate(code[:-1]):
        node, following = nodes[at], nodes[code[order + 1]]
        if node.role is Role.HEADER:
            last_header = node
        if node.role not in (Role.STATEMENT, Role.GROUP, Role.LABEL) or node.inline:
            continue
        described = next(n for n in nodes[at + 1 :] if n.role is not Role.BLANK).role is Role.NOTE
        is_named_result = order == 0 and described and _describes_inputs(nodes[at + 1 : code[1]])
        sign = find(node.tokens, ("=", "←")) if is_named_result else -1
        signature = _signature(node.tokens[sign + 1 :])
        if signature is None:
            if order == 0 and not node.number and _is_title(node, following, is_named_result):
                node.role, node.name = Role.CAPTION, words(node.tokens)
            continue
        opens = following.role is Role.BEGIN or (following.indent > node.indent and not following.inline)
        described = is_named_result or (nodes[at + 1].role is Role.NOTE and nodes[at + 1].keyword != "assert")
        before = nodes[at - 1]
        is_past_end = (
            word_at(before.tokens, 0) == "return" and before.indent <= node.indent and not before.inline
        )
        set_apart = order == 0 or (_is_like(node, last_header) and (before.role is Role.BLANK or is_past_end))
        unnumbered = not node.number and following.number == "1"
        stands_out = node.indent <= (last_header.indent if last_header else margin) or order == 0
        plain = all(_is_parameter(part, order == 0) for part in split(signature[1], (",",)) if part)
        is_ended = node.tokens[-1].source.chars.rstrip().endswith(";")
        leads = set_apart and plain and not (node.number or is_ended or following.role is Role.HEADER)
        if unnumbered or (stands_out and (opens or described or leads)):
            node.role, node.name, node.tokens = Role.HEADER, signature[0], signature[1]
            last_header = node


def _describes_inputs(notes: Sequence[Node]) -> bool:
    return any(note.keyword in ("input", "inputs", "parameters", "require", "data") for note in notes)


def _is_parameter(tokens: Tokens, may_have_bounds: bool) -> bool:
    """`x`, and in a listing's first line also `x_0` and `A[1..n]`."""
    is_dressed = word_at(tokens, 1) == "_" or (
        word_at(tokens, 1) == "[]" and find(tokens[1].items, ("..",)) > 0
    )
    return tokens[0].kind == "name" and (len(tokens) == 1 or (may_have_bounds and is_dressed))


def _is_like(node: Node, header: Node | None) -> bool:
    """Where bodies are not indented, only its spelling tells a header from a call after a blank line."""
    return (
        header is not None and not header.keyword and header.name.isupper() == node.tokens[0].text.isupper()
    )


def _is_title(node: Node, following: Node, is_described: bool) -> bool:
    only_words = all(token.kind == "name" or token.word in "-*" for token in node.tokens)
    stands_out = (
        is_described or following.role is Role.HEADER or (following.number == "1" and not node.number)
    )
    heads_all = following.indent > node.indent and node.tokens[0].text[0].isupper() and len(node.tokens) <= 6
    return (
        only_words and not node.tokens[0].mark and (stands_out or (heads_all and node.role is Role.STATEMENT))
    )


def _signature(tokens: Tokens) -> tuple[str, Tokens] | None:
    group = find(tokens, ("()",))
    if group < 1 or any(token.kind != "name" and token.word not in "-*." for token in tokens[:group]):
        return None
    if (group > 1 and not tokens[0].text[0].isupper()) or group > 5:
        return None
    is_command = group > 1 and tokens[0].word in IMPERATIVES and tokens[1].spaced
    if is_command and any(len(token.text) == 1 or token.text.islower() for token in tokens[1:group]):
        return None  # "Initialize Q(s, a)", but not "Merge Sort(A)"
    if word_at(tokens, group + 1) not in ("", ":", "→", "returns", "is"):
        return None
    return words(tokens[:group]), tokens[group].items


def parameter_names(tokens: Tokens) -> list[str]:
    """`A[1..n]`, `n: integer`, `var x` and `Graph G` all give their one name."""
    names = []
    is_optional = [token.text == "[]" and word_at(token.items, 0) == "," for token in tokens]  # `f(a [, b])`
    flat = [
        t
        for token, opens in zip(tokens, is_optional, strict=True)
        for t in (token.items if opens else [token])
    ]
    for part in split(flat, (",", ";", "and")):
        end = find(part, (":", "=", "←", "[]", "_", "in", "as"), 1)
        if (
            end < 0 < (described := find(part, ("of", "for", "with"), 1))
            and len(part[described - 1].text) == 1
        ):
            end = described  # "list L of tables"
        head = part[:end] if end > 0 else part
        head = head[0].items[:1] if len(head) == 1 and head[0].items else head
        last = max((at for at, token in enumerate(head) if token.kind == "name"), default=-1)
        first = last
        while word_at(head, first - 1) == "-" and first > 1 and not head[first].spaced:
            first -= 2
        names += ["_".join(token.text for token in head[first : last + 1 : 2])] * (last >= 0)
    return names
