"""How a file is read, as text. Every input under `snapshots/` has that text beside it, in `NAME.snap`.

After a change that is meant, run `python -m tests.pseudocode.snapshot` and review the difference.
"""

from pathlib import Path

from beryllium_lsp.pseudocode import read_document
from beryllium_lsp.steps.procedures import outline
from beryllium_lsp.steps.text import decode

ROOT = Path(__file__).with_name("snapshots")
INPUTS = sorted(path for path in ROOT.rglob("*") if path.is_file() and path.suffix != ".snap")


def expected_file(path):
    return path.with_name(path.name + ".snap")


def reading(path):
    document = read_document(decode(path.read_bytes()), path.name)
    rows = [f"error: {document.error}"] * bool(document.error)
    for query in document.queries:
        rows.append(f"query {query.title!r}, lines {query.line}-{query.end_line}")
        context = {"label": query.label, "heading": query.heading, "unread": query.unread_lines}
        rows += [f"{name}: {value}" for name, value in context.items() if value]
        rows += [f"note: {note}" for note in query.notes.splitlines()]
        for procedure in query.procedures:
            rows.append(f"{procedure.name}({', '.join(procedure.parameters)})")
            rows += outline(procedure.body, "  ")
        rows.append("")
    rows += [f"line {each.line}: {each.severity}: {each.message}" for each in document.diagnostics]
    return "\n".join(rows).strip() + "\n"


if __name__ == "__main__":
    for source in INPUTS:
        expected_file(source).write_text(reading(source), "utf-8")
