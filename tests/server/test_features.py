"""The main features through pytest-lsp, which checks each answer against what Neovim says it supports."""

import os
from unittest import mock

import pytest
import pytest_lsp
from lsprotocol import types

from benchmarks.live.client import SERVER
from tests.server.samples import COMMON_PY, GCD, GREET_PY, INSERTION_SORT, TIDY_C, line_of, span, write

pytestmark = pytest.mark.asyncio(loop_scope="module")

NOTES = INSERTION_SORT + "\n" + GCD
URI = "file:///notes/algorithms.pcode"
DOCUMENT = types.TextDocumentIdentifier(URI)


@pytest.fixture(scope="module")
def root(tmp_path_factory):
    folder = tmp_path_factory.mktemp("project")
    write(folder, {"src/a.c": TIDY_C, "vendor/a.c": TIDY_C, "numbers.py": COMMON_PY, "greet.py": GREET_PY})
    return folder


@pytest.fixture(scope="module", autouse=True)
def cache(tmp_path_factory):
    with mock.patch.dict(os.environ, BERYLLIUM_CACHE_DIR=str(tmp_path_factory.mktemp("cache"))):
        yield


@pytest_lsp.fixture(scope="module", config=pytest_lsp.ClientServerConfig(server_command=list(SERVER)))
async def client(lsp_client: pytest_lsp.LanguageClient, root):
    lsp_client.feature(types.WORKSPACE_CODE_LENS_REFRESH)(lambda params: None)
    lsp_client.feature(types.WINDOW_SHOW_MESSAGE_REQUEST)(lambda params: params.actions[0])
    lsp_client.set_configuration({"exclude": ["vendor/"]}, section="beryllium")
    capabilities = pytest_lsp.client_capabilities("neovim@v0.11.0")
    neovim = types.ClientInfo("Neovim")
    await lsp_client.initialize_session(
        types.InitializeParams(capabilities, root_uri=root.as_uri(), client_info=neovim)
    )
    lsp_client.text_document_did_open(
        types.DidOpenTextDocumentParams(types.TextDocumentItem(URI, "pcode", 1, NOTES))
    )
    await run(lsp_client, "findImplementations", text=GCD)
    yield
    await lsp_client.shutdown_session()


async def run(client, name, **argument):
    params = types.ExecuteCommandParams(command=f"beryllium.{name}", arguments=[argument])
    return await client.workspace_execute_command_async(params)


def at(words):
    return types.Position(line_of(NOTES, words), 8)


async def test_a_match_is_a_location_with_the_command_lines_fields(client, root):
    best, *_ = await run(client, "findImplementations", uri=URI, range=span(NOTES, "INSERTION", "= key$"))

    uri = (root / "src/a.c").as_uri()
    assert (best["uri"], best["path"], best["symbol"], best["language"]) == (uri, "src/a.c", "tidy", "c")
    assert best["confidence"] != "weak" and 0 <= best["score"] <= 1 and best["missing_steps"] == []
    assert best["range"]["start"]["line"] == best["start_line"] - 1 <= line_of(TIDY_C, "for (")
    assert best["range"]["end"]["line"] == best["end_line"] - 1 >= line_of(TIDY_C, "= key;")
    assert best["fragments"][0] == {
        key: best[key] for key in ("uri", "range", "path", "start_line", "end_line")
    }
    assert {
        "status": mock.ANY,
        "uri": uri,
        "range": span(TIDY_C, "int key = a[j];"),
        "path": "src/a.c",
        "line": line_of(TIDY_C, "int key") + 1,
        "text": "int key = a[j];",
        "query_line": line_of(NOTES, "$key =") + 1,
        "query_range": span(NOTES, "$key = A[j]$"),
        "query_text": "$key = A[j]$",
    } in best["steps"]


async def test_the_editor_is_asked_for_its_settings(client):
    matches = await run(client, "findImplementations", text=INSERTION_SORT)
    assert [match["path"] for match in matches if match["symbol"] == "tidy"] == ["src/a.c"]


async def test_hover_on_a_header_shows_the_matches(client, root):
    hover = await client.text_document_hover_async(types.HoverParams(DOCUMENT, at("EUCLID")))

    assert hover.contents.kind == types.MarkupKind.Markdown
    assert f"`common` at [`numbers.py:1`]({(root / 'numbers.py').as_uri()}#L1)" in hover.contents.value
    assert f"```python\n{COMMON_PY}```" in hover.contents.value
    assert "tidy" not in hover.contents.value


