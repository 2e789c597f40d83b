"""What a rule needs in order to read the parts of its clause."""

from __future__ import annotations

from typing import Protocol

from beryllium_lsp.pseudocode.syntax.tokens import Tokens
from beryllium_lsp.steps.expressions import Expr


class Reader(Protocol):
    def read(self, tokens: Tokens) -> Expr: ...

    def thing(self, tokens: Tokens, may_be_bare: bool = False) -> Expr | None: ...
