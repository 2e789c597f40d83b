"""Products that are written side by side."""

from __future__ import annotations

from beryllium_lsp.pseudocode.meaning.cursor import Cursor
from beryllium_lsp.pseudocode.meaning.operators import (
    COMPARISONS,
    FUNCTIONS,
    table_of,
)
from beryllium_lsp.pseudocode.meaning.words import ITEMS, LINKS, is_greek, is_letter
from beryllium_lsp.pseudocode.syntax.tokens import Token, find, word_at
from beryllium_lsp.pseudocode.vocabulary import vocabulary
from beryllium_lsp.steps.expressions import Expr, Index, Variable

TRANSPOSES = ("T", "⊤", "H", "†")
_COEFFICIENTS = vocabulary("α β γ ε η θ κ λ ν ρ τ ω")  # seldom functions
FUNCTION_LETTERS = vocabulary("f g h F L p P q Q V")
_FACTORS = ("()", "⌊⌋", "⌈⌉", "⟨⟩", "√", "∑", "∏", "∇", "∂", "‖")
_ARITHMETIC = ("+", "-", "*", "/")


def is_implied_product(cursor: Cursor, token: Token) -> bool:
    """`2n`, `a_ij x_j` and `(a + b)(a - b)` multiply; two words in a row do not."""
    before = cursor.tokens[cursor.at - 1]
    in_script = word_at(cursor.tokens, cursor.at - 2) in ("_", "^")
    is_word = (
        before.kind == "name" and not is_letter(before.text) and not in_script and "^" not in before.written
    )
    if is_word and (not before.declared or before.word in ITEMS):
        return False
    if before.kind == "string" or cursor.modulus() or bool(token.mark) != bool(before.mark):
        return False
    if token.text == "1":  # a vector of ones
        return is_greek(before.text)
    if token.kind != "name":
        return is_bracketed_factor(token) or (token.text in _FACTORS and not cursor.is_remark(token))
    following = cursor.peek(1) if cursor.peek(1) and cursor.is_tight(1) else ""
    if is_word:
        return is_greek(token.text) or following in ("_", "^")
    if (
        is_letter(token.text)
        or "^" in token.written
        or token.word in FUNCTIONS
        or following in ("()", "[]", "_", "^")
    ):
        return True
    is_inner = in_script and (before.items or [before])[0].text in TRANSPOSES  # p^T Ap
    if (before.kind == "number" and not token.spaced) or (is_inner and len(token.text) == 2):
        return True
    return _is_long_factor(cursor, token, in_script or is_greek(before.text) or before.text == "()")


def is_bracketed_factor(token: Token) -> bool:
    """`[y ≠ z]`, which is 1 or 0, and `[r + γ V(s)]`, which is too long for a position."""
    is_long = find(token.items, ("+", "-")) > 0 and find(token.items, ("()",)) > 0
    return (
        token.text == "[]"
        and find(token.items, (",",)) < 0
        and (is_long or find(token.items, COMPARISONS) > 0)
    )


def _is_long_factor(cursor: Cursor, token: Token, follows_symbol: bool) -> bool:
    """The `rate` of `x + α rate`: a word that ends a term of a formula."""
    ends_term = cursor.peek(1) in ("", *_ARITHMETIC) and token.word not in LINKS
    is_english = (token.text.istitle() and len(token.text) > 2) or token.word.endswith(
        ("ed", "ing", "ly", "wise")
    )
    is_formula = find(cursor.tokens, (*_ARITHMETIC, "^")) >= 0
    return ends_term and follows_symbol and (token.declared or (is_formula and not is_english))


def starts_factor(cursor: Cursor, base: Expr, token: Token) -> bool:
    """`α(x + y)` and `s_i (a - b)` multiply, where `f(x + y)` and `p_i(x)` do not."""
    if token.text == "[]":
        return is_bracketed_factor(token) and (
            token.spaced or base.label in _COEFFICIENTS or base.tag in _ARITHMETIC
        )
    if token.text != "()":
        return False
    if find(token.items, (",", "|", ";")) >= 0:
        return token.spaced and table_of(base)[0].label in _COEFFICIENTS  # `α (a, b)`
    is_compound = find(token.items, (*_ARITHMETIC, "^"), 1) > 0
    match base:
        case Variable(name):
            is_scalar = is_letter(name) and token.spaced and name not in FUNCTION_LETTERS | {"T"}
            is_vector = is_letter(name) and any(item.text == name for item in token.items)  # `u(uᵀA)`
            is_fraction = [item.text for item in token.items] == ["()"]
            return (is_compound or is_fraction) and (name in _COEFFICIENTS or is_scalar or is_vector)
        case Index() if word_at(cursor.tokens, cursor.at - 2) == "_":
            name = table_of(base)[0].label
            is_function = (
                name in FUNCTION_LETTERS - {"p", "q"} or name == "Π" or (name.isalpha() and len(name) > 2)
            )
            return not is_function and (is_compound or (token.spaced and name.islower()))
    return False
