"""Simple statements. `_RULES` is the order in which the readings are tried."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from beryllium_lsp.pseudocode.meaning.assignments import (
    PLACES,
    as_place,
    assign,
    leading_formula,
    place,
    read_assignment,
    read_glossed_assignment,
)
from beryllium_lsp.pseudocode.meaning.calls import command_call
from beryllium_lsp.pseudocode.meaning.jumps import JUMP_KINDS, read_jump
from beryllium_lsp.pseudocode.meaning.loops import Loop, read_loops
from beryllium_lsp.pseudocode.meaning.operators import has_prose, negate
from beryllium_lsp.pseudocode.meaning.phrases import ACTIONS
from beryllium_lsp.pseudocode.meaning.values import Values
from beryllium_lsp.pseudocode.meaning.words import LINKS, is_letter, is_plain_word, without_asides
from beryllium_lsp.pseudocode.syntax.boundaries import trim
from beryllium_lsp.pseudocode.syntax.keywords import IMPERATIVES, VERBS, is_variable
from beryllium_lsp.pseudocode.syntax.tokens import ASSIGNMENTS, Tokens, find, flatten, split, word_at, words
from beryllium_lsp.pseudocode.vocabulary import vocabulary
from beryllium_lsp.steps.expressions import (
    ABSENT,
    ONE,
    Assign,
    Binary,
    Call,
    Constant,
    Index,
    Method,
    New,
    Number,
    Post,
    Prose,
    Range,
    Tuple,
    Variable,
    walk,
)
from beryllium_lsp.steps.procedures import Kind, Step

_OPENINGS = vocabulary("and then now next first finally also we initially simultaneously again where")
_SIGNS = ASSIGNMENTS | {"++", "--", "~"}
# The word that ends the list of what each verb applies to.
_SHARED_VERBS = {"let": "be", "set": "to", "initialize": "to", "initialise": "to"}
_SHARED_VERBS |= dict.fromkeys(("increase", "decrease", "increment", "decrement"), "by")
_PUTTING = {"add": "to", "append": "to", "insert": "into", "push": "onto"}
_SHARED_VERBS |= _PUTTING
_ASKING = vocabulary("check checking determine test testing see as even only")  # before an "if"
_MOST_PARTS = 12
_LONGEST_PART = 150  # tokens


def read_statement(tokens: Tokens, values: Values) -> list[Step]:
    """The steps of one statement, with no lines yet."""
    text = words(tokens)
    while len(tokens) > 1 and tokens[0].word in _OPENINGS and _is_opening(tokens):
        tokens = tokens[2 if tokens[1].word == "," and len(tokens) > 2 else 1 :]
    values.parts += 1
    plain = without_asides(tokens)
    rules = _RULES if values.parts < 2 * _MOST_PARTS else _SIMPLE_RULES
    steps = next((steps for rule in rules if (steps := rule(plain, values))), None)
    steps = steps or [Step(Kind.PROSE, 0, 0, Prose(words(tokens)))]
    for step in steps:
        step.text = step.text or text
    return steps


def nest_in_loops(loops: list[Loop], body: list[Step]) -> list[Step]:
    for loop in reversed(loops):
        if loop.test != ABSENT:
            body = [Step(Kind.IF, 0, 0, loop.test, body=body)]
        body = [Step(Kind.FOR, 0, 0, loop.items, loop.target, body)]
    return body


def _is_opening(tokens: Tokens) -> bool:
    rest = tokens[2:] if tokens[1].word == "," else tokens[1:]
    is_adverb = tokens[0].word in ("and", "then", "initially", "finally") and not is_variable(tokens)
    is_definition = tokens[0].word == "where" and 0 < find(rest, ASSIGNMENTS) < 6
    return word_at(rest, 0) in IMPERATIVES or is_adverb or is_definition


def _division(tokens: Tokens, values: Values) -> list[Step]:
    """ "Divide m by n, and let r be the remainder" is one step."""
    return _action(tokens, values) if tokens[0].word == "divide" else []


def _definitions(tokens: Tokens, values: Values) -> list[Step]:
    """`y ← f(z), where z = 2x` and `y ← f(z), z ~ D` compute z first."""
    at = find(tokens, ("where",), 2)
    if at < 0 < (drawn := find(tokens, ("~",), 4)) and find(tokens[:drawn], ASSIGNMENTS) > 0:
        at = max((n for n in range(drawn) if tokens[n].word == ","), default=-1)
    if at < 0 or not _starts_statement(tokens[at + 1 :], values) or word_at(tokens, at + 1) in IMPERATIVES:
        return []
    used = {token.text for token in flatten(tokens[:at])}
    head = trim(tokens[:at])
    if not head or tokens[at + 1].text not in used:
        return []
    main = read_statement(head, values)
    return [] if has_prose(main[-1].value) else read_statement(tokens[at + 1 :], values) + main


def _sequence(tokens: Tokens, values: Values) -> list[Step]:
    """`i ← 0, j ← n`, "add x to S and go to step 2", "set i to 0 and j to n"."""
    test, quantifier = find(tokens, ("if",)), _quantifier(tokens)
    for at, token in enumerate(tokens[: min(len(tokens) - 1, _LONGEST_PART)]):
        if not at or token.word not in (",", "and", "then", ";"):
            continue
        head, rest = tokens[:at], tokens[at + 1 :]
        if token.word == "and" and rest[0].word == "abort" and read_jump(rest, values):
            return read_statement(head, values) + read_statement(rest, values)
        if 0 <= test < at or (0 < quantifier < at and rest[0].word not in IMPERATIVES | {"and"}):
            break
        is_listed = (
            find(head, _SIGNS) < 0 and len(head) == 2 and word_at(rest, 1) in _SIGNS
        )  # "draw u, v ~ D"
        is_elided = ".." in (head[-1].word, rest[0].word) and find(head, _SIGNS) < 0
        shares_object = len(head) == 1 and token.word == "and" and head[0].word not in JUMP_KINDS
        if shares_object or (token.word == "," and (is_listed or is_elided)):
            continue
        if repeated := _with_verb_of(head, rest, values):
            later = read_statement(repeated, values)
            later[0].text = (
                words(rest) if len(later) == 1 else later[0].text.rpartition(words(head))[2].strip(" ,")
            )
            return read_statement(head, values) + later
        if not _starts_statement(rest, values):
            continue
        sign, next_sign = find(head, _SIGNS), find(rest, ASSIGNMENTS)
        is_test = token.word == "and" and word_at(rest, next_sign) == "=" and rest[0].word not in IMPERATIVES
        is_equation = word_at(head, sign) == "=" and len(split(head, ("=", "==", "<", ">"))) == 2
        if is_test and not is_equation:
            continue
        leaves = rest[rest[0].word in ("and", "then") and len(rest) > 1].word in JUMP_KINDS
        is_command = head[0].word in IMPERATIVES or (rest[0].word in _SHARED_VERBS and is_plain_word(head[0]))
        if sign > 0 or is_command or head[-1].text == "()" or leaves or _is_passive(head):
            return read_statement(head, values) + read_statement(rest, values)
    return []


def _run_together(tokens: Tokens, values: Values) -> list[Step]:
    """`i ← 0  j ← n`, with only space between them."""
    first = find(tokens, ("←",))
    start = find(tokens, ("←",), first + 1) - 1
    while start > first and not tokens[start].spaced:
        start -= 1
    if first < 1 or start <= first + 1 or values.maths(tokens[first + 1 : start]) is None:
        return []
    return read_statement(tokens[:start], values) + read_statement(tokens[start:], values)


def _starts_statement(tokens: Tokens, values: Values) -> bool:
    while word_at(tokens, 0) in ("and", "then"):
        tokens = tokens[1:]
    if len(tokens) > 1 and tokens[0].word in IMPERATIVES and tokens[1].kind != "symbol":
        is_noun = tokens[0].declared or tokens[1].word in LINKS or tokens[1].text == "()"
        return tokens[0].word in VERBS or tokens[0].word in JUMP_KINDS or not is_noun
    if _is_passive(tokens):
        return True
    sign = find(tokens, _SIGNS)
    is_place = sign > 0 and find(tokens[:sign], (",",)) < 0 and place(tokens[:sign], values) is not None
    return is_place or (
        len(tokens) == 1 and tokens[0].word in ("stop", "return", "break", "continue", "repeat")
    )


def _is_passive(tokens: Tokens) -> bool:
    verb = find(tokens[:6], ("is",), 1)
    is_done = word_at(tokens, verb + 1) in ("initialized", "initialised") or (
        word_at(tokens, verb + 1) == "set" and word_at(tokens, verb + 2) == "to"
    )
    return verb > 0 and is_done


def _with_verb_of(head: Tokens, rest: Tokens, values: Values) -> Tokens:
    """The "j to n" of "set i to 0 and j to n", with its verb."""
    link = _SHARED_VERBS.get(head[0].word, "")
    rest = rest[word_at(rest, 0) == "and" :]
    end = find(rest, (link,), 1)
    if end < 0 or find(head[:-1], (link,)) < 0 or (rest[0].word in IMPERATIVES and not rest[0].declared):
        return ()
    target = values.thing(rest[:end], may_be_bare=True)
    return [head[0], *rest] if target and target.tag in PLACES - {"tuple"} else ()


def _distributed(tokens: Tokens, values: Values) -> list[Step]:
    """ "Let a and b be 0", "increase i and j by 1", "set a and b to x and y, respectively"."""
    if tokens[0].word not in _SHARED_VERBS:
        return []
    end = find(tokens, (_SHARED_VERBS[tokens[0].word],), 1)
    end = len(tokens) if end < 0 else end
    listed = tokens[1 + (word_at(tokens, 1) == "both") : end]
    targets = [part for part in split(listed, (",", "and")) if part]
    is_paired = tokens[-1].word == "respectively"
    if not 1 < len(targets) < _MOST_PARTS or (find(listed, ("and",)) < 0 and not is_paired):
        return []
    given = [part for part in split(tokens[end + 1 : -1], (",", "and")) if part] if is_paired else []
    is_constant = isinstance(values.read(tokens[end + 1 :]), Number | Constant | New)
    targets, given = _with_owner(targets), _with_owner(given)
    if tokens[0].word in _PUTTING and not all(map(values.maths, targets)):
        return []
    if len(given) != len(targets):
        is_shared = _SHARED_VERBS[tokens[0].word] == "by" or tokens[0].word in _PUTTING
        if not (is_shared or is_constant or tokens[1].word == "both"):
            return []
        given = [tokens[end + 1 :]] * len(targets)
    steps = [
        _action([tokens[0], *target, *tokens[end : end + 1], *value], values)
        for target, value in zip(targets, given, strict=True)
    ]
    return [step for part in steps for step in part] if all(steps) else []


def _with_owner(parts: list[Tokens]) -> list[Tokens]:
    """In "x's width and height", the height is x's too."""
    owner = parts[0][:-1] if parts and word_at(parts[0], len(parts[0]) - 2) == "'s" else ()
    return [[*owner, *part] if len(part) == 1 and not part[0].declared else part for part in parts]


