"""Statements that a language has a short way to write, spelt out before they are normalised."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from beryllium_lsp.steps.expressions import (
    Binary,
    Call,
    Comparison,
    Expr,
    Index,
    Keyword,
    Method,
    Tuple,
    Unary,
    bare,
)
from beryllium_lsp.steps.normalise.statements import POSITION, on_first_line
from beryllium_lsp.steps.procedures import Kind, Step

_ORDERINGS: dict[str, Comparison] = {"Less": "<", "Equal": "==", "Greater": ">"}


def spelt_out(step: Step) -> Sequence[Step]:
    """Steps that do the same on the same lines, still as written; none when the step is no idiom."""
    return idiom(step) if (idiom := _IDIOMS.get(step.kind)) else ()


def _counted(loop: Step) -> Sequence[Step]:
    """`enumerate` and `zip` count through their sequences."""
    items = bare(loop.value)
    if not isinstance(items, (Call, Method)) or not items.operands:
        return ()
    sequences = tuple(each for each in items.operands if type(each) is not Keyword) or items.operands
    elements: list[tuple[Expr, Expr]]
    match items.name, loop.target:
        case "enumerate", Tuple((position, name)):
            elements = [(name, sequences[0])]
        case "zip", Tuple(names) if len(names) == len(sequences):
            position, elements = POSITION, list(zip(names, sequences, strict=True))
        case _:
            return ()
    reads = [on_first_line(loop, Kind.ASSIGN, Index(held, position), name) for name, held in elements]
    positions = Call("range", (Call("length", sequences[:1]),))
    return [replace(loop, target=position, value=positions, body=[*reads, *loop.body])]


def _tested_insertion(branch: Step) -> Sequence[Step]:
    """`if seen.add(v)` asks whether v is new, and adds it."""
    match branch.value:
        case Method(seen, "add" | "Add" | "insert", (item,)) as call:
            body = [on_first_line(branch, Kind.DO, call), *branch.body]
            return [replace(branch, value=Unary("not", Binary("in", item, seen)), body=body)]
        case Unary("not", Method(seen, "add" | "Add" | "insert", (item,)) as call):
            return [replace(branch, value=Binary("in", item, seen)), on_first_line(branch, Kind.DO, call)]
    return ()


def _three_way(switch: Step) -> Sequence[Step]:
    """A match on the result of `a.cmp(b)` is a chain of tests."""
    *tested, last = switch.body
    match switch.value:
        case Method(a, _, (b,)) if 0 < len(tested) < len(_ORDERINGS):
            if any(case.value.label not in _ORDERINGS for case in tested):
                return ()
            chain = last.body
            for case in reversed(tested):
                test = Binary(_ORDERINGS[case.value.label], a, b)
                chain = [replace(case, kind=Kind.IF, value=test, tail=chain, end_line=last.end_line)]
            return chain
    return ()


_IDIOMS = {Kind.FOR: _counted, Kind.IF: _tested_insertion, Kind.SWITCH: _three_way}
