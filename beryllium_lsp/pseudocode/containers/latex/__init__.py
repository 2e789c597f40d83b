"""LaTeX: projects, the algorithm packages, tables laid out by hand, and TeX's maths in other markup."""

from beryllium_lsp.pseudocode.containers.latex.formulas import (
    display_block,
    render_inline,
    spell_display,
    spell_maths,
    split_displays,
)
from beryllium_lsp.pseudocode.containers.latex.outlining import algorithms_in, macros_in, read_latex

__all__ = [
    "algorithms_in",
    "display_block",
    "macros_in",
    "read_latex",
    "render_inline",
    "spell_display",
    "spell_maths",
    "split_displays",
]
