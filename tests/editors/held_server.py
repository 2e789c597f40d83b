"""The real server, whose first index waits until the folder in its first argument has a file `release`."""

import sys
import threading
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[2]))

from tests.server import faulty_server


def release_when(path):
    while not path.exists():
        time.sleep(0.05)
    faulty_server.gate.set()


if __name__ == "__main__":
    threading.Thread(target=release_when, args=[Path(sys.argv.pop(1), "release")], daemon=True).start()
    faulty_server.hold_indexing()
    faulty_server.main()
