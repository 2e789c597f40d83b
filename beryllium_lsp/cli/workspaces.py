"""The options that every command on a codebase shares, and opening it with them."""

from __future__ import annotations

import os
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import click

from beryllium_lsp.cli.terminal import Refusal, progress_bar, say
from beryllium_lsp.steps.display import counted

if TYPE_CHECKING:
    from beryllium_lsp.catalog import Catalog, Entry
    from beryllium_lsp.features.model import Model
    from beryllium_lsp.workspace import Settings, Status, Workspace

Command = TypeVar("Command", bound=Callable[..., Any])

# Resolved here, because settings take relative paths from the root and a shell from where it stands.
FOLDER = click.Path(exists=True, file_okay=False, resolve_path=True, path_type=Path)

model_option = click.option("--model", type=FOLDER, help="Use a model made by `beryllium train`.")
trust_option = click.option(
    "--trust", is_flag=True, help="Let the project's beryllium.toml name a model and outside folders."
)
catalog_option = click.option(
    "--catalog", type=FOLDER, multiple=True, help="Add a folder of .pcode files to the catalog; repeatable."
)
_INDEX_OPTIONS = (
    click.option(
        "--exclude", metavar="PATTERN", multiple=True, help="Leave out paths, as in .gitignore; repeatable."
    ),
    click.option(
        "--include",
        metavar="PATTERN",
        multiple=True,
        help="Search paths that .gitignore or a default rule leaves out; repeatable.",
    ),
    click.option(
        "--extra-root", "extra_roots", type=FOLDER, multiple=True, help="Index this folder too; repeatable."
    ),
    click.option(
        "--max-file-size", type=click.IntRange(min=1), metavar="BYTES", help="Skip larger source files."
    ),
    model_option,
    trust_option,
)


def index_options(command: Command) -> Command:
    """Adds the options whose values `open_workspace` takes."""
    for option in reversed(_INDEX_OPTIONS):
        command = option(command)
    return command


def read_settings(root: Path, trust: bool, **overrides: Any) -> Settings:
    from beryllium_lsp.workspace import load_settings

    settings, warnings = load_settings(root, overrides, trust)
    for warning in warnings:
        say(f"warning: {warning}")
    return settings


def open_model(folder: Path | None) -> Model:
    from beryllium_lsp.workspace.models import ModelError, load_model

    try:
        return load_model(folder)
    except ModelError as error:
        raise Refusal(str(error)) from None


def open_workspace(root: Path, **options: Any) -> Workspace:
    """Reads no source yet. The workspace is closed when the command ends, however it does."""
    if not os.path.isdir(root):
        raise Refusal(f"{root}: {'not a folder' if os.path.exists(root) else 'no such folder'}")
    from beryllium_lsp.workspace import ModelError, Workspace

    try:
        workspace = Workspace(root, read_settings(root, **options))
    except ModelError as error:
        raise Refusal(str(error)) from None
    return click.get_current_context().with_resource(workspace)


def update_index(workspace: Workspace, rebuild: bool = False) -> Status:
    earlier = workspace.status().notes
    for note in earlier:  # some are reasons not to wait
        say(f"warning: {note}")
    with progress_bar("Indexing") as progress:
        status = workspace.rebuild(progress) if rebuild else workspace.refresh(progress=progress)
    for note in status.notes:
        if note not in earlier:
            say(f"warning: {note}")
    if not status.procedures:
        say(f"{workspace.roots[0]}: {_why_empty(status)}")
    return status


def open_catalog(settings: Settings, model: Model | None = None) -> Catalog:
    from beryllium_lsp.catalog import load_catalog

    catalog = load_catalog(settings.catalog, model.parts.get("prose") if model else None)
    for warning in catalog.warnings:
        say(f"warning: {warning}")
    return catalog


def find_entry(catalog: Catalog, name: str) -> Entry:
    from beryllium_lsp.catalog import UnknownAlgorithm

    try:
        return catalog.find(name)
    except UnknownAlgorithm as error:
        raise Refusal(str(error)) from None


def _why_empty(status: Status) -> str:
    if status.files:
        return f"no statements in its {counted(status.files, 'source file')}"
    if status.skipped:
        path, reason = status.skipped[0]
        return f"no source files; {counted(len(status.skipped), 'path')} skipped, such as {path} ({reason})"
    from beryllium_lsp.source import LANGUAGES

    return (
        f"no source files in any of {', '.join(sorted(LANGUAGES))} (ignored and excluded files do not count)"
    )
