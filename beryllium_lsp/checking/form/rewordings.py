"""The other ways to say what a node does. A step equals a statement if any two of their forms do."""

from __future__ import annotations

from collections.abc import Sequence

from beryllium_lsp.checking.form.nodes import Form, Node
from beryllium_lsp.checking.form.terms import choice
from beryllium_lsp.checking.form.trees import OPPOSITE, size, substituted, tags, variables
from beryllium_lsp.steps.expressions import (
    ABSENT,
    FALSE,
    TRUE,
    Binary,
    Conditional,
    Expr,
    Index,
    Number,
    Operation,
)


def add_countdown(loop: Node, assigned: set[Expr]) -> None:
    """A listing's loop that brings `j` down `while j > 0` may as well run `while j != 0`."""

    def unequal(test: Expr) -> Expr:
        match test:
            case Binary("and", left, right):
                return Binary("and", unequal(left), unequal(right))
            case Binary(">", left, Number("0" | "1") as end) if left in assigned:
                return Binary("!=", left, end)
        return test

    if not loop.routine.language and (test := unequal(loop.value)) != loop.value:
        loop.forms.append(Form("loop", ABSENT, test))


def add_inner_test(test: Node, body: Sequence[Node], otherwise: Sequence[Node]) -> None:
    """`if a: if b: ...` also says `if a and b: ...`."""
    if len(body) == 1 and body[0].head == "test" and not (otherwise or body[0].statement.otherwise):
        test.forms.append(Form("test", ABSENT, Binary("and", test.value, body[0].value)))


def add_extremum(test: Node, body: Sequence[Node], otherwise: Sequence[Node]) -> None:
    """In `if v < x: x = v`, the assignment also says `x = min(x, v)`."""
    if (
        len(body) == 1
        and body[0].head == "assign"
        and [each.target for each in otherwise] in ([], [body[0].target])
    ):
        value = choice(test.value, body[0].value, otherwise[0].value if otherwise else body[0].target)
        if not isinstance(value, Conditional):
            body[0].forms.append(Form("assign", body[0].target, value))


def forms_of(node: Node, previous: Node | None) -> list[Form]:
    forms = [Form(node.head, node.target if node.head != "loop" else ABSENT, node.value)]
    match node.head, node.value:
        case "assign", value if previous and previous.head == "assign" and previous.target == node.target:
            if node.target in variables(value) and size(value) + size(previous.forms[-1].value) < 60:
                merged = substituted(value, {node.target: previous.forms[-1].value})
                node.continues = previous
                forms.append(Form("assign", node.target, merged))
        case "do", Operation("push" | "remove" as name, (holder, item)):  # a set, as an array of flags
            forms.append(Form("assign", Index(holder, item), TRUE if name == "push" else FALSE))
        case "do", Operation("output", (item,)) if not node.routine.language:  # code returns what it finds
            forms.append(Form("return", ABSENT, item))
        case "test" | "loop", value if "in" in tags(value):
            forms.append(Form(node.head, ABSENT, _as_flags(value)))
    head, target, value = forms[0]
    if node.routine.language and head in ("test", "loop") and (items := _without_keys(value)) != value:
        forms.append(Form(head, ABSENT, items))
    if node.routine.language and "*" in tags(target) | tags(value):
        forms += [form for form in [Form(head, _in_rows(target), _in_rows(value))] if form != forms[0]]
    return forms


def _without_keys(test: Expr) -> Expr:
    """`a.key < b.key` is how code says that `a < b`."""
    match test:
        case Binary("and" | "or" as joint, left, right):
            return Binary(joint, _without_keys(left), _without_keys(right))
        case Binary(operator, Index(key, left, True), Index(other, right, True)) if (
            key == other and operator in OPPOSITE
        ):
            return Binary(operator, left, right)
    return test


def _in_rows(tree: Expr) -> Expr:
    """`a[i * width + j]` is `a[i][j]`, where `i` is a loop's counter."""
    match tree:
        case Index(array, Binary("+", first, second), False):
            for product, column in ((first, second), (second, first)):
                rows = [each for each in product.operands if each.tag == "var" and "@" in each.label]
                if product.tag == "*" and len(rows) == 1 and column.tag != "*":
                    return Index(Index(array, rows[0]), column)
    return tree.rebuilt([_in_rows(operand) for operand in tree.operands]) if "index" in tags(tree) else tree


def _as_flags(test: Expr) -> Expr:
    match test:
        case Binary("in", item, holder):
            return Index(holder, item)
    return test.rebuilt([_as_flags(operand) for operand in test.operands])
