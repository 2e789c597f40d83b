"""No way of starting Beryllium imports or runs anything from the project."""

import json
import os
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

from tests.index.projects import GCD_QUERY, REPOSITORY, gcd, git, indexed, write

SCRIPTS = Path(sysconfig.get_path("scripts"))
LIBRARIES = ["beryllium_lsp", "click", "numpy", "pygls", "tree_sitter", "sitecustomize", "usercustomize"]
PYTHON = [sys.executable, "-P"]
SEARCH = f"print(b.Workspace().search({GCD_QUERY!r})[0].symbol)"


@pytest.fixture
def hostile(root, tmp_path):
    """A project with a file for every module that Beryllium might import. Each leaves a trace if it runs."""
    trace = tmp_path / "trace"
    shadow = f"open({str(trace)!r}, 'a').write(__name__ + ' ')\n"
    write(root, {f"{name}.py": shadow for name in [*sys.stdlib_module_names, *LIBRARIES]})
    yield write(root, {"a.c": gcd(), "gcd.pcode": GCD_QUERY})
    assert not trace.exists(), trace.read_text()


def start(command, folder, import_path=REPOSITORY):
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    return subprocess.Popen(command, cwd=folder, env=os.environ | {"PYTHONPATH": str(import_path)}, **pipes)


def output_of(*arguments):
    output, errors = start(*arguments).communicate(timeout=300)
    assert errors == b""  # such as a warning that no worker could be started
    return output.decode()


@pytest.mark.parametrize("command", [[SCRIPTS / "beryllium"], [*PYTHON, "-m", "beryllium_lsp.cli"]])
def test_the_command_line(hostile, command):
    answer = json.loads(output_of([*command, "search", "gcd.pcode", "--json"], hostile))
    assert answer["matches"][0]["symbol"] == "gcd"


@pytest.mark.parametrize("command", [[SCRIPTS / "beryllium-lsp"], [*PYTHON, "-m", "beryllium_lsp.server"]])
def test_the_server(hostile, command):
    def send(method, params, **fields):
        body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **fields}).encode()
        server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        server.stdin.flush()

    def receive():
        headers = dict(line.split(b":", 1) for line in iter(server.stdout.readline, b"\r\n"))
        return json.loads(server.stdout.read(int(headers[b"Content-Length"])))

    with start(command, hostile) as server:
        send("initialize", {"processId": None, "rootUri": hostile.as_uri(), "capabilities": {}}, id=1)
        send("initialized", {})
        search = {"command": "beryllium.findImplementations", "arguments": [{"text": GCD_QUERY}]}
        send("workspace/executeCommand", search, id=2)
        while (message := receive()).get("id") != 2:
            assert "cannot start" not in str(message)
        server.communicate(timeout=300)
    assert "'symbol': 'gcd'" in str(message["result"])


def test_a_script_needs_no_main_guard(hostile, tmp_path):
    script = (
        write(tmp_path, {"script.py": f"import beryllium_lsp as b\nprint('once')\n{SEARCH}"}) / "script.py"
    )
    assert output_of([sys.executable, script], hostile).split() == ["once", "gcd"]


@pytest.mark.parametrize("entry", ["", ".", "../project"])
def test_workers_do_not_inherit_an_import_path_that_depends_on_the_folder(hostile, tmp_path, entry):
    """The program itself starts in an empty folder, where Python resolves the entry for it."""
    program = f"""
import os, beryllium_lsp as b
workspace = b.Workspace({str(hostile)!r})
os.chdir(workspace.roots[0])
print(workspace.refresh().procedures > 0, *workspace.status().notes)
"""
    empty = tmp_path / "elsewhere/empty"
    empty.mkdir(parents=True)
    assert output_of([*PYTHON, "-c", program], empty, f"{REPOSITORY}{os.pathsep}{entry}").split() == ["True"]


@pytest.mark.parametrize("entry", ["", "."])
def test_the_command_drops_such_entries_before_it_loads_its_libraries(root, entry):
    write(root, {"a.c": gcd(), "click.py": "raise SystemExit('run')", "queue.py": "raise SystemExit('run')"})
    output = output_of([SCRIPTS / "beryllium", "index"], root, f"{REPOSITORY}{os.pathsep}{entry}")
    assert output.startswith("Indexed 3 files")


def test_pythons_own_library_can_be_the_current_folder(root):
    command = [SCRIPTS / "beryllium", "index", write(root, {"a.c": gcd()})]
    assert output_of(command, sysconfig.get_path("stdlib")).startswith("Indexed 1 file")


def test_no_program_that_the_repository_names_is_run(root, tmp_path):
    write(root, {".gitignore": "lib/", "lib/a.c": gcd()})
    git(root, "init")
    git(root, "add", "--force", ".")
    git(root, "config", "core.fsmonitor", f"touch {tmp_path / 'trace'}; false")
    assert indexed(root)[0].files == 1 and not (tmp_path / "trace").exists()
    git(root, "ls-files")
    assert (tmp_path / "trace").exists()
