"""From a document's lines to its listings."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from beryllium_lsp.pseudocode.containers import comments, format_of, latex, read_outline
from beryllium_lsp.pseudocode.containers.latex.scanning import Project
from beryllium_lsp.pseudocode.containers.outline import Block, Kind, Outline, block_of
from beryllium_lsp.pseudocode.containers.signs import Sign, sign_of
from beryllium_lsp.pseudocode.finding import naming
from beryllium_lsp.pseudocode.finding.judging import is_listing, trimmed
from beryllium_lsp.pseudocode.finding.laying_out import as_written, lay_out
from beryllium_lsp.pseudocode.finding.runs import Run, goes_on, runs_of
from beryllium_lsp.pseudocode.text import Listing, Span, Text, listing_of, within
from beryllium_lsp.pseudocode.vocabulary import vocabulary
from beryllium_lsp.source import LANGUAGES, language_of

_ALIASES = {"c++": "cpp", "c#": "csharp", "golang": "go", "python3": "python", "ipython3": "python"}
_NO_LANGUAGE = vocabulary("""pseudo pseudocode pseudo-code pcode algorithm algo text txt plain plaintext none
    code pascal sage tex latex nohighlight""")
_NO_PROGRAM = re.compile(
    r"←|\w <- \w|(?i:^\s*(?:for each|end ?(?:if|for|while)\b|procedure |for .* (?:down)?to ))"
)
_LAST_LINE = 1 << 31


@dataclass(frozen=True, slots=True)
class _Section:
    headings: Sequence[Block]  # outermost first
    blocks: list[Block]
    span: Span


def find_listings(
    lines: Sequence[Text],
    name: str,
    span: Span | None = None,
    guess: bool = True,
    project: Project | None = None,
) -> list[Listing]:
    """In order. With `guess`, a text or a span in which nothing looks like a listing is taken to be one."""
    language = language_of(name) if format_of(name) is None else None
    if language or (format_of(name) in (None, "plain") and comments.is_all_comments(lines)):
        found = _in_comments(lines, language, span, guess)
        if found or language:
            code = within(lines, span)
            return (
                found
                or [replace(listing_of(code, language=language or ""), written=code, is_whole_text=True)]
                * guess
            )
    outline = read_outline(lines, name, project, span)
    if outline.is_plain and name.lower().endswith(".pcode"):
        return [replace(_plain(listing_of(lines)), is_whole_text=True)]
    return listings_in(outline, name, span, guess)


def listings_in(outline: Outline, name: str, span: Span | None = None, guess: bool = True) -> list[Listing]:
    sections = [replace(section, blocks=_cut(section.blocks, span)) for section in _sections(outline.blocks)]
    found = [
        (section, run) for section in sections for run in _likely(section, outline, takes_programs=guess)
    ]
    is_guess = guess and not found
    if is_guess:
        found = _whole(sections, outline)
    listings = [_listing(run, section, outline, name) for section, run in found]
    for listing, (_, run) in zip(listings, found, strict=True):
        listing.is_prose = all(block.kind in (Kind.PROSE, Kind.NOTE) for block in run.blocks)
    return listings + [Listing([], 1, 1, diagnostics=outline.diagnostics)] * bool(outline.diagnostics)


def _in_comments(
    lines: Sequence[Text], language: str | None, span: Span | None, guess: bool
) -> list[Listing]:
    blocks = [block for block in comments.find_comments(lines, language) if within(block, span)]
    outlines = [read_outline(block, "", None, span) for block in blocks]
    only_comments = language is None or comments.covers(blocks, within(lines, span))
    for is_sure in (False, True) if only_comments and guess else (False,):
        if found := [listing for outline in outlines for listing in listings_in(outline, "", span, is_sure)]:
            return found
    return []


def _sections(blocks: Sequence[Block]) -> Iterator[_Section]:
    headings: list[Block] = []
    held: list[Block] = []
    start = 1
    for block in blocks:
        if block.kind is not Kind.HEADING:
            held.append(block)
            continue
        yield _Section(headings, held, (start, block.line - 1 if block.origin is None else _LAST_LINE))
        headings, held = [*(above for above in headings if above.level < block.level), block], []
        start = block.line if block.origin is None else start
    yield _Section(headings, held, (start, _LAST_LINE))


def _cut(blocks: list[Block], span: Span | None) -> list[Block]:
    """Listings that markup encloses stay whole, so that a selection is read in its context."""
    if span is None:
        return blocks
    kept = [
        block for block in blocks if not block.origin and block.line <= span[1] and span[0] <= block.end_line
    ]
    cut = (
        block_of(block.kind, within(block.lines, span) or block.lines)
        if block.kind in (Kind.LINES, Kind.PROSE) and len(block.lines) > 1
        else block
        for block in kept
    )
    return list(cut)


def _likely(section: _Section, outline: Outline, takes_programs: bool) -> Iterator[Run]:
    runs: list[Run] = []
    for run in runs_of(section.blocks):
        if runs and run.lead_in and goes_on(runs[-1], run):
            runs[-1].blocks += [run.lead_in, *run.blocks]
            runs[-1].asides.add(id(run.lead_in))
        else:
            runs.append(run)
    heading = section.headings[-1].words if section.headings else ""
    for run in runs:
        first = run.blocks[0]
        if first.kind is Kind.ALGORITHM:
            yield from [opened] if (opened := _opened(run)) else ()
        elif first.kind is Kind.CODE and not _may_be_listing(
            first, takes_programs or outline.is_specification
        ):
            continue
        elif first.diagnostics or is_listing(run := trimmed(run), heading):
            yield run


def _opened(run: Run) -> Run | None:
    """The parts of a marked algorithm, without the sentences that lead in and out."""
    whole = run.blocks[0]
    if not whole.parts:
        return run if whole.lines or whole.diagnostics else None
    steps = [
        at
        for at, part in enumerate(whole.parts)
        if part.kind not in (Kind.PROSE, Kind.NOTE, Kind.HEADING)
        or (part.kind is Kind.PROSE and not part.caption and sign_of(part.lines[0]) is not Sign.WORDS)
    ]
    if not steps:
        return None
    before = [part for part in whole.parts[: steps[0]] if part.kind is Kind.PROSE]
    lead_in = next((part for part in before if part.caption), before[0] if before else run.lead_in)
    return Run(whole.parts[steps[0] : steps[-1] + 1], lead_in, whole=whole)


def _may_be_listing(code: Block, takes_programs: bool) -> bool:
    if not code.language or code.language in _NO_LANGUAGE:
        return True
    return (takes_programs and bool(_language(code.language))) or any(
        _NO_PROGRAM.search(line.chars) for line in code.lines
    )


def _whole(sections: Sequence[_Section], outline: Outline) -> list[tuple[_Section, Run]]:
    """What a text that is meant as a query most likely means: its code, or else all but its headings."""
    if outline.last_resort and (block := outline.last_resort()):
        holding = [section for section in sections if section.span[0] <= block.end_line]
        return [(holding[-1], Run([block]))]
    filled = [section for section in sections if section.blocks and not outline.last_resort]
    fences = [
        (section, Run([block])) for section in filled for block in section.blocks if block.kind is Kind.CODE
    ]
    if fences or not filled:
        return fences
    blocks = [part for section in filled for block in section.blocks for part in block.parts or [block]]
    code = [at for at, block in enumerate(blocks) if block.kind not in (Kind.PROSE, Kind.NOTE)]
    computes = any(
        block.kind in (Kind.FORMULA, Kind.ITEM) or Sign.ACTION in map(sign_of, block.lines)
        for block in blocks
    )
    first, last = (code[0], code[-1] + 1) if code and computes else (0, len(blocks))
    return [(filled[0], Run(blocks[first:last], blocks[first - 1] if first else None))]


def _listing(run: Run, section: _Section, outline: Outline, name: str) -> Listing:
    if run.lead_in and run.blocks[0].kind is Kind.ITEM and naming.is_header(run.lead_in):
        run = replace(run, blocks=[replace(run.lead_in, kind=Kind.LINES), *run.blocks], lead_in=None)
    whole = run.whole or run.blocks[0]
    is_preformatted = all(block.kind is Kind.CODE or id(block) in run.asides for block in run.blocks)
    if len(run.blocks) == 1 and run.blocks[0].kind in (Kind.ALGORITHM, Kind.TYPESET):
        listing = listing_of(run.blocks[0].lines)
    elif outline.is_plain or is_preformatted or all(block.kind is Kind.PROSE for block in run.blocks):
        listing = _plain(listing_of(as_written(run), language=_language(run.blocks[0].language)))
    else:
        listing = listing_of(lay_out(run, outline.macros))
        is_as_written = all(block.kind is Kind.LINES for block in run.blocks)
        listing.written = as_written(run) if is_as_written else ()
    listing.line, listing.end_line = whole.line, max(whole.end_line, run.blocks[-1].end_line)
    listing.origin, listing.diagnostics, listing.section = whole.origin, whole.diagnostics, section.span
    _name(listing, run, section, outline.topics, whole.origin.name if whole.origin else name)
    return listing


def _name(listing: Listing, run: Run, section: _Section, topics: Sequence[str], name: str) -> None:
    whole = run.whole or run.blocks[0]
    signature = naming.signature_in(section.headings[-1].words) if section.headings else ""
    headings = [naming.signature_in(each.words).partition("(")[0] or each.words for each in section.headings]
    headings = list(filter(naming.says_something, headings))
    written = Text(whole.caption, range(len(whole.caption))) if whole.kind is not Kind.PROSE else Text()
    label, caption = naming.split_caption(
        latex.spell_maths(written, {}).chars if "$" in written.chars else written.chars
    )
    has_header = any(sign_of(line) is Sign.HEADER and not line.margin for line in listing.lines[:1])
    listing.caption = caption or ("" if has_header else naming.caption_from(run.lead_in) or signature)
    listing.label = whole.label or label or (section.headings[-1].label if section.headings else "")
    listing.heading = headings[-1] if headings else ""
    listing.lead_in = run.lead_in.words[-1000:] if run.lead_in else ""
    purpose = naming.purpose_in(listing.lead_in)
    listing.heading = listing.heading or purpose
    listing.topic = purpose or listing.heading or next(iter(topics), "")
    listing.topics = naming.topics_of(
        headings[:-1], topics, f"{whole.caption} {listing.lead_in}", whole.cites, name
    )
    if run.lead_in and run.lead_in.caption and listing.caption == run.lead_in.caption:
        listing.line = min(listing.line, run.lead_in.line)


def _language(info: str) -> str:
    info = _ALIASES.get(info, info)
    return info if info in LANGUAGES else (info and language_of(f".{info}")) or ""


def _plain(listing: Listing) -> Listing:
    return replace(
        listing, lines=[latex.render_inline(line) for line in listing.lines], written=listing.lines
    )