async def test_hover_on_a_step_shows_the_line_that_does_it(client):
    hover = await client.text_document_hover_async(types.HoverParams(DOCUMENT, at("$A[i + 1] = A[i]$")))

    assert f"src/a.c:{line_of(TIDY_C, 'a[i + 1] = a[i];') + 1}" in hover.contents.value
    assert "```c\na[i + 1] = a[i];\n```" in hover.contents.value


async def test_go_to_implementation_from_a_header_and_from_a_step(client, root):
    async def targets(words):
        found = await client.text_document_implementation_async(
            types.ImplementationParams(DOCUMENT, at(words))
        )
        return [
            (each.target_uri, each.target_selection_range.start.line)
            if isinstance(each, types.LocationLink)
            else (each.uri, each.range.start.line)
            for each in found
        ]

    uri = (root / "numbers.py").as_uri()
    assert await targets("EUCLID") == [(uri, line_of(COMMON_PY, "while"))]
    assert await targets("$t = a mod b$") == [(uri, line_of(COMMON_PY, "rest = "))]


async def test_symbols_list_the_procedures(client):
    symbols = await client.text_document_document_symbol_async(types.DocumentSymbolParams(DOCUMENT))

    assert [(each.name, each.detail, each.range.start.line, each.range.end.line) for each in symbols] == [
        ("INSERTION-SORT", "(A)", 0, line_of(NOTES, "= key$")),
        ("EUCLID", "(a, b)", line_of(NOTES, "EUCLID"), line_of(NOTES, "return")),
    ]


async def test_a_lens_names_the_best_match_and_opens_the_one_picked(client, root):
    lenses = await client.text_document_code_lens_async(types.CodeLensParams(DOCUMENT))
    assert [lens.range.start.line for lens in lenses] == [0, line_of(NOTES, "EUCLID")]
    assert "here: tidy at src/a.c:3" in lenses[0].command.title
    assert "here: common at numbers.py:1" in lenses[1].command.title

    assert lenses[1].command.command == "beryllium.showImplementations"
    await run(client, "showImplementations", **lenses[1].command.arguments[0])
    shown = client.shown_documents[-1]
    assert (shown.uri, shown.selection.start.line) == (
        (root / "numbers.py").as_uri(),
        line_of(COMMON_PY, "while"),
    )


async def test_which_algorithm_is_this_opens_the_catalog_entry(client, root):
    uri = (root / "src/a.c").as_uri()
    client.text_document_did_open(
        types.DidOpenTextDocumentParams(types.TextDocumentItem(uri, "c", 1, TIDY_C))
    )
    inside = types.Position(line_of(TIDY_C, "int key"), 10)
    actions = await client.text_document_code_action_async(
        types.CodeActionParams(
            types.TextDocumentIdentifier(uri), types.Range(inside, inside), types.CodeActionContext([])
        )
    )

    (command,) = [action for action in actions if action.title == "Which algorithm is this?"]
    await run(client, command.command.removeprefix("beryllium."), **command.arguments[0])
    assert client.shown_documents[-1].uri.endswith("/insertion-sort.pcode")


async def test_the_convert_action_carries_its_edit(client):
    item = types.TextDocumentItem("untitled:pasted", "pcode", 1, GCD.replace("$", ""))
    client.text_document_did_open(types.DidOpenTextDocumentParams(item))
    top = types.Range(types.Position(0, 0), types.Position(0, 0))
    context = types.CodeActionContext([], only=[types.CodeActionKind.Refactor])
    (action,) = await client.text_document_code_action_async(
        types.CodeActionParams(types.TextDocumentIdentifier(item.uri), top, context)
    )

    assert [edit.new_text for edit in action.edit.changes[item.uri]] == [GCD]


async def test_the_first_index_reports_its_progress(client):
    (reports,) = client.progress_reports.values()
    while not isinstance(reports[-1], types.WorkDoneProgressEnd):
        await client.wait_for_notification(types.PROGRESS)

    assert isinstance(reports[0], types.WorkDoneProgressBegin)
    assert reports[-1].message == "read 3 files"


async def test_an_editor_that_says_when_the_user_asks_gets_no_light_bulb_in_source(client, root):
    item = types.TextDocumentItem((root / "numbers.py").as_uri(), "python", 1, COMMON_PY)
    client.text_document_did_open(types.DidOpenTextDocumentParams(item))
    inside = types.Range(types.Position(1, 6), types.Position(1, 6))
    context = types.CodeActionContext([], trigger_kind=types.CodeActionTriggerKind.Automatic)

    assert not await client.text_document_code_action_async(
        types.CodeActionParams(types.TextDocumentIdentifier(item.uri), inside, context)
    )
