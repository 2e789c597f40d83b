"""Subscripts, superscripts and arguments that are part of a name: `β_1`, `w^{old}`, `x^{k+1}`, `y(r, s)`."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence

from beryllium_lsp.pseudocode.meaning.operators import table_of
from beryllium_lsp.pseudocode.meaning.rounds import in_round, merge_rounds
from beryllium_lsp.pseudocode.meaning.words import is_greek, is_subscripted
from beryllium_lsp.steps.expressions import ZERO, Binary, Call, Expr, Index, Number, Variable, walk
from beryllium_lsp.steps.procedures import Kind, Step, walk_steps

_RATES = frozenset("eαβγρω")  # whose superscript is a power even if it counts the rounds
_COUNTERS = frozenset("ijklmntuv_")


def resolve_superscripts(block: Sequence[Step]) -> None:
    """A superscript that is assigned to is no power. It is a round, or else it tells two names apart."""
    steps = list(walk_steps(block))
    raised: dict[Expr, set[Expr]] = defaultdict(set)
    for node in (node for step in steps for node in _places(step.target)):
        match node:
            case Binary("**", base, script):
                raised[base].add(script)
    changed = {step.target for step in steps} | {Variable(name) for name in _COUNTERS}

    clocks = _clocks(steps, raised)

    def resolve(node: Expr) -> Expr:
        match node:
            case Binary("**", Variable() | Index() as base, script) if (
                base not in raised
                and _counter(script) in clocks
                and table_of(base)[0].label[:1] not in _RATES
            ):
                return in_round(base, script)
            case Binary("**", base, script) if base in raised:
                is_round = any(isinstance(part, Variable) for part in walk(script)) or script == Number("0")
                if isinstance(script, Variable) and script not in changed and isinstance(base, Variable):
                    return Variable(f"{base.name}_{script.label}")
                is_numbered = all(isinstance(each, Number) and each != ZERO for each in raised[base])
                if is_numbered and script in raised[base] and isinstance(base, Variable):  # `σ^2 ← …`
                    return Variable(f"{base.name}_{script.label}")
                if is_round or script in raised[base]:
                    return in_round(base, script)
        return node

    if raised or clocks:
        _rewrite(steps, resolve)
    merge_rounds(steps)


def _clocks(steps: Sequence[Step], raised: Mapping[Expr, set[Expr]]) -> set[Expr]:
    """The counters that number rounds in superscripts: on what is assigned to, or as in `s^{t+1}`."""
    clocks = {_counter(script) for scripts in raised.values() for script in scripts}
    for node in (node for step in steps for node in walk(step.value)):
        match node:
            case Binary("**", Variable() | Index() as base, Binary("+", Variable("t") as time)) if (
                not is_greek(table_of(base)[0].label[:1])
            ):
                clocks.add(time)
    return clocks & {Variable("t"), Variable("k")}


def _counter(script: Expr) -> Expr:
    return script.operands[0] if script.tag in ("+", "-") else script


def _places(target: Expr) -> Iterator[Expr]:
    yield target
    for part in target.operands if target.tag == "tuple" else target.operands[:1]:
        yield from _places(part)


def resolve_subscripts(block: Sequence[Step], parameters: Iterable[str]) -> None:
    """`β_1` and `x_r` are names where nothing could run through their subscripts."""
    steps = list(walk_steps(block))
    nodes = [node for step in steps for part in (step.target, step.value) for node in walk(part)]
    indexed: list[Index] = [
        node for node in nodes if isinstance(node, Index) and isinstance(node.base, Variable)
    ]
    bare = Counter(node for node in nodes if isinstance(node, Variable))
    bases, positions = Counter(n.base for n in indexed), Counter(n.position for n in indexed)
    text = " ".join(step.text for step in steps)
    assigned = {step.target for step in steps}
    counts = {part for node in nodes if node.tag in ("range", "+", "-", "<", "<=") for part in node.operands}
    counts |= {step.target for step in steps if step.kind is Kind.FOR}
    scripts: dict[Expr, set[Expr]] = defaultdict(set)
    for node in indexed:
        scripts[node.base].add(node.position)

    def is_label(node: Index) -> bool:
        base, script = node.base, node.position
        if not isinstance(base, Variable) or not is_subscripted(base.name, text):
            return False
        if isinstance(script, Variable) and script.name.isupper():
            return script not in counts
        if base.name.isupper() and base.name.isascii() and not is_greek(script.label):
            return False  # a capital is an array
        if isinstance(script, Number):
            is_start = scripts[base] == {ZERO} and base in assigned and node not in assigned  # `x ← x_0`
            is_alone = bare[base] == bases[base] and all(isinstance(s, Number) for s in scripts[base])
            return is_start or (
                is_alone and (node in assigned or len(scripts[base]) > 1 or is_greek(base.name))
            )
        is_counter = script.label in (tuple("ijktn_") if node in assigned else _COUNTERS)
        if not isinstance(script, Variable) or is_counter or script.name in parameters:
            return False
        return is_greek(script.name) or bare[script] == positions[script]

    names: dict[Expr, Expr] = {
        node: Variable(f"{node.base.label}_{node.position.label}") for node in indexed if is_label(node)
    }
    if names:
        _rewrite(steps, lambda node: names.get(node, node))


def resolve_definitions(block: Sequence[Step], parameters: Iterable[str]) -> None:
    """`y(r, s) = r + γ V(s)` defines y, and fills no table, if nothing gives r and s their values."""
    steps = list(walk_steps(block))
    bound = {node for step in steps if step.target.tag in ("var", "tuple") for node in walk(step.target)}
    bound |= set(map(Variable, parameters))
    for step in steps:
        function, arguments = table_of(step.target)
        is_called = f"{function.label}(" in step.text.replace(" (", "(")
        if step.kind is not Kind.ASSIGN or not arguments or not is_called or bound.issuperset(arguments):
            continue
        used = set(walk(step.value))
        is_recursive = any(node.label == function.label for node in used)
        is_only = sum(function in _places(other.target) for other in steps) == 1
        if is_only and not is_recursive and all(isinstance(a, Variable) and a in used for a in arguments):
            step.target = function
            _rename(steps, Call(function.label, tuple(arguments)), function)


def _rename(steps: Sequence[Step], old: Expr, new: Expr) -> None:
    _rewrite(steps, lambda node: new if node == old else node)


def _rewrite(steps: Sequence[Step], rule: Callable[[Expr], Expr]) -> None:
    def rewritten(node: Expr) -> Expr:
        return rule(node.rebuilt([rewritten(operand) for operand in node.operands]))

    for step in steps:
        step.value, step.target = rewritten(step.value), rewritten(step.target)
