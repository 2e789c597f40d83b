"""A server's first answer on a workspace that it has never seen."""

from __future__ import annotations

import tempfile
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from benchmarks import DATA
from benchmarks.live.client import Client
from benchmarks.retrieval.score import read_labels, read_queries
from benchmarks.speed.measures import Leader, leader_of


@dataclass(frozen=True)
class FirstUse:
    seconds: Sequence[float]  # from the start of the process to its first answer, for each query
    final: int  # how many of those answers led with the match that the whole index leads with


def first_use(root: Path, finals: Mapping[str, Leader], every: int) -> FirstUse:
    """Each of the titled queries that the corpus implements gets a new server and an empty cache."""
    implemented = {label.algorithm for label in read_labels(DATA / "labels.tsv", False) if label.implements}
    queries = [text for name, text in read_queries().items() if name in implemented]
    seconds, final = [], 0
    for text in queries[::every]:
        with tempfile.TemporaryDirectory() as cache:
            started = time.perf_counter()
            with Client(Path(cache)) as client:
                client.initialize(root)
                matches = client.command("findImplementations", text=text, wait=False)
                seconds.append(time.perf_counter() - started)
        final += bool(matches) and leader_of(matches) == finals[text]
    return FirstUse(seconds, final)
