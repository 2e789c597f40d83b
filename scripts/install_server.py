"""Installs Beryllium's server into a private environment, for both editor plugins.

    python -I -X utf8 install_server.py PACKAGE FOLDER STAMP

PACKAGE is a wheel, or a clone of the repository, which is installed in place so that it follows `git pull`.
Each attempt builds a new environment in FOLDER. Only a working one is named in FOLDER/installed.json, with
STAMP, so an attempt that fails or is killed leaves the previous server as it was.

The editor reads the lines that start with one of these words, and logs the rest:

    step: TEXT      what is being done
    unfit: TEXT     this Python will not do, but another may
    failed: TEXT    the cause and its cure

An editor tries every Python that it finds, so old ones must be able to parse this file.
"""

from __future__ import annotations

import importlib.util
import json
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

LOWEST_PYTHON = (3, 11)
WINDOWS = sys.platform == "win32"
ENVIRONMENT_PREFIX = "python-"
LOCK_POLL_SECONDS = 0.5


class Failed(Exception):
    word = "failed"


class Unfit(Failed):
    word = "unfit"


# What pip and uv print, and what it means. The first row that fits wins: being offline also leaves pip
# without a matching version.
CAUSES = [
    (
        ("no space left", "disk quota", "not enough space"),
        Failed("The disk is full. The server needs about 500 MB: free some space and try again."),
    ),
    (
        ("certificate verify failed", "invalid peer certificate"),
        Failed(
            "The package index's certificate is not trusted. Behind a company proxy, name its certificate in "
            "SSL_CERT_FILE and PIP_CERT, and restart the editor."
        ),
    ),
    (
        (
            "connection broken",
            "connection refused",
            "error sending request",
            "failed to fetch",
            "name resolution",
            "network is unreachable",
            "timed out",
        ),
        Failed(
            "The package index cannot be reached, and the server's libraries come from there. Connect to the "
            "network, or set HTTPS_PROXY and restart the editor, and try again."
        ),
    ),
    (
        ("no matching distribution", "no solution found", "failed to build", "failed building wheel"),
        Unfit(
            f"A library has no build for Python {sys.version_info[0]}.{sys.version_info[1]} on this system. "
            "Install another 64-bit Python, 3.11 or later, and try again."
        ),
    ),
]


def install(package: Path, folder: Path, stamp: str) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    # pip and uv must not find modules or settings in the folder that the editor has open.
    os.chdir(folder)
    with only_installer(folder):
        record = read_record(folder)
        previous = Path(record["program"]).parents[1] if record else None
        if previous and record.get("stamp") == stamp and still_works(previous):
            return
        remove_environments(folder, but=previous)
        environment = Path(tempfile.mkdtemp(prefix=ENVIRONMENT_PREFIX, dir=folder))
        try:
            build(environment, package)
        except BaseException:
            shutil.rmtree(environment, ignore_errors=True)
            raise
        draft = folder / "installed.draft"
        draft.write_text(json.dumps({"program": str(program(environment, "beryllium-lsp")), "stamp": stamp}))
        draft.replace(folder / "installed.json")
        remove_environments(folder, but=environment)


def build(environment: Path, package: Path) -> None:
    python = program(environment, "python")
    wanted = ["--editable", package] if package.is_dir() else [package]
    uv = find_uv()
    say("step", "Making a private Python environment")
    if uv:
        run(uv, "venv", "--no-project", "--python", sys.executable, environment)
        installer = [uv, "pip", "install", "--python", python]
    else:
        require_venv()
        run(sys.executable, "-I", "-m", "venv", environment)
        # Compiling every module of every library would double the wait.
        options = ["--no-compile", "--prefer-binary", "--no-input", "--retries=2", "--progress-bar=off"]
        installer = [python, "-I", "-m", "pip", "install", "--disable-pip-version-check", *options]
    say("step", "Downloading and installing the libraries")
    run(*installer, *wanted)
    say("step", "Checking the server")
    verify(environment)


def verify(environment: Path) -> None:
    run(program(environment, "beryllium-lsp"), "--version")
    run(program(environment, "python"), "-I", "-c", "from beryllium_lsp import Workspace")


def still_works(environment: Path) -> bool:
    """An environment breaks when the Python that made it is upgraded or removed."""
    try:
        verify(environment)
    except (Failed, OSError):
        return False
    return True


def require_venv() -> None:
    if not all(map(importlib.util.find_spec, ["venv", "ensurepip"])):
        raise Unfit(
            f"{sys.executable} lacks the venv module. Install it (on Debian and Ubuntu: sudo apt install "
            f"python3.{sys.version_info[1]}-venv), or install uv, and try again."
        )


def find_uv() -> str | None:
    # `uv run` names itself in UV, which finds one that is not on PATH.
    return shutil.which(os.environ.get("UV", "uv"))


def program(environment: Path, name: str) -> Path:
    return environment / "Scripts" / f"{name}.exe" if WINDOWS else environment / "bin" / name


def read_record(folder: Path) -> dict[str, str]:
    try:
        record = json.loads((folder / "installed.json").read_text())
        return record if folder in Path(record["program"]).parents else {}
    except (OSError, ValueError, KeyError, TypeError):
        return {}


def remove_environments(folder: Path, but: Path | None) -> None:
    for environment in folder.glob(f"{ENVIRONMENT_PREFIX}*"):
        if environment != but:
            # Windows keeps the files of a running server; the next install removes them.
            shutil.rmtree(environment, ignore_errors=True)


@contextmanager
def only_installer(folder: Path) -> Iterator[None]:
    """After an upgrade, every open window installs at once. The system frees the lock of a killed one."""
    with open(folder / "lock", "wb") as lock:
        if not try_lock(lock.fileno()):
            say("step", "Waiting for another window's install")
            while not try_lock(lock.fileno()):
                time.sleep(LOCK_POLL_SECONDS)
        yield


def try_lock(descriptor: int) -> bool:
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        return False
    return True


def run(*command: object) -> None:
    """Runs a program, passing its output on as it comes."""
    output = []
    with subprocess.Popen(
        list(map(str, command)),
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
    ) as process:
        try:
            for line in filter(None, map(str.strip, process.stdout or [])):
                output.append(line)
                print(f"  {line}", flush=True)
        except BaseException:
            process.kill()
            raise
    if process.returncode:
        raise cause_of(output or [f"{command[0]} ended with status {process.returncode}"])


def cause_of(output: list[str]) -> Failed:
    text = "\n".join(output).lower()
    known = (cause for signs, cause in CAUSES if any(sign in text for sign in signs))
    return next(known, Failed(output[-1]))


def say(word: str, text: str) -> None:
    print(f"{word}: {text}", flush=True)


def main() -> int:
    if sys.version_info < LOWEST_PYTHON:
        print(f"{sys.executable} is older than Python 3.11.")
        return 1
    if len(sys.argv) != 4:
        print(__doc__)
        return 2
    # Cancelling then unwinds like an error, which stops pip and removes the half-made environment.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))
    package, folder, stamp = sys.argv[1:]
    try:
        install(Path(package).resolve(), Path(folder).resolve(), stamp)
    except Failed as failure:
        say(failure.word, str(failure))
        return 1
    except OSError as error:
        say("failed", f"{error.filename or folder}: {error.strerror}")
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
