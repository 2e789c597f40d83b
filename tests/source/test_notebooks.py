import json

import pytest

from beryllium_lsp.source import cell_at, json_lines, lines_of, read_source
from beryllium_lsp.steps.procedures import outline

HALF = "def half(n):\n    %time n /= 2\n    while n > 1:\n        n /= 2\n"


def notebook(*cells, language="python", indent=1):
    listed = [{"cell_type": kind, "source": text.splitlines(keepends=True)} for kind, text in cells]
    return json.dumps({"cells": listed, "metadata": {"kernelspec": {"language": language}}}, indent=indent)


@pytest.mark.parametrize("indent", [1, None])
def test_a_procedure_is_placed_in_its_cell(indent):
    text = notebook(("code", "!pip list\nn = 9"), ("markdown", "# Halving"), ("code", HALF), indent=indent)
    file, lines = read_source(text, "a.ipynb"), lines_of(text, "a.ipynb")
    script, half = file.procedures
    assert (file.language, file.diagnostics) == ("python", [])
    assert outline(half.body) == ["while (n > 1)", "  n = (n / 2)"]
    assert lines[half.body[0].line - 1] == "    while n > 1:"
    assert [cell_at(lines, line) for line in (script.line, half.line, half.end_line)] == [
        (1, 2),
        (3, 1),
        (3, 4),
    ]
    assert "Halving" in "".join(lines[half.comment_line - 1 : half.line])


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_the_lines_of_the_json_are_those_of_the_source_alone(line_end):
    output = {"data": {"application/json": {"source": ['a "source": ['], "cells": []}}}
    cells = [
        {"cell_type": "code", "outputs": [output], "source": []},
        {"cell_type": "markdown", "source": "One\nstring \\"},
        {"cell_type": "code", "outputs": [output], "source": HALF.splitlines(keepends=True)},
    ]
    text = "\ufeff" + json.dumps({"cells": cells}, indent=1).replace("\n", line_end)
    _, words, code = ([text.splitlines()[line - 1] for line in cell] for cell in json_lines(text))
    assert ["One" in line for line in words] == [True]
    assert "".join(json.loads(line.rstrip(",")) for line in code) == HALF
    assert json_lines(text[:-9]) == json_lines("[]") == []


def test_a_broken_cell_costs_only_itself():
    file = read_source(notebook(("code", 'x = """('), ("code", HALF)), "a.ipynb")
    assert "half" in [each.name for each in file.procedures]
    assert {each.line for each in file.diagnostics} <= {1, 2}


def test_text_that_looks_like_a_marker_starts_no_cell():
    text = notebook(("markdown", "%% cell 7"), ("code", "# %% cell 8\nx = 1"))
    (script,) = read_source(text, "a.ipynb").procedures
    assert cell_at(lines_of(text, "a.ipynb"), script.line) == (2, 2)


@pytest.mark.parametrize(
    ("language", "code", "expected"),
    [
        ("python", "%%time\nx = (1\n     % 2)", ["x = (1 % 2)"]),
        ("python", "run -i rows.py\npip install rows\nrun = 1", ["run = 1"]),
        ("python", "%%bash\nx=1", []),
        ("python", "%%cython -a\ncdef int x = 1", ["x = 1"]),
        ("julia", "x = 2y", ["x = (2 * y)"]),
        ("Octave", "x(2) += 1;", ["x[2] = (x[2] + 1)"]),
    ],
)
def test_the_kernel_and_magics_give_the_language(language, code, expected):
    file = read_source(notebook(("code", code), language=language), "a.ipynb")
    assert [line for each in file.procedures for line in outline(each.body)] == expected
    assert file.diagnostics == []


def test_format_three():
    text = json.dumps({"worksheets": [{"cells": [{"cell_type": "code", "input": HALF}]}]})
    assert [each.name for each in read_source(text, "a.ipynb").procedures] == ["half"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('{\n"cells": [\n<<<<<<< HEAD', "broken at line 3"),
        ("[1]", "no list of cells"),
        ('{"cells": [{"cell_type": "code", "source": [1]}]}', "no list of cells"),
        (notebook(("code", "x <- 1"), language="R"), "'r', which is not a supported language"),
    ],
)
def test_what_cannot_be_read_says_why(text, cause):
    (diagnostic,) = read_source(text, "a.ipynb").diagnostics
    assert diagnostic.severity == "error" and cause in diagnostic.message
    assert lines_of(text, "a.ipynb") == text.split("\n")
