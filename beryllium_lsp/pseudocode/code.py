"""Queries that are real code."""

from __future__ import annotations

import re

from beryllium_lsp.pseudocode.text import Listing
from beryllium_lsp.source import read_snippet
from beryllium_lsp.steps.expressions import Assign
from beryllium_lsp.steps.procedures import Procedure, walk_steps

# Pseudo code that a grammar might accept with another meaning, or that no grammar accepts.
_PSEUDO = re.compile(
    r"←|\w <- [\w(]|^\s*(?:\d+[:.]?\s+)?"
    r"(?:(?i:for each|end ?(?:if|for|while)|repeat$|until |procedure |algorithm )"
    r"|(?i:for) .*\b(?i:(?:down)?to)\b|[$@].*[$@]$|(?i:if|while) .*\b(?i:then|do)$)",
    re.MULTILINE,
)
_CODE = re.compile(
    r"[;{]\s*$|^\s*(?:def|for|while|if|elif|else)\b.*:\s*$|^\s*(?:def|func|fn) \w+", re.MULTILINE
)
_BARE_HEADER = re.compile(r"\s*(?!(?:if|for|foreach|while|switch)\b)[\w-]+ ?\([^()]*\)\s*\{")
_ASIDES = re.compile(r'''//.*|#.*|/\*[\s\S]*?(?:\*/|\Z)|"""[\s\S]*?(?:"""|\Z)|"[^"\n]*"''')


def read_code(listing: Listing) -> list[Procedure]:
    """Empty unless the listing is code. A fence's language is a hint: some pick it for its colours."""
    rows = {line.position(0)[0]: line.chars for line in listing.written if line}
    text = "\n".join(rows.get(number, "") for number in range(min(rows, default=1), max(rows, default=0) + 1))
    bare = _ASIDES.sub("", text)
    if not rows or _PSEUDO.search(bare) or not (listing.language or _CODE.search(bare)):
        return []
    if not listing.language and _BARE_HEADER.match(bare):
        return []
    file = read_snippet(text, listing.language or None)
    if file is None:
        return []
    steps = [step for procedure in file.procedures for step in walk_steps(procedure.body)]
    tests_with_equals = not listing.language and any(
        isinstance(step.value, Assign) and step.body for step in steps
    )
    if tests_with_equals or 4 * len(file.diagnostics) > len(steps):
        return []
    shift = min(rows) - 1
    for step in steps:
        step.line, step.end_line = step.line + shift, step.end_line + shift
    for procedure in file.procedures:
        procedure.line, procedure.end_line = procedure.line + shift, procedure.end_line + shift
        procedure.comment_line += shift * bool(procedure.comment_line)
    return list(file.procedures)
