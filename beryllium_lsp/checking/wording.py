"""Terms and differences as people read them."""

from __future__ import annotations

from beryllium_lsp.checking.form.nodes import plain_name
from beryllium_lsp.checking.form.trees import MEMORY
from beryllium_lsp.checking.meaning.edits import Edit
from beryllium_lsp.steps.expressions import (
    Assign,
    Binary,
    Expr,
    Index,
    Number,
    Operation,
    Unary,
    Variable,
    show,
)

_VERBS = {
    "+": "adds", "-": "subtracts", "*": "multiplies", "/": "divides", "//": "divides and rounds down",
    "%": "takes the remainder", "<<": "shifts left", ">>": "shifts right", ">>>": "shifts right",
    "min": "takes the minimum", "max": "takes the maximum", "and": "needs both conditions",
    "or": "needs either condition",
}  # fmt: skip
_ENDS = {
    "min": "the least item",
    "max": "the greatest item",
    "front": "from the front",
    "back": "from the back",
}
_PREFIXES = {"neg": "-", "not": "not ", "~": "~", "deref": "*"}


def spelt(tree: Expr, is_operand: bool = False) -> str:
    match tree:
        case Variable():
            return plain_name(tree)
        case Index(name, owner, True):
            return f"{spelt(owner, True)}.{spelt(name)}"
        case Index(base, position):
            return (
                f"*{spelt(position, True)}" if base == MEMORY else f"{spelt(base, True)}[{spelt(position)}]"
            )
        case Assign(target, value):
            return f"{spelt(target)} = {spelt(value)}"
        case Binary("+" | "-", left, Number("0")):
            return spelt(left, is_operand)
        case Binary(operator, left, right):
            is_sum = operator in ("+", "-") and left.tag in ("+", "-", "*", "/")
            is_test = operator in ("<", "<=", ">", ">=", "==", "!=") and not {left.tag, right.tag} & {
                "&",
                "|",
                "^",
            }
            text = f"{spelt(left, not (is_sum or is_test))} {operator} {spelt(right, not is_test)}"
            return f"({text})" if is_operand else text
        case Unary(operator, operand):
            return _PREFIXES[operator] + spelt(operand, True)
    if not tree.operands:
        return show(tree)
    title = tree.label if tree.tag in ("call", "new", "maths") else tree.tag
    return f"{title}({', '.join(map(spelt, tree.operands))})"


def tokens(edit: Edit) -> tuple[str, str]:
    """What the listing has, in the code's terms, and what the code has."""
    expected, found = edit.expected, edit.found
    if isinstance(found, Operation) and found.name == "pop" and edit.slip == "operator":
        return expected.label, found.label
    if edit.slip in ("operator", "comparison", "tie"):
        return expected.tag, found.tag
    return spelt(expected), spelt(found)


def message(edit: Edit) -> str:
    expected, found = tokens(edit)
    if edit.slip == "operator" and edit.found.tag == "pop":
        return f"the listing takes {_ENDS[expected]}, the code {_ENDS[found]}"
    if edit.slip == "operator" and expected in _VERBS and found in _VERBS:
        return f"the listing {_VERBS[expected]}, the code {_VERBS[found]}"
    before, after = edit.within or (edit.found, edit.expected)
    return f"the listing calls for `{spelt(after)}`, the code has `{spelt(before)}`"
