"""`beryllium train`."""

from __future__ import annotations

import math
import os
from collections.abc import Callable, Mapping, Sequence
from contextlib import ExitStack
from pathlib import Path

import click

from beryllium_lsp.cli.terminal import Refusal, progress_bar, say

_FOLDER = click.Path(exists=True, file_okay=False, path_type=Path)


@click.command()
@click.argument("folders", nargs=-1, type=_FOLDER, metavar="[FOLDER]...")
@click.option(
    "--output",
    "-o",
    type=click.Path(file_okay=False, path_type=Path),
    default="beryllium-model",
    show_default=True,
    help="The model folder to write; select it later with --model.",
)
@click.option(
    "--pairs",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    help="Lines of pseudo code with their code, in SPoC's format, for the text encoder.",
)
@click.option(
    "--encoder", metavar="NAME", help="A transformers model, by folder or hub name, as text encoder."
)
@click.option("--part", "parts", multiple=True, metavar="PART", help="A part to train, or `all`. Repeatable.")
@click.option(
    "--labels",
    "labelled",
    type=_FOLDER,
    multiple=True,
    help="A labelled set to fit the ranker to. Repeatable.",
)
@click.option("--with-corpus", is_flag=True, help="Learn from the public corpus as well as from FOLDERs.")
@click.option("--seed", type=click.IntRange(0, 2**31 - 1), default=0, show_default=True, metavar="N")
@click.option(
    "--effort",
    type=click.FloatRange(0, 100, min_open=True),
    default=1.0,
    show_default=True,
    help="Scales the length of training.",
)
def train(
    folders: Sequence[Path],
    output: Path,
    pairs: Path | None,
    encoder: str | None,
    parts: Sequence[str],
    labelled: Sequence[Path],
    with_corpus: bool,
    seed: int,
    effort: float,
) -> None:
    """Train a model.

    With no FOLDER, downloads the pinned public corpus and trains every part, as for the shipped model.
    With FOLDERs, fits the graph encoder to their code and uses no network; --pairs or --encoder adds the
    text encoder. --labels adds the ranker.
    """
    from beryllium_lsp.index.cache.folders import cache_folder
    from beryllium_lsp.training import pipeline
    from beryllium_lsp.training.corpus.pinned import pinned_corpus
    from beryllium_lsp.training.job import Job, TrainingError
    from beryllium_lsp.workspace.models import ModelError

    if math.isnan(effort):
        raise Refusal("--effort must be a number")
    with_corpus = with_corpus or not (folders or set(parts) == {"ranker"})
    wanted = set(parts) or {"all" if with_corpus else "graph"}
    if "all" in wanted:
        wanted = wanted - {"all"} | pipeline.STAGES.keys() - {"ranker"}
    if labelled:
        wanted.add("ranker")
    elif "ranker" in wanted:
        raise Refusal("the ranker is fitted to labelled searches; name a set with --labels")
    if pairs or encoder:
        wanted.add("text")
    try:
        plan = pipeline.planned(wanted)
        if plan != ["ranker"]:  # numpy alone fits it
            pipeline.check_installed(with_transformer=bool(encoder))
        model = pipeline.starting_model(output)
        _check_writable(output)
        with _Activities() as progress:
            if with_corpus:
                say(f"the public corpus is kept in {cache_folder() / 'training'}")
                folders = [*folders, *pinned_corpus(cache_folder() / "training", progress.report)]
            say(f"training {', '.join(plan)}")
            job = Job(folders, model, seed, pairs, effort, encoder, progress.report, labelled)
            for name, figures in pipeline.train_parts(job, plan, output):
                progress.close()
                print(_summary(name, figures), flush=True)
    except (TrainingError, ModelError) as error:
        raise Refusal(str(error)) from error
    say(f"the model is in {output}; search with --model {output}")


def _check_writable(output: Path) -> None:
    """Before the work, not after it."""
    existing = next(folder for folder in (output.absolute(), *output.absolute().parents) if folder.exists())
    if not existing.is_dir() or not os.access(existing, os.W_OK):
        raise Refusal(f"cannot write to {output}")


def _summary(part: str, figures: Mapping[str, float]) -> str:
    shown = [f"{name} {value:,.{0 if value == int(value) else 3}f}" for name, value in figures.items()]
    return f"{part}: {', '.join(shown) or 'done'}"


class _Activities(ExitStack):
    """Shows the current activity: as a bar on a terminal, and elsewhere as a line for each quarter."""

    def __init__(self) -> None:
        super().__init__()
        self._activity = ""
        self._quarter = -1
        self._draw: Callable[[int, int], None] | None = None

    def report(self, activity: str, done: int, total: int) -> None:
        if activity != self._activity:
            self.close()
            self._activity, self._quarter = activity, -1
            self._draw = self.enter_context(progress_bar(activity))
            self.callback(setattr, self, "_activity", "")
        quarter = 4 * done // max(total, 1)
        if self._draw:
            self._draw(done, total)
        elif quarter != self._quarter:
            say(f"{activity}: {done:,} of {total:,}")
        self._quarter = quarter
