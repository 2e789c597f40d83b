import pytest

from beryllium_lsp.pseudocode import convert, read_document
from beryllium_lsp.steps.text import decode
from tests.pseudocode.checking import outlines
from tests.pseudocode.snapshot import INPUTS, ROOT, expected_file, reading


def name(path):
    return path.relative_to(ROOT).as_posix()


@pytest.mark.parametrize("path", INPUTS, ids=name)
def test_a_file_reads_as_its_snapshot_says(path):
    assert reading(path) == expected_file(path).read_text("utf-8")


@pytest.mark.parametrize("path", [path for path in INPUTS if path.parent.name == "lines"], ids=name)
def test_its_conversion_has_the_same_steps(path):
    text = decode(path.read_bytes())
    converted = convert(text, path.name)
    assert outlines(read_document(converted, "a.pcode")) == outlines(read_document(text, path.name)), (
        converted
    )


def test_every_snapshot_has_its_input():
    assert set(ROOT.rglob("*.snap")) == set(map(expected_file, INPUTS))
