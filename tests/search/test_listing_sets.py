"""The benchmark holds pointers to other people's listings, and gets the text when it runs."""

from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler
from threading import Thread

import pytest

from benchmarks.listings.documents import excerpt, gather_documents


def test_documents_are_downloaded_by_commit_and_cut_at_line_feeds(tmp_path):
    (tmp_path / "site/us/notes/abc").mkdir(parents=True)
    (tmp_path / "site/us/notes/abc/a b.txt").write_bytes(b"one\r\n\x0ctwo\r\nthree\r\n")
    table = "repo\tcommit\tpath\tdocument\nus/notes\tabc\t{}\tdocuments/{}\n"
    (tmp_path / "listings.tsv").write_text(table.format("a b.txt", "a.txt"))
    with HTTPServer(
        ("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=tmp_path / "site")
    ) as server:
        Thread(target=server.serve_forever, daemon=True).start()
        host = f"http://127.0.0.1:{server.server_port}"
        gather_documents(tmp_path, tmp_path / "work", None, host)
        (tmp_path / "listings.tsv").write_text(table.format("gone.txt", "b.txt"))
        with pytest.raises(SystemExit, match=r"gone\.txt of us/notes"):
            gather_documents(tmp_path, tmp_path / "work", None, host)
        server.shutdown()
    assert excerpt(tmp_path / "work/documents/a.txt", 2, 2) == b"\x0ctwo\r\n"
