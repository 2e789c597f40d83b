"""Uses the LSP commands and settings of release 0.1. Run it in the project's folder."""

import json
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

server = subprocess.Popen(
    [sys.executable, "-P", "-m", "beryllium_lsp.server", "--stdio", "--trust"],
    stdin=subprocess.PIPE,
    stdout=subprocess.PIPE,
)
received = defaultdict(list)


def send(**message):
    body = json.dumps({"jsonrpc": "2.0", **message}).encode()
    server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
    server.stdin.flush()


def request(method, params=None):
    """The result, or the error's code. Pickers get their first choice."""
    send(id=0, method=method, params=params)
    while True:
        length = int(server.stdout.readline().partition(b":")[2])
        while server.stdout.readline().strip():
            pass
        message = json.loads(server.stdout.read(length))
        if "method" not in message:
            return message["error"]["code"] if "error" in message else message["result"]
        received[message["method"]].append(message["params"])
        if "id" in message:
            send(id=message["id"], result=message["params"].get("actions", [None])[0])


def command(name, **argument):
    return request("workspace/executeCommand", {"command": f"beryllium.{name}", "arguments": [argument]})


def cursor(line):
    return {end: {"line": line, "character": 4} for end in ("start", "end")}


pcode, source = (Path(name).absolute().as_uri() for name in ("sort.pcode", "src/tidy.c"))
text = Path("sort.pcode").read_text()
options = {
    "statusNotifications": True,
    "trusted": True,
    "limit": 2,
    "maxFileSize": 100_000,
    "method": "hybrid",
}
options |= {
    "exclude": ["docs/"],
    "extraRoots": ["../library"],
    "model": "../model",
    "catalog": ["algorithms"],
}
capabilities = {"window": {"showDocument": {"support": True}}, "workspace": {"applyEdit": True}}
start = {"processId": None, "rootUri": Path.cwd().as_uri(), "capabilities": capabilities}
request("initialize", start | {"initializationOptions": options})
send(method="initialized", params={})

for query in (
    {"uri": pcode, "range": cursor(3)},
    {"uri": "other:/a.pcode", "range": cursor(3), "text": text},
):
    match = command("findImplementations", **query)[0]
    assert (match["uri"], match["path"], match["symbol"]) == (source, "src/tidy.c", "insertion_sort")
    assert (match["query_uri"], match["range"]["start"]["line"]) == (query["uri"], match["start_line"] - 1)
    assert match["missing_steps"] == match["missing_ranges"] == match["missing_texts"] == []
    assert match["fragments"][0].keys() >= {"uri", "range", "path", "start_line", "end_line"}
    (step,) = [step for step in match["steps"] if step["query_line"] == 4]
    assert (step["uri"], step["line"], step["range"]["start"]) == (source, 5, {"line": 4, "character": 8})
    assert (step["text"], step["query_text"]) == ("int held = v[k];", "$key = A[j]$")
    assert step["query_range"]["start"] == {"line": 3, "character": 8}
assert received["window/showMessage"] == []  # Every setting was understood.
for query in ({"uri": pcode}, {"text": text}, {"algorithm": "insertion-sort"}):
    assert [match["uri"] for match in command("findImplementations", **query, limit=1)] == [source]
assert (command("findImplementations"), command("findImplementations", text=" ")) == (-32602, -32803)

assert command("showImplementations", uri=pcode, range=cursor(3)) is None
assert received["window/showDocument"][-1]["uri"] == source
for name in ("status", "rebuild"):
    assert command(name).items() >= {"indexing": False, "files": 3, "procedures": 3, "skipped": []}.items()
assert received["beryllium/status"][0].keys() >= {"indexing", "done", "total", "files", "skippedCount"}

entries = {entry["id"]: entry for entry in command("catalog")}
assert entries["restock"].keys() >= {"name", "aliases", "category", "complexity", "summary", "uri"}
(sorting,) = [found for found in command("scan") if found["algorithm"] == "insertion-sort"]
assert sorting.keys() >= {"name", "category", "uri"} and sorting["matches"][0]["uri"] == source
named = command("identify", uri=source, range=cursor(5))[0]
assert named.keys() >= {"name", "category", "uri", "score", "confidence"}
assert (named["algorithm"], named["match"]["uri"]) == ("insertion-sort", source)
assert command("showAlgorithm", uri=source, range=cursor(5)) is None
assert received["window/showDocument"][-1]["uri"] == entries["insertion-sort"]["uri"]

(edit,) = command("convert", uri="untitled:a.pcode", text=text.replace("    ", "  "))
assert edit["newText"] == text
assert received["workspace/applyEdit"][0]["edit"]["changes"] == {"untitled:a.pcode": [edit]}

request("shutdown")
send(method="exit")
assert server.wait() == 0
