"""The blocks of a LaTeX document: scan it, then typeset only what may be a listing."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

from beryllium_lsp.pseudocode.containers.inline import without_entities
from beryllium_lsp.pseudocode.containers.latex.atoms import atoms_of
from beryllium_lsp.pseudocode.containers.latex.macros import Macro, Macros, read_definition
from beryllium_lsp.pseudocode.containers.latex.packages import Typesetter
from beryllium_lsp.pseudocode.containers.latex.scanning import EQUATIONS, Found, Mark, Project, Scanner
from beryllium_lsp.pseudocode.containers.latex.source import Source
from beryllium_lsp.pseudocode.containers.outline import Block, Kind, Outline, block_of, heading_of
from beryllium_lsp.pseudocode.containers.signs import CODE, Sign, sign_of
from beryllium_lsp.pseudocode.limits import MAX_LISTING_CHARACTERS, MAX_READ_CHARACTERS, PastLimit
from beryllium_lsp.pseudocode.text import Span, Text, join, join_lines, within

_STATEMENT = re.compile(
    r"\\(?:State|STATE|li(?!\{)|(?:[elu]?If|IF|For(?:All|Each)?|FOR(?:ALL)?|While|WHILE)(?=\s*\{))\b"
)
_STEP_WORDS = re.compile(
    r"\\gets|\\leftarrow|:=|(?:\\item|\\bf|\\tt|bf\{|\\\\|\\>)\W*(?i:for|while|repeat|return|set|compute|initiali[sz]e)\b"
)
_ENVIRONMENT = re.compile(r"\\begin\s*\{(\w+)")
_LABEL = re.compile(r"\\label\{([^{}]*)\}")
_CITES = re.compile(r"\\cite[pt]?\*?(?:\[[^\]]*\])*\{([^{}]*)\}")
_STORED = re.compile(r"\\algrestore|\\ContinuedFloat")
_ENTITY = re.compile(r"&(?:[gl]t|amp);")
_BLANKS = " \t\n\0"
_MOST_DEFINITIONS = 5_000
_LONGEST_FRAGMENT = 20_000


def read_latex(lines: Sequence[Text], project: Project | None, span: Span | None) -> Outline:
    source = Source(lines)
    is_whole = "\\begin{document}" in source.chars
    scanner = Scanner(project)
    if "\\documentclass" not in source.chars or "{subfiles}" in source.chars:
        scanner.scan_preambles()
    scanner.scan(source)
    macros = _defined(scanner.definitions)
    outline = Outline(
        list(_blocks(scanner.marks, macros, is_whole)), [_words(scanner.title, macros).chars], macros=macros
    )
    outline.diagnostics = scanner.diagnostics
    chosen = Source(within(lines, span)).text if span else source.text
    if is_whole and not span:
        outline.last_resort = lambda: None
        return outline
    outline.last_resort = lambda: _fragment(chosen, macros)
    has_algorithm = any(mark.kind is Found.ALGORITHM for mark in scanner.marks)
    if not has_algorithm and _STATEMENT.search(chosen.chars) and not scanner.definitions[20:]:
        headings = [block for block in outline.blocks if block.kind is Kind.HEADING]
        outline.blocks = [*headings, typeset(source.text if not is_whole else chosen, macros)]
    return outline


def macros_in(lines: Sequence[Text]) -> Macros:
    """Those that a document in other markup defines in its formulas."""
    defining = [
        at for at, line in enumerate(lines) if re.search(r"\\(?:newcommand|def|DeclareMath)", line.chars)
    ]
    scanner = Scanner(None)
    scanner.wants_marks = False
    scanner.scan(Source([line for at in defining[:500] for line in lines[at : at + 1]]))
    return _defined(scanner.definitions)


def algorithms_in(lines: Sequence[Text], macros: Macros) -> list[Block]:
    """The algorithms of a piece of LaTeX that stands in other markup."""
    if not any("\\begin{algo" in line.chars or _STATEMENT.search(line.chars) for line in lines):
        return []
    source, scanner = Source(lines), Scanner(None)
    scanner.scan(source)
    macros = {**macros, **_defined(scanner.definitions)}
    marks = [mark for mark in scanner.marks if mark.kind is Found.ALGORITHM]
    return list(_blocks(marks, macros, False)) or [typeset(source.text, macros)]


def typeset(
    text: Text, macros: Macros, in_maths: bool = False, equations: Mapping[str, Text] | None = None
) -> Block:
    filled = text[len(text) - len(text.chars.lstrip(_BLANKS)) : len(text.chars.rstrip(_BLANKS))]
    if not filled:
        return Block(Kind.ALGORITHM, [], 1, 1)
    block = Block(Kind.ALGORITHM, [], filled.position(0)[0], filled.position(len(filled))[0])
    try:
        if len(text) > MAX_LISTING_CHARACTERS:
            raise PastLimit(
                f"the pseudo code has {len(text):,} characters", MAX_LISTING_CHARACTERS, block.line
            )
        text = without_entities(filled) if _ENTITY.search(filled.chars) else filled
        typesetter = Typesetter(macros, text.chars, equations or {}, in_maths)
        typesetter.print(atoms_of(text))
        typesetter.end_line()
    except PastLimit as refusal:
        return replace(block, diagnostics=[refusal.diagnostic])
    cites = [key.strip() for keys in _CITES.findall(text.chars) for key in keys.split(",")]
    return replace(block, lines=typesetter.page.lines(), caption=typesetter.caption, cites=cites)


def _defined(definitions: Sequence[Text]) -> Macros:
    macros: dict[str, Macro] = {}
    for definition in definitions[:_MOST_DEFINITIONS]:
        with suppress(PastLimit):
            atoms = atoms_of(definition)
            definer = atoms.popleft().text[1:]
            for name, macro in read_definition(definer, atoms, macros):
                macros[name] = macros.get(name, macro) if definer == "providecommand" else macro
    return macros


def _words(text: Text, macros: Macros) -> Text:
    return join_lines([line.strip() for line in typeset(text[:600], macros).lines], " ")


def _blocks(marks: Sequence[Mark], macros: Macros, is_numbered: bool) -> Iterator[Block]:
    equations = _equations(marks)
    count, room = 0, 2 * MAX_READ_CHARACTERS
    for mark in _rejoined(marks):
        found: list[Block] = []
        if mark.kind is Found.HEADING:
            found = [heading_of(title, mark.level)] if (title := _words(mark.text, macros)) else []
        elif mark.kind is Found.VERBATIM:
            found = [_verbatim(mark.text)]
        elif mark.kind is Found.ALGORITHM and (room := room - len(mark.text)) > -len(mark.text):
            found = [block := typeset(mark.text, macros, equations=equations)]
            count += bool(block.caption)
            block.label = f"Algorithm {count}" if block.caption and is_numbered else ""
            block.caption = block.caption or _words(mark.caption or Text(), macros).chars
        elif len(_STEP_WORDS.findall(mark.text.chars)) > 1 and (room := room - len(mark.text)) > 0:
            block = replace(
                typeset(mark.text, macros, equations=equations), kind=Kind.TYPESET, diagnostics=[]
            )
            sentence = " ".join(mark.before.replace("\0", "").strip().rpartition("\n\n")[2].split())
            lead_in = Block(Kind.PROSE, [mark.text.stand_in(sentence)], block.line, block.line)
            found = [lead_in] * bool(sentence) + [block]
        for block in found:
            block.origin = mark.origin
            yield block


def _rejoined(marks: Sequence[Mark]) -> list[Mark]:
    """`\\algstore` cuts a listing in two at the end of a page."""
    joined: list[Mark] = []
    for mark in marks:
        last = joined[-1] if joined else None
        is_rest = mark.kind is Found.ALGORITHM and _STORED.search(mark.text.chars)
        if (
            is_rest
            and last
            and last.kind is mark.kind
            and last.origin is mark.origin
            and len(last.text) < MAX_LISTING_CHARACTERS
        ):
            joined[-1] = replace(last, text=join([last.text, mark.text]))
        else:
            joined.append(mark)
    return joined


def _equations(marks: Sequence[Mark]) -> dict[str, Text]:
    """By label: the whole of an equation, or the row of several that bears the label."""
    equations: dict[str, Text] = {}
    for mark in marks:
        opening = _ENVIRONMENT.match(mark.text.chars)
        if mark.kind is Found.LAYOUT and opening and opening[1] in EQUATIONS and len(mark.text) < 2_000:
            body = mark.text[mark.text.chars.find("}") + 1 : mark.text.chars.rfind("\\end")]
            has_rows = len(_LABEL.findall(body.chars)) > 1 and "\\begin" not in body.chars
            for row in body.split("\\\\") if has_rows else [body]:
                defines = re.search(r"(?<![_^{])=|\\gets|\\leftarrow", row.chars)
                equations |= dict.fromkeys(_LABEL.findall(row.chars) if defines else (), row)
    return equations


def _fragment(text: Text, macros: Macros) -> Block | None:
    """Any piece of a paper, without the sentences before its first formula and after its last."""
    if len(text) > _LONGEST_FRAGMENT:
        return None
    block = replace(typeset(text, macros), kind=Kind.TYPESET)
    code = [at for at, line in enumerate(block.lines) if sign_of(line) is not Sign.WORDS]
    if not any(sign_of(line) in CODE for line in block.lines):
        return replace(block, kind=Kind.PROSE)
    return replace(block, lines=block.lines[code[0] : code[-1] + 1])


def _verbatim(text: Text) -> Block:
    head, *lines = text.split("\n")
    caption = re.search(r"caption=\{?([^,}\]]*)", head.chars)
    language = re.search(r"(?:language=\{?|\{minted\}(?:\[.*\])?\{)([\w+#]+)", head.chars)
    lines = lines[:-1] if lines and "\\end" in lines[-1].chars else lines
    code = block_of(Kind.CODE, [line.replace(re.compile(r"\$\\text\{\\\$\}\$"), "$") for line in lines])
    code.line, code.end_line = text.position(0)[0], text.position(len(text))[0]
    code.caption, code.language = caption[1] if caption else "", language[1].lower() if language else ""
    return code
