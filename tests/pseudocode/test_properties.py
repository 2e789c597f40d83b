import random

import pytest

from beryllium_lsp.pseudocode import convert, format_pcode, read_document, read_selection
from beryllium_lsp.steps.normalise import normalise
from beryllium_lsp.steps.procedures import walk_steps
from beryllium_lsp.steps.text import split_lines
from tests.pseudocode.checking import DIALECTS, outlines
from tests.pseudocode.programs import NOTATIONS, USES_EVERY_NAME, block, expected
from tests.pseudocode.test_containers import SAMPLES

TEXTS = [*(path.read_text("utf-8") for path in DIALECTS), *SAMPLES.values()]
PIECES = [
    *"{}()[]$@|\\_^,;:.\"'#%&*<>=←∑⌊…\n\t\0\ud800",
    *[
        "if",
        "else",
        "elseif",
        "while",
        "for",
        "each",
        "to",
        "until",
        "repeat",
        "do",
        "end",
        "begin",
        "return",
        "goto",
        "step",
        "case",
        "let",
        "be",
        "set",
        "of",
        "and",
    ],
    *[
        r"\If",
        r"\Else",
        r"\EndFor",
        r"\frac",
        r"\begin{algorithm}",
        r"\item",
        r"\\",
        r"\def",
        r"#algo(",
        r"```",
        r"/*",
        r"<pre>",
        r"1:",
        r"2.",
        r"min_",
        r"Algorithm",
    ],
]
NAMES = ["", "a.pcode", "a.md", "a.tex", "a.typ", "a.py", "a.c"]


@pytest.mark.parametrize("notation", NOTATIONS)
def test_random_programs_are_read_back(notation):
    for seed in range(12):
        rows = [USES_EVERY_NAME, *block(random.Random(f"{notation} {seed}"))]
        text, name = NOTATIONS[notation].render(rows), NOTATIONS[notation].name
        document, converted = read_document(text, name), convert(text, name)
        assert outlines(document) == ["\n".join(expected(rows))], text
        assert not document.diagnostics, text
        assert outlines(read_document(converted)) == outlines(document), converted
        assert convert(converted) == converted


def damaged(chance):
    text = chance.choice(TEXTS)
    for _ in range(chance.randint(1, 12)):
        start = chance.randrange(len(text) + 1)
        other = chance.choice(TEXTS)[chance.randrange(100) :][:60]
        piece = chance.choice(["", other, chance.choice(PIECES), f" {chance.choice(PIECES)} "])
        text = text[:start] + piece + text[start + chance.choice([0, 0, 1, 5, 40]) :]
    return text


def exercise(text, name, chance):
    lines = split_lines(text)
    start, end = ((chance.randint(1, len(lines)), chance.randint(0, 9)) for _ in range(2))
    for document in (read_document(text, name), read_selection(text, start, end, name)):
        assert bool(document.queries) != bool(document.error)
        assert all(1 <= diagnostic.line <= len(lines) for diagnostic in document.diagnostics)
        for procedure in (procedure for query in document.queries for procedure in query.procedures):
            assert all(1 <= step.line <= step.end_line <= len(lines) for step in walk_steps(procedure.body))
            normalise(procedure)
    convert(text, name)
    format_pcode(text)


def test_no_damaged_text_makes_a_reader_raise():
    for seed in range(300):
        chance = random.Random(seed)
        exercise(damaged(chance), chance.choice(NAMES), chance)


@pytest.mark.parametrize(
    "unit",
    [
        "if x ",
        "a of ",
        "add x to ",
        "x, ",
        "| x ",
        "- ",
        "x ← ",
        "*a ",
        "_a ",
        "\\frac",
        "\\begin{array}",
        "#algo[",
        "1: ",
        "[a",
    ],
)
def test_text_that_repeats_itself_is_read_or_refused(unit):
    for text in (
        unit * 20_000,
        (unit * (200 // len(unit)) + "\n") * 30,
        (unit * (1_900 // len(unit)) + "\n") * 3,
    ):
        for name in ("", "a.md"):
            document = read_document(text, name)
            assert bool(document.queries) != bool(document.error)
