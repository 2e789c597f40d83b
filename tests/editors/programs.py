"""The editors under test: those that scripts/install-programs installed, else those on PATH."""

import os
import re
import shutil
import time
from pathlib import Path

import pytest

REPOSITORY = Path(__file__).parents[2]
INSTALLED = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache")) / "beryllium-tests"
PATIENCE_SECONDS = int(os.environ.get("PATIENCE_SECONDS", "120"))


def find_program(name, package=None, version=""):
    package = package or name
    installed = sorted(INSTALLED.glob(f"{package}-{version}*/bin/{name}"))
    program = installed[-1] if installed else shutil.which(name)
    if not program:
        pytest.fail(f"{name} was not found. Put it on PATH, or run: scripts/install-programs {package}")
    return str(program)


def documented(heading, language):
    """The lines that docs/editors.md gives under a heading, so that those are what is tested."""
    page = (REPOSITORY / "docs/editors.md").read_text()
    return re.search(rf"^## {heading}$.*?^```{language}\n(.*?)^```", page, re.DOTALL | re.MULTILINE)[1]


def eventually(probe, describe, seconds=PATIENCE_SECONDS):
    """What `probe` returns, once that is true."""
    deadline = time.monotonic() + seconds
    while not (value := probe()):
        assert time.monotonic() < deadline, describe()
        time.sleep(0.05)
    return value
