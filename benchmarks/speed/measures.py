"""Beryllium's times and memory on one workspace, through the real command line and server."""

from __future__ import annotations

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import psutil

from benchmarks import DATA
from benchmarks.live.client import Client
from benchmarks.retrieval.score import read_queries

COMMAND = (sys.executable, "-P", "-m", "beryllium_lsp.cli")
FIRST_QUERY = DATA / "queries" / "dijkstra.pcode"
LONGEST_SECONDS = 3600
_STARTS = 3
_QUIET_SECONDS = 2
_SAMPLE_SECONDS = 0.1


@dataclass(frozen=True)
class Measures:
    """Times are in seconds. Memory is in bytes, and counts the worker processes too."""

    lines: int
    first_index: float
    index_memory: int
    cache_size: int
    command_start: float
    server_start: float
    query_median: float
    query_p95: float
    server_memory: int


def measure(roots: Sequence[Path]) -> Measures:
    extra_roots = [f"--extra-root={root}" for root in roots[1:]]
    with tempfile.TemporaryDirectory() as folder:
        cache = Path(folder)
        first_index, index_memory, output = _run(["index", str(roots[0]), "--json", *extra_roots], cache)
        cache_size = sum(file.stat().st_size for file in cache.rglob("*") if file.is_file())
        search = ["search", str(FIRST_QUERY), f"--root={roots[0]}", "--json", *extra_roots]
        command_starts = [_run(search, cache)[0] for _ in range(_STARTS)]
        with Client(cache, timeout=LONGEST_SECONDS) as client:
            # A server's first start makes the step vectors; the later ones are what is measured.
            client.initialize(*roots)
            client.command("findImplementations", text=FIRST_QUERY.read_text(encoding="utf-8"))
            wait_for_rest(client)
        sessions = [_serve(roots, cache, []) for _ in range(_STARTS - 1)]
        sessions.append(_serve(roots, cache, list(read_queries().values())))
        _, queries, server_memory = sessions[-1]
        return Measures(
            lines=json.loads(output)["lines"],
            first_index=first_index,
            index_memory=index_memory,
            cache_size=cache_size,
            command_start=statistics.median(command_starts),
            server_start=statistics.median(start for start, _, _ in sessions),
            query_median=statistics.median(queries),
            query_p95=statistics.quantiles(queries, n=20, method="inclusive")[-1],
            server_memory=server_memory,
        )


def wait_for_rest(client: Client) -> None:
    """Until the server has had no child process for a moment."""
    server, deadline = psutil.Process(client.process.pid), time.monotonic() + LONGEST_SECONDS
    quiet_since = time.monotonic()
    while time.monotonic() < quiet_since + _QUIET_SECONDS:
        if time.monotonic() > deadline:
            raise TimeoutError("the server's workers never exit")
        if server.children():
            quiet_since = time.monotonic()
        time.sleep(_SAMPLE_SECONDS)


def _run(arguments: Sequence[str], cache: Path) -> tuple[float, int, str]:
    """A command's time, the most memory that it was seen to hold, and its output."""
    environment = os.environ | {"BERYLLIUM_CACHE_DIR": str(cache)}
    started, memory = time.perf_counter(), 0
    with subprocess.Popen(
        [*COMMAND, *arguments], stdout=subprocess.PIPE, text=True, env=environment
    ) as process:
        while True:
            try:
                output, _ = process.communicate(timeout=_SAMPLE_SECONDS)
                break
            except subprocess.TimeoutExpired:
                memory = max(memory, memory_of(process.pid, "VmRSS"))
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, process.args)
    return time.perf_counter() - started, memory, output


def _serve(roots: Sequence[Path], cache: Path, queries: Sequence[str]) -> tuple[float, list[float], int]:
    """The time to the first answer, the time of each further query, and the peak memory.

    Each query is asked once, so no answer comes from a memo.
    """
    first = FIRST_QUERY.read_text(encoding="utf-8")
    started = time.perf_counter()
    with Client(cache) as client:
        client.initialize(*roots)
        client.command("findImplementations", text=first)
        first_answer = time.perf_counter() - started
        times = []
        for text in (text for text in queries if text != first):
            started = time.perf_counter()
            client.command("findImplementations", text=text)
            times.append(time.perf_counter() - started)
        return first_answer, times, memory_of(client.process.pid, "VmHWM")


def memory_of(pid: int, field: str) -> int:
    """Linux's figure for a process and its children: VmRSS is what they hold, and VmHWM the peak of each."""
    total = 0
    with suppress(psutil.Error, OSError):  # A process may end at any moment.
        parent = psutil.Process(pid)
        for process in (parent, *parent.children()):
            lines = Path(f"/proc/{process.pid}/status").read_text().splitlines()
            total += sum(1024 * int(line.split()[1]) for line in lines if line.startswith(field))
    return total
