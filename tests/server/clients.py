"""Questions that many tests ask of a running server."""

import sys
import time

from benchmarks.live.client import Client
from tests.server.samples import INSERTION_SORT, write

FAULTY_SERVER = (sys.executable, "-m", "tests.server.faulty_server")


class Editor(Client):
    def __init__(self, cache, *arguments):
        self.unknown_methods = set()
        super().__init__(cache, *arguments)
        self.cache = cache
        self.open_uris = set()
        self._log_read = 0

    def new_log(self):
        """What was logged since the last call."""
        start, self._log_read = self._log_read, len(log := self.log())
        return log[start:]

    def _handle(self, message):
        if message.get("method") in self.unknown_methods:
            self.send({"id": message["id"], "error": {"code": -32601, "message": "Method not found"}})
        else:
            super()._handle(message)

    def open(self, uri, text, language="plaintext"):
        self.open_uris.add(uri)
        super().open(uri, text, language)

    def add(self, folder, files):
        """Write files, and say so as an editor may, so that the next command sees them for certain."""
        write(folder, files)
        changes = [{"uri": (folder / name).as_uri(), "type": 1} for name in files]
        self.notify("workspace/didChangeWatchedFiles", {"changes": changes})

    def pcode(self, text):
        """Open p-code once the index is current, since hovers and lenses do not wait for it."""
        self.sorts()
        uri = f"untitled:Untitled-{len(self.open_uris)}"
        self.open(uri, text, "pcode")
        return uri

    def sorts(self):
        """The symbol of each insertion sort in the workspace, by path."""
        matches = self.command("findImplementations", text=INSERTION_SORT, limit=1000)
        return {match["path"]: match["symbol"] for match in matches if match["confidence"] != "weak"}

    def regrade(self, **fields):
        self.request("test/regrade", fields)

    def hover(self, uri, line):
        return self.at("hover", uri, line)["contents"]["value"]

    def lenses(self, uri):
        return [lens["command"]["title"] for lens in self.on("codeLens", uri)]

    def actions(self, uri, place, **context):
        return self.on("codeAction", uri, range=place, context={"diagnostics": [], **context})

    def skipped(self):
        self.sorts()
        return {each["path"]: each["reason"] for each in self.command("status")["skipped"]}

    def messages(self):
        return [params["message"] for params in self.received["window/showMessage"]]

    def on(self, method, uri, **params):
        return self.request(f"textDocument/{method}", {"textDocument": {"uri": uri}, **params})

    def change_folders(self, added=(), removed=()):
        event = {
            name: [{"uri": folder.as_uri(), "name": folder.name} for folder in folders]
            for name, folders in (("added", added), ("removed", removed))
        }
        self.notify("workspace/didChangeWorkspaceFolders", {"event": event})

    def configure(self, **settings):
        self.notify("workspace/didChangeConfiguration", {"settings": {"beryllium": settings}})


def eventually(ask, expected, seconds=60):
    """For what the server learns from the disk, where no message orders the change before the question."""
    deadline = time.monotonic() + seconds
    while (answer := ask()) != expected and time.monotonic() < deadline:
        time.sleep(0.05)
    assert answer == expected
