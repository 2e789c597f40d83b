"""Fitting the part `ranker`, and refusing one that cannot be used."""

import numpy as np
import pytest
from click.testing import CliRunner

from beryllium_lsp import ModelError, Settings, Workspace
from beryllium_lsp.cli.app import beryllium
from beryllium_lsp.workspace.models import load_model, save_part
from tests.search.code import INSERTION_SORT, ORDINARY, SIBLINGS, TIDY


@pytest.fixture
def labelled(tmp_path):
    files = {
        "queries/sort.pcode": INSERTION_SORT,
        "projects/has/a.c": TIDY,
        "projects/has/b.py": SIBLINGS + ORDINARY,
        "projects/lacks/b.py": SIBLINGS + ORDINARY,
        "labels.tsv": "algorithm\tpath\tstart_line\tend_line\tgrade\nsort\thas/a.c\t1\t11\t2\n",
    }
    for name, text in files.items():
        (tmp_path / "set" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "set" / name).write_text(text)
    return tmp_path / "set"


def train(labelled, output):
    arguments = ["train", "--part", "ranker", "--labels", str(labelled), "--output", str(output)]
    return CliRunner().invoke(beryllium, arguments)


def test_a_fitted_ranker_follows_the_labels(labelled, tmp_path):
    result = train(labelled, tmp_path / "model")
    assert result.exit_code == 0, result.output
    firsts = []
    for project in ("has", "lacks"):
        with Workspace(labelled / "projects" / project, Settings(model=tmp_path / "model")) as workspace:
            firsts.append(workspace.search(INSERTION_SORT)[0])
    assert firsts[0].symbol == "tidy"
    assert firsts[0].score > firsts[1].score


def test_a_set_without_its_labels_is_named(labelled, tmp_path):
    (labelled / "labels.tsv").unlink()
    result = train(labelled, tmp_path / "model")
    assert result.exit_code == 2
    assert "labels.tsv" in result.output


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"signals": np.array(["moon phase"]), "weights": np.ones(1)}, "names the signal 'moon phase'"),
        ({"weights": np.ones(1)}, "one weight for each signal"),
        ({"verdict.bias": np.array("x")}, "lacks the number verdict.bias"),
    ],
)
def test_an_unusable_ranker_gets_a_message(tmp_path, change, message):
    save_part(tmp_path, "ranker", {**load_model().parts["ranker"], **change})
    with pytest.raises(ModelError, match=message):
        load_model(tmp_path)
