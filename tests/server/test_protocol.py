"""The traps of the protocol itself: positions, URIs, framing and requests that go wrong."""

import random

import pytest

from benchmarks.live.client import RequestError
from tests.server.clients import eventually
from tests.server.samples import COMMON_PY, GCD, INSERTION_SORT, TIDY_C, line_of, named, span

EMOJI_LINE = "/* 😀 é */ int key = a[j]; /* 🙂 */"


def check_positions(editor, project, codec):
    source = TIDY_C.replace("int key = a[j];", EMOJI_LINE)
    editor.add(project, {"a.c": source})
    uri = editor.pcode(INSERTION_SORT)
    (target,) = editor.at("implementation", uri, line_of(INSERTION_SORT, "$key"))
    assert target["range"] == span(source, EMOJI_LINE, codec=codec)

    source = source.replace("void tidy", "/* 😀😀 */ void tidy")
    editor.open((project / "a.c").as_uri(), source, "c")
    editor.change((project / "a.c").as_uri(), "renamed", span(source, "tidy", codec=codec))
    assert editor.sorts() == {"a.c": "renamed"}


def test_positions_count_utf_16_units_by_default(editor, project):
    check_positions(editor, project, "utf-16-le")


def test_positions_count_bytes_when_the_client_asks_and_unknown_capabilities_do_no_harm(start, project):
    editor = start()
    capabilities = {
        "general": {"positionEncodings": ["utf-8", "utf-16"]},
        "workspace": {"symbol": {"symbolKind": {"valueSet": [1, 999]}}},
        "textDocument": {"hover": {"contentFormat": ["plaintext"]}},
        "window": [],
    }
    answer = editor.initialize(project, capabilities=capabilities)
    assert answer["capabilities"]["positionEncoding"] == "utf-8"
    check_positions(editor, project, "utf-8")

    contents = editor.at("hover", editor.pcode(INSERTION_SORT), 0)["contents"]
    assert contents["kind"] == "plaintext"
    assert contents["value"].partition("\n")[0].endswith(" here: renamed at a.c:3")


def test_only_lf_crlf_and_cr_end_a_line(editor, project):
    uri = (project / "a.c").as_uri()
    editor.open(uri, "/* \f \v \x1c \x85 \u2028 */\r// one\r\n" + TIDY_C, "c")
    place = span("\n\n" + TIDY_C, "tidy")
    editor.change(uri, "renamed", place)

    (match,) = editor.command("findImplementations", text=INSERTION_SORT)
    assert match["symbol"] == "renamed"
    assert {"line": line_of(TIDY_C, "int key") + 3, "text": "int key = a[j];"} in [
        {"line": step["line"], "text": step["text"]} for step in match["steps"]
    ]


def test_any_sequence_of_edits_leaves_the_text_that_the_editor_has(editor, project):
    chance, comment = random.Random(4), ""
    uri = editor.pcode(GCD.replace("$a = b$", "$a = b$ // <>"))
    for _ in range(300):
        start, end = sorted(chance.randint(0, len(comment)) for _ in range(2))
        typed = "".join(chance.choices("ab😀é中", k=chance.randint(0, 6)))
        marked = GCD.replace("$a = b$", f"$a = b$ // <{comment[:start]}«{comment[start:end]}»")
        place = span(marked, "«", "»")
        place["end"]["character"] -= 2
        editor.change(uri, typed, place)
        comment = comment[:start] + typed + comment[end:]

    editor.add(project, {"numbers.py": COMMON_PY})
    (match,) = editor.command("findImplementations", uri=uri)
    assert f"$a = b$ // <{comment}>" in [step["query_text"] for step in match["steps"]]


def test_every_spelling_of_a_uri_is_one_file(editor, project):
    name = "C: 100%20 é 中#?.c"
    editor.add(project, {name: TIDY_C})
    (match,) = editor.command("findImplementations", text=INSERTION_SORT)
    assert (match["path"], match["uri"]) == (name, (project / name).as_uri())

    editor.open(f"file://localhost{project}/./C:%20100%2520%20é%20%e4%b8%ad%23%3f.c", named("first"), "c")
    assert editor.sorts() == {name: "first"}
    editor.change(match["uri"], named("second"))
    assert editor.sorts() == {name: "second"}
    editor.about("didClose", match["uri"])
    assert editor.sorts() == {name: "tidy"}


def test_half_a_surrogate_pair_does_no_harm(editor, project):
    editor.open((project / "a.c").as_uri(), "// \ud83d\n" + TIDY_C, "c")
    (match,) = editor.command("findImplementations", text="// \ude00\n" + INSERTION_SORT)
    assert match["symbol"] == "tidy"


def test_every_request_gets_an_answer_or_an_error(editor):
    for method, params, code in [
        ("textDocument/hover", {"position": "here"}, -32602),
        ("textDocument/hover", None, -32602),
        ("textDocument/hover", [1, 2], -32602),
        (
            "textDocument/hover",
            {"textDocument": {"uri": "a"}, "position": {"line": -1, "character": 0}},
            -32602,
        ),
        ("textDocument/unheardOf", {}, -32601),
        ("initialize", {"capabilities": {}}, -32600),
        ("workspace/executeCommand", {"command": "beryllium.nothing"}, -32602),
        (
            "workspace/executeCommand",
            {"command": "beryllium.findImplementations", "arguments": ["a"]},
            -32602,
        ),
        ("test/fail", {}, -32603),
        ("test/unserialisable", {}, -32603),
        ("test/notANumber", {}, -32603),
    ]:
        with pytest.raises(RequestError) as refusal:
            editor.request(method, params)
        assert refusal.value.code == code, method


def test_garbage_is_refused_and_the_session_goes_on(editor):
    for body, code in [(b"{not json", -32700), (b"\xff", -32700), (b"[" * 100_000, -32700), (b"[]", -32600)]:
        editor.send_body(body)
        with pytest.raises(RequestError) as refusal:
            editor.result(None)
        assert refusal.value.code == code
    editor.notify("textDocument/didChange", {"textDocument": 3})
    editor.change("file:///never/opened.pcode", "text")
    editor.notify("$/cancelRequest", {"id": 10**9})
    editor.send({"id": "never asked", "result": None})

    assert editor.command("status")["indexing"] is False


def test_stray_output_goes_to_the_log(editor):
    assert editor.request("test/strayOutput") == "still framed"
    assert editor.new_log().split("\n")[:3] == ["from print", "from a C library", "from a child"]


def test_nothing_is_kept_for_each_edit_or_request(editor, project):
    source, pcode = (project / "a.c").as_uri(), editor.pcode(GCD)
    editor.open(source, TIDY_C, "c")
    editor.wait_until(lambda: editor.received["textDocument/publishDiagnostics"])
    before = editor.request("test/leftovers")
    for number in range(200):
        editor.change(source, named(f"sort{number}"))
        editor.change(pcode, f"// {number}\n{GCD}")
        editor.configure()
        editor.notify("$/setTrace", {"value": "off"})
        editor.command("status")

    assert editor.sorts() == {"a.c": "sort199"}
    eventually(lambda: editor.request("test/leftovers") <= before, True)


def test_a_client_with_no_capabilities_is_sent_no_progress_and_asked_nothing(editor, project):
    editor.add(project, {f"{number}.c": named(f"sort{number}") for number in range(30)})
    editor.pcode(INSERTION_SORT)
    editor.command("rebuild")

    assert set(editor.received) <= {"textDocument/publishDiagnostics"}
