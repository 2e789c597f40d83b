"""Where one clause stops and the next starts on the same line."""

from __future__ import annotations

from beryllium_lsp.pseudocode.syntax.keywords import IMPERATIVES, JUMP_WORDS, VERBS
from beryllium_lsp.pseudocode.syntax.signposts import announcement_length
from beryllium_lsp.pseudocode.syntax.tokens import ASSIGNMENTS, Tokens, find, split, word_at
from beryllium_lsp.pseudocode.syntax.tree import Role
from beryllium_lsp.pseudocode.vocabulary import vocabulary

_BEFORE_SET = vocabulary("in of min max argmin argmax from to not and or is return with")
_CONNECTIVES = vocabulary("and or not is in mod div xor to downto of by step such with where has the")
_CLOSING = vocabulary("else otherwise fi od endif endfor endwhile until end")
_CODE = ASSIGNMENTS | JUMP_WORDS | vocabulary("; () {} , | :")

_LOOKAHEAD = 40  # tokens
_ABBREVIATIONS = vocabulary("eq eqn eqs alg sec fig cf vs")
_COMPARING = vocabulary("= == != < <= > >= in ∉")
_STATING = _COMPARING - {"in"} | vocabulary("""is are was were has have does do can cannot equals contains
    exists matches starts ends begins exceeds isn't doesn't""")
# A phrase that starts with one of these carries on the test before it.
_CARRYING = vocabulary("""and or but nor not the a an its their this that which whose where when with without
    in on at of to from by for as if unless until while such so than inclusive exclusive respectively either
    neither all any both each no i e""")


def header_end(tokens: Tokens, start: int, role: Role, heads_block: bool) -> int:
    """Where a test or a loop's range stops and its body starts."""
    stop = next((at for at in range(start + 1, len(tokens) - 1) if _is_full_stop(tokens, at)), len(tokens))
    keyword = next((at for at in range(start + 1, stop) if _is_then(tokens, at)), len(tokens))
    for at in range(start, min(keyword, stop)):
        token = tokens[at]
        if token.word in ("{", "begin") and at + 1 == len(tokens) and token.mark != "@":
            return at
        if at == start:
            continue
        nests = token.word == "," and word_at(tokens, at + 1) in ("if", "for") and not token.mark
        if nests or (token.word != "in" and announcement_length(tokens[at:]) > 2):
            return at
        if keyword == len(tokens) and _starts_body(tokens, at, start, role):
            return at
        is_open = keyword == len(tokens) or find(tokens[at:keyword], (",", ".")) >= 0
        if is_open and not token.mark and _starts_command(tokens, at, start, role, heads_block):
            return at
    if keyword < len(tokens) or role is Role.FOR:
        return min(keyword, stop)
    end = statement_end(tokens, start)
    # A whole sentence has a body somewhere: "If x is empty, the result is 0."
    commas = [at for at in range(start + 1, end - 2) if tokens[at].word == "," and not tokens[at].mark]
    commas = [at for at in commas if tokens[at + 1].word not in _CARRYING - {"the", "its", "this", "a", "an"}]
    is_listed = bool(commas) and find(tokens[commas[0] : end], _STATING | {"becomes"}) < 0
    return commas[0] if commas and word_at(tokens, end) == "." and not (heads_block or is_listed) else end


def _is_full_stop(tokens: Tokens, at: int) -> bool:
    is_stop = tokens[at].word == "." and not tokens[at].mark and tokens[at + 1].text.istitle()
    return is_stop and _ends_statement(tokens, at, 0)


def _is_then(tokens: Tokens, at: int) -> bool:
    if tokens[at].mark == "@":
        return False
    is_then = tokens[at].word == "then" and tokens[at - 1].word != "and"
    is_verb = word_at(tokens, at + 1) == "not" or tokens[at - 1].word in (
        "can",
        "cannot",
        "not",
        "they",
        "we",
    )
    return is_then or (tokens[at].word == "do" and not is_verb)


