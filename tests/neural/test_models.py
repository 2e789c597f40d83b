import hashlib
import io
import json

import numpy as np
import pytest

from beryllium_lsp.workspace.models import PART_VERSIONS, ModelError, load_model, save_part, shipped_folder

ARRAYS = {"weights": np.arange(6, dtype=np.float16).reshape(2, 3)}


def test_an_absent_part_falls_back_to_the_shipped_one(tmp_path):
    save_part(tmp_path, "matcher", ARRAYS)
    own, shipped = load_model(tmp_path), load_model()
    assert own.parts["matcher"]["weights"].tolist() == [[0, 1, 2], [3, 4, 5]]
    assert own.parts["text"] is shipped.parts["text"]
    assert own.fingerprint == shipped.fingerprint


def test_parts_fitted_to_a_replaced_one_are_not_borrowed(tmp_path):
    save_part(tmp_path, "graph", ARRAYS)
    own = load_model(tmp_path)
    assert "text" in own.parts
    assert "codebook" not in own.parts
    assert own.fingerprint != load_model().fingerprint


def test_the_shipped_model_is_whole_and_small():
    assert {"text", "graph", "codebook"} <= set(load_model().parts)
    assert sum(file.stat().st_size for file in shipped_folder().iterdir()) < 20_000_000


def flip_a_bit(folder):
    data = bytearray((folder / "text.npz").read_bytes())
    data[len(data) // 2] ^= 1
    (folder / "text.npz").write_bytes(data)


def store_a_pickle(folder):
    buffer = io.BytesIO()
    np.savez(buffer, weights=np.array([{}], object))
    (folder / "text.npz").write_bytes(buffer.getvalue())
    checksum = hashlib.sha256(buffer.getvalue()).hexdigest()
    (folder / "text.json").write_text(json.dumps({"version": 1, "sha256": checksum}))


@pytest.mark.parametrize(
    ("harm", "message"),
    [
        (flip_a_bit, "text.npz is damaged"),
        (store_a_pickle, "does not hold plain arrays"),
        (lambda folder: (folder / "text.npz").unlink(), "text.npz is missing"),
        (lambda folder: (folder / "text.json").unlink(), "text.json is missing"),
        (lambda folder: (folder / "text.json").write_text("[1"), "text.json is damaged"),
        (lambda folder: save_part(folder, "text", ARRAYS, PART_VERSIONS["text"] + 1), "upgrade"),
    ],
)
def test_a_bad_part_is_named(tmp_path, harm, message):
    save_part(tmp_path, "text", ARRAYS)
    harm(tmp_path)
    with pytest.raises(ModelError, match=message):
        load_model(tmp_path)


def test_a_folder_with_no_model_is_refused(tmp_path):
    with pytest.raises(ModelError, match="holds no model"):
        load_model(tmp_path)
    with pytest.raises(ModelError, match="does not exist"):
        load_model(tmp_path / "typo")
