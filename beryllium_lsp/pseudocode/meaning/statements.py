"""Simple statements: assignments, calls, jumps and commands in prose."""

from __future__ import annotations

from beryllium_lsp.pseudocode.meaning.loops import Loop, read_loops
from beryllium_lsp.pseudocode.meaning.operators import combine, element_of, has_prose, is_prose, negate
from beryllium_lsp.pseudocode.meaning.phrases import ACTIONS
from beryllium_lsp.pseudocode.meaning.values import Values
from beryllium_lsp.pseudocode.syntax.keywords import VERBS, is_variable
from beryllium_lsp.pseudocode.syntax.names import vocabulary
from beryllium_lsp.pseudocode.syntax.tokens import ASSIGNMENTS, UPDATES, Tokens, find, split, word_at, words
from beryllium_lsp.steps.expressions import (
    ABSENT,
    ONE,
    Assign,
    Binary,
    Call,
    Constant,
    Expr,
    List,
    Method,
    New,
    Number,
    Post,
    Prose,
    Slice,
    Tuple,
    Variable,
    walk,
)
from beryllium_lsp.steps.procedures import Kind, Step

_DECLARATIONS = vocabulary("""set let var val const local declare define put initialize initialise init
    compute calculate update take int integer long float double real bool boolean char
    string auto unsigned dim""")
_OPENINGS = vocabulary("and then now next first finally also we initially")
_PLACES = vocabulary("var index field slice deref tuple list")
_JUMPS = {
    Kind.RETURN: "return returns stop halt terminate quit",
    Kind.THROW: "error throw raise abort fail",
    Kind.BREAK: "break exit leave",
    Kind.CONTINUE: "continue skip",
    Kind.GOTO: "goto go jump",
}
JUMP_KINDS = {word: kind for kind, spellings in _JUMPS.items() for word in spellings.split()}
_LOOP_WORDS = vocabulary("loop for while repeat do iteration")
_MOST_PARTS = 12


def read_statement(tokens: Tokens, values: Values, room: int = _MOST_PARTS) -> list[Step]:
    """The steps of one statement, with no lines yet."""
    while len(tokens) > 1 and tokens[0].word in _OPENINGS and _is_opening(tokens):
        tokens = tokens[2 if tokens[1].word == "," and len(tokens) > 2 else 1 :]
    colon = find(tokens, (":",))
    is_titled = (
        colon > 0
        and all(token.kind == "name" for token in tokens[:colon])
        and tokens[0].word not in JUMP_KINDS
    )
    if (
        is_titled
        and tokens[0].text.istitle()
        and len(tokens[0].text) > 3
        and find(tokens, ASSIGNMENTS) > colon + 1
    ):
        tokens = tokens[colon + 1 :]  # "Update the mean: m ← ..."
    steps = (
        (word_at(tokens, 0) == "divide" and _action(tokens, values))  # its second half names the remainder
        or (room and (_sequence(tokens, values, room) or _qualified(tokens, values, room)))
        or _jump(tokens, values)
        or _assignment(tokens, values)
        or _action(tokens, values)
        or [_step(Kind.PROSE, Prose(words(tokens)))]
    )
    for step in steps:
        step.text = step.text or words(tokens)
    return steps


def nest_in_loops(loops: list[Loop], body: list[Step]) -> list[Step]:
    for loop in reversed(loops):
        if loop.test != ABSENT:
            body = [Step(Kind.IF, 0, 0, loop.test, body=body)]
        body = [Step(Kind.FOR, 0, 0, loop.items, loop.target, body)]
    return body


def _step(kind: Kind, value: Expr = ABSENT, target: Expr = ABSENT, label: str = "") -> Step:
    return Step(kind, 0, 0, value, target, label=label)


def _is_opening(tokens: Tokens) -> bool:
    rest = tokens[2:] if tokens[1].word == "," else tokens[1:]
    return word_at(rest, 0) in VERBS or (
        tokens[0].word in ("and", "then", "initially") and not is_variable(tokens)
    )


def _starts_statement(tokens: Tokens, values: Values) -> bool:
    while word_at(tokens, 0) in ("and", "then"):
        tokens = tokens[1:]
    if len(tokens) > 1 and tokens[0].word in VERBS and tokens[1].kind != "symbol":
        return True
    sign = find(tokens, ASSIGNMENTS | {"++", "--"})
    is_place = sign > 0 and find(tokens[:sign], (",",)) < 0 and _place(tokens[:sign], values) is not None
    return is_place or (len(tokens) == 1 and tokens[0].word in ("stop", "return", "break", "continue"))