def _starts_command(tokens: Tokens, at: int, start: int, role: Role, heads_block: bool) -> bool:
    """In a sentence, the body follows a comma or a whole comparison, and starts with a verb."""
    test, token = tokens[start:at], tokens[at]
    if token.word != ",":
        before = tokens[at - 1]
        is_whole = before.kind in ("number", "group") or before.word in "∅∞" or len(before.text) == 1
        is_compared = find(test, _COMPARING) > 0 or test[0].word == "with"
        is_verb = token.word in IMPERATIVES and token.spaced and word_at(tokens, at + 1) not in _STATING
        is_operand = before.kind != "symbol" or before.word in "∅∞"
        return (
            is_verb and is_whole and is_operand and is_compared and not heads_block and role is not Role.FOR
        )
    ahead = tokens[: at + _LOOKAHEAD]
    phrase, *later = split(ahead[at + 1 : statement_end(ahead, at)], (",",))
    if not phrase or phrase[0].kind != "name" or phrase[0].word in _CARRYING:
        return False
    is_subject = word_at(phrase, 1) in _STATING | {"'s", "or", "and", "in", "_"}
    is_subject = is_subject and phrase[0].word not in JUMP_WORDS | {"terminate"}
    if phrase[0].word in IMPERATIVES and not is_subject:
        is_listed = len(phrase) == 1 and any(word_at(part, 0) in ("and", "or") for part in later)
        return not is_listed and (len(phrase) > 1 or not heads_block)
    if heads_block or is_subject or len(phrase) < 2 or find(phrase[:5], _STATING) >= 0:
        return False
    # An unknown verb: not a participle, and not an item of "a, b, or c".
    is_listed = any(
        word_at(part, 0) in ("and", "or") and word_at(part, 1) not in IMPERATIVES for part in later
    )
    if is_listed or phrase[0].word.endswith(("ing", "ed", "est")) or len(phrase[0].text) < 3:
        return False
    if role is Role.FOR:
        return find(test, _STATING | _COMPARING | {"()", "of"}) > 0 and tokens[-1].word == "."
    return find(test, _STATING | _COMPARING | {"()"}) > 0 or test[0].word in ("true", "false", "so")


def _starts_body(tokens: Tokens, at: int, start: int, role: Role) -> bool:
    token, before = tokens[at], tokens[at - 1]
    follows_operand = before.kind != "symbol" and before.word not in _CONNECTIVES | _BEFORE_SET
    follows_mark = bool(before.mark) and before.mark in token.source.chars[before.end : token.start]
    if token.mark and not follows_mark and not (at == start + 1 and before.text == "()"):
        return False
    if token.word in ("{", "{}") and not token.mark:
        return token.spaced and (follows_operand or follows_mark or before.word in ("++", "--", "∅", "∞"))
    if token.word in ("return", "break", "continue", "goto") or (
        token.word == "go" and word_at(tokens, at + 1) == "to"
    ):
        return follows_operand or follows_mark
    rest = tokens[at + 1 : at + _LOOKAHEAD]
    if token.word in ("→", "⇒") and token.spaced and not token.mark and role is not Role.FOR and rest:
        return rest[0].word in JUMP_WORDS | VERBS or (token.word == "⇒" and _is_action(rest, True))
    if token.word in (":", ",") and not token.mark:
        is_stored = word_at(rest, 1) == "[]" or find(rest, ("←",)) > 0
        fills_table = is_stored and find(tokens[:at], ("in",)) > 0  # `for v in V, d[v] = 0`
        may_assign = token.word == ":" or role is not Role.FOR or fills_table
        return not rest or (token.word == ":" and role is Role.CASE) or _is_action(rest, may_assign)
    is_bound = role is not Role.FOR or 0 < find(tokens, ("in",), start) < at - 1  # `∀ i ∈ S s_i ← 0`
    if is_bound and token.spaced and follows_operand and token.kind == "name":
        arrow = find(rest, ("←",))
        if arrow >= 0 and rest[arrow].written != "<-" and not any(part.spaced for part in rest[:arrow]):
            return True
    if not ((token.spaced and follows_mark) or (at == start + 1 and before.text == "()")):
        return False
    if (token.word in ("++", "--") and token.spaced) or (
        token.mark == "@" and follows_mark and before.kind != "symbol"
    ):
        return True
    return token.kind == "name" and token.word not in _CONNECTIVES and _is_action([token, *rest], True)


