"""How far the index is, in the words that hovers, lenses and progress reports share."""

from __future__ import annotations

from beryllium_lsp.steps.display import counted


def files_done(done: int, total: int) -> str:
    return f"{done:,} of {counted(total, 'file')} ({100 * done // total}%)" if total else "finding the files"


def indexing(done: int, total: int) -> str:
    return f"Still indexing: {files_done(done, total)}."
