"""Find the listings in a document. Each container takes its own markup off and keeps every position."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from beryllium_lsp.pseudocode.containers import comments, latex, markdown, typst
from beryllium_lsp.pseudocode.containers.passages import find_passages, resembles_pseudo_code, within
from beryllium_lsp.pseudocode.text import Listing, Span, Text, listing_of
from beryllium_lsp.source import language_of


def find_listings(
    lines: Sequence[Text], name: str, span: Span | None = None, guess: bool = True
) -> list[Listing]:
    """In order. With a span, what the user selected counts as pseudo code whatever it looks like."""
    suffix = name.rpartition(".")[2].lower() if "." in name else ""
    language = language_of(name)
    if language or (suffix not in markdown.SUFFIXES and comments.is_all_comments(lines)):
        found = _in_comments(lines, language, span)
        if found or language:
            code = within(lines, span)
            return found or [replace(listing_of(code, language=language or ""), written=code)]
    if not guess:
        return _in_markup(lines, suffix, span, is_sure=False)
    found = _in_markup(
        lines, suffix, span, is_sure=suffix not in markdown.SUFFIXES | latex.SUFFIXES | {"typ"}
    )
    return found or _in_markup(lines, suffix, span, is_sure=True)


def _in_comments(lines: Sequence[Text], language: str | None, span: Span | None) -> list[Listing]:
    blocks = comments.find_comments(lines, language)
    if span:
        blocks = [block for block in blocks if within(block, span)]
    only_comments = language is None or comments.covers(blocks, within(lines, span))
    for is_sure in (False, True) if only_comments else (False,):
        if found := [listing for block in blocks for listing in _in_markup(block, "", span, is_sure)]:
            return found
    return []


def _in_markup(lines: Sequence[Text], suffix: str, span: Span | None, is_sure: bool) -> list[Listing]:
    """`is_sure` says that the text is meant as a query, so that it need not look like one."""
    is_markdown = suffix in markdown.SUFFIXES or (
        suffix not in latex.SUFFIXES and markdown.is_markdown(lines)
    )
    fences, rest = markdown.split_fences(lines) if is_markdown else ([], lines)
    found = []
    for fence in fences:
        inner = _typeset(fence.lines, lines, "") or [_plain(fence)]
        found += [replace(listing, topic=fence.topic) for listing in inner]
    typeset = _typeset(rest, lines, suffix)
    found = [listing for listing in found + typeset if not span or listing.overlaps(span)]
    if not found and not is_markdown and suffix == "pcode":
        return [_plain(listing_of(lines))]
    passages = []
    if is_markdown or not found:
        taken = {number for listing in typeset for number in range(listing.line, listing.end_line + 1)}
        rest = [Text() if line and line.position(0)[0] in taken else line for line in rest]
        passages = find_passages(
            markdown.strip_markup(rest) if is_markdown else rest, span, is_sure and not found
        )
    likely = [
        listing
        for listing in found
        if listing.caption or not listing.written or resembles_pseudo_code(listing.lines)
    ]
    found = likely if likely or passages or not is_sure else found
    for passage in passages if is_markdown else ():
        passage.topic = markdown.topic_at(lines, passage.line)
    return sorted([*found, *map(_plain, passages)], key=lambda listing: listing.line)


def _typeset(lines: Sequence[Text], document: Sequence[Text], suffix: str) -> list[Listing]:
    return (
        typst.find_listings(lines)
        if suffix == "typ"
        else latex.find_listings(lines, document) or typst.find_listings(lines)
    )


def _plain(listing: Listing) -> Listing:
    return replace(
        listing, lines=[latex.render_inline(line) for line in listing.lines], written=listing.lines
    )
