"""`beryllium mcp`, through the SDK's own client."""

import asyncio
import os

import pytest
import pytest_asyncio
from mcp import Client, StdioServerParameters

from tests.cli.project import COMMAND, GCD, SORT, TIDY, Project
from tests.server.samples import LISTING_TEX

pytestmark = pytest.mark.asyncio(loop_scope="module")

NOTES = f"# Notes\n\n```\n{SORT}```\n\nWords.\n\n```\n{GCD}```\n"
SECRET = LISTING_TEX.replace("Insertion sort", "Secret plan")


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("agent"))
    project.write({"notes.md": NOTES, "App.swift": "let a = 1\n", "paper/inside.tex": LISTING_TEX})
    project.write({"../outside/secret.tex": SECRET, "../outside/secret.c": TIDY.replace("tidy", "secret")})
    outside = project.root.parent / "outside"
    for link, target in {
        "door": outside,
        "paper/link.tex": outside / "secret.tex",
        "link.c": outside / "secret.c",
    }.items():
        (project.root / link).symlink_to(target)
    inputs = ["inside", "link", "../door/secret", "../../outside/secret", outside / "secret"]
    body = "".join(f"\\input{{{name}}}\n" for name in inputs)
    project.write(
        {"paper/main.tex": f"\\documentclass{{article}}\n\\begin{{document}}\n{body}\\end{{document}}\n"}
    )
    os.mkfifo(project.root / "pipe.tex")
    return project


@pytest_asyncio.fixture(scope="module", loop_scope="module")
async def client(project):
    arguments = [*COMMAND[1:], "mcp", "--root", str(project.root)]
    server = StdioServerParameters(command=COMMAND[0], args=arguments, env=project.environment)
    connected, done = asyncio.get_running_loop().create_future(), asyncio.Event()

    # The SDK's client must be left by the task that entered it, and pytest uses two.
    async def stay_connected():
        async with Client(server) as client:
            connected.set_result(client)
            await done.wait()

    task = asyncio.create_task(stay_connected())
    await asyncio.wait([connected, task], return_when=asyncio.FIRST_COMPLETED)
    yield connected.result() if connected.done() else task.result()
    done.set()
    await task


async def call(client, tool, **arguments):
    result = await client.call_tool(tool, arguments)
    assert not result.is_error, result.content
    return result.structured_content


async def refusal(client, tool, **arguments):
    result = await client.call_tool(tool, arguments)
    assert result.is_error, result.content
    return result.content[0].text


async def test_the_five_tools_are_described_and_only_read(client):
    tools = (await client.list_tools()).tools
    assert [tool.name for tool in tools] == ["search", "trace", "check", "scan", "identify"]
    assert all(tool.description and tool.annotations.read_only_hint for tool in tools)


@pytest.mark.parametrize(
    "listing",
    [{"query": SORT}, {"query": "insertion sort"}, {"query": "sort.pcode"}, {"document": "notes.md"}],
)
async def test_search_gives_the_verdict_and_the_lines(client, listing):
    answer = await call(client, "search", **listing)
    (match,) = answer["matches"]

    assert answer["verdict"] in ("implemented", "probable") and "tidy at src/tidy.c:3" in answer["summary"]
    assert (match["path"], match["start_line"], match["end_line"]) == ("src/tidy.c", 3, 13)


async def test_the_other_listings_of_a_document_are_named_and_can_be_chosen(client):
    (other,) = (await call(client, "search", document="notes.md"))["other_listings"]
    answer = await call(client, "search", document="notes.md", line=other["line"])
    assert (other["title"], answer["matches"][0]["symbol"]) == ("GCD", "gcd")


async def test_a_miss_says_what_was_not_searched(client):
    answer = await call(client, "search", query="dijkstra")
    assert answer["verdict"] in ("absent", "unsure") and "1 Swift file" in answer["notes"][0]


async def test_trace_lists_every_algorithm(client):
    listings = (await call(client, "trace", document="notes.md"))["listings"]
    assert [(each["title"], each["match"]["symbol"]) for each in listings] == [
        ("INSERTION-SORT", "tidy"),
        ("GCD", "gcd"),
    ]


async def test_scan_and_identify_name_known_algorithms(client):
    found = {
        each["algorithm"]: each["matches"][0]["path"] for each in (await call(client, "scan"))["algorithms"]
    }
    assert found["euclid-gcd"] == "numbers_.py"
    named = await call(client, "identify", path="src/tidy.c", line=6)
    assert named["algorithms"][0]["algorithm"] == "insertion-sort"


async def test_check_follows_an_edit_on_disk(client, project):
    async def statuses():
        answer = await call(client, "check", document="sort.pcode", against="src/tidy.c:tidy")
        return {row["query_line"]: row["status"] for row in answer["step_map"]}

    assert set((await statuses()).values()) <= {"same", "corresponds"}
    project.write({"src/tidy.c": TIDY.replace("v[p] > held", "v[p] < held")})
    try:
        assert (await statuses())[5] == "differs"
    finally:
        project.write({"src/tidy.c": TIDY})


async def test_a_new_file_is_found_without_a_restart(client, project):
    project.write({"more/wire.py": "def decode_packet_number(cut, largest):\n    return largest + cut\n"})
    async with asyncio.timeout(120):
        while (
            "decode_packet_number"
            not in (await call(client, "search", query="decode packet number"))["summary"]
        ):
            await asyncio.sleep(0.1)


async def test_nothing_outside_the_root_is_read(client, project):
    outside = project.root.parent / "outside/secret.tex"
    for name in (str(outside), "../outside/secret.tex", "door/secret.tex", "paper/link.tex", "../gone.tex"):
        for tool in ("search", "trace", "check"):
            assert "outside the codebase" in await refusal(client, tool, document=name)
    assert "outside the codebase" in await refusal(client, "search", query=str(outside))
    assert "outside the codebase" in await refusal(client, "identify", path="link.c", line=4)
    assert "outside the codebase" in await refusal(client, "check", query=SORT, against="link.c:secret")

    listings = (await call(client, "trace", document="paper/main.tex"))["listings"]
    assert [(each["title"], each["document"]) for each in listings] == [
        ("Insertion sort", "paper/inside.tex")
    ]
    pasted = await client.call_tool("search", {"query": f"\\input{{{outside}}}\n"})
    assert "Secret plan" not in str(pasted.content)
    assert "secret" not in str(await call(client, "search", query=SORT, limit=20))


async def test_a_bad_call_names_its_cause(client):
    for tool, arguments, cause in [
        ("search", {}, "either"),
        ("search", {"query": SORT, "document": "notes.md"}, "either"),
        ("search", {"query": SORT, "limit": 0}, "limit"),
        ("search", {"document": "gone.md"}, "no such file"),
        ("search", {"document": "notes.md", "line": 500}, "no algorithm at line 500"),
        ("trace", {"document": "pipe.tex"}, "no such file"),
        ("check", {"query": "some plain words"}, "steps"),
    ]:
        assert cause in await refusal(client, tool, **arguments)
