"""What the index stores of each step's vector."""

from __future__ import annotations

from collections.abc import Sequence

from beryllium_lsp.features.model import Model, Part
from beryllium_lsp.features.schema import Column
from beryllium_lsp.features.tables import Array
from beryllium_lsp.features.vectors.blocks import BLOCK_COLUMNS, quantise
from beryllium_lsp.features.vectors.graph import graph_input, graph_output, icfg_edges
from beryllium_lsp.features.vectors.maths import maths_vectors
from beryllium_lsp.features.vectors.text import encode_steps
from beryllium_lsp.features.vectors.transformer import encode_with_transformer, is_transformer
from beryllium_lsp.steps.flow import Flow
from beryllium_lsp.steps.procedures import Step


def first_stage_columns(flows: Sequence[Flow], model: Model) -> dict[Column, Array]:
    """The blocks that need a step's expressions. `whole_vectors` adds the rest, when it is needed."""
    return vector_columns(flows, (), None, model)


def vector_columns(
    flows: Sequence[Flow], calls: Sequence[tuple[int, int]], gists: Array | None, model: Model
) -> dict[Column, Array]:
    """All blocks at once. `calls` pairs a step, numbered through all flows, with the flow it calls."""
    if "text" not in model.parts:
        return {}
    steps = [step for flow in flows for step in flow.steps]
    blocks = initial_blocks(steps, model.parts["text"])
    if "graph" in model.parts and gists is not None:
        blocks["graph"] = graph_output(
            graph_input(blocks, flows, gists), icfg_edges(flows, calls), model.parts["graph"]
        )
    return {BLOCK_COLUMNS[name]: quantise(block) for name, block in blocks.items()}


def initial_blocks(steps: Sequence[Step], text_part: Part) -> dict[str, Array]:
    """The vectors that depend on a step alone; the graph encoder starts from them."""
    encode = encode_with_transformer if is_transformer(text_part) else encode_steps
    return {"text": encode(steps, text_part), "maths": maths_vectors(steps)}
