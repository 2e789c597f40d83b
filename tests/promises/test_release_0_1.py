"""What was written for release 0.1 (commit ab49fcd) still works: its programs, model, settings and p-code.

Nothing under `release_0_1/` may change to make a test pass. To run them against the release itself, set
BERYLLIUM_CHECKOUT to a checkout of it. The release made the model from its own source:

    beryllium train beryllium_lsp/steps beryllium_lsp/search --effort 0.03 \\
        --part graph --part prose --part matcher --output model
"""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

FIXTURES = Path(__file__).with_name("release_0_1")
CHECKOUT = os.environ.get("BERYLLIUM_CHECKOUT") or str(Path(__file__).parents[2])


@pytest.mark.parametrize("program", ["python_api", "command_line", "language_server"])
def test_a_program_of_that_time_runs_on_the_files_of_that_time(program, tmp_path):
    copy = shutil.copytree(FIXTURES, tmp_path / "files")
    environment = {name: value for name, value in os.environ.items() if not name.startswith("BERYLLIUM")}
    environment |= {"PYTHONPATH": CHECKOUT, "BERYLLIUM_CACHE_DIR": str(tmp_path / "cache")}
    command = [sys.executable, "-P", copy / "programs" / f"{program}.py"]

    done = subprocess.run(
        command, cwd=copy / "project", env=environment, capture_output=True, text=True, timeout=900
    )

    assert done.returncode == 0, done.stderr
