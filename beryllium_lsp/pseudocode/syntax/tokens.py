"""The tokenizer. Brackets become groups, so that later passes see one level at a time."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

from beryllium_lsp.pseudocode.limits import MAX_NESTING, PastLimit
from beryllium_lsp.pseudocode.syntax.name_endings import is_hyphenated_name, subscript_start
from beryllium_lsp.pseudocode.text import Text
from beryllium_lsp.steps.procedures import Diagnostic

_SPELLINGS = {
    "←": "← ⟵ ⇐ ⟸ ≔ := <- <-- ::= ⇽ ↤ ≜",
    "==": "== === ≡",
    "!=": "!= !== ≠ <> =/= ~= ≢",
    "<=": "<= ≤ ⩽ ≦",
    ">=": ">= ≥ ⩾ ≧",
    "<": "≺",
    ">": "≻",
    "<<": "<< ≪",
    "<<<": "<<< ⋘",
    ">>": ">> ≫",
    ">>>": ">>> ⋙",
    "~": "∼ ←_R ←_{R} ←^{R} ∈_R ∈_{R}",
    "and": "&& ∧ /\\",
    "or": "∨ \\/",
    "not": "¬",
    "xor": "⊕ ⊻",
    "in": "∈ ∊",
    "*": "· × ⋅ • ∙ ⊗ ⊙ .* ·^{*}",
    "/": "÷ ⊘",
    "..": ".. ... … ⋯ ‥ ··· ..=",
    "→": "→ -> ⟶ --> ↦",
    "↔": "↔ <-> ⟷ ⇔ <=> ⇄",
    "⇒": "⇒ ⟹ => ==>",
    "⊆": "⊂",
}
_CANONICAL = {odd: symbol for symbol, spellings in _SPELLINGS.items() for odd in spellings.split()}
_CANONICAL |= {". . .": "..", ". .": "..", "· · ·": "..", ": =": "←", "= =": "=="}
_CANONICAL |= {f"{sign} =": f"{sign}=" for sign in "+-"}  # as TeX sets them
UPDATES = frozenset(
    {"+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "<<=", ">>=", "//=", "**=", "<<<=", ">>>="}
)
ASSIGNMENTS = UPDATES | {"←", "="}
_SYMBOLS = sorted({*_CANONICAL, *UPDATES, "++", "--", "**", "//", "||", "::", "..<"}, key=len, reverse=True)
_RAISED, _LOWERED = "⁰¹²³⁴-⁾ⁿⁱᵀᵃ-ᵛʰ-ʸˡ-ˣᶜᶠᶻ", "₀-₎ₐ-ₜᵢ-ᵥⱼ"
_LETTER = rf"(?:(?![{_RAISED}{_LOWERED}½])[^\W_]|[\u0300-\u036f\u0900-\u0dff\u20d7])"
_TOKEN = re.compile(
    rf"""(?P<character>(?:U\+|0x|%x)[0-9A-F]{{2,6}}(?:[ ][A-Z][A-Z -]*[A-Z])?[ ]\((?:\S|"."|[A-Z]{{2,4}})\)
        |U\+[0-9A-F]{{4,6}})
    |(?P<slot>(?<![\w\]])\[\[[A-Z]\w\w+\]\]|(?<=\.)\[\[\w+\]\]|%[A-Z][\w.]+%)
    |(?P<abbreviation>\b(?:s\.[ ]?t\b|w\.p\.|i\.i\.d\b|w\.r\.t\b)\.?(?=\s))
    |(?P<possessive>(?<=[\w)\]"`])'s\b)
    |(?P<number>0[xX][0-9a-fA-F]+(?:\.\.+[fF]+\b)?[uUlL]{{0,3}}|0b[01]+|[0-9]+(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?|½)
    |(?P<name>(?i:it|here|there|that|let)'s\b|(?<![^\s(\[,])_(?=\ ?[,)\]])
        |(?:(?<![^\s(\[,])_+)?{_LETTER}+(?:_+{_LETTER}+)*
        (?:(?<=\w\w)_+(?=[\s.,;)\]]|->|$))?(?:'t\b|'+(?!s\b))?)
    |(?P<string>"[^"]*"|'[^']*'(?!\w)|``[^']*''|`[^`]+`)
    |(?P<raised>[{_RAISED}]+)|(?P<lowered>[{_LOWERED}]+)
    |(?P<symbol>{"|".join(map(re.escape, _SYMBOLS))}|\S)""",
    re.VERBOSE,
)
_ABBREVIATIONS = {"st": "such that", "wp": "with probability", "iid": "randomly", "wrt": "wrt"}
_HYPHENATED = re.compile(r"[^\W\d]\w*(?:-[^\W_]\w*)+'*")
_AT_KEYWORD = re.compile(r"@\w+")
_CLOSING_MARK = re.compile(r"\S@(?!\w)")
_BEFORE_PAIR = ("", "(", "{", "[", ",", "←", "=", *"+-*/", "each", "all", "return", "output", "emit")
# Intervals may be half open.
_CLOSERS = {"(": ")]", "[": "])", "{": "}", "⌊": "⌋", "⌈": "⌉", "⟨": "⟩", "〈": "〉"}


@dataclass(frozen=True, slots=True, eq=False)
class Token:
    kind: Literal["name", "number", "string", "symbol", "group"]
    text: str  # symbols have one spelling; a group has its two brackets
    word: str  # in lower case
    source: Text
    start: int
    end: int
    spaced: bool = False  # a blank stands before it
    mark: str = ""  # the `$` or `@` that encloses it
    items: Sequence[Token] = ()
    declared: bool = False  # a name that its procedure gives a value; `meaning` finds that out

    @property
    def line(self) -> int:
        return self.source.position(self.start)[0]

    @property
    def written(self) -> str:
        return self.source.chars[self.start : self.end]


Tokens: TypeAlias = Sequence[Token]


def tokenize(text: Text, diagnostics: list[Diagnostic] | None = None) -> list[Token]:
    problems = [] if diagnostics is None else diagnostics
    return _group(_with_angles(_apply_marks(_scan(text), problems)), problems)


def words(tokens: Tokens) -> str:
    """The tokens as they were written, without marks."""
    if not tokens:
        return ""
    written = tokens[0].source.chars[tokens[0].start : tokens[-1].end]
    return " ".join(
        re.sub(r"""("[^"]*"|'.'|`[^`]+`|\([$@]\))|[$@]""", lambda match: match[1] or "", written).split()
    )


