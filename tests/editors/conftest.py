import os
import shutil
from pathlib import Path

import pytest

from tests.editors.neovim import Neovim
from tests.editors.programs import find_program


@pytest.fixture
def project(tmp_path, monkeypatch):
    """A small project, and a profile that no editor has used."""
    folder = shutil.copytree(Path(__file__).parent / "project", tmp_path / "my prøject")
    (folder / ".git").mkdir()
    monkeypatch.setenv("BERYLLIUM_CACHE_DIR", str(tmp_path / "cache"))
    for kind in ("STATE", "DATA", "CONFIG"):
        monkeypatch.setenv(f"XDG_{kind}_HOME", str(tmp_path / kind.lower()))
    monkeypatch.chdir(tmp_path)
    return folder


@pytest.fixture(params=["0.11", "0.12"])
def editor(project, request):
    neovim = Neovim(find_program("nvim", version=request.param), project)
    yield neovim
    neovim.close()


@pytest.fixture
def bare_editor(editor, tmp_path):
    """Neovim with an empty home, whose PATH holds only what the test links into `editor.programs`."""
    editor.programs = tmp_path / "bin"
    editor.programs.mkdir()
    environment = {"PATH": str(editor.programs), "HOME": str(tmp_path), "PYTHONPATH": ""}
    # Downloads are kept between runs.
    environment["UV_CACHE_DIR"] = os.environ.get("UV_CACHE_DIR", str(Path.home() / ".cache/uv"))
    for name, value in environment.items():
        editor.nvim.funcs.setenv(name, value)
    return editor
