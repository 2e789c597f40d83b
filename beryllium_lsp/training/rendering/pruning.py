"""Leaves out what pseudo code does not mention: errors, memory, logging, guards and some detail."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from beryllium_lsp.steps.expressions import ABSENT, Binary, Call, walk
from beryllium_lsp.steps.identifiers import split_name
from beryllium_lsp.steps.procedures import LOOPS, Kind, Step, walk_steps
from beryllium_lsp.training.rendering.style import Style

_PLUMBING = frozenset(
    "assert assertion check validate verify require ensure error err fail panic abort warn warning log "
    "logger debug trace print println printf fprintf xprintf free destroy dispose release close lock unlock "
    "reserve resize alloc malloc calloc realloc xalloc xfree".split()
)
_UNWRITTEN = frozenset({Kind.THROW, Kind.GOTO, Kind.CATCH})


def prune(body: Sequence[Step], style: Style) -> list[Step]:
    recurses = any(node.tag == "recurse" for step in walk_steps(body) for node in walk(step.value))
    kept = _block(body, style)
    first_loop = next((n for n, step in enumerate(kept) if _has_loop(step)), 0)
    if recurses:  # an early return is then the base case
        return kept
    opening = [step for step in kept[:first_loop] if not style.sometimes(1.2 if _is_guard(step) else 0.3)]
    return opening + kept[first_loop:]


def _block(block: Sequence[Step], style: Style) -> list[Step]:
    work = [kept for step in block for kept in _step(step, style)]
    return [step for step in work if not (_is_detail(step) and style.sometimes(0.12))] or work


def _step(step: Step, style: Style) -> list[Step]:
    if step.kind in _UNWRITTEN or _is_plumbing(step):
        return []
    if step.kind in (Kind.TRY, Kind.LABEL):
        return _block(step.body, style)
    if step.kind is Kind.SWITCH:
        return _block(_as_branches(step), style)
    if not step.body and not step.tail:
        return [] if step.kind is Kind.IF else [step]
    body, tail = _block(step.body, style), _block(step.tail, style)
    return [replace(step, body=body, tail=tail)] if body else tail


def _is_detail(step: Step) -> bool:
    return _is_guard(step) or (step.kind in (Kind.ASSIGN, Kind.DO) and step.value.tag != "recurse")


def _as_branches(switch: Step) -> list[Step]:
    chain: list[Step] = []
    # A long switch is a table, which pseudo code would not spell out.
    for case in reversed(switch.body[:6]):
        body = [step for step in case.body if step.kind is not Kind.BREAK]
        test = Binary("==", switch.value, case.value)
        chain = (
            body
            if case.value == ABSENT
            else [Step(Kind.IF, case.line, case.end_line, test, ABSENT, body, chain)]
        )
    return chain


def _is_plumbing(step: Step) -> bool:
    is_call = step.kind in (Kind.DO, Kind.ASSIGN, Kind.RETURN) and isinstance(step.value, Call)
    return is_call and not _PLUMBING.isdisjoint(split_name(step.value.label))


def _is_guard(step: Step) -> bool:
    return step.kind is Kind.IF and not step.tail and not _has_loop(step)


def _has_loop(step: Step) -> bool:
    return any(inner.kind in LOOPS for inner in walk_steps([step]))
