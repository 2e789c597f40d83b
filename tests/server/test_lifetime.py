"""A server's life: the first index, cancelling, and leaving with the editor."""

import subprocess
import sys

import psutil
import pytest

from benchmarks.live.client import RequestError
from tests.server.clients import FAULTY_SERVER, eventually
from tests.server.samples import GCD, INSERTION_SORT, TIDY_C, named, too_large_to_wait_for, write

PCODE = "file:///notes/sort.pcode"
CAPABLE = {"window": {"workDoneProgress": True}, "workspace": {"codeLens": {"refreshSupport": True}}}


def held_while_indexing(start, project, **params):
    """A server whose first index of four files stands still after one."""
    write(project, {f"{number}.c": named(f"sort{number}") for number in range(4)})
    editor = start([*FAULTY_SERVER, "--hold-indexing"])
    editor.initialize(project, **params)
    eventually(lambda: editor.command("status")["done"], 1)
    return editor


def check_all_end(editor, ending):
    workers = psutil.Process(editor.process.pid).children()
    assert workers
    ending()
    editor.process.wait(60)
    eventually(lambda: [each for each in workers if is_alive(each)], [])


def is_alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def test_only_the_command_waits_for_a_first_index_that_is_too_small_to_pick_from(start, project):
    options = {"statusNotifications": True}
    editor = held_while_indexing(start, project, capabilities=CAPABLE, initializationOptions=options)
    editor.open(PCODE, INSERTION_SORT, "pcode")
    waiting = editor.start_command("findImplementations", text=INSERTION_SORT)
    abandoned = editor.start_command("findImplementations", text=INSERTION_SORT)
    editor.open((project / "unsaved.c").as_uri(), TIDY_C, "c")

    assert editor.at("hover", PCODE, 0)["contents"]["value"] == "Still indexing: 1 of 4 files (25%)."
    assert editor.at("implementation", PCODE, 0) == []
    assert editor.on("codeLens", PCODE)[0]["command"]["title"] == "Find implementations (still indexing)"
    assert editor.on("documentSymbol", PCODE)[0]["name"] == "INSERTION-SORT"
    with pytest.raises(RequestError, match="empty"):
        editor.command("findImplementations", text="")
    editor.notify("$/cancelRequest", {"id": abandoned})
    with pytest.raises(RequestError) as cancelled:
        editor.result(abandoned)
    assert cancelled.value.code == -32800
    progress, statuses = editor.received["$/progress"], editor.received["beryllium/status"]
    editor.wait_until(lambda: progress and progress[-1]["value"].get("percentage") == 25)
    assert not editor.is_answered(waiting)

    editor.request("test/release")
    editor.regrade(confidence="strong")
    assert len(editor.result(waiting)) == 5
    editor.wait_until(lambda: progress[-1]["value"]["kind"] == "end" and statuses[-1]["files"] == 5)
    assert statuses[0]["indexing"] and not statuses[-1]["indexing"]

    refreshes = editor.received["workspace/codeLens/refresh"]
    editor.wait_until(lambda: refreshes)
    assert editor.lenses(PCODE)[0].endswith(", and 4 more")
    refreshes.clear()
    (project / "0.c").unlink()
    editor.wait_until(lambda: refreshes)
    eventually(lambda: editor.lenses(PCODE)[0].endswith(", and 3 more"), True)


