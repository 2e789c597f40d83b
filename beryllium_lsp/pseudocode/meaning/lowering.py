"""Lower a block of the tree to steps."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial, reduce
from itertools import pairwise

from beryllium_lsp.pseudocode.meaning.assignments import is_place
from beryllium_lsp.pseudocode.meaning.embedded import keep_formulas
from beryllium_lsp.pseudocode.meaning.iterates import drop_round_numbers
from beryllium_lsp.pseudocode.meaning.loops import read_loops
from beryllium_lsp.pseudocode.meaning.operators import COMPARISONS, is_prose, negate, within_depth
from beryllium_lsp.pseudocode.meaning.resolving import (
    resolve_additions,
    resolve_edge_loops,
    resolve_names,
    with_results_returned,
)
from beryllium_lsp.pseudocode.meaning.respelling import respelled
from beryllium_lsp.pseudocode.meaning.scripts import (
    resolve_definitions,
    resolve_subscripts,
    resolve_superscripts,
)
from beryllium_lsp.pseudocode.meaning.series import fold_recurrence
from beryllium_lsp.pseudocode.meaning.statements import nest_in_loops, read_statement
from beryllium_lsp.pseudocode.meaning.values import Values
from beryllium_lsp.pseudocode.syntax.keywords import IMPERATIVES
from beryllium_lsp.pseudocode.syntax.tokens import ASSIGNMENTS, find, split, word_at, words
from beryllium_lsp.pseudocode.syntax.tree import ASIDES, Node, Role, walk_nodes
from beryllium_lsp.steps.expressions import ABSENT, TRUE, Binary, Call, Expr, Method, Over, Prose, Tuple
from beryllium_lsp.steps.procedures import Kind, Step, walk_steps

_DOTS = ("...", "..", "…", "⋯", "⋮", "···")
_LEAD_INS = ("as", "by", "using", "with", "follows")
_FOREVER = ("true", "forever", "1")


def lower(block: Sequence[Node], parameters: Sequence[str] = ()) -> list[Step]:
    steps = _block(respelled(block, parameters))
    steps = _tidy(steps, _targets(steps))
    steps = with_results_returned(steps)
    keep_formulas(steps)
    resolve_superscripts(steps)
    resolve_definitions(steps, parameters)
    resolve_names(steps)
    resolve_additions(steps)
    resolve_edge_loops(steps)
    drop_round_numbers(steps)
    resolve_subscripts(steps, parameters)
    return steps


def jump_targets(block: Sequence[Node]) -> set[str]:
    """The labels and step numbers that some statement goes to."""
    numbered = any(node.number for node in walk_nodes(block))
    statements = [node for node in walk_nodes(block) if numbered and node.role is Role.STATEMENT]
    return _targets(_block(statements))


def _targets(steps: Sequence[Step]) -> set[str]:
    return {step.label for step in walk_steps(steps) if step.kind is Kind.GOTO}


def _tidy(steps: Sequence[Step], targets: set[str]) -> list[Step]:
    """Drop the labels that nothing jumps to: every numbered line has one."""
    kept = [step for step in steps if step.kind is not Kind.LABEL or step.label in targets]
    # "Throw an error and abort these steps" leaves once.
    kept[1:] = [step for above, step in pairwise(kept) if not _leaves_again(above, step)]
    for step, following in pairwise(kept):
        # Finding the least element and then removing it is one operation of a priority queue.
        match step.value, following.value:
            case Over("argmin", items=items), Call(name, [queue, item]) | Method(queue, name, [item]):
                if name.lower() in ("remove", "delete") and item == step.target and items in (ABSENT, queue):
                    step.value = Call("pop_min", (queue,))
    for step in kept:
        step.value, step.target = within_depth(step.value), within_depth(step.target)
        step.body, step.tail = _tidy(step.body, targets), _tidy(step.tail, targets)
    return kept


def _leaves_again(above: Step, step: Step) -> bool:
    return above.kind in (Kind.THROW, Kind.RETURN) and step.kind is Kind.RETURN and step.value == ABSENT


def _block(block: Sequence[Node]) -> list[Step]:
    steps: list[Step] = []
    chain: list[Step] = []  # the tests of the `if` that an `else` would continue
    previous: Node | None = None
    gaps: list[int] = []  # where a row of dots stands among the steps
    code = [node for node in block if node.role not in ASIDES]
    lead_ins = {above for above, node in pairwise(code) if _leads_into(above, node)}
    for node in block:
        if node.role in ASIDES or node.role is Role.HEADER or node in lead_ins:
            gaps += [len(steps)] * (node.comment.replace(" ", "") in _DOTS)
            continue
        if node.role in (Role.ELSE, Role.ELSEIF) and chain:
            branch = _clause(node)
            chain[-1].tail = [*_labels(node), *branch]
            for test in chain:
                test.end_line = node.end_line
            chain = [*chain, branch[0]] if node.role is Role.ELSEIF else []
        elif node.role is Role.UNTIL and previous and previous.role is Role.REPEAT:
            steps[-1] = _repeat(node, steps[-1].body)
        else:
            steps += _labels(node) + _clause(node)
            chain = [steps[-1]] if node.role in (Role.IF, Role.ELSEIF) else []
        previous = node
    for gap in reversed(gaps):
        above, below = steps[:gap], steps[gap:]
        taken = fold_recurrence(above, below)
        steps = above + below[taken:]
    return steps


def _leads_into(above: Node, node: Node) -> bool:
    """ "Compute the sum as follows:", and then its formula."""
    is_open = above.role is Role.STATEMENT and (
        above.tokens[-1].word in _LEAD_INS
        or words(above.tokens).lower() in ("let", "set", "compute", "update")
    )
    is_words = (
        (is_open or above.role is Role.GROUP) and not above.body and find(above.tokens, ASSIGNMENTS) < 0
    )
    return is_words and node.role is Role.STATEMENT and 0 < find(node.tokens, ASSIGNMENTS) < 5


def _labels(node: Node) -> list[Step]:
    names = [node.number, node.name if node.role is Role.LABEL else ""]
    return [Step(Kind.LABEL, node.line, node.line, label=name, text=name) for name in names if name]


def _test(node: Node) -> Expr:
    if not node.tokens or (node.role is Role.WHILE and words(node.tokens).lower() in _FOREVER):
        return TRUE
    match test := Values().read(node.tokens):
        case Tuple([*others, Binary(sign, last, bound)]) if sign in COMPARISONS and all(
            map(is_place, others)
        ):  # `a, b > 0`
            test = reduce(partial(Binary, "and"), [Binary(sign, each, bound) for each in (*others, last)])
    return negate(test) if node.keyword in ("until", "unless") else test


def _repeat(until: Node, body: Sequence[Step]) -> Step:
    return Step(Kind.REPEAT, until.line, until.end_line, _test(until), body=body, text=words(until.whole))


def _clause(node: Node) -> list[Step]:
    body = _block(node.body)
    step = Step(Kind.IF, node.line, node.end_line, body=body, text=words(node.whole))
    match node.role:
        case Role.IF | Role.ELSEIF:
            return [replace(step, value=_test(node))]
        case Role.WHILE | Role.REPEAT:
            return [replace(step, kind=Kind.WHILE, value=_test(node))]
        case Role.UNTIL:
            return [_repeat(node, [])]
        case Role.FOR:
            return _placed(_loop(node, body), node, node.end_line)
        case Role.SWITCH:
            cases = [inner for inner in body if inner.kind is Kind.CASE]
            is_switch = len(cases) == sum(inner.kind is not Kind.LABEL for inner in body)
            if is_switch and cases:
                return [replace(step, kind=Kind.SWITCH, value=_test(node), body=cases)]
            return _placed([Step(Kind.PROSE, 0, 0, Prose(step.text))], node, node.line) + body
        case Role.CASE:
            return [replace(step, kind=Kind.CASE, value=_test(node) if node.tokens else ABSENT)]
        case Role.STATEMENT | Role.GROUP if not body:
            return _placed(read_statement(node.tokens, Values()), node, node.end_line)
        case Role.GROUP:
            return _heading(node, body) + body
    return body


def _heading(node: Node, body: Sequence[Step]) -> list[Step]:
    """Words over a block are a step of their own only if they do something that the block does not."""
    steps = _placed(read_statement(node.tokens, Values()), node, node.whole[-1].line)
    assigned = {step.target for step in walk_steps(body)} - {ABSENT}
    acting = [step for step in steps if step.kind not in (Kind.PROSE, Kind.THROW)]  # "Error codes:"
    if node.tokens[0].word in IMPERATIVES and all(step.kind is Kind.PROSE for step in body):
        return steps
    return [step for step in acting if step.target not in assigned and not is_prose(step.value)]


def _loop(node: Node, body: list[Step]) -> list[Step]:
    values = Values()
    header = node.tokens[0].items if len(node.tokens) == 1 and node.tokens[0].text == "()" else node.tokens
    parts = split(header, (";",))
    if len(parts) != 3 and word_at(header, 1) in ("=", "←"):
        listed = split(header, (",",))  # `i ← 0, i < n, i++`
        is_tested = len(listed) == 3 and word_at(listed[1], 0) == header[0].word
        parts = listed if is_tested and word_at(listed[1], 1) in COMPARISONS else parts
    if len(parts) != 3:
        return nest_in_loops(read_loops(node.tokens, values), body)
    start, update = (
        _placed(read_statement(part, values), node, node.line) if part else [] for part in parts[::2]
    )
    return [
        *start,
        Step(Kind.WHILE, 0, 0, values.read(parts[1]) if parts[1] else TRUE, body=body, tail=update),
    ]


def _placed(steps: list[Step], node: Node, end_line: int) -> list[Step]:
    for step in steps:
        if not step.line:
            step.line, step.end_line = node.line, end_line
            step.text = step.text or words(node.whole)
            _placed([*step.body, *step.tail], node, end_line)
    return steps
