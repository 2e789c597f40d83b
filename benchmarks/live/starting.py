"""How soon the server answers, at start and while it builds the first index."""

from __future__ import annotations

import compileall
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import beryllium_lsp
from benchmarks import DATA
from benchmarks.live.client import Client
from benchmarks.live.figures import Row, spread, timed

QUERY = DATA / "queries" / "insertion-sort.pcode"
_STARTS = 5
_PAUSE_SECONDS = 0.05


def compile_package() -> None:
    """As an install does. A checkout may have no bytecode, and then every process compiles it again."""
    compileall.compile_dir(beryllium_lsp.__path__[0], quiet=1)


def initialize(root: Path, cache: Path) -> Iterator[Row]:
    seconds = []
    for _ in range(_STARTS):
        started = time.perf_counter()
        with Client(cache) as client:
            client.initialize(root)
            seconds.append(time.perf_counter() - started)
    yield Row("Process start to the answer to `initialize`", spread(seconds), "1 s")


def first_index(client: Client, root: Path) -> Iterator[Row]:
    started = time.perf_counter()
    client.initialize(root)
    client.open(QUERY.as_uri(), QUERY.read_text(encoding="utf-8"), "pcode")
    document = {"textDocument": {"uri": QUERY.as_uri()}}
    # These need the pseudo-code reader, so the first of them waits until that is loaded.
    symbols = client.start("textDocument/documentSymbol", document)
    statuses = sample_until(lambda: client.is_answered(symbols), [lambda: client.command("status")])
    yield Row("Process start to the first document symbols", f"{time.perf_counter() - started:.1f} s")
    yield Row("Requests for the status until then", spread(statuses), "100 ms")
    client.command("findImplementations", uri=QUERY.as_uri(), wait=False)
    yield Row(
        "Process start to the first, provisional matches", f"{time.perf_counter() - started:.1f} s", "5 s"
    )

    top = {"line": 0, "character": 0}
    action = document | {"range": {"start": top, "end": top}, "context": {"diagnostics": []}}
    requests: list[Callable[[], object]] = [
        lambda: client.at("hover", QUERY.as_uri(), 0),
        lambda: client.at("implementation", QUERY.as_uri(), 0),
        lambda: client.request("textDocument/codeLens", document),
        lambda: client.request("textDocument/documentSymbol", document),
        lambda: client.request("textDocument/codeAction", action),
        lambda: client.command("status"),
    ]
    search = client.start_command("findImplementations", uri=QUERY.as_uri())
    seconds = sample_until(lambda: client.is_answered(search), requests)
    took, files = time.perf_counter() - started, client.command("status")["files"]
    yield Row("Process start to the matches from the whole index", f"{took:.1f} s for {files:,} files")
    yield Row("All other requests during the first index", spread(seconds), "100 ms")


def sample_until(is_over: Callable[[], bool], requests: list[Callable[[], object]]) -> list[float]:
    """The time of each request, asked in turn and at least once."""
    seconds: list[float] = []
    while not seconds or not is_over():
        seconds.append(timed(requests[len(seconds) % len(requests)]))
        time.sleep(_PAUSE_SECONDS)
    return seconds