def _sequence(tokens: Tokens, values: Values, room: int) -> list[Step]:
    """`i ← 0, j ← n` and "add x to S and go to step 2"."""
    for at, token in enumerate(tokens[:-1]):
        if _repeats_verb(tokens, at, values) and (second := _action([tokens[0], *tokens[at + 1 :]], values)):
            second[0].text = words(tokens[at + 1 :])
            return read_statement(tokens[:at], values, room - 1) + second
        if at and token.word in (",", "and", "then", ";") and _starts_statement(tokens[at + 1 :], values):
            head, rest = tokens[:at], tokens[at + 1 :]
            sign, next_sign = find(head, ASSIGNMENTS | {"++", "--"}), find(rest, ASSIGNMENTS)
            is_test = token.word == "and" and word_at(rest, next_sign) == "=" and rest[0].word not in VERBS
            if is_test and not (word_at(head, sign) == "=" and len(split(head, ("=", "==", "<", ">"))) == 2):
                continue
            if (sign > 0 or head[0].word in VERBS or head[-1].text == "()") and find(head, ("for", "if")) < 0:
                return read_statement(head, values, 0) + read_statement(rest, values, room - 1)
    return []


def _repeats_verb(tokens: Tokens, at: int, values: Values) -> bool:
    """ "Set i to 0 and j to n"."""
    link = find(tokens, ("to", "be"), at)
    if tokens[0].word not in ("set", "let") or tokens[at].word not in ("and", ",") or link <= at + 1:
        return False
    is_last = find(tokens, ("to", "be"), link + 1) < 0 and find(tokens[:at], ("to", "be")) > 0
    return is_last and values.maths(tokens[at + 1 : link]) is not None and tokens[at + 1].word not in VERBS


def _qualified(tokens: Tokens, values: Values, room: int) -> list[Step]:
    """A statement with its loop or its test after it: `d[v] ← ∞ for all v ∈ V`, `return x if x < 2`."""
    at = find(tokens, ("for", "forall", "foreach", "∀", "if", "unless", "until"), 1)
    if at < 0 <= (comma := find(tokens, (",",))) and word_at(tokens, comma + 2) == "in":
        at = comma  # `d[v] ← ∞, v ∈ V`
    if at < 0 or at + 1 == len(tokens) or find(tokens, ("else", "otherwise", "then"), at) > 0:
        return []
    head, rest = tokens[: at - (tokens[at - 1].word == ",")], tokens[at + 1 :]
    body = read_statement(head, values, 0) if head else []
    if not body or any(step.kind is Kind.PROSE or has_prose(step.value) for step in body):
        return []
    if tokens[at].word in ("if", "unless", "until"):
        test, kind = values.read(rest), Kind.REPEAT if tokens[at].word == "until" else Kind.IF
        return [Step(kind, 0, 0, test if tokens[at].word == "if" else negate(test), body=body)]
    loops = read_loops(rest, values)
    bound = {node for loop in loops for node in walk(loop.target) if isinstance(node, Variable)}
    is_used = any(node in bound for step in body for part in (step.target, step.value) for node in walk(part))
    overwrites = isinstance(body[0].target, Variable) and body[0].target not in walk(body[0].value)
    return (
        nest_in_loops(loops, body) if is_used and not overwrites and body[0].kind is not Kind.RETURN else []
    )


def _jump(tokens: Tokens, values: Values) -> list[Step]:
    first, rest = tokens[0].word, tokens[1:]
    if "terminates" in (token.word for token in tokens[:4]) and first == "the":
        return [_step(Kind.RETURN)]
    kind = JUMP_KINDS.get(first)
    is_call = word_at(rest, 0) == "()" and not rest[0].spaced and kind is not Kind.THROW and first != "exit"
    if kind is None or ((is_call or is_variable(tokens)) and first != "return"):
        return []
    step_at = find(rest, ("step", "line"))
    if (
        step_at >= 0
        and step_at + 1 < len(rest)
        and word_at(rest, step_at - 1) in ("to", "at", "with", "from", "")
    ):
        return [_step(Kind.GOTO, label=_label(rest[step_at + 1 :]))]
    if kind is Kind.GOTO:
        while word_at(rest, 0) in ("to", "back", "on"):
            rest = rest[1:]
        if find(rest, ("next",)) >= 0 and find(rest, ("step",)) < 0:
            return [_step(Kind.CONTINUE)]
        return [_step(Kind.GOTO, label=_label(rest))] if 0 < len(rest) <= 2 else []
    if first in ("return", "returns") or kind is Kind.THROW:
        is_report = kind is Kind.RETURN or not rest or rest[0].kind != "symbol" or rest[0].word == ":"
        return [_step(kind, values.fill(rest, "any") or ABSENT if rest else ABSENT)] if is_report else []
    names_loop = find(rest, _LOOP_WORDS) >= 0
    if first == "exit" and word_at(rest, 0) == "when":
        return [Step(Kind.IF, 0, 0, values.read(rest[1:]), body=[_step(Kind.BREAK)])]
    if kind is Kind.RETURN or first == "exit":
        is_plain = not rest or names_loop or rest[0].word in ("with", "the", "()", ",", ":")
        return [_step(Kind.BREAK if names_loop else Kind.RETURN)] if is_plain else []
    is_plain = names_loop or find(rest, ("next",)) >= 0 or (not rest and first != "skip")
    return [_step(kind)] if is_plain or (first in ("break", "continue") and len(rest) == 1) else []


