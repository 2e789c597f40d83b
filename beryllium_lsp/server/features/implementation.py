"""Go to implementation on a listing: to the matches from a header, to the matching lines from a step."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from lsprotocol import types

from beryllium_lsp.server import early, wording
from beryllium_lsp.server.locations import Locator
from beryllium_lsp.server.matching import Matcher
from beryllium_lsp.server.queries import spot_at
from beryllium_lsp.server.state import IsCancelled, Server

if TYPE_CHECKING:
    from beryllium_lsp.reporting.answers import Answer
    from beryllium_lsp.search.results import Match

# During the first index. A jump that came any later would surprise.
_PATIENCE_SECONDS = 5.0


async def implementation(
    server: Server, params: types.ImplementationParams
) -> Sequence[types.Location | types.LocationLink] | None:
    """In the ranking's order."""
    document = server.with_listings(params.text_document.uri)
    if document is None:
        return None
    opened = await server.index.opened()
    spot = await server.work(lambda _: spot_at(document, opened, params.position.line + 1))
    if spot is None:
        return []
    searchable = await early.within(server, _PATIENCE_SECONDS, "implementation", [spot.query])
    if searchable is None:
        server.tell(wording.indexing(server.index.done, server.index.total))
        return []

    def search(cancelled: IsCancelled) -> Answer:
        matcher = Matcher(searchable, cancelled)
        return matcher.answer_for_step(spot) if spot.step else matcher.answer(spot.own_query)

    answer, locator = await server.work(search), Locator(server, searchable.workspace)
    # A bare jump would pass a guess off as a fact.
    if answer.verdict != "implemented" or answer.provisional:
        server.tell(" · ".join([answer.headline(), *server.notes_on(answer)]))

    def target(match: Match) -> types.Location | types.LocationLink:
        whole = locator.location(match.path, match.start_line, match.end_line)
        if server.capability("text_document.implementation.link_support"):
            return types.LocationLink(whole.uri, whole.range, locator.opening(match).range)
        return whole

    def targets(_: IsCancelled) -> Sequence[types.Location | types.LocationLink]:
        if spot.step is None:
            return list(map(target, answer.shown))
        steps = [step for match in answer.shown for step in match.steps if step.query_line == spot.step.line]
        return [
            locator.location(path, line, line)
            for path, line in dict.fromkeys((s.path, s.line) for s in steps)
        ]

    return await server.work(targets)
