"""What the default method learns from: real procedures, their namesakes, and pseudo code made from them."""

from __future__ import annotations

import gc
from dataclasses import dataclass, replace

import numpy as np

from beryllium_lsp.features.describe import describe_flows, flows_of
from beryllium_lsp.features.model import Model
from beryllium_lsp.features.tables import Array, Tables, join
from beryllium_lsp.pseudocode import read_document
from beryllium_lsp.steps.flow import Flow
from beryllium_lsp.steps.procedures import Procedure, Query
from beryllium_lsp.training.corpus.files import lowered_files
from beryllium_lsp.training.job import Job, TrainingError
from beryllium_lsp.training.namesakes import find_namesakes, is_substantial
from beryllium_lsp.training.quotations import Quotation, quotations_in
from beryllium_lsp.training.rendering import render


@dataclass(frozen=True, slots=True)
class Library:
    """Every procedure of the training code, by number."""

    tables: Tables
    procedures: list[Procedure]  # as read
    flows: list[Flow]
    packages: Array
    groups: Array  # namesakes share a number, and every other procedure has its own
    substantial: Array  # the numbers of those that could be an algorithm
    quotations: dict[int, Quotation]  # of those that quote a standard's steps

    def namesakes(self) -> list[Array]:
        """For each procedure, those of its group, itself included."""
        order = np.argsort(self.groups, kind="stable")
        members = np.split(order, np.flatnonzero(np.diff(self.groups[order])) + 1)
        by_group = {self.groups[group[0]]: group for group in members}
        return [by_group[group] for group in self.groups]


def read_library(job: Job, parts: tuple[str, ...] = ()) -> Library:
    """`parts` are those of the model that the tables need; each costs time."""
    gc.disable()  # the stage has a process of its own, and builds millions of objects that all stay
    model = Model({name: job.model.parts[name] for name in parts}, "")
    files = list(lowered_files(job.sources, job.progress))
    tables, procedures, flows, packages = [], [], [], []
    for done, file in enumerate(files, 1):
        job.progress("Describing code", done, len(files))
        own = [(procedure, flow) for procedure in file.source.procedures for flow in flows_of([procedure])]
        if own:
            tables.append(describe_flows([flow for _, flow in own], file.lines, file.path, model))
            procedures += [procedure for procedure, _ in own]
            flows += [flow for _, flow in own]
            packages += [file.package] * len(own)
    substantial = np.flatnonzero([bool(each.name) and is_substantial(each) for each in procedures])
    if len(substantial) < 2:
        raise TrainingError("the training code has fewer than two functions with a loop or recursion")
    namesakes = enumerate(find_namesakes(files).values(), len(procedures))
    named = {id(member.procedure): group for group, members in namesakes for member in members}
    groups = np.array([named.get(id(procedure), number) for number, procedure in enumerate(procedures)])
    quoting = {id(each.procedure): each for file in files for each in quotations_in(file)}
    quotations = {number: quoting[id(each)] for number, each in enumerate(procedures) if id(each) in quoting}
    numbered = np.unique(packages, return_inverse=True)[1]
    return Library(join(tables), procedures, flows, numbered, groups, substantial, quotations)


def as_query(text: str) -> Query | None:
    """Pseudo code as the real reader sees it, without its title."""
    queries = read_document(text).queries
    return replace(queries[0], title="", procedures=queries[0].procedures[:1]) if queries else None


def rendered_flows(procedure: Procedure, seed: int) -> list[Flow]:
    rendering = render(procedure, seed)
    query = rendering and as_query(rendering.text)
    return flows_of(query.procedures) if query else []
