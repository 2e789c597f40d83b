"""Uses every name of the Python API that release 0.1 documented. Run it in the project's folder."""

import dataclasses
import threading
from pathlib import Path

from beryllium_lsp import (
    Cancelled,
    Fragment,
    Match,
    ModelError,
    QueryError,
    Settings,
    Status,
    StepMatch,
    Workspace,
    load_settings,
)


def raises(kind, call):
    try:
        call()
    except kind:
        return True
    return False


query, root = Path("sort.pcode").read_text(), Path.cwd()
settings, warnings = load_settings(root=".", overrides={"limit": 3}, trusted=True)
assert warnings == [] and (settings.limit, settings.max_file_size, settings.method) == (3, 100_000, "hybrid")
assert (settings.model, *settings.extra_roots) == (root.parent / "model", root.parent / "library")
assert (*settings.exclude, *settings.catalog) == ("vendor/", root / "algorithms")
assert len(load_settings(".")[1]) == 2  # the model and the outside root need trust
assert raises(ValueError, lambda: Settings(limit=0))
assert raises(ModelError, lambda: Workspace(".", Settings(model=root / "src")))

with Workspace(roots=".", settings=settings) as workspace:
    changed, progress = threading.Event(), []
    workspace.watch(on_change=changed.set, on_warning=print)
    assert raises(Cancelled, lambda: workspace.refresh(cancelled=lambda: True))
    status = workspace.rebuild(progress=lambda done, total: progress.append((done, total)), cancelled=None)
    assert isinstance(status, Status) and progress[-1] == (3, 3) and workspace.status().files == 3
    assert (status.procedures, status.parsed, dict(status.languages)) == (3, 3, {"c": 1, "python": 2})
    assert status.steps > 0 and status.lines > 0 and list(status.notes) == []
    assert [(path, reason) for path, reason in status.skipped] == []

    best, *others = workspace.search(query, limit=2, method="hybrid", cancelled=lambda: False)
    assert isinstance(best, Match) and len(others) <= 1 and best in {best} and 0 <= best.score <= 1
    assert (best.path, best.symbol, best.language) == ("src/tidy.c", "insertion_sort", "c")
    assert best.confidence in ("strong", "likely") and (best.missing_steps, best.gamma) == ((), None)
    assert best.start_line <= 4 and best.end_line >= 11
    assert best.fragments[0] == Fragment(best.path, best.start_line, best.end_line)
    assert (4, "src/tidy.c", 5) in [(step.query_line, step.path, step.line) for step in best.steps]
    assert StepMatch(4, "a.c", 5).line == Match("a.c", 5, 6, "f", "c", 0.5, "weak", (), (), ()).start_line
    assert dataclasses.asdict(best)["symbol"] == "insertion_sort"
    assert workspace.search(query, method="paper")[0].gamma > 0
    assert raises(QueryError, lambda: workspace.search(" ")) and issubclass(QueryError, ValueError)

    assert workspace.locate(best.path) == root / "src/tidy.c"
    source = "\n".join(workspace.lines(best.path))
    workspace.set_buffer("src/tidy.c", "\n" + source)
    assert workspace.search(query)[0].start_line == best.start_line + 1
    workspace.close_buffer("src/tidy.c")
    assert workspace.refresh(paths=["src"]).files == 3

    changed.clear()
    Path("src/more.c").write_text(source.replace("held", "kept"))
    assert changed.wait(120)
    workspace.set_roots(["vendor"])
    assert workspace.search(query)[0].path == "tidy.c"
