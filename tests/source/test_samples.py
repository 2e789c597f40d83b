"""Each sample has its reading beside it. `UPDATE_SNAPSHOTS=1 pytest tests/source` rewrites those."""

import os
import random
import re
from pathlib import Path

import pytest

from beryllium_lsp.source import read_source
from beryllium_lsp.steps.procedures import outline
from tests.source.test_faults import lowered

SAMPLES = sorted(path for path in Path(__file__).with_name("samples").iterdir() if path.suffix != ".steps")


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda path: path.name)
def test_reading(sample):
    file = read_source(sample.read_text(encoding="utf-8"), sample.name)
    assert file.diagnostics == []
    lines = []
    for each in file.procedures:
        name = ".".join(filter(None, (each.scope, each.name)))
        place = f"lines {each.comment_line or each.line}-{each.end_line}"
        lines += [f"{name}({', '.join(each.parameters)}), {place}", *outline(each.body, "  ")]
    snapshot, reading = sample.with_name(f"{sample.name}.steps"), "\n".join(lines) + "\n"
    if os.environ.get("UPDATE_SNAPSHOTS"):
        snapshot.write_text(reading, encoding="utf-8")
    assert reading == snapshot.read_text(encoding="utf-8")


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda path: path.name)
def test_a_mutated_sample_lowers_to_sound_steps(sample):
    chance = random.Random(sample.name)
    original = re.findall(r"\w+|\W", sample.read_text(encoding="utf-8"))
    for _ in range(30):
        tokens = list(original)
        for _ in range(chance.randint(1, 12)):
            at = chance.randrange(len(tokens))
            tokens[at : at + chance.randint(0, 4)] = chance.choices(original, k=chance.randint(0, 3))
        lowered("".join(tokens), sample.name)
