"""What an edit costs, what ten thousand of them leave behind, and what doing nothing costs."""

from __future__ import annotations

import sysconfig
import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import psutil

from benchmarks.live.client import Client
from benchmarks.live.figures import Row, spread, timed

# No corpus holds this, so the edited function is the first match as soon as it is indexed.
QUERY = """\
SCRAMBLE(V, n)
    $seed = 48611$
    for $p = 1$ to $n$
        if $V[p] > 7919$
            $seed = (seed * 104729 + V[p]) mod 15485863$
        $V[p] = seed - 31337$
    return $seed$
"""
FUNCTION = """
def scramble_{number}(v, n):
    seed = 48611
    for p in range(n):
        if v[p] > 7919:
            seed = (seed * 104729 + v[p]) % 15485863
        v[p] = seed - 31337
    return seed + {number}
"""
# The edited files are real code: these modules of the standard library, with the function at the end.
_LARGE_FILE, _SMALL_FILE = "heapq", "bisect"
_SAVES = 40
_LONGEST_SECONDS = 60
_REST_SECONDS = 20


def saved_edits(client: Client, root: Path, workspace: str) -> Iterator[Row]:
    file, around = root / "edited.py", _source_of(_LARGE_FILE)

    def save(number: int, announced: bool) -> None:
        file.write_text(around + FUNCTION.format(number=number), encoding="utf-8")
        if announced:
            client.about("didSave", file.as_uri())
        _wait_for(client, number)

    save(0, announced=True)
    lines = around.count("\n")
    for how, first, announced in (
        ("saved in the editor", 1, True),
        ("written by another program", 1000, False),
    ):
        seconds = []
        for number in range(first, first + _SAVES):
            time.sleep(0.1)
            seconds.append(timed(partial(save, number, announced)))
        yield Row(f"A {lines}-line file {how} to its match, in {workspace}", spread(seconds), "300 ms")
    searches = [timed(lambda: client.command("findImplementations", text=QUERY)) for _ in range(_SAVES)]
    yield Row(f"That question asked again, in {workspace}", spread(searches))
    file.unlink()


def long_day(client: Client, root: Path, edits: int) -> Iterator[Row]:
    """Each edit is indexed before the next is sent; every tenth is saved and every hundredth searched for."""
    file, around = root / "typed.py", _source_of(_SMALL_FILE)
    top = {"line": 0, "character": 0}
    client.open(file.as_uri(), around, "python")
    megabytes = []
    for number in range(1, edits + 1):
        text = around + FUNCTION.format(number=number)
        client.change(file.as_uri(), text)
        if number % 10 == 0:
            file.write_text(text, encoding="utf-8")
            client.about("didSave", file.as_uri())
        if number % 100 == 0:
            _wait_for(client, number)
        else:  # The cheapest command that waits for the index.
            client.command("identify", uri=(root / "none.py").as_uri(), range={"start": top, "end": top})
        if number in (edits // 10, edits // 2, edits):
            megabytes.append(f"{sum(each.memory_info().rss for each in _family(client)) >> 20} MB")
    counts = f"{edits // 10:,}, {edits // 2:,} and {edits:,}"
    yield Row(f"Resident memory with the worker, after {counts} edits", ", ".join(megabytes), "flat")


def rest(client: Client) -> Iterator[Row]:
    def used() -> float:
        return sum(sum(each.cpu_times()[:2]) for each in _family(client))

    while _family(client)[1:]:  # a worker that exits takes its processor time with it
        time.sleep(1)
    before = used()
    time.sleep(_REST_SECONDS)
    yield Row(f"Processor time in {_REST_SECONDS} idle seconds", f"{used() - before:.2f} s", "about 0")


def _wait_for(client: Client, number: int) -> None:
    deadline = time.monotonic() + _LONGEST_SECONDS
    while time.monotonic() < deadline:
        matches = client.command("findImplementations", text=QUERY)
        if matches and matches[0]["symbol"] == f"scramble_{number}":
            return
    raise TimeoutError(f"edit {number} was never found")


def _source_of(module: str) -> str:
    return Path(sysconfig.get_path("stdlib"), f"{module}.py").read_text(encoding="utf-8")


def _family(client: Client) -> list[psutil.Process]:
    server = psutil.Process(client.process.pid)
    return [server, *server.children()]
