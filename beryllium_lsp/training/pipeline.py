"""Runs the training stages in order and saves each part as soon as it is trained."""

from __future__ import annotations

import multiprocessing
import os
import signal
from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from importlib import import_module
from importlib.util import find_spec
from multiprocessing.connection import Connection
from pathlib import Path

from beryllium_lsp.features.model import Model
from beryllium_lsp.training.job import Job, Trained, TrainingError
from beryllium_lsp.workspace.models import INDEXING_PARTS, load_model, parts_in, remove_part, save_part

# Part to module, in the order of training: a stage may use the parts before it.
STAGES = {
    "gist": "beryllium_lsp.training.gist",
    "text": "beryllium_lsp.training.text.stage",
    "graph": "beryllium_lsp.training.graph_autoencoder",
    "codebook": "beryllium_lsp.training.codebook",
    "prose": "beryllium_lsp.training.prose_classifier.stage",
    "background": "beryllium_lsp.training.background",
    "matcher": "beryllium_lsp.training.matcher",
    "ranker": "beryllium_lsp.training.ranker",
}
TRANSFORMER_STAGE = "beryllium_lsp.training.transformer"
_EXTRAS = {"torch": "train", "torch_geometric": "train", "sklearn": "train", "transformers": "codebert"}


def check_installed(with_transformer: bool) -> None:
    for module, extra in _EXTRAS.items():
        if (extra == "train" or with_transformer) and not find_spec(module):
            raise TrainingError(
                f"{module} is not installed; in Beryllium's source folder, run: pip install '.[{extra}]'"
            )


def planned(wanted: Collection[str]) -> list[str]:
    """The wanted parts and those that are fitted to them, in the order of training."""
    if unknown := [name for name in wanted if name not in STAGES]:
        raise TrainingError(f"there is no part named {unknown[0]!r}; the parts are {', '.join(STAGES)}")
    needed = {*wanted, *(later for name in wanted for later in _fitted_to(name))}
    return [name for name in STAGES if name in needed]


def starting_model(output: Path) -> Model:
    """Training builds on whatever the output folder already holds."""
    return load_model(output if output.is_dir() and parts_in(output) else None)


def train_parts(job: Job, parts: Collection[str], output: Path) -> Iterator[tuple[str, Mapping[str, float]]]:
    """Trains and saves parts, giving the name and figures of each when it is done."""
    for name in planned(parts):
        module = TRANSFORMER_STAGE if name == "text" and job.encoder else STAGES[name]
        trained = _in_own_process(module, job)
        _save(output, name, trained, job.model)
        job = replace(job, model=load_model(output))
        yield name, trained.figures


def _fitted_to(name: str) -> tuple[str, ...]:
    return tuple(later for later, inputs in INDEXING_PARTS.items() if name in inputs)


def _save(output: Path, name: str, trained: Trained, base: Model) -> None:
    # An interrupted run must leave a model that works.
    for stale in reversed(_fitted_to(name)):
        remove_part(output, stale)
    # What a part was fitted to goes with it, since a later release may ship other weights.
    for earlier in INDEXING_PARTS.get(name, ()):
        if not (output / f"{earlier}.npz").exists():
            save_part(output, earlier, base.parts[earlier])
    save_part(output, name, trained.arrays)


def _in_own_process(module: str, job: Job) -> Trained:
    """torch and FAISS bring OpenMP runtimes that clash on macOS, and each stage's memory is returned."""
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe()
    process = context.Process(target=_run_stage, args=(module, theirs))
    process.start()
    theirs.close()
    try:
        ours.send(replace(job, progress=_unreported))
        while isinstance(message := ours.recv(), tuple):
            job.progress(*message)
    except (EOFError, ConnectionError) as error:
        process.join()
        reason = f"its process ended with status {process.exitcode}"
        raise TrainingError(f"the stage {module} failed: {reason}") from error
    finally:
        process.kill()
        process.join()
    if not isinstance(message, Trained):
        raise message
    return message


def _unreported(activity: str, done: int, total: int) -> None:
    """Stands in for the caller's progress function, which cannot cross to another process."""


def _run_stage(module: str, parent: Connection) -> None:
    def report(activity: str, done: int, total: int) -> None:
        try:
            parent.send((activity, done, total))
        except OSError:
            os._exit(1)  # the parent was killed

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent ends this process on Ctrl-C
    job = replace(parent.recv(), progress=report)
    try:
        parent.send(import_module(module).train(job))
    except TrainingError as error:
        parent.send(error)
