"""The state of lowering one tree, and the dispatch of its nodes to handlers. This is the hot path."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Set
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import accumulate
from typing import TypeAlias

from tree_sitter import Node

from beryllium_lsp.source.dialect import Dialect
from beryllium_lsp.source.parsing import parse, without_comment_runs
from beryllium_lsp.steps.expressions import (
    ABSENT,
    MAX_EXPRESSION_DEPTH,
    ONE,
    Assign,
    Binary,
    Expr,
    Other,
    Post,
    Variable,
)
from beryllium_lsp.steps.procedures import MAX_BLOCK_DEPTH, Import, Kind, Procedure, Step

SYNTAX_ERROR = "syntax error"
TOO_DEEP = "expression nested too deeply"
MAX_TEXT = 200
# Longer lists of items or arguments are data, which says nothing about an algorithm.
MAX_ITEMS = 16
# Longer expressions seldom come twice.
_MEMO_BYTES = 60
# Statements wrap their expressions, as `a += b` does, and some add a block, as a case does.
_EXPRESSION_LIMIT = MAX_EXPRESSION_DEPTH - 4
_BLOCK_LIMIT = MAX_BLOCK_DEPTH - 4
_STRING = r"""("(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*')"""
_COMMENTS = {
    "//": re.compile(_STRING + r"|//[^\n]*|/\*.*?(?:\*/|$)", re.DOTALL),
    "#": re.compile(_STRING + r"|#[^\n]*"),
    "!": re.compile(_STRING + r"|![^\n]*"),
    "%": re.compile(r"(?<![\w)\]}.'])" + _STRING + r"|%[^\n]*"),  # a quote after an operand transposes it
}


@dataclass(slots=True)
class Collected:
    """What a file yields. Parts of it that are parsed on their own add to the same collection."""

    deadline: float
    procedures: list[Procedure] = field(default_factory=list)
    imports: list[Import] = field(default_factory=list)
    losses: set[tuple[int, str]] = field(default_factory=set)  # line and cause
    harmless: set[tuple[int, str]] = field(default_factory=set)  # those of them that cost no code


class Lowering:
    """Statement handlers add steps to `out`; expression handlers return an expression."""

    def __init__(
        self, dialect: Dialect[Lowering], source: bytes, found: Collected, first_line: int = 1
    ) -> None:
        self.dialect = dialect
        self.written = source
        self.source = self.parsed_source = source.lower() if dialect.ignores_case else source
        self.found = found
        self.out: list[Step] = []
        self.scope = ""
        self.in_procedure = False
        self.block_depth = 0
        self.expression_depth = 0
        self.words = dialect.words
        self.arrays: Set[str] = frozenset()  # the names after which parentheses index rather than call
        # By kind of node and then by text: `a=1` is one thing as a statement and another as an argument.
        self.memos: dict[int, dict[bytes, Expr]] = defaultdict(dict)
        self.parameter_lists: dict[str, tuple[list[str], int, bool]] = {}
        # Rises when lowering an expression does more than return it, which rules out remembering it.
        self.side_effects = 0
        self.first_line = first_line
        self.line_ends = list(accumulate([len(line) + 1 for line in source.split(b"\n")]))
        self._statements = dialect.statement_handlers
        self._expressions = dialect.expression_handlers
        self._fields = dialect.field_ids
        self._identifier = dialect.language.id_for_node_kind("identifier", True)
        self._blocks = dialect.block_ids
        self._comments = _COMMENTS[dialect.line_comment]
        self._comment_start = dialect.line_comment[0]

    def parse(self) -> Node | None:
        self.parsed_source = without_comment_runs(self.source, self.dialect.line_comment)
        if self.dialect.prepare:
            self.parsed_source = self.dialect.prepare(self.parsed_source)
        return parse(self.dialect.language, self.parsed_source, self.found.deadline)

    def fragment(self, source: bytes, offset: int) -> Lowering:
        """For code that is parsed on its own, and whose first line is that of an offset here."""
        inner = Lowering(self.dialect, source, self.found, self.line_at(offset))
        inner.scope, inner.in_procedure = self.scope, self.in_procedure
        inner.block_depth, inner.expression_depth = self.block_depth + 1, self.expression_depth
        return inner

    @contextmanager
    def naming(self, words: Mapping[bytes, Expr], arrays: Set[str] = frozenset()) -> Iterator[None]:
        """Give names a meaning that holds within one procedure."""
        outer = self.words, self.arrays, self.memos
        self.words, self.arrays, self.memos = {**self.words, **words}, self.arrays | arrays, defaultdict(dict)
        yield
        self.words, self.arrays, self.memos = outer

    def note_errors(self, root: Node) -> None:
        stack = [root] if root.has_error else []
        while stack:
            node = stack.pop()
            flawed = [child for child in node.children if child.has_error]
            # A semicolon that is missing after a macro costs nothing.
            if node.is_error or not (flawed or node.type == ";"):
                self.lose(node, SYNTAX_ERROR)
            stack += flawed

    def text(self, node: Node | None) -> str:
        if node is None:
            return ""
        start, end = node.byte_range
        return self.source[start:end].decode("utf-8", "replace")

    def line_at(self, offset: int) -> int:
        return bisect_right(self.line_ends, offset) + self.first_line

    def lose(self, node: Node, cause: str) -> None:
        self.side_effects += 1
        self.found.losses.add((self.line_at(node.start_byte), cause))

    def expression(self, node: Node | None) -> Expr:
        if node is None:
            return ABSENT
        start, end = node.byte_range
        kind = node.kind_id
        key = None
        if end - start <= _MEMO_BYTES:
            key, memo = self.source[start:end], self.memos[kind]
            if known := memo.get(key) or self.words.get(key):
                return known
            if kind == self._identifier and key:
                known = memo[key] = Variable(key.decode("utf-8", "replace"))
                return known
        depth = self.expression_depth
        if depth >= _EXPRESSION_LIMIT:
            self.lose(node, TOO_DEEP)
            return ABSENT
        self.expression_depth = depth + 1
        side_effects = self.side_effects
        value = self._expressions.get(kind, _unknown)(self, node)
        self.expression_depth = depth
        # Each level of an expression takes two nodes or more, so only large ones need measuring.
        if not depth and end - start > _EXPRESSION_LIMIT and node.descendant_count > 2 * _EXPRESSION_LIMIT:
            value = self._clipped(value, _EXPRESSION_LIMIT, node)
        if key and side_effects == self.side_effects:
            memo[key] = value
        return value

    def field(self, node: Node, name: str) -> Expr:
        return self.expression(node.child_by_field_id(self._fields.get(name, 0)))

    def operands(self, node: Node | None) -> tuple[Expr, ...]:
        """The named children of a node, as expressions."""
        if node is None:
            return ()
        values = []
        for position in range(min(node.named_child_count, MAX_ITEMS)):
            child = node.named_child(position)
            if not child.is_extra:
                values.append(self.expression(child))
        return tuple(values)

    def file(self, root: Node) -> None:
        self._statements.get(root.kind_id, Lowering.statements)(self, root)

    def statement(self, node: Node | None) -> None:
        if node is None:
            return
        kind = node.kind_id
        if handler := self._statements.get(kind):
            handler(self, node)
        elif kind in self._blocks or node.is_error:
            self.statements(node)
        else:
            self.effect(node, self.expression(node))

    def statements(self, node: Node) -> None:
        """Lower the children of a node into the current block."""
        if self.block_depth >= _BLOCK_LIMIT:
            self.lose(node, "blocks nested too deeply")
            return
        self.block_depth += 1
        handlers = self._statements
        for child in node.named_children:
            if handler := handlers.get(child.kind_id):
                handler(self, child)
            elif not node.is_error or child.named_child_count:  # stray tokens are no steps
                self.statement(child)
        self.block_depth -= 1

    def block(self, *nodes: Node | None) -> list[Step]:
        """Lower blocks or single statements into a block of their own."""
        outer = self.out
        steps = self.out = []
        for node in nodes:
            if node is None:
                continue
            if node.kind_id in self._blocks:
                self.statements(node)
            else:
                self.nested(node)
        self.out = outer
        return steps

    def nested(self, node: Node | None) -> None:
        """Lower a statement that stands directly in another into the current block."""
        if node is not None and self.block_depth >= _BLOCK_LIMIT:
            self.lose(node, "blocks nested too deeply")
            return
        self.block_depth += 1
        self.statement(node)
        self.block_depth -= 1

    def emit(
        self, kind: Kind, node: Node, value: Expr = ABSENT, target: Expr = ABSENT, body: Node | None = None
    ) -> Step:
        """Add a step that spans a node. Its text stops where `body` starts."""
        start, end = node.byte_range
        line = bisect_right(self.line_ends, start)
        end_line = line if end <= self.line_ends[line] else bisect_right(self.line_ends, end - 1, line)
        if body is not None:
            end = body.start_byte
        if end - start > 2 * MAX_TEXT:
            end = start + 2 * MAX_TEXT
        text = self.written[start:end].decode("utf-8", "ignore")
        if self._comment_start in text:
            text = self._comments.sub(r"\1", text)
        if "\n" in text:
            text = " ".join(text.split())
        first = self.first_line
        text = text.rstrip("; :{").removesuffix(" =>")[:MAX_TEXT]
        step = Step(kind, line + first, end_line + first, value, target, (), (), "", text)
        self.out.append(step)
        return step

    def effect(self, node: Node, value: Expr) -> None:
        """Add the step for an expression that stands as a statement."""
        if isinstance(value, Assign):
            assigned = value.value
            if isinstance(assigned, Assign):
                self.effect(node, assigned)
                assigned = assigned.target if assigned.value.operands else assigned.value
            self.emit(Kind.ASSIGN, node, assigned, value.target)
        elif isinstance(value, Post):
            self.emit(Kind.ASSIGN, node, Binary(value.operator, value.target, ONE), value.target)
        elif value is not ABSENT:
            self.emit(Kind.DO, node, value)

    def _clipped(self, value: Expr, levels: int, node: Node) -> Expr:
        if not value.operands:
            return value
        if levels == 1:
            self.lose(node, TOO_DEEP)
            return ABSENT
        return value.rebuilt([self._clipped(operand, levels - 1, node) for operand in value.operands])


ExpressionHandler: TypeAlias = Callable[[Lowering, Node], Expr]
StatementHandler: TypeAlias = Callable[[Lowering, Node], None]


def parts(node: Node) -> list[Node]:
    """The named children of a node, without comments."""
    return [child for child in node.named_children if not child.is_extra]


def first_part(node: Node | None) -> Node | None:
    if node is None or not node.named_child_count:
        return None
    first = node.named_child(0)
    return next(iter(parts(node)), None) if first.is_extra else first


def child_of(node: Node, *kinds: str) -> Node | None:
    """The first child of one of these kinds, for grammars that name few fields."""
    return next((child for child in node.named_children if child.type in kinds), None)


def _unknown(lo: Lowering, node: Node) -> Expr:
    operands = [operand for operand in lo.operands(node) if operand is not ABSENT]
    return Other(tuple(operands)) if operands else ABSENT