def find(tokens: Tokens, wanted: Collection[str], start: int = 0) -> int:
    for at in range(start, len(tokens)):
        if tokens[at].word in wanted:
            return at
    return -1


def split(tokens: Tokens, separators: Collection[str]) -> list[Tokens]:
    cuts = [-1, *(at for at, token in enumerate(tokens) if token.word in separators), len(tokens)]
    return [tokens[cuts[n] + 1 : cuts[n + 1]] for n in range(len(cuts) - 1)]


def word_at(tokens: Tokens, at: int) -> str:
    return tokens[at].word if 0 <= at < len(tokens) else ""


def flatten(tokens: Tokens) -> Iterator[Token]:
    for token in tokens:
        yield token
        yield from flatten(token.items)


def _scan(text: Text) -> Iterator[Token]:
    chars, at = text.chars, 0
    while match := _TOKEN.search(chars, at):
        start, at = match.span()
        spelled, spaced = match.group(), chars[start - 1 : start].isspace()
        if match.lastgroup == "name":
            long = _HYPHENATED.match(chars, start)
            if long and is_hyphenated_name(long.group(), chars[:start], chars[long.end() :]):
                spelled, at = long.group(), long.end()
            elif cut := subscript_start(spelled, chars[at : at + 3]):
                yield Token("name", spelled[:cut], spelled[:cut].lower(), text, start, start + cut, spaced)
                yield Token("symbol", "_", "_", text, start + cut, start + cut + 1)
                at = start + cut + 1
                continue
            yield Token("name", spelled, spelled.lower(), text, start, at, spaced)
        elif match.lastgroup in ("raised", "lowered"):
            script = "^" if match.lastgroup == "raised" else "_"
            plain = unicodedata.normalize("NFKC", spelled).replace("−", "-")
            inner = tokenize(text.stand_in(plain, start)) if plain.isascii() else []
            yield Token("symbol", script, script, text, start, start)
            yield Token("group", "{}", "{}", text, start, at, items=inner)
        elif match.lastgroup == "abbreviation":
            for word in _ABBREVIATIONS[re.sub(r"\W", "", spelled)].split():
                yield Token("name", word, word, text, start, at, spaced=True)
        elif match.lastgroup == "character":
            yield _character(spelled, text, start, spaced)
        elif spelled == "@" and (keyword := _at_keyword(chars, start)):
            at = start + len(keyword)
            yield Token("string", f"`{keyword}`", f"`{keyword}`", text, start, at, spaced)
        elif spelled == "|=" and chars.count("|", 0, start) % 2:  # `|S|=|T|`
            at = start + 1
            yield Token("symbol", "|", "|", text, start, at, spaced)
        elif match.lastgroup == "slot":
            name = spelled.strip("[]%").replace(".", "_")
            yield Token("name", name, name.lower(), text, start, at, spaced)
        elif match.lastgroup in ("symbol", "possessive"):
            symbol = _CANONICAL.get(spelled, spelled)
            yield Token("symbol", symbol, symbol, text, start, at, spaced)
        else:
            kind: Literal["number", "string"] = "number" if match.lastgroup == "number" else "string"
            yield Token(kind, spelled, spelled, text, start, at, spaced)


