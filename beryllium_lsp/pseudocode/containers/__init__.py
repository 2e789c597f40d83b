"""Take a document's markup off and keep every position. Each container gives an `Outline`."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence

from beryllium_lsp.pseudocode.containers.html import read_html
from beryllium_lsp.pseudocode.containers.latex import read_latex
from beryllium_lsp.pseudocode.containers.latex.scanning import Project
from beryllium_lsp.pseudocode.containers.markdown import read_markdown
from beryllium_lsp.pseudocode.containers.mediawiki import read_mediawiki
from beryllium_lsp.pseudocode.containers.outline import Outline
from beryllium_lsp.pseudocode.containers.plain import read_plain
from beryllium_lsp.pseudocode.containers.restructured import read_restructured
from beryllium_lsp.pseudocode.containers.typst import read_typst
from beryllium_lsp.pseudocode.text import Span, Text

_SUFFIXES = {
    "markdown": "md markdown mdx qmd rmd myst mkd ipynb adoc org",
    "html": "html htm xhtml bs emu xml",
    "latex": "tex ltx latex",
    "typst": "typ",
    "restructured": "rst rest",
    "mediawiki": "wiki mediawiki",
    "plain": "txt pcode",
}
_FORMATS = {suffix: name for name, suffixes in _SUFFIXES.items() for suffix in suffixes.split()}
_READERS: dict[str, Callable[[Sequence[Text]], Outline]] = {
    "markdown": read_markdown,
    "html": read_html,
    "typst": read_typst,
    "restructured": read_restructured,
    "mediawiki": read_mediawiki,
    "plain": read_plain,
}
# The first that a text shows is its format, where its name does not tell.
_SIGNS = {
    "plain": r"^(?:Request for Comments:|Internet-Draft )|\[Page \d+\]$",
    "restructured": r"^\.\. [\w:-]+::",
    "markdown": r"^[ >]*(?:```|~~~(?!~{9}))|^#{2,6} \w.*\n\s*\n|^ *\$\$",
    "html": r"<(?:html|emu-\w+|[ou]l|pre|rfc|artwork|sourcecode)(?: [^<>]*)?>|<div algorithm",
    "latex": r"\\(?:begin ?\{|documentclass|(?:State|STATE|li)\b)"
    r"|\\(?:[elu]?If|IF|For(?:All|Each)?|FOR(?:ALL)?|While|WHILE) *\{"
    r"|(?:\\q?quad|\\>|\\textbf\{).{0,300}\\\\ *$"
    r"|^ *\\\[ *$|\\\[(?=.{0,300}\\\])(?:.{0,300}\\[a-z]{2}| .{1,99}=)",
    "typst": r"#(?:pseudocode(?:-list)?|algo|algorithm(?:-figure)?)[(\[]|\(pseudocode(?:-list)?[(\[]"
    r"|^ *[-+] (?:\*(?:for|while|if)\b[\w ]*\*[^*].{0,200}\$|[^$\n]{0,99}\$[^$\n]{1,99}(?: <- |arrow\.l))",
    "mediawiki": r"(?<![\w'])'''[A-Za-z][A-Za-z :]*'''|^==+[^=\n]+==+ *$",
    "markdown ": r"^>|<(?:sub|sup|b|i|br|code|strong|em)\b[^<>]*>|&(?:[a-zA-Z]{2,8}|#\w{2,6});"
    r"|(?<![\w*)\]])(\*\*|__)[A-Za-z][A-Za-z :]*\1(?![\w(])|^ *(?:[-*+]|\d+\.) .{0,200}`.+`"
    r"|\A#+ \w.*\n(?:.*\n){0,9} *(?:[-*]|1\.) ",
}
_PATTERNS = [(name.strip(), re.compile(sign, re.MULTILINE)) for name, sign in _SIGNS.items()]
_SAMPLE_LINES = 3_000


def format_of(name: str) -> str | None:
    return _FORMATS.get(name.rpartition(".")[2].lower()) if "." in name else None


def read_outline(lines: Sequence[Text], name: str, project: Project | None, span: Span | None) -> Outline:
    """The name is only a hint: plain text may hold any markup, and a file of markup a plain listing."""
    named = format_of(name)
    if named not in ("markdown", "restructured", "mediawiki"):
        sample = "\n".join(line.chars[:2_000] for line in lines[:_SAMPLE_LINES])
        has_markup = {"html": "<", "latex": "\\", "typst": ""}.get(named or "", "\0") in sample
        shown = (name for name, pattern in _PATTERNS if pattern.search(sample))
        named = named if has_markup else next(shown, "plain")
    return read_latex(lines, project, span) if named == "latex" else _READERS[named or "plain"](lines)
