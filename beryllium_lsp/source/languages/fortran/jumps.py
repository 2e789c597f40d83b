"""Reads the jumps of older Fortran as the loops and branches that they spell out. Any others stay jumps."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import takewhile

from beryllium_lsp.steps.expressions import TRUE, Unary
from beryllium_lsp.steps.procedures import LOOPS, MAX_BLOCK_DEPTH, Kind, Step, walk_steps

# Each rule looks through a block once for each label, and each use of one nests the block deeper.
_MAX_STEPS = 3000
_MAX_ADDED_DEPTH = 20


def structured(body: Sequence[Step]) -> list[Step]:
    steps = list(walk_steps(body))
    block = _without_unused_labels(body, _targets(body))
    if (
        _targets(body)
        and len(steps) < _MAX_STEPS
        and _depth(body) < MAX_BLOCK_DEPTH - 2 * _MAX_ADDED_DEPTH - 10
    ):
        block = _with_loops(block, 0)
        _with_exits(block)
        block = _without_unused_labels(block, _targets(block))
        block = _with_branches(block, _targets(block), 0)
    return _without_unused_labels(block, _targets(block))


def _depth(block: Sequence[Step]) -> int:
    return max((1 + max(_depth(step.body), _depth(step.tail)) for step in block), default=0)


def _targets(block: Sequence[Step]) -> Counter[str]:
    return Counter(step.label for step in walk_steps(block) if step.kind is Kind.GOTO)


def _without_unused_labels(block: Sequence[Step], targets: Counter[str]) -> list[Step]:
    for step in block:
        if step.body or step.tail:
            step.body, step.tail = (_without_unused_labels(part, targets) for part in (step.body, step.tail))
    return [step for step in block if step.kind is not Kind.LABEL or targets[step.label]]


def _outside_loops(block: Sequence[Step]) -> Iterator[Step]:
    """The steps whose `exit` or `cycle` would mean the loop around this block."""
    for step in block:
        yield step
        if step.kind not in LOOPS and step.kind is not Kind.SWITCH:
            yield from _outside_loops([*step.body, *step.tail])


def _jumps_to(label: str, block: Sequence[Step]) -> list[Step]:
    return [step for step in _outside_loops(block) if step.kind is Kind.GOTO and step.label == label]


def _with_loops(block: Sequence[Step], added: int) -> list[Step]:
    """A label and the last jump back to it enclose a loop."""
    steps = list(block)
    position = 0
    while position < len(steps):
        step = steps[position]
        position += 1
        if step.kind is not Kind.LABEL:
            step.body, step.tail = _with_loops(step.body, added), _with_loops(step.tail, added)
        elif added < _MAX_ADDED_DEPTH:
            ends = (n for n in reversed(range(position, len(steps))) if _jumps_to(step.label, [steps[n]]))
            inside = steps[position : next(ends, position - 1) + 1]
            if inside and not any(
                each.kind in (Kind.BREAK, Kind.CONTINUE) for each in _outside_loops(inside)
            ):
                loop = _loop(step, inside)
                loop.body = _with_loops(loop.body, added + 1)
                steps[position : position + len(inside)] = [loop]
                position += 1
    return steps


def _loop(label: Step, inside: list[Step]) -> Step:
    jumps, last = _jumps_to(label.label, inside), inside[-1]
    for jump in jumps:
        jump.kind, jump.label = Kind.CONTINUE, ""
    goes_back = last.kind is Kind.IF and not last.tail and bool(last.body) and last.body[-1] is jumps[-1]
    if goes_back and len(inside) == 1:
        last.kind, last.body = Kind.WHILE, last.body[:-1]
        return last
    if goes_back and len(last.body) == len(jumps) == 1:
        last.kind, last.body = Kind.REPEAT, inside[:-1]
        return last
    leave = Step(Kind.BREAK, last.end_line, last.end_line, text=last.text)
    body = inside[:-1] if last is jumps[-1] else [*inside, leave]
    return Step(Kind.WHILE, label.line, last.end_line, TRUE, body=body, text=label.text)


def _with_exits(block: Sequence[Step]) -> None:
    """A jump to the end of a loop's body is a continue, and one to just after the loop a break."""
    for position, step in enumerate(block):
        if step.kind in LOOPS:
            for kind, nearby in ((Kind.CONTINUE, step.body[::-1]), (Kind.BREAK, block[position + 1 :])):
                for label in takewhile(lambda each: each.kind is Kind.LABEL, nearby):
                    for jump in _jumps_to(label.label, step.body):
                        jump.kind, jump.label = kind, ""
        _with_exits(step.body)
        _with_exits(step.tail)


def _with_branches(block: Sequence[Step], targets: Counter[str], added: int) -> list[Step]:
    """`if (t) goto 1; a; goto 2; 1 b; 2` is `if not t: a, else: b`."""
    labels = {step.label: position for position, step in enumerate(block) if step.kind is Kind.LABEL}
    steps = []
    position = 0
    while position < len(block):
        step = block[position]
        steps.append(step)
        position += 1
        skips = step.kind is Kind.IF and not step.tail and [each.kind for each in step.body] == [Kind.GOTO]
        end = labels.get(step.body[0].label, 0) if skips and added < _MAX_ADDED_DEPTH else 0
        if end > position:
            label, last = step.body[0].label, block[end - 1]
            step.value, step.body = Unary("not", step.value), block[position:end]
            if last.kind is Kind.GOTO and targets[label] == 1 and labels.get(last.label, 0) > end:
                step.body, step.tail = step.body[:-1], block[end + 1 : labels[last.label]]
                end = labels[last.label]
            step.end_line, position = max(step.end_line, block[end - 1].end_line), end
        step.body, step.tail = (
            _with_branches(part, targets, added + bool(end)) for part in (step.body, step.tail)
        )
    return steps
