"""Beryllium's times and memory on one workspace, through the real command line and server."""

from __future__ import annotations

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

import psutil

from benchmarks import DATA
from benchmarks.live.client import Client
from benchmarks.live.figures import timed
from benchmarks.retrieval.score import read_queries

Leader: TypeAlias = tuple[str, str] | None  # the first match's file and function

COMMAND = (sys.executable, "-P", "-m", "beryllium_lsp.cli")
FIRST_QUERY = DATA / "queries" / "dijkstra.pcode"
LONGEST_SECONDS = 3600
_FIND = "findImplementations"
_STARTS = 3
_QUIET_SECONDS = 6  # longer than the server waits before it makes the step vectors
_SAMPLE_SECONDS = 0.1


@dataclass(frozen=True)
class Measures:
    """Times are in seconds. Memory is in bytes, and counts the worker processes too."""

    lines: int
    first_index: float
    index_memory: int
    cache_size: int
    resting_memory: int  # of the server that made the first index and answered every query
    leaders: Mapping[str, Leader]  # by the query's text
    command_start: float
    server_start: float
    query_median: float
    query_p95: float
    unchecked_median: float
    server_memory: int


def measure(roots: Sequence[Path]) -> Measures:
    first = FIRST_QUERY.read_text(encoding="utf-8")
    queries = [text for text in read_queries().values() if text != first]
    with tempfile.TemporaryDirectory() as folder:
        cache, started = Path(folder), time.perf_counter()
        with Client(cache, timeout=LONGEST_SECONDS) as client:
            client.initialize(*roots)
            index_memory = _wait_for_index(client, first)
            first_index = time.perf_counter() - started
            cache_size = sum(file.stat().st_size for file in cache.rglob("*.segment"))
            leaders = {text: leader_of(client.command(_FIND, text=text)) for text in (first, *queries)}
            _wait_for_rest(client)
            resting_memory = memory_of(client.process.pid, "VmRSS")
        extra_roots = [f"--extra-root={root}" for root in roots[1:]]
        _, summary = _run(["index", str(roots[0]), "--json", *extra_roots], cache)
        search = ["search", str(FIRST_QUERY), f"--root={roots[0]}", "--json", *extra_roots]
        command_starts = [_run(search, cache)[0] for _ in range(_STARTS)]
        checked = _serve(roots, cache, first, queries)
        unchecked = _serve(roots, cache, first, queries, check=False)
        idle = _serve(roots, cache, first, [])
    return Measures(
        lines=json.loads(summary)["lines"],
        first_index=first_index,
        index_memory=index_memory,
        cache_size=cache_size,
        resting_memory=resting_memory,
        leaders=leaders,
        command_start=statistics.median(command_starts),
        server_start=statistics.median(each.first_answer for each in (checked, unchecked, idle)),
        query_median=statistics.median(checked.queries),
        query_p95=statistics.quantiles(checked.queries, n=20, method="inclusive")[-1],
        unchecked_median=statistics.median(unchecked.queries),
        server_memory=checked.peak_memory,
    )


def leader_of(matches: Sequence[dict[str, Any]]) -> Leader:
    return (matches[0]["uri"], matches[0]["symbol"]) if matches else None


def _wait_for_index(client: Client, query: str) -> int:
    """Until a query is answered. Returns the most memory that the server was seen to hold."""
    request, memory = client.start_command(_FIND, text=query), 0
    while not client.is_answered(request) and client.process.poll() is None:
        memory = max(memory, memory_of(client.process.pid, "VmRSS"))
        time.sleep(_SAMPLE_SECONDS)
    client.result(request)
    return memory


def _wait_for_rest(client: Client) -> None:
    """Until the server has had no child process for a while."""
    server, deadline = psutil.Process(client.process.pid), time.monotonic() + LONGEST_SECONDS
    quiet_since = time.monotonic()
    while time.monotonic() < quiet_since + _QUIET_SECONDS:
        if time.monotonic() > deadline:
            raise TimeoutError("the server's workers never exit")
        if server.children():
            quiet_since = time.monotonic()
        time.sleep(_SAMPLE_SECONDS)


def _run(arguments: Sequence[str], cache: Path) -> tuple[float, str]:
    """A command's time and output."""
    environment, started = os.environ | {"BERYLLIUM_CACHE_DIR": str(cache)}, time.perf_counter()
    output = subprocess.check_output([*COMMAND, *arguments], text=True, env=environment)
    return time.perf_counter() - started, output


class _Served(NamedTuple):
    first_answer: float  # from the start of the process
    queries: Sequence[float]
    peak_memory: int


def _serve(
    roots: Sequence[Path], cache: Path, first: str, queries: Sequence[str], check: bool = True
) -> _Served:
    """Each query is asked once, so no answer comes from a memo."""
    started = time.perf_counter()
    with Client(cache) as client:
        client.initialize(*roots)
        client.command(_FIND, text=first)
        first_answer = time.perf_counter() - started
        times = [timed(partial(client.command, _FIND, text=text, check=check)) for text in queries]
        return _Served(first_answer, times, memory_of(client.process.pid, "VmHWM"))


def memory_of(pid: int, field: str) -> int:
    """Linux's figure for a process and its children: VmRSS is what they hold, and VmHWM the peak of each."""
    total = 0
    with suppress(psutil.Error, OSError):  # A process may end at any moment.
        parent = psutil.Process(pid)
        for process in (parent, *parent.children()):
            lines = Path(f"/proc/{process.pid}/status").read_text().splitlines()
            total += sum(1024 * int(line.split()[1]) for line in lines if line.startswith(field))
    return total
