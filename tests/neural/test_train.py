"""`beryllium train` and `search --model`, end to end on a few small files."""

import json

import pytest
from click.testing import CliRunner

from beryllium_lsp.cli.app import beryllium
from beryllium_lsp.workspace.models import load_model, parts_in, save_part
from tests.neural.samples import EUCLID, SOURCES

PAIRS = "text\tcode\tprobid\nadd x to total\ttotal += x;\t1A\nswap a and b\tswap(a, b);\t2B\n"


@pytest.fixture
def code(tmp_path, monkeypatch):
    monkeypatch.setenv("BERYLLIUM_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.chdir(tmp_path)
    (tmp_path / "code").mkdir()
    for path, text in SOURCES.items():
        (tmp_path / "code" / path).write_text(text)
    (tmp_path / "pairs.tsv").write_text(PAIRS)
    return tmp_path / "code"


def run(*arguments, status=0):
    result = CliRunner().invoke(beryllium, list(map(str, arguments)), input=EUCLID, catch_exceptions=False)
    assert result.exit_code == status, result.stderr
    return result


def first_symbol(code, model, method):
    result = run("search", "-", "--root", code, "--model", model, "--method", method, "--json")
    return json.loads(result.stdout)["matches"][0]["symbol"]


def test_a_model_of_own_code_is_usable_and_rebuilds_the_index(code, tmp_path):
    result = run("train", code, "--pairs", "pairs.tsv", "--effort", 0.1, "-o", "mine")
    assert "validation AUC" in result.stdout
    assert "Fitting the graph encoder" in result.stderr
    assert {"text", "graph", "codebook"} <= set(parts_in(tmp_path / "mine"))
    run("index", code)
    assert json.loads(run("index", code, "--json").stdout)["parsed"] == 0
    assert json.loads(run("index", code, "--model", "mine", "--json").stdout)["parsed"] == len(SOURCES)
    assert first_symbol(code, "mine", "paper") == first_symbol(code, "mine", "hybrid") == "reduce"


def test_a_seed_fixes_the_result_and_what_it_was_fitted_to_is_kept(code, tmp_path):
    def fingerprint(name, seed):
        run("train", code, "--part", "codebook", "--seed", seed, "-o", name)
        return load_model(tmp_path / name).fingerprint

    (code / "more.py").write_text(SOURCES["lists.py"] * 20)  # enough steps for several cells
    assert fingerprint("a", 1) == fingerprint("b", 1) != fingerprint("c", 2)
    assert set(parts_in(tmp_path / "a")) == {"gist", "text", "graph", "codebook"}


def test_a_transformer_takes_the_text_encoders_place(code, tmp_path):
    run("train", code, "--encoder", "sentence-transformers/all-MiniLM-L6-v2", "--effort", 0.01, "-o", "bert")
    assert load_model(tmp_path / "bert").parts["text"]["projection"].shape == (384, 64)
    assert first_symbol(code, "bert", "paper") == "reduce"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["empty", "--part", "codebook"], "no source code in empty"),
        (["code", "--part", "wings"], "no part named 'wings'"),
        (["code", "-o", "pairs.tsv/model"], "cannot write to"),
        (["code", "-o", "damaged"], "damaged"),
        (["code", "--effort", "nan"], "--effort"),
    ],
)
def test_a_bad_call_is_refused_by_name(code, tmp_path, arguments, message):
    (tmp_path / "empty").mkdir()
    save_part(tmp_path / "damaged", "graph", {})
    (tmp_path / "damaged/graph.npz").write_bytes(b"")
    assert message in run("train", *arguments, status=2).stderr
    assert not (tmp_path / "beryllium-model").exists()
