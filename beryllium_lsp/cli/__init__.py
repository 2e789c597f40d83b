"""The `beryllium` command. Modules here import the layers below only once a command runs."""

import sys

__all__ = ["main"]

# What a shell reports for a process ended by SIGINT.
INTERRUPTED = 130


def main() -> int:
    """Imports the rest itself, so that Ctrl-C ends the command quietly from its first moment."""
    try:
        from beryllium_lsp.isolation import trusted_import_path

        sys.path[:] = trusted_import_path()
        from beryllium_lsp.cli.app import run

        return run()
    except KeyboardInterrupt:
        return INTERRUPTED
