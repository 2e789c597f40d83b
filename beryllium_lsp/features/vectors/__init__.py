"""Steps as vectors: a text encoder, counts of maths operators and a graph encoder."""

from beryllium_lsp.features.vectors.columns import first_stage_columns, vector_columns

__all__ = ["first_stage_columns", "vector_columns"]
