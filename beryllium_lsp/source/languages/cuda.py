"""CUDA: C++ in which a kernel runs once for each thread, which is the loop that pseudo code writes."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import replace

import tree_sitter_cuda
from tree_sitter import Node

from beryllium_lsp.source.languages.c import declarations, respelling
from beryllium_lsp.source.languages.cpp import DIALECT as CPP
from beryllium_lsp.source.lowering import expressions as ex
from beryllium_lsp.source.lowering.state import Lowering
from beryllium_lsp.source.parsing import blank
from beryllium_lsp.steps.expressions import ABSENT, ZERO, Assign, Binary, Call, Expr, Variable, bare, walk
from beryllium_lsp.steps.procedures import Kind, Step

_THREAD = frozenset({Variable("threadIdx"), Variable("blockIdx")})
# They say where a function runs, and the grammar takes them in few of the places where they may stand.
_SPECIFIER = re.compile(
    rb"__(?:host|device|global|forceinline|noinline|shared|constant|managed|restrict)__"
    rb"|(?:(?<=\[[=&]\])|(?<=\[\])) ?[A-Z_]{4,}(?= ?\()"  # a macro for them, on a lambda
    rb"|__launch_bounds__\s*\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*+\)"
)


def _function(lo: Lowering, node: Node) -> None:
    count = len(lo.found.procedures)
    declarations.function(lo, node)
    if len(lo.found.procedures) > count and lo.source.find(b"Idx", *node.byte_range) >= 0:
        kernel = lo.found.procedures[-1]
        kernel.body = _threads_as_loop(kernel.body)


def _threads_as_loop(block: Sequence[Step]) -> Sequence[Step]:
    """`i = threadIdx.x ...; if (i < n) work` is `for i in 0..n-1: work`, as is `if (i >= n) return; work`."""
    threads: dict[Expr, Step] = {}
    for position, step in enumerate(block):
        if step.kind is Kind.ASSIGN and not _THREAD.isdisjoint(walk(step.value)):
            threads[step.target] = step
        elif step.kind is Kind.IF and not step.tail:
            leaves = [each.kind for each in step.body] == [Kind.RETURN]
            bounds = _bounds(step.value, leaves)[:3]
            body, rest = (block[position + 1 :], []) if leaves else (step.body, block[position + 1 :])
            if bounds and body and all(counter in threads for counter, _ in bounds):
                for counter, end in reversed(bounds):
                    loop = replace(step, kind=Kind.FOR, target=counter, value=ex.up_to(ZERO, end), body=body)
                    loop.end_line = max(step.end_line, body[-1].end_line)
                    body = [loop]
                counted = [threads[counter] for counter, _ in bounds]
                return [*(each for each in block[:position] if each not in counted), *body, *rest]
    return block


def _bounds(test: Expr, is_negated: bool) -> list[tuple[Expr, Expr]]:
    """Each counter and its end, where the test is nothing but `i < n and j < m`."""
    match test:
        case Binary(operator, left, right) if operator == ("or" if is_negated else "and"):
            first, second = _bounds(left, is_negated), _bounds(right, is_negated)
            return first + second if first and second else []
        case Binary(operator, counter, end) if operator == (">=" if is_negated else "<"):
            return [(bare(counter), end)]
    return []


def _atomic(combine: Callable[[Expr, Expr], Expr]) -> Callable[[Expr, Expr], Expr]:
    def update(place: Expr, value: Expr) -> Expr:
        match place:
            case Binary("+", array, offset):
                place = ex.indexed(array, [offset])
        is_small = not any(isinstance(part, Assign) for part in walk(place))
        return Assign(place, combine(place, value)) if is_small else Call("atomic", (place, value))

    return update


DIALECT = replace(
    CPP,
    name="cuda",
    grammar=tree_sitter_cuda.language,
    statements={**CPP.statements, "function_definition": _function},
    library={
        ("atomicAdd", 2): _atomic(ex.operating("+")),
        ("atomicSub", 2): _atomic(ex.operating("-")),
        ("atomicMin", 2): _atomic(ex.calling("min")),
        ("atomicMax", 2): _atomic(ex.calling("max")),
        **{(wait, 0): lambda: ABSENT for wait in ("__syncthreads", "__syncwarp", "__threadfence")},
    },
    transparent=CPP.transparent | {"__ldg"},
    prepare=lambda source: respelling.respell_cpp(_SPECIFIER.sub(lambda match: blank(match[0]), source)),
)