def test_a_question_during_a_long_first_index_gets_a_provisional_answer(start, project):
    write(project, too_large_to_wait_for())
    editor = start([*FAULTY_SERVER, "--hold-indexing"])
    editor.initialize(project, capabilities=CAPABLE)
    editor.open(PCODE, INSERTION_SORT, "pcode")
    waiting = editor.start_command("search", text=INSERTION_SORT)

    eventually(lambda: editor.lenses(PCODE)[0].endswith("insertion_sort at order.c:3 · provisional"), True)
    eventually(lambda: "Provisional" in editor.hover(PCODE, 0), True)
    early = editor.command("findImplementations", text=INSERTION_SORT, wait=False)[0]
    assert (early["symbol"], early["provisional"]) == ("insertion_sort", True)
    miss = editor.command("search", text=GCD, wait=False)
    assert miss["provisional"] and miss["verdict"] != "absent"
    editor.command("showImplementations", uri=PCODE)
    assert "Provisional" in editor.received["window/showMessageRequest"][0]["message"]
    editor.open((project / "order.c").as_uri(), "\n" + named("typed_sort"), "c")
    eventually(lambda: editor.lenses(PCODE)[0].endswith("typed_sort at order.c:4 · provisional"), True)
    typed = editor.command("findImplementations", text=INSERTION_SORT, wait=False)[0]
    assert (typed["symbol"], typed["checked"], typed["provisional"]) == ("typed_sort", True, True)
    assert not editor.is_answered(waiting)

    refreshes = editor.received["workspace/codeLens/refresh"]
    editor.wait_until(lambda: refreshes)
    refreshes.clear()
    editor.request("test/release")
    assert not editor.result(waiting)["provisional"]
    editor.wait_until(lambda: refreshes)
    assert "provisional" not in editor.lenses(PCODE)[0]
    assert not editor.command("search", text=INSERTION_SORT, wait=False)["provisional"]


def test_cancelling_stops_the_search_and_shutdown_ends_the_rest(start, project):
    write(project, {"a.c": TIDY_C})
    editor = start(FAULTY_SERVER)
    with pytest.raises(RequestError, match="initialize first"):
        editor.command("status")
    editor.initialize(project)
    editor.sorts()
    editor.request("test/endlessSearches")
    editor.open(PCODE, INSERTION_SORT, "pcode")
    requests = [
        editor.start_command("findImplementations", text=INSERTION_SORT),
        editor.start("textDocument/codeLens", {"textDocument": {"uri": PCODE}}),
        editor.start_command("showImplementations", text=INSERTION_SORT),
    ]
    eventually(lambda: editor.request("test/searches"), {"started": 3, "stopped": 0})
    for request in requests[:2]:
        editor.notify("$/cancelRequest", {"id": request})
    eventually(lambda: editor.request("test/searches"), {"started": 3, "stopped": 2})

    assert editor.request("shutdown") is None
    for request in requests:
        with pytest.raises(RequestError, match="canceled"):
            editor.result(request)
    with pytest.raises(RequestError, match="shut down"):
        editor.command("status")
    check_all_end(editor, lambda: editor.notify("exit"))
    assert editor.process.returncode == 0
    assert "Traceback" not in editor.log()


def test_it_exits_at_the_end_of_stdin_in_the_middle_of_indexing(start, project):
    editor = held_while_indexing(start, project)
    check_all_end(editor, editor.stdin.close)
    assert editor.log() == ""


def test_it_exits_when_the_editor_dies_with_the_pipe_still_open(start, project):
    with subprocess.Popen([sys.executable, "-S", "-c", "input()"], stdin=subprocess.PIPE) as parent:
        editor = held_while_indexing(start, project, processId=parent.pid)
        check_all_end(editor, parent.kill)


def test_removing_a_folder_abandons_its_index_and_workers_do_not_outlive_a_kill(start, project):
    editor = held_while_indexing(start, project)
    waiting = editor.start_command("findImplementations", text=INSERTION_SORT)
    editor.change_folders(removed=[project])
    assert editor.result(waiting) == []

    editor.change_folders(added=[project])
    eventually(lambda: editor.command("status")["done"], 1)
    check_all_end(editor, editor.process.kill)

    successor = start()
    successor.initialize(project)
    assert len(successor.sorts()) == 4


def test_start_up_loads_none_of_the_slow_layers():
    program = "import sys, beryllium_lsp.server.app; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True)
    assert "pygls" in loaded.stdout.split()
    assert not {"numpy", "scipy", "faiss", "tree_sitter", "networkx", "watchdog"} & set(loaded.stdout.split())
