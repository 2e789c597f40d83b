"""What a language module declares: its grammar, and a handler for each kind of node."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Generic, TypeVar

from beryllium_lsp.steps.expressions import Expr

if TYPE_CHECKING:
    from tree_sitter import Language, Node

# The name of the function or class that `wrappers` put around loose code.
WRAPPER = "beryllium_snippet"
State = TypeVar("State")  # what handlers work on
_Handler = TypeVar("_Handler")


@dataclass(frozen=True)
class Dialect(Generic[State]):
    """Wherever kinds of node are named, one string lists them, separated by spaces."""

    name: str
    grammar: Callable[[], object]
    statements: Mapping[str, Callable[[State, Node], None]]  # any other kind is lowered as an expression
    expressions: Mapping[str, Callable[[State, Node], Expr]]
    blocks: str  # kinds that only list statements
    closures: str  # kinds that are functions used as values
    parameters: str  # kinds that declare a parameter
    block_values: str = ""  # kinds of statement that can also give a value
    words: Mapping[bytes, Expr] = field(default_factory=dict)  # spellings with a fixed meaning
    casts: frozenset[str] = frozenset()  # names that convert their one argument to a type
    transparent: frozenset[str] = frozenset()  # names that only pass on their one argument
    # What the language's own functions stand for, by name and number of arguments.
    library: Mapping[tuple[str, int], Callable[..., Expr]] = field(default_factory=dict)
    variadic: bytes = rb"\.\.\."  # a pattern that finds a variadic parameter in a parameter list
    line_comment: str = "//"
    comment_line: bytes = b""  # a pattern for the start of a line of comment, where there are other marks
    has_docstrings_above: bool = False
    ignores_case: bool = False
    has_tail_values: bool = False  # whether the expression that ends a block is its value
    callbacks_get_position: bool = False  # whether `forEach` passes an item and then its position
    has_scripts: bool = False  # whether statements may stand outside functions
    # What to put before and after loose statements, on the same lines, so that they parse.
    wrappers: tuple[tuple[str, str], ...] = (("", ""),)
    # Another dialect that suits this path and source better.
    refine: Callable[[str, bytes], Dialect[State] | None] | None = None
    # Respells the source for the parser alone. Every byte keeps its offset.
    prepare: Callable[[bytes], bytes] | None = None
    # Another dialect to try on a file with syntax errors. The reading with fewer of them is kept.
    fallback: Callable[[], Dialect[State]] | None = None
    # A pattern for a line that starts a function, after its indentation, with the group `name`.
    # Functions that a syntax error hid are found by it.
    heads: bytes = b""
    indents_functions: bool = True  # whether a function's body is, by custom, indented under its head
    # Runs after the tree was lowered, to add what the parser missed. There is no tree if it timed out.
    recover: Callable[[State, Node | None], None] | None = None

    @cached_property
    def language(self) -> Language:
        from tree_sitter import Language  # naming a language must not load the parser

        return Language(self.grammar())

    @cached_property
    def field_ids(self) -> dict[str | None, int]:
        return {self.language.field_name_for_id(n): n for n in range(1, self.language.field_count + 1)}

    @cached_property
    def statement_handlers(self) -> dict[int, Callable[[State, Node], None]]:
        return self._by_id(self.statements)

    @cached_property
    def expression_handlers(self) -> dict[int, Callable[[State, Node], Expr]]:
        return self._by_id(self.expressions)

    @cached_property
    def block_ids(self) -> frozenset[int]:
        return frozenset(self._by_id({self.blocks: True}))

    @cached_property
    def closure_ids(self) -> frozenset[int]:
        return frozenset(self._by_id({self.closures: True}))

    @cached_property
    def parameter_ids(self) -> frozenset[int]:
        return frozenset(self._by_id({self.parameters: True}))

    @cached_property
    def block_value_ids(self) -> frozenset[int]:
        return frozenset(self._by_id({self.block_values: True}))

    def _by_id(self, table: Mapping[str, _Handler]) -> dict[int, _Handler]:
        """Later entries win, so that a language can override the shared tables."""
        ids = {
            self.language.id_for_node_kind(kind, True): handler
            for kinds, handler in table.items()
            for kind in kinds.split()
        }
        return {number: handler for number, handler in ids.items() if number}
