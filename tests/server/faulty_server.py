"""The real server, plus requests that misbehave or cause the failures that a test cannot bring about."""

import errno
import os
import subprocess
import sys
import threading
from dataclasses import replace

from beryllium_lsp.server import app, main

gate = threading.Event()
other_deadline = [0.1, 0]
real = {}
searches = {"started": 0, "stopped": 0}


def stray_output(server, params):
    print("from print")
    os.write(1, b"from a C library\n")
    subprocess.run([sys.executable, "-S", "-c", "print('from a child')"], check=True)
    return "still framed"


def fail(server, params):
    raise RuntimeError("a fault")


def exhaust_watches(server, params):
    from watchdog.observers.inotify_c import InotifyFD

    def refuse(*_):
        raise OSError(errno.ENOSPC, "inotify watch limit reached")

    InotifyFD.add_callback = refuse


def hold_indexing():
    """Stops any build after its first file, until `test/release` or until it is cancelled."""
    from beryllium_lsp.index.root import Work

    advance = Work.advance

    def held(work):
        advance(work)
        # Reading a question's files first reports no progress, and is not held.
        while work.progress and not gate.wait(0.01):
            work.check()

    Work.advance = held


def endless_searches(server, params):
    from beryllium_lsp.workspace import Workspace

    def search(workspace, query, limit=None, method=None, cancelled=None, checks=0):
        searches["started"] += 1
        while not cancelled():
            threading.Event().wait(0.01)
        searches["stopped"] += 1
        return []

    Workspace.search = search


def regrade(server, params):
    """Gives every match these fields, so that a test of wording needs no particular ranker."""
    from beryllium_lsp.search.results import Difference, StepMatch
    from beryllium_lsp.server import matching
    from beryllium_lsp.workspace import Workspace

    fields = dict(params or {})
    for name, kind in (("steps", StepMatch), ("differing_steps", Difference)):
        if name in fields:
            fields[name] = tuple(kind(*values) for values in fields[name])
    search = real.setdefault("search", Workspace.search)
    Workspace.search = lambda *given, **named: [replace(each, **fields) for each in search(*given, **named)]
    matching._answers.clear()


def occupy_threads(server, params):
    """Until `test/release`, as a scan and some searches would on a busy machine."""
    gate.clear()
    for _ in range(20):
        server.spawn(server.work(lambda _: gate.wait()))


def swap_deadline(server, params):
    """Between a file's real deadline and one that no large file can meet."""
    from beryllium_lsp.index.reading import worker

    current = [worker.BASE_SECONDS, worker.SECONDS_PER_BYTE]
    worker.BASE_SECONDS, worker.SECONDS_PER_BYTE = other_deadline
    other_deadline[:] = current


def leftovers(server, params):
    protocol = server.protocol
    return len(protocol._request_futures) + len(protocol._result_types) + len(server._tasks)


app.FEATURES |= {
    "test/strayOutput": stray_output,
    "test/fail": fail,
    "test/unserialisable": lambda *_: {"a set": {1}},
    "test/notANumber": lambda *_: float("nan"),
    "test/exhaustWatches": exhaust_watches,
    "test/release": lambda *_: gate.set(),
    "test/endlessSearches": endless_searches,
    "test/searches": lambda *_: searches,
    "test/regrade": regrade,
    "test/occupyThreads": occupy_threads,
    "test/swapDeadline": swap_deadline,
    "test/leftovers": leftovers,
}

if __name__ == "__main__":
    if "--hold-indexing" in sys.argv:
        sys.argv.remove("--hold-indexing")
        hold_indexing()
    main()