def _at_keyword(chars: str, start: int) -> str:
    """In a sentence, the `@` of `@id` is no mark: nothing on the line closes one."""
    keyword = _AT_KEYWORD.match(chars, start)
    is_sentence = chars[:1].isupper() and chars.endswith((".", ":", ","))
    return keyword.group() if keyword and is_sentence and not _CLOSING_MARK.search(chars) else ""


def _character(spelled: str, text: Text, start: int, spaced: bool) -> Token:
    """Standards write `U+003A (:)` for a character and `0x3A (:)` for a byte."""
    code, end = int(spelled.split()[0][2:], 16), start + len(spelled)
    if not spelled.startswith("0x") and ord(" ") <= code <= ord("~"):
        return Token("string", f"`{chr(code)}`", f"`{chr(code)}`", text, start, end, spaced)
    return Token("number", hex(code), hex(code), text, start, end, spaced)


def _apply_marks(tokens: Iterator[Token], diagnostics: list[Diagnostic]) -> list[Token]:
    """Drop each `$` and `@`, and note it on what it encloses. Maths within prose counts as prose."""
    marked: list[Token] = []
    opened: dict[str, Token] = {}
    spaced = False
    for token in tokens:
        if token.text in ("$", "@"):
            if opened.pop(token.text, None) is None:
                opened[token.text] = token
            spaced = spaced or token.spaced
            continue
        if opened or spaced:
            token = replace(token, mark=max(opened, default=""), spaced=spaced or token.spaced)
        marked.append(token)
        spaced = False
    for mark, token in opened.items():
        message = f"this `{mark}` is never closed; the rest of the line is read as if it were"
        diagnostics.append(token.source.diagnostic(message, token.start, token.end))
    return marked


def _with_angles(tokens: list[Token]) -> list[Token]:
    """`<a, b>` is a pair where nothing stands before it that could be less."""
    for at, token in enumerate(tokens):
        if token.written != "<" or word_at(tokens, at - 1) not in _BEFORE_PAIR:
            continue
        end = find(tokens, (">", "<"), at + 1)
        if word_at(tokens, end) == ">" and find(tokens[at:end], (",", ";")) > 0:
            tokens[at] = replace(token, text="⟨", word="⟨")
            tokens[end] = replace(tokens[end], text="⟩", word="⟩")
    return tokens


def _group(tokens: list[Token], diagnostics: list[Diagnostic]) -> list[Token]:
    done: list[Token] = []
    opened: list[int] = []
    for token in tokens:
        if opened and token.kind == "symbol" and token.text in _CLOSERS[done[opened[-1]].text]:
            first, *items = done[opened[-1] :]
            brackets = first.text + token.text
            group = replace(first, kind="group", text=brackets, word=brackets, end=token.end, items=items)
            done[opened.pop() :] = [group]
            continue
        if token.text in _CLOSERS:
            opened.append(len(done))
            if len(opened) > MAX_NESTING:
                raise PastLimit("brackets are nested too deeply", MAX_NESTING, token.line)
        done.append(token)
    for token in done:
        if token.kind == "symbol" and token.text in "([⌊⌈)]⌋⌉":
            message = f"this `{token.text}` has no partner, so the step is read as prose"
            diagnostics.append(token.source.diagnostic(message, token.start, token.end))
    return done
