"""Operators that bind a variable: sums, extremes, expectations, integrals and derivatives."""

from __future__ import annotations

from beryllium_lsp.pseudocode.meaning import brackets
from beryllium_lsp.pseudocode.meaning.cursor import Cursor
from beryllium_lsp.pseudocode.meaning.operators import BIG_OPERATORS, BINARY, POWER, PRODUCT, SUM, combine
from beryllium_lsp.pseudocode.meaning.words import is_letter
from beryllium_lsp.pseudocode.syntax.tokens import Token, find, flatten, word_at
from beryllium_lsp.steps.expressions import Binary, Call, Expr, List, Over, Reduction, Tuple, Variable, walk

_TERM = PRODUCT - 1


def big_operator(cursor: Cursor, token: Token) -> Expr | None:
    """What the token starts, if it is such an operator. The cursor stands after it."""
    if token.word == "arg" and cursor.peek() in ("min", "max"):
        return _reduction(cursor, BIG_OPERATORS["arg" + cursor.take().word])
    is_scripted = cursor.peek() == "_" and not _is_letter_itself(cursor, token)
    if token.text in BIG_OPERATORS and (is_scripted or (token.word in "∑∏" and cursor.peek())):
        return _reduction(cursor, BIG_OPERATORS[token.text])
    if token.text == "∫":
        cursor.scripts()
        integrand = _without_differential(cursor.expression(_TERM))
        cursor.at += len(cursor.peek()) == 2 and cursor.peek()[0] == "d"
        return Call("integral", (integrand,))
    return _expectation(cursor) if token.text == "E" else None


def derivative(cursor: Cursor, sign: str) -> Expr:
    scripts = cursor.scripts()
    name = "hessian" if word_at(scripts.get("^", ()), 0) == "2" else "gradient" if sign == "∇" else "partial"
    is_call = is_letter(cursor.peek()) and cursor.peek(1) == "()"
    match operand := cursor.expression(_TERM if "_" in scripts and not is_call else POWER - 1):
        case Call("transpose", [function]):
            return Call("transpose", (Call(name, (function,)),))
        case Binary("**", Call() as function, power):  # `∇²f(x)⁻¹`
            return Binary("**", Call(name, (function,)), power)
    return Call(name, (operand,))


def _is_letter_itself(cursor: Cursor, token: Token) -> bool:
    """`Σ_k + I` is a covariance and `Π_C(x)` a projection; a sum has something to add up."""
    if token.text not in "ΣΠ":
        return False
    after = cursor.peek(2)
    is_applied = after == "()" and cursor.is_tight(2) and cursor.tokens[cursor.at + 1].text.isupper()
    is_raised = (
        after == "^" and cursor.peek(3) and word_at(cursor.tokens[cursor.at + 3].items, 0) in ("-", "()")
    )
    script = cursor.tokens[cursor.at + 1 : cursor.at + 2]
    names = {part.text for part in flatten(script) if part.kind == "name"}
    is_unused = (
        len(names) == 1
        and after != "^"
        and names.isdisjoint("".join(t.text for t in flatten(cursor.tokens[cursor.at + 2 :])))
    )
    return bool(
        not after or is_unused or is_applied or is_raised or (after in BINARY and after not in ("^", "|"))
    )


def _reduction(cursor: Cursor, how: Reduction) -> Expr:
    scripts = cursor.scripts()
    match element := cursor.expression(_TERM):
        case List([only]):
            element = only
    if "_" not in scripts:
        return Call(how, (element,))
    variable, items, test = brackets.scripted_binding(scripts, cursor.read)
    if how not in ("sum", "product"):
        element = _with_later_terms(cursor, element, variable)
    return Over(how, element, variable, items, test)


def _with_later_terms(cursor: Cursor, element: Expr, variable: Expr) -> Expr:
    """An extreme reaches to the last term that has its variable: not to the b of `max_a Q(s, a) - b`."""
    names = set(variable.items) if isinstance(variable, Tuple) else {variable}
    whole, end = element, cursor.at
    while cursor.peek() in ("+", "-") and cursor.peek(1):
        sign, term = cursor.take().word, cursor.expression(SUM)
        whole = combine(sign, whole, term)
        if not names.isdisjoint(walk(term)) or names.isdisjoint(walk(element)):
            element, end = whole, cursor.at
    cursor.at = end
    return element


def _expectation(cursor: Cursor) -> Expr | None:
    """`E_{x ~ p}[f(x)]` and `E[X | Y]`, which code estimates by a mean. `E[i]` is an element."""
    start = cursor.at
    law = cursor.scripts().get("_", ())
    inner = cursor.tokens[cursor.at].items if cursor.peek() == "[]" else ()
    if find(inner, ("|", "^", "()", "log")) > 0 or (inner and law):
        cursor.at += 1
        return Call("mean", brackets.given("E", inner, cursor.read)[:1])
    if find(law, ("~",)) > 0 and cursor.peek():
        return Call("mean", (cursor.expression(_TERM),))
    cursor.at = start
    return None


def _without_differential(integrand: Expr) -> Expr:
    match integrand:
        case Binary("*", Binary("*", function, Variable("d")), _):
            return function
        case Binary("*", function, Variable(name) | Call(name)) if len(name) == 2 and name[0] == "d":
            return function
    return integrand
