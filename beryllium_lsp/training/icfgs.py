"""The ICFGs of training files, as the graph encoder sees them when it indexes."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from beryllium_lsp.features.describe import describe_flows, flows_of
from beryllium_lsp.features.model import Model
from beryllium_lsp.features.schema import Column
from beryllium_lsp.features.tables import Array
from beryllium_lsp.steps.calls import local_calls
from beryllium_lsp.steps.flow import Flow
from beryllium_lsp.steps.procedures import Step
from beryllium_lsp.training.corpus.files import lowered_files
from beryllium_lsp.training.job import Job, TrainingError


@dataclass(frozen=True, slots=True)
class Icfg:
    flows: list[Flow]
    calls: list[tuple[int, int]]
    gists: Array

    @property
    def steps(self) -> list[Step]:
        return [step for flow in self.flows for step in flow.steps]


def source_icfgs(job: Job) -> Iterator[Icfg]:
    """One for each file that has steps."""
    found, model = False, Model({"gist": job.model.parts["gist"]}, "")
    for file in lowered_files(job.sources, job.progress):
        if flows := flows_of(file.source.procedures):
            found = True
            yield Icfg(
                flows,
                local_calls(flows),
                describe_flows(flows, file.lines, file.path, model)[Column.PROCEDURE_GIST],
            )
    if not found:
        raise TrainingError(f"no source code in {', '.join(map(str, job.sources))}")
