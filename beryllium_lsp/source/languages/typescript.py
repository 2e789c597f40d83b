"""TypeScript and TSX: JavaScript, with types that leave no trace."""

from __future__ import annotations

from dataclasses import replace

import tree_sitter_typescript

from beryllium_lsp.source.languages.javascript import DIALECT as JAVASCRIPT
from beryllium_lsp.source.lowering import expressions as ex
from beryllium_lsp.source.lowering import functions
from beryllium_lsp.source.lowering import statements as st

TSX = replace(
    JAVASCRIPT,
    name="typescript",
    grammar=tree_sitter_typescript.language_tsx,
    statements={
        **JAVASCRIPT.statements,
        "interface_declaration type_alias_declaration enum_declaration ambient_declaration": st.nothing,
        "function_signature method_signature abstract_method_signature index_signature": st.nothing,
        "import_alias": st.nothing,
        "abstract_class_declaration": functions.container(),
        "internal_module module": st.inside("body"),
    },
    expressions={
        **JAVASCRIPT.expressions,
        "as_expression satisfies_expression non_null_expression instantiation_expression": ex.first_operand,
        "type_assertion": ex.last_operand,
    },
    parameters="required_parameter optional_parameter",
    fallback=None,
)

DIALECT = replace(
    TSX,
    grammar=tree_sitter_typescript.language_typescript,
    refine=lambda path, _: TSX if path.lower().endswith(".tsx") else None,
)
