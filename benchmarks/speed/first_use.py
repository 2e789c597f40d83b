"""A server on a workspace that it has never seen: its first answer, and its memory afterwards."""

from __future__ import annotations

import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from benchmarks import DATA
from benchmarks.live.client import Client
from benchmarks.retrieval.score import read_labels, read_queries
from benchmarks.speed.measures import LONGEST_SECONDS, memory_of, wait_for_rest


@dataclass(frozen=True)
class FirstUse:
    seconds: Sequence[float]  # from the start of the process to its first answer, for each query
    final: int  # how many of those answers led with the match that the whole index leads with
    resting_memory: int  # in bytes, after the first index and every query


def first_use(root: Path, every: int) -> FirstUse:
    """Each of the titled queries that the corpus implements gets a new server and an empty cache."""
    implemented = {label.algorithm for label in read_labels(DATA / "labels.tsv", False) if label.implements}
    queries = [text for name, text in read_queries().items() if name in implemented]
    with tempfile.TemporaryDirectory() as cache, Client(Path(cache), timeout=LONGEST_SECONDS) as client:
        client.initialize(root)
        finals = {text: _leader(client.command("findImplementations", text=text)) for text in queries}
        wait_for_rest(client)
        resting_memory = memory_of(client.process.pid, "VmRSS")
    seconds, final = [], 0
    for text in queries[::every]:
        with tempfile.TemporaryDirectory() as cache:
            started = time.perf_counter()
            with Client(Path(cache)) as client:
                client.initialize(root)
                matches = client.command("findImplementations", text=text, wait=False)
                seconds.append(time.perf_counter() - started)
        final += bool(matches) and _leader(matches) == finals[text]
    return FirstUse(seconds, final, resting_memory)


def _leader(matches: Sequence[dict[str, Any]]) -> list[tuple[str, str]]:
    return [(match["uri"], match["symbol"]) for match in matches[:1]]
