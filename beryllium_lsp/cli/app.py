"""The command group, and how the process ends."""

from __future__ import annotations

import io
import os
import pkgutil
import sys
from importlib import import_module
from typing import Any

import click

from beryllium_lsp.cli import INTERRUPTED, commands
from beryllium_lsp.cli.terminal import say
from beryllium_lsp.steps.display import printable

# What a shell reports for a process ended by SIGPIPE.
PIPE_CLOSED = 141


class Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted(module.name for module in pkgutil.iter_modules(commands.__path__))

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        """Only the command that runs is imported, unless the name is wrong and all are needed for a hint."""
        names = self.list_commands(ctx)
        for name in [cmd_name] if cmd_name in names else names:
            self.add_command(getattr(import_module(f"{commands.__name__}.{name}"), name), name)
        return self.commands.get(cmd_name)

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        try:
            return super().parse_args(ctx, args)  # `--help` imports every command
        except KeyboardInterrupt:
            ctx.exit(INTERRUPTED)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            try:
                return super().invoke(ctx)
            finally:
                sys.stdout.flush()
        except KeyboardInterrupt:
            ctx.exit(INTERRUPTED)
        except OSError as error:
            # Python flushes stdout once more as it exits, and would report the same fault there.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            if isinstance(error, BrokenPipeError):
                ctx.exit(PIPE_CLOSED)
            say(": ".join(str(part) for part in ("error", error.filename, error.strerror or error) if part))
            ctx.exit(1)
        except click.UsageError as error:
            raise click.UsageError(printable(error.format_message()), error.ctx) from None


@click.group(
    cls=Commands,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(package_name="beryllium-lsp", message="beryllium %(version)s")
@click.pass_context
def beryllium(context: click.Context) -> None:
    """Find where a codebase implements an algorithm, from its pseudo code."""
    if context.invoked_subcommand != "train":
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # a search's matrices are too small to share out


def run() -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    return int(beryllium(prog_name="beryllium", windows_expand_args=False))