def _tested(tokens: Tokens, values: Values) -> list[Step]:
    """A statement with its test after it: `return x if x < 2`, "go left if x < y; otherwise go right"."""
    at = find(tokens[:-1], ("if", "unless", "until"), 1)
    otherwise = find(tokens, ("else", "otherwise", "then"), max(at, 0))
    if at < 0 or tokens[at - 1].word in _ASKING:
        return []
    if otherwise > 0 and (
        tokens[otherwise].word == "then" or word_at(tokens, otherwise + 1) not in IMPERATIVES
    ):
        return []
    head, rest = trim(tokens[:at]), trim(tokens[at + 1 : otherwise if otherwise > 0 else None])
    if not head or find(rest, ("if",)) > 0:
        return []
    body = read_statement(head, values)
    tail = read_statement(tokens[otherwise + 1 :], values) if otherwise > 0 else []
    repeats = tokens[at].word == "until" and not has_prose(values.read(rest)) and len(rest) > 2
    if not tail and not repeats and any(has_prose(step.value) for step in body):
        return []
    test, kind = values.read(rest), Kind.REPEAT if tokens[at].word == "until" else Kind.IF
    return [Step(kind, 0, 0, test if tokens[at].word == "if" else negate(test), body=body, tail=tail)]


def _by_chance(tokens: Tokens, values: Values) -> list[Step]:
    """ "Accept y with probability p"."""
    at = find(tokens[:-1], ("probability",), 2) - 1
    if word_at(tokens, at) != "with" or find(tokens, ("else", "otherwise"), at) > 0:
        return []
    if word_at(tokens, at - 1).endswith("ed"):
        return []  # "the points, each sampled with probability p"
    test = values.read(tokens[at:])
    return [] if has_prose(test) else [Step(Kind.IF, 0, 0, test, body=read_statement(tokens[:at], values))]


