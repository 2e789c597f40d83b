"""Statements with a sign of assignment, and the words that papers put around them."""

from __future__ import annotations

from beryllium_lsp.pseudocode.meaning.operators import CONDITIONS, combine, element_of, has_prose
from beryllium_lsp.pseudocode.meaning.series import series
from beryllium_lsp.pseudocode.meaning.values import Values
from beryllium_lsp.pseudocode.meaning.words import LINKS, RELATIVES, is_letter, is_plain_word
from beryllium_lsp.pseudocode.syntax.tokens import (
    ASSIGNMENTS,
    UPDATES,
    Tokens,
    find,
    flatten,
    split,
    word_at,
    words,
)
from beryllium_lsp.pseudocode.vocabulary import vocabulary
from beryllium_lsp.steps.expressions import (
    EMPTY,
    Binary,
    Call,
    Expr,
    List,
    New,
    Over,
    Prose,
    Slice,
    Tuple,
    Variable,
)
from beryllium_lsp.steps.procedures import Kind, Step

_DECLARATIONS = vocabulary("""set let var val const local declare define put initialize initialise init
    compute calculate update take int integer long float double real bool boolean char
    string auto unsigned dim""")
# After one of these, `=` states a condition.
_TESTING = RELATIVES - {"with", "for"} | vocabulary(
    "whether until while so satisfying assume solve check verify"
)
PLACES = vocabulary("var index field slice deref tuple list **")
_LONGEST_CHAIN = 12


def read_assignment(tokens: Tokens, values: Values) -> list[Step]:
    """`x ← y`, `x += y` and `a = b = 0`."""
    sign = _sign(tokens)
    start = 2 * (word_at(tokens, 1) == "=" and word_at(tokens, 2) == "()" and sign == 3)  # `e = (u, v) ← …`
    target = place(tokens[start:sign], values) if sign > 0 else None
    return _assignments(target, tokens[sign:], values) if target else []


def read_glossed_assignment(tokens: Tokens, values: Values) -> list[Step]:
    """ "Update the mean: m ← ...", "Accumulate the squares r ← ..."."""
    sign = _sign(tokens)
    if sign < 0:
        return []
    colon = max((at for at in range(sign) if tokens[at].word == ":"), default=-1)
    start = sign - 1 - (tokens[sign - 1].text == "()" and sign > 1 and len(tokens[sign - 2].text) == 1)
    may_list = colon >= 0 or find(tokens[:sign], LINKS) < 0
    while start > colon + 1 and (not tokens[start].spaced or (may_list and _is_listed(tokens, start))):
        start -= 1
    start -= word_at(tokens, start - 1) in ("∇", "Δ")
    gloss = tokens[colon + 1 : start]
    is_qualifier = word_at(gloss, len(gloss) - 1) == "for" or (
        word_at(gloss, len(gloss) - 1) == "with" and gloss[0].word not in ("update", "compute", "start")
    )
    if tokens[sign].word == "=" and (is_qualifier or find(gloss, _TESTING | {"<", ">", "<=", ">="}) >= 0):
        return []
    before = tokens[start - 1]
    is_word = before.kind == "name" and len(before.text) > 1 and word_at(tokens, start - 2) not in ("_", "^")
    follows_words = start > 0 and (is_word or before.word in (":", ","))
    target = place(tokens[start:sign], values) if follows_words else None
    return _assignments(target, tokens[sign:], values) if target else []


def _is_listed(tokens: Tokens, at: int) -> bool:
    return tokens[at - 1].word == "," and at > 1 and not is_plain_word(tokens[at - 2])


def _sign(tokens: Tokens) -> int:
    if tokens[0].word in ("pop", "dequeue") and word_at(tokens, 2) == "←" and tokens[1].kind == "name":
        return -1
    sign = find(tokens, ASSIGNMENTS - {"="})
    sign = sign if sign > 0 else find(tokens, ("=",))
    if sign < 0 and all(token.word != "mod" for token in flatten(tokens)):
        sign = next((at for at, token in enumerate(tokens) if token.written in ("≡", "∝")), -1)
    return sign if 0 < sign < len(tokens) - 1 else -1


def _assignments(target: Expr, tokens: Tokens, values: Values) -> list[Step]:
    sign, rest = tokens[0], tokens[1:]
    if sign.word in UPDATES:
        operator = {"^=": "xor", ">>>=": ">>>"}.get(sign.word, sign.word[:-1])
        return [assign(target, combine(operator, target, _value(rest, values)))]
    is_divided = word_at(rest, 1) == "\\" and rest[0].text.isupper() and target.label.islower()
    if is_divided and is_letter(target.label) and (right := values.maths(rest[2:])) and right.tag != "list":
        return [assign(target, Call("solve", (values.read(rest[:1]), right)))]  # MATLAB's `x = A \ b`
    *others, last = split(rest, (sign.word,))
    if len(others) == 2 and word_at(others[0], 0) == ".." and (final := place(others[1], values)):
        return [assign(series(",", target, final) or final, _value(last, values))]  # `x_1 = … = x_n = 0`
    targets = [place(other, values) for other in others]
    is_chain = all(token.written == sign.written for token in rest if token.word == sign.word)
    if others and last and is_chain and len(others) < _LONGEST_CHAIN and all(targets):
        return [assign(one, _value(last, values)) for one in (target, *targets) if one]
    # `y = (x + 1)(x - 1) = x² - 1` says the same twice.
    is_restated = sign.word == "=" and len(others) == 1 and len(last) > 1 and len(others[0]) > 1
    return [assign(target, _value(others[0] if is_restated else rest, values))]


