"""Small projects to index, and a way to compare two indexes."""

import os
import subprocess
import sys
import time
from pathlib import Path

import numpy as np

from beryllium_lsp import Settings, Workspace
from beryllium_lsp.features.schema import TERMS, Column
from beryllium_lsp.index.snapshot import snapshot_of
from beryllium_lsp.workspace.models import load_model

REPOSITORY = Path(__file__).parents[2]
GCD_QUERY = """
GCD(a, b)
    while b != 0
        t = b
        b = a mod b
        a = t
    return a
"""


def gcd(name="gcd"):
    return f"""int {name}(int a, int b) {{
    while (b != 0) {{
        int t = b;
        b = a % b;
        a = t;
    }}
    return a;
}}
"""


def function(name, number=1):
    return f"""int {name}(int *a, int n) {{
    for (int i = 0; i < n; i++) a[i] += {number};
    return n;
}}
"""


def write(root, files):
    for path, content in files.items():
        file = root / path
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_bytes(content if isinstance(content, bytes) else content.encode())
    return root


def git(folder, *arguments):
    environment = os.environ | {"GIT_CONFIG_GLOBAL": os.devnull, "GIT_CONFIG_NOSYSTEM": "1"}
    settings = ["user.name=Test", "user.email=test@example.invalid", f"core.excludesFile={os.devnull}"]
    command = ["git", *(part for each in settings for part in ("-c", each)), *arguments]
    return subprocess.run(
        command, cwd=folder, env=environment, check=True, capture_output=True, text=True
    ).stdout


def many(count, functions=1):
    return {
        f"part{n % 7}/file{n}.c": "".join(function(f"f{n}_{k}", k) for k in range(functions))
        for n in range(count)
    }


def indexed(roots, **settings):
    """The status and the contents after one refresh, as a command line would do it."""
    with Workspace(roots, Settings(**settings)) as workspace:
        return workspace.refresh(), contents(workspace.snapshot)


def paths(workspace):
    return {file.path for file in workspace.snapshot.files if not file.record.skipped}


def symbols(workspace):
    snapshot = workspace.snapshot
    tables = snapshot.take(snapshot.live.nonzero()[0])
    return {tables.symbol(number) for number in range(len(tables))}


def contents(snapshot):
    """Every stored row and inverted list, by path, so that ids and segments play no part."""
    found = {}
    for file in snapshot.files:
        if ids := snapshot.procedures_in(file.path):
            found[file.path] = {name: array.tobytes() for name, array in snapshot.take(ids).columns.items()}
    live = snapshot.live.nonzero()[0]
    if len(live):
        names = {
            n: (snapshot.file_of(n).path, snapshot.column(Column.PROCEDURE_LINE)[n]) for n in live.tolist()
        }
        for table in ("shape", "word", "name"):
            terms = np.unique(snapshot.take(live, [table])[TERMS[table]])
            which, ids, counts = (array.tolist() for array in snapshot.postings(table, terms))
            found[table] = sorted(zip(which, map(names.get, ids), counts, strict=True))
            assert snapshot.holders(table, terms).tolist() == np.bincount(which).tolist()
    return found


def expected(files):
    return contents(snapshot_of(files, load_model()))


def segment_files():
    return sorted(Path(os.environ["BERYLLIUM_CACHE_DIR"]).glob("*/*.segment"))


def start_python(*arguments, **options):
    environment = os.environ | {"PYTHONPATH": str(REPOSITORY)}
    command = [sys.executable, *map(str, arguments)]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    return subprocess.Popen(command, env=environment, **pipes, **options)


def run_python(*arguments, **options):
    process = start_python(*arguments, **options)
    output, errors = process.communicate(timeout=120)
    assert (process.returncode, errors) == (0, "")
    return output


def eventually(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline, "it did not happen"
        time.sleep(0.01)
