from random import Random

import numpy as np
import pytest
import torch

from beryllium_lsp.features.model import Model
from beryllium_lsp.features.vectors.text import TEXT_WIDTH, encode_steps
from beryllium_lsp.features.vectors.tokens import step_tokens
from beryllium_lsp.steps.procedures import outline
from beryllium_lsp.training.job import Job, TrainingError
from beryllium_lsp.training.namesakes import Implementation
from beryllium_lsp.training.text.aligned import aligned_pairs
from beryllium_lsp.training.text.examples import described_lines
from beryllium_lsp.training.text.fitting import fit
from beryllium_lsp.training.text.pairs import comment_pairs, normal_steps, prose_step, rendered_pairs
from beryllium_lsp.training.text.spoc import DescribedLine, described_pairs, read_described_lines
from beryllium_lsp.training.text.stage import train
from beryllium_lsp.workspace.models import load_model
from tests.encoder.samples import CRAWL, SMOOTH, corpus_file, procedure_of

NO_MODEL = Model({}, "")


@pytest.fixture
def code(tmp_path):
    (tmp_path / "crawl.py").write_text(CRAWL)
    (tmp_path / "smooth.c").write_text(SMOOTH)
    return tmp_path


def test_training_on_own_code_is_seeded_and_needs_no_pairs(code):
    first, again, other = (train(Job([code], NO_MODEL, seed, effort=0.02)).arrays for seed in (1, 1, 2))
    assert all(np.array_equal(first[name], again[name]) for name in first)
    assert not np.array_equal(first["hidden_weights"], other["hidden_weights"])
    assert encode_steps(normal_steps(procedure_of(CRAWL)), first).shape[1] == TEXT_WIDTH


def test_too_little_code_is_refused(tmp_path):
    (tmp_path / "a.py").write_text("x = 1\n")
    with pytest.raises(TrainingError, match="too little to learn from"):
        train(Job([tmp_path], NO_MODEL))


def test_fitting_learns_its_pairs_and_numpy_gives_the_vectors_of_torch():
    steps = normal_steps(procedure_of(SMOOTH, "a.c"))
    described = [prose_step(word) for word in ("alpha", "beta", "gamma", "delta", "eps", "zeta", "eta")]
    pairs = list(zip(described, steps, strict=True))
    pairs += [
        (prose_step(f"{one.text} {word}"), other) for one, other in pairs for word in ("aa", "bb", "cc")
    ]
    network = fit(pairs, 150, 0, lambda *_: None)
    part = network.export()
    vectors = encode_steps(steps, part)
    assert list((encode_steps(described, part) @ vectors.T).argmax(axis=1)) == list(range(len(steps)))

    positions = {int(token): row for row, token in enumerate(part["tokens"])}
    for step, vector in zip(steps, vectors, strict=True):
        rows = [positions[t] for t in step_tokens(step.kind, step.target, step.value) if t in positions]
        expected = network(torch.tensor(rows), torch.tensor([0]))[0].detach().numpy()
        assert np.allclose(vector, expected, atol=0.01)


def test_a_comment_is_paired_with_the_statement_under_or_beside_it():
    text = """\
        def f(a):
            # drop the last entry
            a.pop()
            x = 1  # count from one
            # TODO make it faster
            y = 2
            # a longer remark that goes on
            # over two lines
            z = 3
    """
    found = [(comment.text, step.text) for comment, step in comment_pairs(corpus_file(text))]
    assert found == [("drop the last entry", "a.pop()"), ("count from one", "x = 1")]


def test_rendered_steps_are_paired_with_their_originals():
    pairs = [pair for seed in range(20) for pair in rendered_pairs(procedure_of(CRAWL), Random(seed))]
    pushes = [coded for written, coded in pairs if written.value.tag == "push"]
    assert len(pushes) > 5
    assert {step.text for step in pushes} <= {"waiting.append(link)", "depth[link] = depth[page] + 1"}


def test_namesakes_are_aligned_only_where_they_agree():
    def pairs(other, path):
        files = [corpus_file(SMOOTH, "a.c", "p"), corpus_file(other, path, "q")]
        group = [Implementation(file, file.source.procedures[0]) for file in files]
        return sorted(
            (a.text, b.text) for a, b in aligned_pairs(group, load_model().parts["text"], Random(0))
        )

    port = """\
        def smooth(xs, r):
            s = 0
            for i in range(len(xs)):
                d = xs[i] - s
                if d > 0:
                    s += r * d
                else:
                    s /= 2
            return s
    """
    assert any("rate * change" in first and "r * d" in second for first, second in pairs(port, "a.py"))
    assert pairs(CRAWL, "a.py") == []


@pytest.mark.parametrize(
    ("text", "code", "expected"),
    [
        ("set x to x + 1", "x++;", [("x = (x + 1)", "x = (x + 1)")]),
        ("else if a < b", "} else if (b > a) {", [("if (a < b)", "if (a < b)")]),
        ("declare an integer n", "int n;", []),
    ],
)
def test_described_lines_become_pairs_of_steps(text, code, expected):
    pairs = described_pairs(DescribedLine(text, code, "1A"))
    assert [tuple(outline([step])[0] for step in pair) for pair in pairs] == expected


def test_pairs_are_split_by_problem(tmp_path):
    rows = [f"set x to {n}\tx = {n};\t{problem}A" for problem in range(100) for n in range(3)]
    (tmp_path / "pairs.tsv").write_text("\n".join(["text\tcode\tprobid", *rows]))
    used = described_lines(Job([], NO_MODEL, pairs=tmp_path / "pairs.tsv"))
    problems = {line.problem for line in used}
    assert 80 < len(problems) < 100
    assert len(used) == 3 * len(problems)


def test_pairs_saved_by_a_spreadsheet_are_read(tmp_path):
    text = 'ProbID\tText\tCode\r\n1A\tprint yes\t"puts(""yes"");"\r\n\r\n'
    (tmp_path / "pairs.tsv").write_bytes(text.encode("utf-16"))
    assert read_described_lines(tmp_path / "pairs.tsv") == [DescribedLine("print yes", 'puts("yes");', "1A")]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (None, "cannot read"),
        (b"", "columns named text, code, probid"),
        (b"text,code,probid\n", "tab-separated"),
        (b"text\tcode\tprobid\n", "no line"),
        (b"text\tcode\tprobid\na\tb\n", "line 2 .* 2 columns, not 3"),
        (b"text\tcode\tprobid\na\ttab\tb\t1A\n", "line 2 .* 4 columns, not 3"),
        (bytes(range(256)), "not a text file"),
    ],
)
def test_bad_pairs_name_their_fault(tmp_path, content, message):
    if content is not None:
        (tmp_path / "pairs.tsv").write_bytes(content)
    with pytest.raises(TrainingError, match=message):
        read_described_lines(tmp_path / "pairs.tsv")