def _quantified(tokens: Tokens, values: Values) -> list[Step]:
    """A statement with its loop after it: `d[v] ← ∞ for all v ∈ V`, `d[v] ← ∞, v ∈ V`."""
    at = _quantifier(tokens)
    if at < 0 <= (comma := find(tokens, (",",))):
        is_counted = word_at(tokens, comma + 2) == "=" and find(tokens, ("..",), comma) > 0
        is_bounded = {word_at(tokens, comma + 2), word_at(tokens, comma + 4)} <= {"<", "<="}
        at = comma if is_counted or is_bounded or word_at(tokens, comma + 2) == "in" else -1
    head, rest = trim(tokens[: max(at, 0)]), tokens[at + 1 :]
    if not head or not rest or find(head, ("if", "unless")) > 0:
        return []
    body, loops = read_statement(head, values), read_loops(rest, values)
    is_counted = all(isinstance(loop.items, Range) for loop in loops)
    if any(step.kind is Kind.RETURN or (has_prose(step.value) and not is_counted) for step in body):
        return []
    bound = {node.name for loop in loops for node in walk(loop.target) if isinstance(node, Variable)}
    used = {node.label for step in body for part in (step.target, step.value) for node in walk(part)}
    # The i of `x^{(i)}`, or of prose, is in no step.
    is_numbered = is_counted and any(token.text in bound for token in flatten(head))
    overwrites = isinstance(body[0].target, Variable) and body[0].target not in walk(body[0].value)
    return nest_in_loops(loops, body) if is_numbered or (bound & used and not overwrites) else []


