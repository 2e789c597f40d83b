"""Whether two forms agree in outline: but for small offsets, and a term or two that no mapping explains.

That shows nothing equal. But code that is written unlike its listing may still add where the listing
subtracts, or compare the other way round.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import permutations

from beryllium_lsp.checking.form.nodes import Form
from beryllium_lsp.checking.form.trees import OPPOSITE, UNKNOWN, whole_number
from beryllium_lsp.checking.meaning.translation import Translation
from beryllium_lsp.steps.expressions import Binary, Constant, Expr, Number

_FORMULAS = frozenset({*OPPOSITE, *"+ - * / // % ** & | ^ << >> >>> and or not neg min max abs".split()})
_MOST_UNEXPLAINED = 2


def agree_but_for_offsets(translation: Translation, ours: Form, theirs: Form) -> bool:
    return translation.agree(_plain(ours), _plain(theirs))


def guesses(translation: Translation, ours: Form, theirs: Form) -> Iterator[Form]:
    """Our form, with each way to take its unexplained terms for those of theirs."""
    value = translation.evaluator.value
    our_terms, their_terms = (
        {value(_without_offsets(term)): term for term in _terms(form.value)} for form in (ours, theirs)
    )
    unexplained = [term for key, term in our_terms.items() if key not in their_terms]
    spare = [term for key, term in their_terms.items() if key not in our_terms]
    has_anchor = len(unexplained) < len(our_terms) or (ours.head == "assign" and ours.target != UNKNOWN)
    if has_anchor and len(unexplained) == len(spare) <= _MOST_UNEXPLAINED:
        for order in permutations(spare):
            yield ours._replace(value=_replaced(ours.value, dict(zip(unexplained, order, strict=True))))


def _terms(tree: Expr) -> list[Expr]:
    if _is_wrapper(tree):
        return _terms(tree.operands[0])
    if tree.tag in _FORMULAS:
        return [term for operand in tree.operands for term in _terms(operand)]
    return [] if isinstance(tree, Number | Constant) else [tree]


def _replaced(tree: Expr, terms: dict[Expr, Expr]) -> Expr:
    if tree.tag in _FORMULAS or _is_wrapper(tree):
        return tree.rebuilt([_replaced(operand, terms) for operand in tree.operands])
    return terms.get(tree, tree)


def _is_wrapper(tree: Expr) -> bool:
    """A call around a whole formula may only convert or tidy it."""
    return tree.tag == "call" and len(tree.operands) == 1 and tree.operands[0].tag in _FORMULAS


def _plain(form: Form) -> Form:
    return Form(form.head, _without_offsets(form.target), _without_offsets(form.value))


def _without_offsets(tree: Expr) -> Expr:
    match tree:
        case Binary("+" | "-", left, right) if whole_number(right) is not None:
            return _without_offsets(left)
        case _ if _is_wrapper(tree):
            return _without_offsets(tree.operands[0])
        case Binary("<=" | ">=" as operator, left, right):
            return Binary("<" if operator == "<=" else ">", _without_offsets(left), _without_offsets(right))
    return tree.rebuilt([_without_offsets(operand) for operand in tree.operands]) if tree.operands else tree
