"""Source code to steps, through tree-sitter: one shared lowering and one small module per language."""

from beryllium_lsp.source.languages import LANGUAGES, language_of
from beryllium_lsp.source.notebooks import cell_at, json_lines
from beryllium_lsp.source.reading import lines_of, read_snippet, read_source

__all__ = ["LANGUAGES", "cell_at", "json_lines", "language_of", "lines_of", "read_snippet", "read_source"]
