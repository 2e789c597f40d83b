"""The passes from a listing's lines to its tree, in order.

Two of them try rules in turn, each from a table of its own: `wrapping` and `clauses`.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from beryllium_lsp.pseudocode.limits import PastLimit
from beryllium_lsp.pseudocode.syntax.branches import carry_otherwise, gather_tests
from beryllium_lsp.pseudocode.syntax.clauses import read_clauses
from beryllium_lsp.pseudocode.syntax.closers import mark_do_while, mark_ending_steps
from beryllium_lsp.pseudocode.syntax.guessing import restore_indentation
from beryllium_lsp.pseudocode.syntax.headers import mark_bare_headers
from beryllium_lsp.pseudocode.syntax.layout import bare_lines
from beryllium_lsp.pseudocode.syntax.leading_words import drop_leading_words
from beryllium_lsp.pseudocode.syntax.line import Line
from beryllium_lsp.pseudocode.syntax.nesting import nest
from beryllium_lsp.pseudocode.syntax.notes import gather_tables
from beryllium_lsp.pseudocode.syntax.numbered import nest_numbered_steps
from beryllium_lsp.pseudocode.syntax.tree import Node
from beryllium_lsp.pseudocode.syntax.typed_page import indent_paragraphs, unquote_code
from beryllium_lsp.pseudocode.syntax.wrapping import join_wrapped
from beryllium_lsp.pseudocode.text import Listing, Span
from beryllium_lsp.steps.procedures import Diagnostic

_LINE_PASSES: Sequence[Callable[[Sequence[Line]], list[Line]]] = (
    gather_tables,  # the rows under "Input:"
    join_wrapped,  # a statement or a sentence over several rows
    unquote_code,  # Set "n" to "n - 1"
    indent_paragraphs,  # a body that lines up with its item
    carry_otherwise,  # "...; otherwise," at the end of an item
    gather_tests,  # "If any of the following is true:"
)
_CLAUSE_PASSES: Sequence[Callable[[list[Node]], None]] = (
    drop_leading_words,  # a `do` under its `while`
    mark_bare_headers,  # `NAME(a, b)` alone on a line
    mark_ending_steps,  # "End session"
    nest_numbered_steps,  # "Repeat steps 4 to 6"
    mark_do_while,  # a `while` that ends a loop
)


@dataclass(frozen=True, slots=True)
class Parse:
    tree: Sequence[Node]
    clauses: Sequence[Node]  # as written, with the braces and closing words that the tree leaves out
    diagnostics: Sequence[Diagnostic]


def parse(listing: Listing) -> Parse:
    diagnostics = list(listing.diagnostics)
    try:
        lines = bare_lines(listing.lines, listing.line)
        for line_pass in _LINE_PASSES:
            lines = line_pass(lines)
        clauses = read_clauses(lines, diagnostics)
        for clause_pass in _CLAUSE_PASSES:
            clause_pass(clauses)
        restore_indentation(clauses, diagnostics)
        return Parse(nest(clauses, diagnostics), clauses, diagnostics)
    except PastLimit as refusal:
        return Parse((), (), [refusal.diagnostic])


def prune(block: Sequence[Node], span: Span) -> list[Node]:
    """What a selection holds. The body of a block whose header it leaves out moves up a level."""
    kept = []
    for node in block:
        body = prune(node.body, span)
        last = node.whole[-1].line if node.whole else node.line
        if node.line <= span[1] and last >= span[0]:
            kept.append(replace(node, body=body, end_line=min(node.end_line, max(span[1], last))))
        else:
            kept += body
    return kept
