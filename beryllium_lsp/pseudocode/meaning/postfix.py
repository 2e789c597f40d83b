"""What follows an operand: arguments, positions, fields, subscripts and superscripts."""

from __future__ import annotations

from string import ascii_lowercase

from beryllium_lsp.pseudocode.meaning import brackets
from beryllium_lsp.pseudocode.meaning.cursor import BARS, Cursor
from beryllium_lsp.pseudocode.meaning.operators import (
    CONDITIONS,
    element_of,
    number,
    table_of,
)
from beryllium_lsp.pseudocode.meaning.products import FUNCTION_LETTERS, TRANSPOSES, starts_factor
from beryllium_lsp.pseudocode.meaning.rounds import in_round
from beryllium_lsp.pseudocode.meaning.words import is_greek, is_letter, is_plain_word
from beryllium_lsp.pseudocode.syntax.name_endings import is_index
from beryllium_lsp.pseudocode.syntax.tokens import Token, Tokens, find, split, word_at
from beryllium_lsp.steps.expressions import (
    ONE,
    ZERO,
    Binary,
    Call,
    Expr,
    Field,
    Index,
    List,
    Method,
    New,
    Number,
    Over,
    Post,
    Slice,
    Unary,
    Variable,
    walk,
)

_POSITIONS = ("lo", "hi", "low", "high", "mid", "pos", "idx")


def postfix(cursor: Cursor, base: Expr) -> Expr:
    while cursor.at < len(cursor.tokens):
        token, following = cursor.tokens[cursor.at], cursor.peek(1)
        is_last = cursor.at + 1 == len(cursor.tokens)
        if starts_factor(cursor, base, token):
            break
        if token.text == "[]" and not isinstance(base, Number):
            base = brackets.index(base, cursor.take().items, cursor.read)
        elif token.text == "()" and isinstance(base, Variable | Field) and not cursor.modulus():
            if (
                cursor.is_remark(token)
                and len(token.items) > 1
                and is_last
                and (len(base.name) < 3 or base.name.islower())
            ):
                cursor.at += 1
            else:
                base = _call(cursor, base, cursor.take().items)
        elif token.text == "()" and cursor.is_remark(token) and not cursor.modulus():
            cursor.at += 1
        elif token.text == "()" and isinstance(base, Slice) and word_at(cursor.tokens, cursor.at - 2) == "_":
            base = brackets.index(base, cursor.take().items, cursor.read)
        elif token.text == "()" and isinstance(base, Index) and word_at(cursor.tokens, cursor.at - 2) == "_":
            base = _applied(cursor, base, cursor.take().items)
        elif token.text == "()" and not token.spaced and _is_raised_function(base, token.items):
            base = Call(base.operands[0].label, brackets.items(cursor.take().items, cursor.read))
        elif token.text == "{}" and is_last and isinstance(base, Variable) and _is_type(base.name):
            base = New(base.name, brackets.items(cursor.take().items, cursor.read))
        elif token.word in (".", "→", "::", "'s") and following and _is_field(cursor, token):
            cursor.at += 1
            base = Field(base, cursor.take().text)
        elif token.word == "|" and following == "_" and sum(t.word == "|" for t in cursor.tokens) == 1:
            cursor.at += 1  # `f|_S` is f on S
        elif token.word == "_" and following:
            base = _lowered(cursor, base)
        elif token.word == "<" and [cursor.peek(n) for n in (2, 3)] == [">", "()"] and cursor.is_tight(3):
            if token.spaced or not cursor.is_tight(2):
                break
            cursor.at += 3  # `Make<T>(x)`
        elif token.word == "^" and (raised := _superscript(cursor, base)):
            base = raised
        elif token.word in ("++", "--") and (is_last or cursor.tokens[cursor.at + 1].kind == "symbol"):
            base = Post("+" if cursor.take().word == "++" else "-", base)
        elif token.word == "!" and not token.spaced and following != "in":
            cursor.at += 1
            base = Call("factorial", (base,))
        elif token.word == "*" and not token.spaced and isinstance(base, Variable) and _is_star(cursor):
            base = Variable(base.name + cursor.take().word)
        else:
            break
    return base


