"""Keeps Python from importing out of the current folder, which may be a stranger's project."""

import os
import site
import sys
from typing import TypedDict

_PACKAGE = os.path.dirname(os.path.abspath(__file__))


class Options(TypedDict):
    cwd: str
    env: dict[str, str]


def trusted_import_path() -> list[str]:
    """`sys.path` without the entries that depend on where, or from which script, Python was started."""
    named = os.environ.get("PYTHONPATH", "").split(os.pathsep)
    # Python has made the relative entries of PYTHONPATH absolute by now.
    local = {_absolute(entry) for entry in ("", *named) if not os.path.isabs(entry)}
    if script := getattr(sys.modules["__main__"], "__file__", None):
        local.add(os.path.dirname(os.path.realpath(script)))
    # Someone may be searching Python's own library.
    library = os.path.dirname(os.__file__)
    local -= {library, os.path.join(library, "lib-dynload"), *site.getsitepackages(), site.USER_SITE}
    ours = os.path.dirname(_PACKAGE)
    entries = [ours if _absolute(entry) == ours else entry for entry in map(str, sys.path)]
    return [
        entry
        for entry in entries
        if entry == ours or (os.path.isabs(entry) and _absolute(entry) not in local)
    ]


def python_command(program: str, *arguments: str) -> list[str]:
    """Runs `program` in a new Python that imports what this one trusts. Start it with `python_options`."""
    # Without -P the current folder comes first, and Python 3.13.0 imports `linecache` before the program.
    preamble = f"import sys; sys.path[:] = {trusted_import_path()!a}\n"
    return [sys.executable, "-P", "-c", preamble + program, *arguments]


def python_options(**variables: str) -> Options:
    """The folder and environment of that Python. Relative paths in them cannot lead into a project."""
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    return {"cwd": _PACKAGE if os.path.isdir(_PACKAGE) else sys.prefix, "env": environment | variables}


def _absolute(entry: str) -> str:
    try:
        return os.path.abspath(entry)
    except OSError:  # the current folder was deleted
        return entry
