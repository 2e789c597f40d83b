"""Starting a server takes seconds, so most tests share one and each brings its own workspace folder."""

import pytest

from tests.server.clients import FAULTY_SERVER, Editor


@pytest.fixture(scope="session")
def shared_editor(tmp_path_factory):
    # A cache path that FAISS could not open on Windows.
    with Editor(tmp_path_factory.mktemp("caché 索引"), FAULTY_SERVER) as editor:
        editor.initialize()
        yield editor


@pytest.fixture
def project(tmp_path):
    folder = tmp_path / "project"
    folder.mkdir()
    return folder


@pytest.fixture
def editor(shared_editor, project):
    """A client with no capabilities, whose only folder is `project`."""
    shared_editor.change_folders(added=[project])
    shared_editor.sorts()
    shared_editor.received.clear()
    shared_editor.new_log()
    yield shared_editor
    for uri in list(shared_editor.open_uris):
        shared_editor.about("didClose", uri)
    shared_editor.open_uris.clear()
    shared_editor.change_folders(removed=[project])
    shared_editor.configure()
    shared_editor.regrade()
    shared_editor.answers.clear()
    shared_editor.unknown_methods.clear()


@pytest.fixture
def start(tmp_path):
    """Starts servers of the test's own, on one cache."""
    editors = []

    def start(*command):
        editors.append(Editor(tmp_path / "cache", *command))
        return editors[-1]

    yield start
    for editor in editors:
        editor.close()