def _quantifier(tokens: Tokens) -> int:
    """Where "for all v" or "for i = 1, 2" starts; any other "for" is only English."""
    for at in range(1, len(tokens) - 1):
        binds = find(tokens[at + 1 : at + 6], ("all", "each", "every", "=", "←", "in", "<", "<=")) >= 0
        is_described = find(tokens[at + 1 : at + 6], (":", "the")) in (0, 1, 2, 3)
        is_bound = binds and (not is_described or is_letter(word_at(tokens, at + 2)))
        if tokens[at].word in ("forall", "foreach", "∀") or (tokens[at].word == "for" and is_bound):
            return at
    return -1


def _solution(tokens: Tokens, values: Values) -> list[Step]:
    """ "Solve A x = b for x" is a library's `x = solve(A, b)`."""
    verb, sign = find(tokens, ("solve", "solving", "solution")), find(tokens, ("=",), 3)
    if not 0 <= verb < sign - 2:
        return []
    sides = (values.maths(tokens[at:sign]) for at in range(verb + 1, sign) if not is_plain_word(tokens[at]))
    end = find(tokens, ("for", "using", "by", "with", "via", "to", ","), sign)
    right = values.maths(tokens[sign + 1 : end if end > 0 else None])
    match next(filter(None, sides), None):
        case Binary("*", matrix, Variable() | Index() as unknown) if right:
            target = place(tokens[: max(0, find(tokens[:verb], ASSIGNMENTS))], values)
            return [assign(target or unknown, Call("solve", (matrix, right)))]
    return []


def _arrow(tokens: Tokens, values: Values) -> list[Step]:
    """An arrow assigns whatever words stand before it."""
    if (sign := find(tokens, ("←",))) < 1:
        return []
    product = values.maths(tokens[:sign])
    if (
        product
        and product.tag == "*"
        and all(token.kind != "symbol" or token.word == "^" for token in tokens[:sign])
    ):
        factors = tuple(node for node in walk(product) if isinstance(node, Variable))  # `U Σ Vᵀ ← svd(A)`
        return [assign(Tuple(factors), values.read(tokens[sign + 1 :]))]
    return read_glossed_assignment(tokens, values)


def _action(tokens: Tokens, values: Values) -> list[Step]:
    """A call, `i++`, or a phrase such as "add x to S"."""
    is_command = tokens[0].word in VERBS and len(tokens) > 2 and tokens[1].spaced
    value = None if is_command else values.maths(tokens)
    if not isinstance(value, Call | Method | Post | Assign):
        value = ACTIONS.read(tokens, values.fill) or command_call(tokens, values.loosely)
    if value is None and word_at(tokens, 1) == "()" and not tokens[1].spaced:
        value = leading_formula(tokens, values)
    match value:
        case None:
            return []
        case Call("returned", [result]):
            return [Step(Kind.RETURN, 0, 0, result)]
        case Post(operator, target):
            return [assign(target, Binary(operator, target, ONE))]
        case Assign(Binary("and", first, second), New() | Constant() | Number() as start):
            return [assign(first, start), assign(second, start)]
        case Assign(target, assigned):
            is_table = isinstance(target, Call) and is_letter(target.name)
            spot = as_place(target) if is_table else target
            return [assign(spot, assigned)] if spot and spot.tag in PLACES else []
    return [Step(Kind.DO, 0, 0, value)]


_Rule = Callable[[Tokens, Values], list[Step]]
_SIMPLE_RULES: Sequence[_Rule] = (read_jump, read_assignment, _arrow, _action, read_glossed_assignment)
# The first rule that gives steps decides. What none of them reads is prose.
_RULES: Sequence[_Rule] = (
    _division,
    _solution,
    _run_together,
    _definitions,
    _quantified,
    _sequence,
    _distributed,
    _tested,
    _by_chance,
    *_SIMPLE_RULES,
)
