import subprocess
import sys

import pytest

from beryllium_lsp.pseudocode import convert, read_document
from beryllium_lsp.training.job import Job, TrainingError
from beryllium_lsp.training.prose_classifier.stage import train
from beryllium_lsp.workspace.models import load_model

# Neither line parses, so only a model can tell them apart.
TEXT = "p(x) ⋈ exp(−E(x) / T)\nmove the largest disc to the spare peg\n"
MARKED = "$p(x) ⋈ exp(-E(x) / T)$\n@move the largest disc to the spare peg@\n"


def test_the_shipped_model_marks_and_reports_maths_that_does_not_parse():
    weights = load_model().parts["prose"]
    assert convert(TEXT, classifier=weights) == MARKED != convert(TEXT)
    assert [note.line for note in read_document(TEXT, classifier=weights).diagnostics] == [1]


def test_a_word_that_the_listing_assigns_is_a_variable():
    converted = convert("key ← A[j]\nA[i + 1] ← key", classifier=load_model().parts["prose"])
    assert converted == "$key ← A[j]$\n$A[i + 1] ← key$\n"


def test_training_learns_from_comments_and_statements(tmp_path):
    for n in range(12):
        (tmp_path / f"{n}.py").write_text(
            f"def f{n}(a, b):\n"
            f"    # move the item to the {'very ' * n}end of the list\n"
            f"    a[{n}] = g(-b(a) / {n}) + b\n"
            f"    # keep the {'much ' * n}larger value\n"
            f"    return h(a) * exp(b - {n})\n"
        )
    trained = train(Job([tmp_path], load_model(), effort=0.02))
    assert convert(TEXT, classifier=trained.arrays) == MARKED


def test_training_without_comments_says_what_it_needs(tmp_path):
    (tmp_path / "a.py").write_text("def f(a):\n    return a\n")
    with pytest.raises(TrainingError, match="comments"):
        train(Job([tmp_path], load_model(), effort=0.02))


def test_reading_imports_no_numerical_library():
    script = "import sys, beryllium_lsp.pseudocode as p; p.convert('x = 1'); print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", script], text=True)
    assert not {"numpy", "sklearn", "tree_sitter"} & set(modules.split())
