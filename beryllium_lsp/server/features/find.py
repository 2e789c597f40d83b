"""The commands that search for a listing, a catalog entry, a name or a sentence."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from lsprotocol import types

from beryllium_lsp.server import early
from beryllium_lsp.server.arguments import Argument
from beryllium_lsp.server.locations import Locator
from beryllium_lsp.server.picker import pick_and_open
from beryllium_lsp.server.state import IsCancelled, Server
from beryllium_lsp.server.subjects import Subject, subject_of
from beryllium_lsp.steps.display import counted

if TYPE_CHECKING:
    from beryllium_lsp.reporting.answers import Answer


async def search(server: Server, argument: Argument) -> dict[str, Any]:
    subject, answer, locator = await _find(server, argument, wait=argument.wait is not False)
    return await server.work(lambda _: describe(server, subject, answer, locator))


async def find_implementations(server: Server, argument: Argument) -> list[dict[str, Any]]:
    """The result has no room for notes, so that a search went by words is said in a message."""
    found = await search(server, argument)
    if found["by_words"]:
        server.tell(found["notes"][0])
    return list(found["matches"])


async def show_implementations(server: Server, argument: Argument) -> None:
    _, answer, locator = await _find(server, argument, wait=argument.wait is True)

    def choices(_: IsCancelled) -> list[tuple[str, types.Location]]:
        from beryllium_lsp.reporting.answers import grade_of, name_and_place

        return [
            (f"{name_and_place(match)} ({grade_of(match)})", locator.opening(match)) for match in answer.shown
        ]

    question = " · ".join([answer.headline(), *server.notes_on(answer)])
    await pick_and_open(server, question, await server.work(choices))


def describe(server: Server, subject: Subject, answer: Answer, locator: Locator) -> dict[str, Any]:
    mark = {"provisional": True} if answer.provisional else {}
    return {
        "title": subject.request.title,
        "headline": answer.headline(),
        "notes": server.notes_on(answer),
        **answer.summary(),
        "shown": len(answer.shown),
        "matches": [locator.describe(match, subject) | mark for match in answer.matches],
        **({"query_uri": subject.origin.uri} if subject.origin.uri else {}),
        **({"query_document": subject.origin.text} if subject.is_extracted else {}),
    }


async def _find(server: Server, argument: Argument, wait: bool) -> tuple[Subject, Answer, Locator]:
    # The query is read first, so that a bad one is refused without waiting for the index.
    opened = await server.index.opened()
    subject = await server.work(lambda _: subject_of(server, opened, argument))
    _say_what_was_left_out(server, subject)
    workspace, provisional = await early.for_command(server, subject.request.forms, wait)

    def answer(cancelled: IsCancelled) -> Answer:
        from beryllium_lsp.reporting.answers import ask
        from beryllium_lsp.workspace.answers import USUAL_CHECKS

        checks = 0 if argument.check is False else USUAL_CHECKS
        return ask(workspace, subject.request, argument.limit, cancelled, provisional, checks)

    return subject, await server.work(answer), Locator(server, workspace)


def _say_what_was_left_out(server: Server, subject: Subject) -> None:
    request = subject.request
    if subject.others:
        server.tell(
            f"the text holds {subject.others + 1} algorithms; searching for {request.title or 'the first'}"
        )
    problems = [each for each in request.forms[0].diagnostics if each.severity != "note"]
    if problems and not request.entry:
        more = f" (and {counted(len(problems) - 1, 'other problem')})" if len(problems) > 1 else ""
        server.warn(f"searching for what could be read. Line {problems[0].line}: {problems[0].message}{more}")