def _label(tokens: Tokens) -> str:
    return (tokens[0].items[0] if tokens[0].items else tokens[0]).word


def _place(tokens: Tokens, values: Values) -> Expr | None:
    """What can be assigned to. `w(x, y)` there is an element of a table."""
    while (
        len(tokens) > 1
        and tokens[0].word in _DECLARATIONS
        and tokens[1].spaced
        and tokens[1].kind != "symbol"
    ):
        tokens = tokens[1:]
    if (typed := find(tokens, (":", "as"))) > 0:
        tokens = tokens[:typed]
    if len(tokens) == 1 and tokens[0].kind == "name":
        return Variable(tokens[0].text)
    place = values.thing(tokens) if tokens else None
    if place is None and 1 < len(tokens) <= 3 and all(token.kind == "name" for token in tokens):
        return Variable(
            "_".join(token.text for token in tokens) if tokens[0].text.islower() else tokens[-1].text
        )
    if isinstance(place, Call):
        place = element_of(Variable(place.name), place.arguments) if place.arguments else None
    return place if place and place.tag in _PLACES else None


def _assignment(tokens: Tokens, values: Values) -> list[Step]:
    if tokens[0].word in ("pop", "dequeue") and word_at(tokens, 2) == "←" and tokens[1].kind == "name":
        return []
    sign = find(tokens, ASSIGNMENTS - {"="})
    sign = sign if sign > 0 else find(tokens, ("=",))
    target = _place(tokens[:sign], values) if 0 < sign < len(tokens) - 1 else None
    if target is None:
        return []
    operator, rest = tokens[sign].word, tokens[sign + 1 :]
    if operator in UPDATES:
        operator = "xor" if operator == "^=" else operator[:-1]
        return [_assign(target, combine(operator, target, values.read(rest)))]
    *others, last = split(rest, (operator,))
    targets = [_place(other, values) for other in others]
    is_chain = all(token.written == tokens[sign].written for token in rest if token.word == operator)
    if others and last and is_chain and len(others) < _MOST_PARTS and all(targets):
        return [_assign(place, values.read(last)) for place in (target, *targets) if place]
    return [_assign(target, values.read(rest))]


def _assign(target: Expr, value: Expr) -> Step:
    """Adding one element to a set, or taking one out, is a call in code."""
    match target, value:
        case _, Call("union", [whole, List([item])]) | Binary("+", whole, List([item])) if whole == target:
            return _step(Kind.DO, Call("push", (target, item)))
        case _, Binary("-", whole, List([item])) if whole == target:
            return _step(Kind.DO, Call("remove", (target, item)))
        case Slice(), New() | Prose():
            while isinstance(target, Slice):
                target = target.base
    return _step(Kind.ASSIGN, value, Tuple(target.items) if isinstance(target, List) else target)


def _action(tokens: Tokens, values: Values) -> list[Step]:
    is_command = tokens[0].word in VERBS and len(tokens) > 2 and tokens[1].spaced
    value = None if is_command else values.maths(tokens)
    if not isinstance(value, Call | Method | Post | Assign):
        value = ACTIONS.read(tokens, values.fill) or _call(tokens, values)
    match value:
        case None:
            return []
        case Post(operator, target):
            return [_assign(target, Binary(operator, target, ONE))]
        case Assign(Binary("and", first, second), New() | Constant() | Number() as start):
            return [_assign(first, start), _assign(second, start)]
        case Assign(target, assigned):
            return [_assign(target, assigned)] if target.tag in _PLACES else []
    return [_step(Kind.DO, value)]


def _call(tokens: Tokens, values: Values) -> Expr | None:
    """ "call F(x)", "run Foo on G from s" and "recursively call F(x)"."""
    tokens = tokens[tokens[0].word == "recursively" :]
    if (
        word_at(tokens, 0) not in ("call", "run", "invoke", "apply", "execute", "perform", "do")
        or len(tokens) < 2
    ):
        return None
    rest = tokens[1 + (word_at(tokens, 1) in ("procedure", "function", "algorithm")) :]
    if word_at(rest, 1) == "()" and rest[0].kind == "name":
        return values.maths(rest[:2])
    is_name = (
        bool(rest) and rest[0].kind == "name" and (not rest[0].text.islower() or tokens[0].word == "call")
    )
    if not is_name or word_at(rest, 1) not in ("", "on", "with", "to", "from", "for"):
        return None
    parts = split(rest[2:], (",", "and", "from", "with", "to", "on"))
    arguments = tuple(values.fill(part, "any") or ABSENT for part in parts if part)
    return None if len(arguments) > 2 and all(map(is_prose, arguments)) else Call(rest[0].text, arguments)
