"""The FAISS lists of steps are made second: ahead of need, or by the search that needs them."""

import psutil
import pytest

from beryllium_lsp import Cancelled, Workspace
from beryllium_lsp.index.discovery import disk
from beryllium_lsp.index.vectors import stored
from tests.index.projects import GCD_QUERY, gcd, many, write

FILES = many(30, functions=50) | {"a.c": gcd()}


@pytest.fixture
def workspace(root, monkeypatch):
    monkeypatch.setattr(disk, "_FINE_TICK", 0)  # or files written just now would be looked at again
    with Workspace(write(root, FILES)) as opened:
        assert opened.refresh().steps >= stored.STORED_FROM_STEPS
        yield opened


def by_paper(workspace, **options):
    return workspace.search(GCD_QUERY, method="paper", **options)


def test_they_are_made_on_demand_and_kept_with_their_segment(workspace, root, cache, monkeypatch):
    assert not list(cache.glob("*/*.vectors"))
    found = by_paper(workspace)
    assert found[0].symbol == "gcd" and len(list(cache.glob("*/*.vectors"))) == 1
    monkeypatch.delattr(stored, "list_arrays")
    with Workspace(root) as later:
        assert by_paper(later) == found
        later.rebuild()
    assert not list(cache.glob("*/*.vectors"))


def test_another_process_can_make_them_ahead(workspace, monkeypatch):
    workspace.build_vectors()
    monkeypatch.delattr(stored, "list_arrays")
    assert by_paper(workspace)[0].symbol == "gcd"


def test_an_edit_costs_only_its_own_steps(workspace, root, monkeypatch):
    by_paper(workspace)
    sizes = []

    def list_arrays(segment, *others, real=stored.list_arrays):
        sizes.append(len(segment.tables))
        return real(segment, *others)

    monkeypatch.setattr(stored, "list_arrays", list_arrays)
    workspace.refresh([write(root, {"a.c": gcd("edited")}) / "a.c"])
    assert (by_paper(workspace)[0].symbol, sizes) == ("edited", [1])


def test_making_them_can_be_cancelled(workspace, cache):
    before = set(psutil.Process().children())
    for make in (workspace.build_vectors, lambda cancelled: by_paper(workspace, cancelled=cancelled)):
        with pytest.raises(Cancelled):
            make(lambda: True)
    assert not list(cache.glob("*/*.vectors")) and set(psutil.Process().children()) <= before


def test_a_file_that_is_cut_short_while_in_use_is_made_again(workspace, cache):
    found = by_paper(workspace)
    [file] = cache.glob("*/*.vectors")
    file.write_bytes(b"")
    # With another limit, since the same question would be answered from memory.
    assert by_paper(workspace, limit=9) == found[:9] and file.stat().st_size
