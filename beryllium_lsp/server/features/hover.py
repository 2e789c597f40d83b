"""Hovers on a listing: the verdict on its header, and on a step the source line that does it."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Iterator
from typing import TYPE_CHECKING

from lsprotocol import types

from beryllium_lsp.server import early, wording
from beryllium_lsp.server.locations import Locator
from beryllium_lsp.server.markup import Markdown, PlainText
from beryllium_lsp.server.matching import Matcher
from beryllium_lsp.server.positions import line_at
from beryllium_lsp.server.queries import Spot, spot_at
from beryllium_lsp.server.state import IsCancelled, Server
from beryllium_lsp.steps.procedures import walk_steps

if TYPE_CHECKING:
    from beryllium_lsp.reporting.answers import Answer
    from beryllium_lsp.reporting.step_map import Row
    from beryllium_lsp.search.results import Match

# During the first index, a hover that takes longer says how far that is instead.
_PATIENCE_SECONDS = 1.5
_MATCHES_SHOWN = 5
_NEAREST_SHOWN = 3
_ALARMS_SHOWN = 5
_BEST_SNIPPET_LINES = 12
_OTHER_SNIPPET_LINES = 4


async def hover(server: Server, params: types.HoverParams) -> types.Hover | None:
    document, line = server.with_listings(params.text_document.uri), params.position.line + 1
    if document is None or not line_at(document.lines, line).strip():
        return None
    opened = await server.index.opened()
    spot = await server.work(lambda _: spot_at(document, opened, line))
    if spot is None or (spot.step is None and not _is_in_header(spot, line)):
        return None
    formats = server.capability("text_document.hover.content_format")
    markup = PlainText() if formats and types.MarkupKind.Markdown not in formats else Markdown()
    searchable = await early.within(server, _PATIENCE_SECONDS, "hover", [spot.query])

    def paragraphs(cancelled: IsCancelled) -> list[str]:
        assert searchable is not None
        matcher, page = Matcher(searchable, cancelled), _Page(markup, Locator(server, searchable.workspace))
        answer = matcher.answer_for_step(spot) if spot.step else matcher.answer(spot.own_query)
        body = page.step(answer, spot.step.line) if spot.step else page.overview(answer)
        return [page.verdict(answer), *map(markup.text, server.notes_on(answer)), *body]

    shown = await server.work(paragraphs) if searchable else []
    if searchable is None or searchable.provisional:
        shown.append(wording.indexing(server.index.done, server.index.total))
    contents = types.MarkupContent(markup.kind, "\n\n".join(shown))
    return types.Hover(contents, server.positions.range_of(document.lines, line, line))


def _is_in_header(spot: Spot, line: int) -> bool:
    return line == spot.line or line < min((step.line for step in walk_steps(spot.procedure.body)), default=0)


class _Page:
    def __init__(self, markup: PlainText, locator: Locator) -> None:
        self._markup = markup
        self._locator = locator

    def verdict(self, answer: Answer) -> str:
        level, colon, rest = answer.headline(self._name).partition(":")
        return self._markup.bold(level) + colon + rest

    def overview(self, answer: Answer) -> Iterator[str]:
        from beryllium_lsp.reporting.answers import grade_of
        from beryllium_lsp.reporting.step_map import coverage, step_map

        if not answer.shown and answer.matches:
            yield "The nearest code: " + ", ".join(map(self._name, answer.matches[:_NEAREST_SHOWN]))
        for rank, match in enumerate(answer.shown[:_MATCHES_SHOWN]):
            name = self._name(match) if rank else ""  # The verdict has named the first.
            yield " · ".join(filter(None, [name, grade_of(match), coverage(match)]))
            if match.reason not in coverage(match):
                yield f"Why: {self._markup.text(match.reason)}"
            yield self._snippet(match, _OTHER_SNIPPET_LINES if rank else _BEST_SNIPPET_LINES)
            if not rank:
                rows = {row.query_line: row for row in step_map(answer.request, match)}.values()
                for row in [row for row in rows if row.status in ("differs", "missing")][:_ALARMS_SHOWN]:
                    yield f"{self._markup.code(row.display)} · {self._status(row)}"
                yield from self._variables(match)
        if len(answer.shown) > _MATCHES_SHOWN:
            yield f"Go to implementation lists {len(answer.shown) - _MATCHES_SHOWN} more."

    def step(self, answer: Answer, line: int) -> Iterator[str]:
        from beryllium_lsp.reporting.answers import symbol_of
        from beryllium_lsp.reporting.step_map import Row, step_map

        for rank, match in enumerate(answer.shown[:_MATCHES_SHOWN]):
            rows = [row for row in step_map(answer.request, match) if row.query_line == line]
            rows = rows or [Row(line, "", "unlocated")]
            steps = [row.step for row in rows if row.step]
            row = next((row for row in rows if row.status != "same"), rows[0])
            path, first = (steps[0].path, steps[0].line) if steps else (match.path, match.start_line)
            yield f"{self._markup.code(symbol_of(match))} at {self._link(path, first)} · {self._status(row)}"
            if steps:
                source = [line_at(self._locator.lines(step.path), step.line).strip() for step in steps]
                yield self._markup.block(source, match.language)
                yield from self._variables(match, " ".join(source)) if not rank else ()

    def _status(self, row: Row) -> str:
        from beryllium_lsp.reporting.step_map import STATUS_WORDING

        status, difference = STATUS_WORDING[row.status], row.difference
        if difference is None:
            return status
        status += f": {self._markup.text(difference.message)}"
        if difference.expected and difference.found:
            status += (
                f" ({self._markup.code(difference.expected)} against {self._markup.code(difference.found)})"
            )
        return status

    def _variables(self, match: Match, only_in: str | None = None) -> Iterator[str]:
        from beryllium_lsp.reporting.step_map import renamings

        code = self._markup.code
        names = renamings(match)
        if only_in is not None:
            names = [pair for pair in names if re.search(rf"(?<!\w){re.escape(pair[1])}(?!\w)", only_in)]
        if names:
            yield "Variables: " + ", ".join(f"{code(ours)} is {code(theirs)}" for ours, theirs in names)

    def _name(self, match: Match) -> str:
        from beryllium_lsp.reporting.answers import symbol_of

        return f"{self._markup.code(symbol_of(match))} at {self._link(match.path, match.start_line)}"

    def _link(self, path: str, line: int) -> str:
        from beryllium_lsp.reporting.places import spell_line

        label = f"{path}:{spell_line(path, self._locator.lines(path), line)}"
        return self._markup.link(label, f"{self._locator.uri(path)}#L{self._locator.file_line(path, line)}")

    def _snippet(self, match: Match, most: int) -> str:
        """Of a long match, the lines from its first step on."""
        from beryllium_lsp.reporting.places import first_step_line

        lines = self._locator.lines(match.path)[match.start_line - 1 : match.end_line]
        skipped = max(min(first_step_line(match) - match.start_line, len(lines) - most), 0)
        shown = textwrap.dedent("\n".join(lines[skipped : skipped + most])).split("\n")
        return self._markup.block(
            ["…"] * bool(skipped) + shown + ["…"] * (len(lines) > skipped + most), match.language
        )
