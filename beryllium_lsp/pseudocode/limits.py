"""How much is read. Every limit is far above any published algorithm."""

from __future__ import annotations

from beryllium_lsp.steps.procedures import Diagnostic

MAX_DOCUMENT_CHARACTERS = 2_000_000
MAX_NOTEBOOK_CHARACTERS = 10_000_000  # with its outputs, which are not read
MAX_READ_CHARACTERS = 300_000  # of all the listings in one document
MAX_LISTING_CHARACTERS = 60_000
MAX_LISTING_LINES = 2_000
MAX_CLAUSES = 2_500  # of one listing, closing words included
MAX_QUERY_STEPS = 1_000
MAX_LINE_CHARACTERS = 2_000
MAX_INCLUDE_DEPTH = 8  # files that include files
MAX_NESTING = 30  # of blocks, and of brackets
MAX_BRANCHES = 90  # blocks and else-ifs on the way to one step; below the depth that steps allow


class PastLimit(Exception):
    """Never leaves the package: it becomes the diagnostic of the listing that it refuses."""

    def __init__(self, what: str, limit: int, line: int) -> None:
        message = f"{what}: the limit is {limit:,}; select one algorithm"
        super().__init__(message)
        self.diagnostic = Diagnostic(message, line, 0, 1, "error")
