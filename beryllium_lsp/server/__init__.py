"""The language server: the only package that knows LSP. `app` lists what it answers.

Nothing here imports the layers below at start-up, apart from `steps`: they take a second to load, which
happens on a background thread after `initialize` has been answered.
"""

from __future__ import annotations

import gc
import os
import sys
from typing import NoReturn

from beryllium_lsp.isolation import trusted_import_path

# Python's 700 would have a search's objects, which die with it, looked at again and again.
_OBJECTS_PER_COLLECTION = 20_000


def main() -> NoReturn:
    sys.path[:] = trusted_import_path()  # An editor starts us in the project's folder.
    import argparse

    version = _installed_version()
    parser = argparse.ArgumentParser(prog="beryllium-lsp", description="Beryllium's language server.")
    parser.add_argument("--stdio", action="store_true", help="speak LSP on stdin and stdout (the default)")
    parser.add_argument(
        "--trust", action="store_true", help="let beryllium.toml name a model or a folder outside the project"
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {version}")
    arguments = parser.parse_args()

    # A search's matrices are small, and idle numerical threads would spin on the editor's cores.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Loading the protocol's thousand classes is most of the start-up time, and makes no garbage.
    gc.disable()
    from beryllium_lsp.index.memory import reuse_freed_memory
    from beryllium_lsp.server.app import create_server
    from beryllium_lsp.server.wire.process import serve

    reuse_freed_memory()
    server = create_server(version, trusted=arguments.trust)
    gc.freeze()
    gc.set_threshold(_OBJECTS_PER_COLLECTION)
    gc.enable()
    serve(server)


def _installed_version() -> str:
    from importlib import metadata

    try:
        return metadata.version("beryllium-lsp")
    except metadata.PackageNotFoundError:
        return "(not installed)"
