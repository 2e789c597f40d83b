"""A Jupyter notebook as Markdown."""

from __future__ import annotations

import json
import re

from beryllium_lsp.steps.text import split_lines

_START = re.compile(r'\ufeff?\s*\{\s*"(?:cells|metadata|nbformat\w*)"\s*:')
_SOURCE = re.compile(r'\s*"source": *(\[?)')


class BrokenNotebook(ValueError):
    pass


def is_notebook(text: str, name: str) -> bool:
    return name.lower().endswith(".ipynb") or (bool(_START.match(text)) and '"cell_type"' in text)


def as_markdown(text: str) -> str:
    """Code cells become fences. In a file as Jupyter saves it, every line of a cell keeps its number."""
    try:
        cells = [
            (cell["cell_type"], "".join(cell["source"]))
            for cell in json.loads(text.lstrip("\ufeff"))["cells"]
        ]
    except json.JSONDecodeError as error:
        raise BrokenNotebook(f"not a notebook: its JSON breaks off at line {error.lineno}") from None
    except (KeyError, TypeError, RecursionError, ValueError):
        raise BrokenNotebook("not a notebook of format 4: it has no list of cells") from None
    starts = [
        at + len(match[1]) for at, line in enumerate(split_lines(text)) if (match := _SOURCE.match(line))
    ]
    lines: list[str] = []
    for (kind, source), start in zip(
        cells, starts if len(starts) == len(cells) else [0] * len(cells), strict=True
    ):
        fence = "~" * 8 if kind == "code" else ""
        lines += [""] * (start - 1 - len(lines))
        lines += (
            [fence and f"{fence}python", *split_lines(source.removesuffix("\n")), fence] if source else []
        )
    return "\n".join(lines)