def _value(tokens: Tokens, values: Values) -> Expr:
    whole = values.read(tokens)
    if (
        isinstance(whole, Tuple)
        and whole.items[0].tag not in CONDITIONS
        and whole.items[-1].tag in CONDITIONS
    ):
        return whole.items[0] if len(whole.items) == 2 and whole.items[1].tag == "and" else whole
    if whole.tag == "in" and _is_space(whole.operands[1]):
        return whole.operands[0]
    if not has_prose(whole):
        return whole
    restated = values.maths(tokens[find(tokens, ("=",)) + 1 :]) if find(tokens, ("=",)) > 0 else None
    if isinstance(restated, Over):  # `v ← (T v)(s) = max_a …`
        return restated
    is_described = whole.tag == "==" and has_prose(whole.operands[0])  # "the root of f(x) = 0"
    return leading_formula(tokens, values) or (Prose(words(tokens)) if is_described else whole)


def _is_space(items: Expr) -> bool:
    """The `∈ R^n` after a value only gives its type."""
    return items.tag == "**" and items.operands[0].label in ("R", "Z", "N", "C", "F")


def leading_formula(tokens: Tokens, values: Values) -> Expr | None:
    """A formula that a remark follows: "f(x), using the rule above"."""
    for end in range(1, min(len(tokens), 60)):
        token = tokens[end]
        starts_remark = token.word in (",", "using", "via", "where", "by", "so", "with", "as") or (
            token.spaced and token.text.istitle() and is_plain_word(token) and token.word not in LINKS
        )
        formula = values.maths(tokens[:end]) if starts_remark else None
        if token.word == "," and word_at(tokens, end + 1).endswith("ing"):  # ", counting the root"
            formula = values.read(tokens[:end])
        is_glossed = (
            token.word == "," and word_at(tokens, end + 1) in ("a", "an", "the") and end + 2 < len(tokens)
        )
        if (
            formula
            and (formula.operands or is_glossed or formula == EMPTY)
            and not has_prose(formula)
            and formula.tag not in CONDITIONS
        ):
            return formula
    return None


def place(tokens: Tokens, values: Values) -> Expr | None:
    """What can be assigned to. `w(x, y)` there is an element of a table."""
    while (
        len(tokens) > 1
        and tokens[0].word in _DECLARATIONS
        and tokens[1].spaced
        and tokens[1].kind != "symbol"
    ):
        tokens = tokens[1:]
    if (typed := find(tokens, (":", "as"))) > 0:
        is_type = all(token.kind != "symbol" for token in tokens[typed + 1 : typed + 2])
        if (
            typed > 1
            or tokens[0].kind != "name"
            or not is_type
            or (tokens[0].text.istitle() and is_plain_word(tokens[0]))
        ):
            return None  # "Update the mean: m ← ..."
        tokens = tokens[:typed]
    if len(tokens) == 1 and tokens[0].kind == "name":
        return Variable(tokens[0].text)
    is_typed = len(tokens) == 3 and tokens[1].word in ("[]", "*") and is_plain_word(tokens[0])  # `byte[n] r`
    if is_typed and tokens[2].kind == "name" and (tokens[1].spaced or tokens[2].spaced):
        return Variable(tokens[2].text)
    found = values.thing(tokens) if tokens else None
    if found is None and 1 < len(tokens) <= 3 and all(token.kind == "name" for token in tokens):
        is_phrase = tokens[0].text.islower() and is_plain_word(tokens[-1])
        return Variable("_".join(token.text for token in tokens) if is_phrase else tokens[-1].text)
    return as_place(found) if found else None


def as_place(value: Expr) -> Expr | None:
    match value:
        case Call("gradient", [Variable(name)]):
            return Variable(f"∇{name}")
        case Call("concat", parts):
            value = Tuple(parts)
        case Call(name, arguments) if arguments:
            value = element_of(Variable(name), arguments)
    return value if is_place(value) else None


def is_place(target: Expr) -> bool:
    if isinstance(target, Tuple | List):
        return all(
            is_place(item) or (isinstance(item, Call) and not has_prose(item) and item.name != "random")
            for item in target.items
        )
    return target.tag in PLACES


def assign(target: Expr, value: Expr) -> Step:
    """Adding one element to a set, or taking one out, is a call in code."""
    match target, value:
        case _, Call("union", [whole, List([item])]) | Binary("+", whole, List([item])) if whole == target:
            return Step(Kind.DO, 0, 0, Call("push", (target, item)))
        case _, Call("union", [List([item]), whole]) if whole == target:
            return Step(Kind.DO, 0, 0, Call("push", (target, item)))
        case _, Binary("-", whole, List([item])) if whole == target:
            return Step(Kind.DO, 0, 0, Call("remove", (target, item)))
        case Slice(), New() | Prose():
            while isinstance(target, Slice):
                target = target.base
    return Step(Kind.ASSIGN, 0, 0, value, Tuple(target.items) if isinstance(target, List) else target)
