"""scripts/install_server.py with real pip and uv, on a tiny stand-in for the server's wheel."""

import http.server
import json
import os
import signal
import socket
import subprocess
import sys
import threading
import zipfile

import pytest

from tests.editors.programs import PATIENCE_SECONDS, REPOSITORY, find_program

SCRIPT = REPOSITORY / "scripts/install_server.py"


class Machine:
    def __init__(self, folder):
        self.folder = folder
        self.target = folder / "my sérver"
        self.programs = folder / "bin"
        self.programs.mkdir()
        self.environment = {"PATH": str(self.programs), "HOME": str(folder), "PIP_CONFIG_FILE": os.devnull}

    def add_uv(self):
        (self.programs / "uv").symlink_to(find_program("uv"))

    def use_index(self, port):
        address = f"http://127.0.0.1:{port}/"
        self.environment.update(PIP_INDEX_URL=address, UV_DEFAULT_INDEX=address, UV_HTTP_RETRIES="0")

    def wheel(self, version, needs=None, code="Workspace = None"):
        path = self.folder / f"beryllium_lsp-{version}-py3-none-any.whl"
        requirement = f"Requires-Dist: {needs}\n" if needs else ""
        records = {
            "METADATA": f"Metadata-Version: 2.1\nName: beryllium-lsp\nVersion: {version}\n{requirement}",
            "WHEEL": "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
            "entry_points.txt": "[console_scripts]\nberyllium-lsp = beryllium_lsp:main\n",
            "RECORD": "",
        }
        with zipfile.ZipFile(path, "w") as archive:
            archive.writestr("beryllium_lsp/__init__.py", f"def main(): print({version})\n{code}\n")
            for name, text in records.items():
                archive.writestr(f"beryllium_lsp-{version}.dist-info/{name}", text)
        return path

    def start(self, wheel, python=(sys.executable, "-I")):
        command = [*python, SCRIPT, wheel, self.target, wheel.name]
        options = {"stdout": subprocess.PIPE, "text": True, "start_new_session": True}
        return subprocess.Popen(command, env=self.environment, cwd=self.folder, **options)

    def install(self, *arguments):
        """What the editor is told."""
        return finish(self.start(*arguments))

    def version(self):
        program = json.loads((self.target / "installed.json").read_text())["program"]
        return subprocess.check_output([program], env=self.environment, text=True).strip()

    def environments(self):
        return list(self.target.glob("python-*"))


def finish(process):
    told = [line for line in process.communicate(timeout=PATIENCE_SECONDS)[0].splitlines() if line[0] != " "]
    assert (process.returncode == 0) == all(line.startswith("step: ") for line in told), told
    return told


def read_until(process, text):
    assert any(text in line for line in process.stdout)


@pytest.fixture
def machine(tmp_path):
    return Machine(tmp_path)


@pytest.fixture
def silent_index(machine):
    """An index that never answers, so that an install stays under way."""
    with socket.create_server(("127.0.0.1", 0)) as listener:
        machine.use_index(listener.getsockname()[1])
        yield


def test_an_upgrade_replaces_the_server_and_a_broken_one_does_not(machine):
    machine.add_uv()
    (machine.folder / "json.py").write_text("raise SystemExit('the open folder was imported')")
    machine.install(machine.wheel(1))
    assert machine.install(machine.wheel(1)) == [], "the same wheel is not installed twice"
    assert "no such library" in machine.install(machine.wheel(2, code="raise OSError('no such library')"))[-1]
    assert machine.version() == "1"
    machine.install(machine.wheel(3))
    assert machine.version() == "3"
    assert len(machine.environments()) == 1


def test_an_environment_whose_python_has_gone_is_made_again(machine):
    machine.add_uv()
    machine.install(machine.wheel(1))
    (machine.environments()[0] / "bin/python").unlink()
    machine.install(machine.wheel(1))
    assert machine.version() == "1"


def test_a_killed_install_leaves_the_old_server_and_lets_a_waiting_one_go_on(machine, silent_index):
    machine.add_uv()
    machine.install(machine.wheel(1))
    stuck = machine.start(machine.wheel(2, needs="slow"))
    read_until(stuck, "Downloading")
    waiting = machine.start(machine.wheel(3))
    read_until(waiting, "Waiting for another")
    assert machine.version() == "1"
    os.killpg(stuck.pid, signal.SIGKILL)
    stuck.communicate()
    finish(waiting)
    assert machine.version() == "3"
    assert len(machine.environments()) == 1


def test_cancelling_leaves_nothing(machine, silent_index):
    machine.add_uv()
    process = machine.start(machine.wheel(1, needs="slow"))
    read_until(process, "Downloading")
    process.terminate()
    process.communicate(timeout=PATIENCE_SECONDS)
    assert [path.name for path in machine.target.iterdir()] == ["lock"]


@pytest.mark.parametrize("tool", ["pip", "uv"])
def test_no_network_is_named(machine, tool):
    if tool == "uv":
        machine.add_uv()
    with socket.socket() as refusing:
        refusing.bind(("127.0.0.1", 0))
        machine.use_index(refusing.getsockname()[1])
        told = machine.install(machine.wheel(1, needs="library"))
    assert told[-1].startswith("failed: The package index cannot be reached")
    assert machine.environments() == []


def test_a_library_with_no_build_asks_for_another_python(machine):
    class EmptyIndex(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_error(404)

    machine.add_uv()
    with http.server.HTTPServer(("127.0.0.1", 0), EmptyIndex) as index:
        threading.Thread(target=index.serve_forever, daemon=True).start()
        machine.use_index(index.server_port)
        told = machine.install(machine.wheel(1, needs="library"))
        index.shutdown()
    assert told[-1].startswith("unfit: A library has no build for Python 3.")


def test_a_python_without_venv_is_named(machine):
    # Debian's Python lacks ensurepip until python3-venv is installed.
    hide = "import runpy, sys; sys.modules['ensurepip'] = None; del sys.argv[0]; "
    python = (sys.executable, "-I", "-c", hide + "runpy.run_path(sys.argv[0], run_name='__main__')")
    told = machine.install(machine.wheel(1), python)
    assert told[-1].startswith("unfit: ")
    assert f"apt install python3.{sys.version_info.minor}-venv" in told[-1]


def test_a_folder_that_cannot_be_made_is_named(machine):
    machine.target.write_text("")
    assert machine.install(machine.wheel(1)) == [f"failed: {machine.target}: File exists"]