def _is_action(tokens: Tokens, may_assign: bool) -> bool:
    first = tokens[0].word
    if first in VERBS or first in JUMP_WORDS or first in ("if", "for", "while", "then", "we"):
        return word_at(tokens, 1) not in ("in", ",") and (may_assign or word_at(tokens, 1) != "=")
    assigns = find(tokens, ASSIGNMENTS | {"++", "--"})
    end = assigns if assigns > 0 else find(tokens, ("()",)) + 1
    is_tight = end > 0 and not any(token.spaced for token in tokens[1:end])
    is_whole = assigns > 0 or word_at(tokens, end) in ("", ";", ".", "else", "}")
    return may_assign and ((is_tight and is_whole) or first in ("the", "there", "it"))


def statement_end(tokens: Tokens, start: int) -> int:
    for at in range(start + 1, len(tokens)):
        token = tokens[at]
        if token.word == ";" and token.mark != "@":
            has_no_if = tokens[0].start == 0 and tokens[0].text.istitle() and not start
            has_own_if = find(tokens[start + 1 : at], ("if",)) >= 0
            if word_at(tokens, at + 1) != "otherwise" or not (has_own_if or has_no_if):
                return at
        elif not token.mark and _ends_statement(tokens, at, start):
            return at
    return len(tokens)


def _ends_statement(tokens: Tokens, at: int, start: int) -> bool:
    token, before, following = tokens[at], tokens[at - 1], word_at(tokens, at + 1)
    if token.word in ("{", "}"):
        return token.word == "}" or not following or before.text == "()"
    if token.word == "{}":
        is_body = at == start + 2 and before.text == "()"
        follows_operand = before.kind != "symbol" and before.word not in _BEFORE_SET
        return token.spaced and (is_body or (not following and follows_operand and is_remark(token.items)))
    if token.word == ".":
        is_abbreviation = (
            len(before.text) == 1 and word_at(tokens, at - 2) == "." and word_at(tokens, at - 3) in "ies"
        )
        is_abbreviation = is_abbreviation or before.word in _ABBREVIATIONS
        return not following or (tokens[at + 1].spaced and not token.spaced and not is_abbreviation)
    if (
        token.word == "and" and following == "if" and tokens[start].word in IMPERATIVES
    ):  # "Parse s, and if ..."
        return find(tokens[start:at], ("if",)) < 0 and find(tokens, (",", "then"), at + 3) > 0
    if token.word == "and" and following in ("for", "while") and tokens[-1].word in ("do", ":"):
        return tokens[start].word in IMPERATIVES
    is_operand = before.kind == "symbol" and before.word not in (",", "++", "--", "|", "∞", "∅")
    if token.word == "while":
        return token.source.chars[: tokens[0].start].lower().endswith("do ")
    if token.word not in _CLOSING or is_operand or before.word in ("the", "to", "at", "and", "return"):
        return False
    if token.word == "end":
        return following in ("if", "for", "while", "", ";") and at > start + 2
    if token.word == "until":
        opening = token.source.chars[: tokens[0].start].lower().replace(":", " ").split()
        return not {"repeat", "do", "loop"}.isdisjoint(opening)
    if token.word == "otherwise" and before.word == ";":
        return False  # the `;` would have ended it
    if token.word == "otherwise" and following in ("", ".") and before.word != ",":
        return False  # "..., and null otherwise."
    return token.word not in ("else", "otherwise") or find(tokens[start:at], ("if",)) < 0


def is_remark(tokens: Tokens) -> bool:
    """Pascal and `algorithmic` put comments in braces."""
    plain = sum(token.kind == "name" and len(token.text) > 1 and not token.mark for token in tokens)
    return (
        plain >= 2 and find(tokens, _CODE) < 0 and tokens[0].word not in ("swap", "exchange", "push", "pop")
    )


def trim(tokens: Tokens) -> Tokens:
    while tokens and tokens[-1].word in (",", ";", ":", "."):
        tokens = tokens[:-1]
    return tokens