def _lowered(cursor: Cursor, base: Expr) -> Expr:
    script = cursor.tokens[cursor.at + 1]
    is_bracketed = cursor.tokens[cursor.at - 1].kind == "group"
    inside = base.items[0] if isinstance(base, List) and len(base.items) == 1 else base
    is_positive_part = is_bracketed and [token.word for token in script.items or [script]] == ["+"]
    if inside is not base and not is_positive_part:  # `{x_i}_{i=1}^n`
        return Over("list", inside, *brackets.scripted_binding(cursor.scripts(), cursor.read))
    cursor.at += 2
    if is_positive_part:
        return Call("max", (inside, ZERO))
    if isinstance(base, Number):  # `1_F` is 1, and `1_{x > 0}` an indicator
        tests = (node for node in walk(cursor.read(script.items)) if node.tag in CONDITIONS)
        return next(tests, base)
    return _subscript(cursor, base, script)


def _applied(cursor: Cursor, function: Index, arguments: Tokens) -> Expr:
    """`Q_θ(s, a)` is a function with parameters θ, `f_t(x)` one of a family, and `δ_t(j)` an element."""
    family, positions = table_of(function)
    is_tuned = family.label == "Π" or any(is_greek(node.label[:1]) for node in walk(positions[0]))
    is_plain = family.label in ascii_lowercase and family.label not in FUNCTION_LETTERS
    is_table = is_plain and find(arguments, (",",)) < 0
    is_function = is_tuned or not is_table or find(arguments, ("|",)) > 0
    if not isinstance(family, Variable) or not is_function:
        return brackets.index(function, arguments, cursor.read)
    given = brackets.given(family.name, arguments, cursor.read)
    return Call(family.name, given if is_tuned else (*positions, *given))


def _is_star(cursor: Cursor) -> bool:
    return cursor.peek(1) in ("", "=", "<", ">", "+", "in") or cursor.peek(1) in BARS[1:]


def _is_field(cursor: Cursor, token: Token) -> bool:
    if token.word == "→" and cursor.tokens[cursor.at - 1].kind == "string":
        return False
    name = cursor.tokens[cursor.at + 1]
    return name.kind == "name" and (token.word in ("→", "'s") or token.spaced == name.spaced)


def _call(cursor: Cursor, callee: Variable | Field, arguments: Tokens) -> Expr:
    if isinstance(callee, Field):
        return Method(callee.owner, callee.name, brackets.items(arguments, cursor.read))
    return brackets.call(callee.name, arguments, cursor.read)


def _subscript(cursor: Cursor, base: Expr, script: Token) -> Expr:
    parts = script.items if script.kind == "group" else [script]
    if word_at(parts, bar := find(parts, ("|",), 1)) and word_at(parts, bar + 1) == parts[0].word:
        parts = parts[bar + 1 :]  # `x_{t|t-1}` is known from round t - 1
    if isinstance(base, Variable) and [part.word for part in parts] in (["*"], ["+"], ["-"], ["∞"]):
        return Variable(base.name + parts[0].word)
    is_labelled = word_at(parts, 1) == "," and is_plain_word(parts[0]) and not parts[0].declared
    if isinstance(base, Variable) and is_labelled:  # `w_{old,i}`
        return brackets.index(Variable(f"{base.name}_{parts[0].text}"), parts[2:], cursor.read)
    if isinstance(base, Variable) and word_at(parts, 0) == "-" and parts[-1].kind == "name":
        return Variable(f"{base.name}_other")  # `x_{-i}` is all but `x_i`
    if len(parts) == 1 and parts[0].kind == "name":
        name = parts[0].text
        if name.endswith("'") and script.kind == "name" and isinstance(base, Variable):  # `s_i'`
            base, name = Variable(base.name + "'"), name[:-1]
        if name in _POSITIONS or is_letter(name):
            return Index(base, Variable(name))
        if parts[0].declared or not is_index(name):
            return Variable(f"{base.name}_{name}") if isinstance(base, Variable) else Field(base, name)
        return element_of(base, map(_position, name if name.isalnum() else [name]))
    letters = parts[word_at(parts, 0) == "1" :]
    if letters and all(
        part.kind == "name" and len(part.text) == 1 for part in letters
    ):  # `a_{i j}`, `a_{1j}`
        return element_of(base, (_position(part.text) for part in parts))
    return brackets.index(base, parts, cursor.read)


def _position(sign: str) -> Expr:
    return number(sign) if sign.isdigit() else Variable(sign)


def _superscript(cursor: Cursor, base: Expr) -> Expr | None:
    """Superscripts that are not powers: a transpose, a star and the number of an iteration."""
    if cursor.at + 1 >= len(cursor.tokens):
        return None
    script = cursor.tokens[cursor.at + 1]
    if base == ZERO and script.kind != "symbol":  # a string or a table of zeros
        cursor.at += 2
        return Call("zeros", tuple(map(cursor.read, split(script.items or [script], ("*",)))))
    raised = _raised(cursor, base, script.items) if script.text == "{}" else _marked(cursor, base, script)
    is_stacked = script.kind == "name" and cursor.peek(2) == "_" and cursor.is_tight() and cursor.is_tight(2)
    if raised is None and is_stacked and isinstance(base, Variable) and base.name != "e":
        raised = Binary("**", base, Variable(script.text))  # both scripts of `x^k_i` are x's
    cursor.at += 2 * (raised is not None)
    return raised


def _raised(cursor: Cursor, base: Expr, script: Tokens) -> Expr | None:
    if [token.text for token in script] in (["-", "T"], ["-", "⊤"]):
        return Call("transpose", (Binary("**", base, Unary("neg", ONE)),))
    if find(script, ("+", "-")) >= 0 and len(script) > 1:
        return Binary("**", base, cursor.read(script))
    marked: Expr | None = base
    for token in (token for token in script if token.word != "^"):  # `x^{(k)⊤}`
        if marked and token.text in ("()", "[]") and not isinstance(base, Number):
            if find(token.items, (",",)) > 0:
                marked = brackets.index(marked, token.items, cursor.read)
            else:
                marked = in_round(marked, cursor.read(token.items))
        elif marked:
            marked = (
                _raised(cursor, marked, token.items) if token.text == "{}" else _marked(cursor, marked, token)
            )
    return (marked or Binary("**", base, cursor.read(script))) if script else None


def _marked(cursor: Cursor, base: Expr, mark: Token) -> Expr | None:
    is_power = (isinstance(base, Number) and base != ONE) or (
        mark.text == "H" and (mark.declared or is_greek(base.label))
    )
    if mark.text in TRANSPOSES and not is_power:
        return Call("transpose", (base,))
    is_sign = (
        mark.text in ("+", "-")
        and cursor.tokens[cursor.at + 1] is mark
        and cursor.peek(2)
        and cursor.is_tight(2)
    )
    if mark.text in ("*", "+", "-", "'") and not is_sign:
        return Variable(base.name + mark.text) if isinstance(base, Variable) else base
    return None


def _is_type(name: str) -> bool:
    return name[0].isupper() and not is_letter(name)


def _is_raised_function(base: Expr, arguments: Tokens) -> bool:
    """`Q^π(s, a)`."""
    match base:
        case Binary("**", Variable(name), script):
            is_labelled = isinstance(script, Variable | Index)
            is_plain = find(arguments, ("+", "-")) < 0 and (name.isupper() or name in FUNCTION_LETTERS)
            return find(arguments, (",",)) > 0 or (
                is_labelled and (is_plain or is_greek(table_of(script)[0].label))
            )
    return False
